// Turns a model and one of its results into shapes and lettering.

/** @import {Arrow, Cut, Diagram, Face, Force, Geometry, Member, Motion, Vector} from "./types.js" */
/** @import {Shapes} from "./painter.js" */
import { AXES, ZERO, add, cross, dot, largest, length, mix, triangulate, unit } from "./vector.js";

/** @type {(hex: string, opacity?: number) => number[]} */
const rgba = (hex, opacity = 1) => [...[1, 3, 5].map(i => parseInt(hex.slice(i, i + 2), 16) / 255), opacity];

export const POSITIVE = "#2f6fbd", NEGATIVE = "#d9532c", LOAD = "#c2410c";
const NEAR = 2e-3;

/** @type {(value: number) => string} */
export const rounded = value => (Math.abs(value) >= 1000 ? value.toFixed(0) : String(Number(value.toPrecision(3)))).replace("-", "−");

export class Picture {
  /** @type {Shapes} */
  shapes = { bars: [], lines: [], solid: [], glass: [] };
  /** The first take precedence where they overlap. @type {{at: Vector, text: string, color: string}[]} */
  labels = [];
  /** @type {{at: Vector, text: string}[]} */
  bubbles = [];
  /** @type {{at: Vector, moved: Vector, color: string}[]} */
  dots = [];
  /** What a click can select. @type {{name: string, closed: boolean, points: Vector[], moved: Vector[]}[]} */
  targets = [];

  /** @param {Geometry} geometry @param {Cut | undefined} cut @param {Motion} [motion] */
  constructor(geometry, cut, motion) {
    this.geometry = geometry;
    this.cut = cut;
    this.motion = motion;
    const points = [...geometry.joints, ...geometry.faces.flatMap(face => face.corners)];
    this.low = AXES.map((_, k) => points.reduce((least, p) => Math.min(least, p[k]), points[0]?.[k] ?? 0));
    this.high = AXES.map((_, k) => points.reduce((most, p) => Math.max(most, p[k]), points[0]?.[k] ?? 0));
    this.size = length(add(this.high, this.low, -1)) || 1;
    const lengths = geometry.members.map(member => length(add(this.end(member, 1), this.end(member, 0), -1))).sort((a, b) => a - b);
    /** The length of a short member, to which symbols are drawn. */
    this.module = lengths[lengths.length >> 2] ?? this.size / 5;
    /** Lettering on every member is legible only on one plane, or in a small frame. */
    this.isLettered = cut !== undefined || geometry.members.length <= 40;
    /** So many members are clearer, and far cheaper, as hairlines. */
    this.isCrowded = !cut && geometry.members.length > 3000;
  }

  /** @param {Member} member @param {number} end */
  end(member, end) {
    return this.geometry.joints[member.joints[end]];
  }

  /** @param {Vector[]} points */
  isOnCut(points) {
    const cut = this.cut;
    return !cut || points.every(p => Math.abs(p[cut.axis] - cut.at) < NEAR);
  }

  /** Whether a column or a wall holds up the plan that is shown. @param {Vector[]} points */
  isUnderPlan(points) {
    const cut = this.cut;
    return cut?.axis === 2 && points.some(p => p[2] < cut.at - NEAR) && points.some(p => p[2] > cut.at - NEAR);
  }

  /** @param {Member} member */
  shows(member) {
    const ends = [this.end(member, 0), this.end(member, 1)];
    return this.isOnCut(ends) || member.post && this.isUnderPlan(ends);
  }

  /** @param {number[]} list @param {number[]} color @param {Vector[]} points @param {Vector[]} [moved] */
  put(list, color, points, moved) {
    points.forEach((p, i) => {
      const by = moved?.[i] ?? ZERO;
      list.push(p[0], p[1], p[2], by[0], by[1], by[2], color[0], color[1], color[2], color[3]);
    });
  }

  /** Turns a direction that points out of the screen onto the cut. @param {Vector} direction @param {Vector} along */
  flattened(direction, along) {
    const normal = this.cut && AXES[this.cut.axis];
    if (!normal || Math.abs(dot(unit(direction), normal)) < 0.9) return direction;
    const sideways = cross(normal, along);
    return add(ZERO, length(sideways) > NEAR ? unit(sideways) : unit(add([1, 1, 1], normal, -1)), dot(direction, normal));
  }

  /** @param {boolean} solid @param {(member: Member) => string} colorOf @param {(member: Member) => string} [textOf] */
  members(solid, colorOf, textOf) {
    const { profiles, members } = this.geometry, faint = rgba("#d5dae1");
    this.shapes.bars = [[], ...profiles.map(profile => profile.outline)].map(outline => ({ outline, pieces: [] }));
    members.forEach((member, i) => {
      if (!this.shows(member)) return;
      const from = this.end(member, 0), to = this.end(member, 1), color = rgba(colorOf(member)).slice(0, 3);
      const moved = this.motion?.members[i] ?? member.joints.map(joint => this.motion?.joints[joint] ?? ZERO);
      const points = moved.map((_, k) => mix(from, to, k / (moved.length - 1)));
      const isCut = !this.isOnCut(points), drawn = isCut ? points.map(p => add(p, AXES[2], 2)) : points; // in a plan, columns cover beams
      const { pieces } = this.shapes.bars[solid || isCut ? member.profile + 1 : 0];
      for (let k = 1; k < points.length; k++) {
        if (this.isCrowded && !solid) this.put(this.shapes.lines, [...color, 1], points.slice(k - 1, k + 1), moved.slice(k - 1, k + 1));
        else pieces.push(...drawn[k - 1], ...drawn[k], ...moved[k - 1], ...moved[k], ...member.up, ...color);
      }
      if (this.motion && !this.isCrowded) this.put(this.shapes.lines, faint, [from, to]);
      if (textOf && this.isLettered) this.labels.push({ at: mix(from, to, 0.5), text: textOf(member), color: "#1b2430" });
      this.targets.push({ name: member.name, closed: false, points, moved });
    });
  }

  /** @param {number} floorOpacity @param {(face: Face) => string} wallColor */
  faces(floorOpacity, wallColor) {
    const edge = rgba("#a08860"), floor = rgba(floorOpacity < 1 ? "#8fa6c4" : "#e4eaf2", floorOpacity);
    for (const face of this.geometry.faces) {
      if (!this.isOnCut(face.corners) && !(face.wall && this.isUnderPlan(face.corners))) continue;
      const moved = face.joints.map(joint => this.motion?.joints[joint] ?? ZERO);
      const order = face.wall ? [0, 1, 2, 0, 2, 3] : triangulate(face.corners);
      /** @type {(list: number[], color: number[], corners: number[]) => void} */
      const put = (list, color, corners) => this.put(list, color, corners.map(k => face.corners[k]), corners.map(k => moved[k]));
      if (face.wall && this.cut?.axis === 2) {
        const top = face.corners.slice(2).map(p => add(p, AXES[2], 1)), color = rgba(wallColor(face)).slice(0, 3);
        this.shapes.bars.push({ outline: [[-0.1, -0.1], [0.1, -0.1], [0.1, 0.1], [-0.1, 0.1]], pieces: [...top.flat(), ...moved[2], ...moved[3], ...AXES[2], ...color] });
        this.targets.push({ name: face.name, closed: false, points: top, moved: moved.slice(2) });
      } else if (face.wall) {
        put(this.shapes.solid, rgba(wallColor(face)), order);
        put(this.shapes.lines, edge, [0, 1, 1, 2, 2, 3, 3, 0]);
        this.targets.push({ name: face.name, closed: true, points: face.corners, moved });
      } else if (floorOpacity > 0) {
        put(floorOpacity < 1 ? this.shapes.glass : this.shapes.solid, floor, order);
      }
    }
  }

  /** A block under a fixed joint, and a pyramid under any other. */
  supports() {
    const size = 0.13 * this.module;
    for (const { joint, fixed } of this.geometry.supports) {
      const at = this.geometry.joints[joint];
      if (!this.isOnCut([at])) continue;
      /** @type {(width: number, drop: number) => Vector[]} */
      const ring = (width, drop) => [[-1, -1], [1, -1], [1, 1], [-1, 1]].map(([x, y]) => add(at, [x * width, y * width, -drop]));
      const top = ring(fixed ? size : 0, 0), bottom = ring(size, fixed ? 0.6 * size : 1.4 * size);
      this.put(this.shapes.solid, rgba("#b4bcc7"), [0, 1, 2, 0, 2, 3].map(k => top[k]));
      top.forEach((_, k) => {
        const next = (k + 1) % 4;
        this.put(this.shapes.solid, rgba(k % 2 ? "#77818f" : "#939dab"), [top[k], top[next], bottom[next], top[k], bottom[next], bottom[k]]);
      });
    }
  }

  /** The grid lines and levels that cross the cut, or else the base. */
  grid() {
    const plane = this.cut ?? { axis: 2, at: this.low[2] }, reach = 0.06 * Math.min(this.size, 80);
    for (const { name, axis, at } of this.geometry.cuts.filter(line => line.axis !== plane.axis)) {
      const along = 3 - axis - plane.axis;
      const ends = [this.low[along] - reach, this.high[along] + reach].map(x => AXES.map((_, k) => k === axis ? at : k === along ? x : plane.at));
      this.put(this.shapes.lines, rgba("#c3cad3"), ends);
      this.bubbles.push({ at: ends[0], text: name });
    }
  }

  /** Returns the largest load in each unit. @param {Arrow[]} arrows @param {number} scale */
  loads(arrows, scale) {
    /** @type {Map<string, number>} */
    const peaks = new Map();
    const sizeOf = (/** @type {Arrow} */ arrow) => Math.max(length(arrow.start), length(arrow.end)), color = rgba(LOAD), wash = rgba(LOAD, 0.15);
    const shown = arrows.filter(arrow => this.isOnCut([arrow.from, arrow.to])).sort((a, b) => sizeOf(b) - sizeOf(a));
    for (const arrow of shown) peaks.set(arrow.unit, Math.max(peaks.get(arrow.unit) ?? 0, sizeOf(arrow)));
    for (const arrow of shown) {
      const along = add(arrow.to, arrow.from, -1), isSpread = length(along) > 0;
      const factor = scale * this.module * (isSpread ? 0.35 : 0.9) / (peaks.get(arrow.unit) ?? 1);
      const tails = [add(arrow.from, this.flattened(arrow.start, along), -factor), add(arrow.to, this.flattened(arrow.end, along), -factor)];
      const count = !isSpread ? 0 : shown.length > 3000 ? 1 : Math.ceil(4 * length(along) / this.module);
      for (let k = 0; k <= count; k++) {
        const tip = mix(arrow.from, arrow.to, k / (count || 1)), back = add(mix(tails[0], tails[1], k / (count || 1)), tip, -1);
        const head = Math.min(0.5 * length(back), (isSpread ? 0.06 : 0.12) * this.module);
        const side = unit(cross(back, this.cut ? AXES[this.cut.axis] : [0.5, 0.8, 0.3]));
        this.put(this.shapes.lines, color, [tip, add(tip, back)]);
        for (const behind of arrow.turns ? [0, head] : [0]) {
          const point = add(tip, unit(back), behind), base = add(point, unit(back), head);
          this.put(this.shapes.solid, color, [point, add(base, side, 0.35 * head), add(base, side, -0.35 * head)]);
        }
      }
      if (isSpread) {
        this.put(this.shapes.lines, color, tails);
        this.put(this.shapes.glass, wash, [arrow.from, arrow.to, tails[1], arrow.from, tails[1], tails[0]]);
      }
      if (this.isLettered || !isSpread && shown.length < 500) {
        const [start, end] = [length(arrow.start), length(arrow.end)], share = Math.abs(start - end) < 1e-4 * start ? 0.5 : Number(end > start);
        this.labels.push({ at: mix(tails[0], tails[1], share), text: `${rounded(sizeOf(arrow))} ${arrow.unit}`, color: LOAD });
      }
    }
    return peaks;
  }

  /** Returns the least and the greatest value that it draws. @param {Diagram} diagram @param {Force} force @param {number} scale */
  diagram(diagram, force, scale) {
    const shown = this.geometry.members.map((member, i) => ({ member, curve: diagram[i] }))
      .filter(({ member }) => this.isOnCut([this.end(member, 0), this.end(member, 1)]));
    const least = -largest(shown, ({ curve }) => largest(curve, o => -o[1])), greatest = largest(shown, ({ curve }) => largest(curve, o => o[2]));
    const peak = Math.max(-least, greatest), factor = scale * 0.42 * this.module / peak;
    if (peak < 1e-7) return [0, 0]; // round-off alone
    const lines = [rgba(NEGATIVE), rgba(POSITIVE)], washes = [rgba(NEGATIVE, 0.3), rgba(POSITIVE, 0.3)];
    /** @type {{at: Vector, value: number}[]} */
    const values = [];
    for (const { member, curve } of shown) {
      const from = this.end(member, 0), to = this.end(member, 1), one = unit(add(to, from, -1));
      const toward = this.flattened(add(add(ZERO, member.up, force.toward[1]), cross(one, member.up), force.toward[0]), one);
      /** @type {(fraction: number, value: number) => Vector} */
      const place = (fraction, value) => add(mix(from, to, fraction), toward, factor * value);
      // The least values are drawn where they are negative, and the greatest where they are positive.
      [-1, 1].forEach((sign, side) => {
        const points = curve.map(o => [o[0], o[1 + side]]);
        [[0, 0], ...points, [1, 0]].reduce((a, b) => {
          if (sign * a[1] > 0 || sign * b[1] > 0) {
            const crossing = [a[0] + (b[0] - a[0]) * a[1] / (a[1] - b[1]), 0], [p, q] = [a, b].map(end => sign * end[1] < 0 ? crossing : end);
            const tops = [place(p[0], p[1]), place(q[0], q[1])], feet = [place(p[0], 0), place(q[0], 0)];
            this.put(this.shapes.lines, lines[side], tops);
            if (q[0] > p[0]) this.put(this.shapes.glass, washes[side], [feet[0], feet[1], tops[1], feet[0], tops[1], tops[0]]);
          }
          return b;
        });
        const extreme = points.reduce((a, b) => sign * b[1] > sign * a[1] ? b : a), isLevel = points.every(p => Math.abs(p[1] - extreme[1]) < 1e-4 * peak);
        for (const [fraction, value] of isLevel ? [[0.5, extreme[1]]] : new Set([extreme, points[0], points[points.length - 1]])) {
          if (this.isLettered && sign * value > 0.01 * peak) values.push({ at: place(Math.min(Math.max(fraction, 0.1), 0.9), value), value });
        }
      });
    }
    values.sort((a, b) => Math.abs(b.value) - Math.abs(a.value));
    for (const { at, value } of values) this.labels.push({ at, text: rounded(value), color: value > 0 ? "#1d4e89" : "#a8350f" });
    return [least, greatest];
  }

  /** @param {(level: number) => string} colorOf */
  marks(colorOf) {
    for (const mark of this.motion?.marks ?? []) {
      const member = this.geometry.members[mark.member], share = Math.min(Math.max(mark.fraction, 0.1), 0.9);
      const [start, end] = member.joints.map(joint => this.motion?.joints[joint] ?? ZERO);
      if (this.shows(member)) this.dots.push({ at: mix(this.end(member, 0), this.end(member, 1), share), moved: mix(start, end, share), color: colorOf(mark.level) });
    }
  }
}
