// The view of the model: its cameras, its lettering, and what the pointer does there.

/** @import {Picture} from "./picture.js" */
/** @import {Vector} from "./types.js" */
import { Camera } from "./camera.js";
import { Painter } from "./painter.js";
import { AXES, add, dot, isInside, length, mix } from "./vector.js";

/** The yaw and pitch for a cut square to X, Y and Z, and for no cut. */
const ANGLES = [[Math.PI / 2, 0], [0, 0], [0, Math.PI / 2], [-0.6, 0.45]];
const SWING_MILLISECONDS = 1600, SLOW_MILLISECONDS = 80, REST_MILLISECONDS = 200;
const CLICK_PIXELS = 4, REACH_PIXELS = 8;

export class View {
  /** Each kind of view keeps its camera through every change of picture. @type {Camera[]} */
  cameras = [];
  camera = new Camera(0, 0);
  /** @type {Picture | undefined} */
  picture;
  /** @type {Painter | undefined} */
  painter;
  /** The factor on displacements, and its value in the frame that is on the screen. */
  amplitude = 0;
  amount = 0;
  oscillates = false;
  selected = "";
  pending = false;
  /** Where whole frames are slow, as with no graphics card, the model is sketched while the camera moves. */
  slow = false;
  restTimer = 0;

  /** @param {HTMLCanvasElement} solids @param {HTMLCanvasElement} lettering @param {(name: string) => void} select */
  constructor(solids, lettering, select) {
    this.solids = solids;
    this.lettering = lettering;
    const start = () => {
      const gl = solids.getContext("webgl2");
      this.painter = gl ? new Painter(gl) : undefined;
      if (this.picture) this.show(this.picture, this.amplitude, this.oscillates);
    };
    start();
    solids.addEventListener("webglcontextlost", event => event.preventDefault());
    solids.addEventListener("webglcontextrestored", start);
    new ResizeObserver(() => this.redraw()).observe(lettering);
    this.listen(select);
  }

  /** @param {(name: string) => void} select */
  listen(select) {
    const canvas = this.lettering;
    /** @type {(event: MouseEvent) => number[]} */
    const position = event => [event.offsetX - canvas.clientWidth / 2, event.offsetY - canvas.clientHeight / 2];
    let last = [0, 0], traveled = 0;
    canvas.addEventListener("contextmenu", event => event.preventDefault());
    canvas.addEventListener("pointerdown", event => {
      canvas.setPointerCapture(event.pointerId);
      [last, traveled] = [position(event), 0];
    });
    canvas.addEventListener("pointermove", event => {
      if (!canvas.hasPointerCapture(event.pointerId) || !event.isPrimary) return;
      const now = position(event), x = now[0] - last[0], y = now[1] - last[1];
      [last, traveled] = [now, traveled + Math.hypot(x, y)];
      if (event.buttons > 1 || event.shiftKey || this.picture?.cut) this.camera.pan(x, y);
      else this.camera.turn(-x / 150, y / 150);
      this.follow();
    });
    canvas.addEventListener("pointerup", event => {
      if (traveled < CLICK_PIXELS && event.button === 0) select(this.pick(position(event)));
    });
    canvas.addEventListener("wheel", event => {
      event.preventDefault();
      const [x, y] = position(event);
      this.camera.zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.04 : 0.0015)), x, y);
      this.follow();
    }, { passive: false });
  }

  /** @param {Picture} picture @param {number} amplitude @param {boolean} oscillates */
  show(picture, amplitude, oscillates) {
    Object.assign(this, { picture, amplitude, oscillates });
    this.painter?.load(picture.shapes);
    const known = this.cameras[picture.cut?.axis ?? 3];
    if (known) this.camera = known;
    else this.fit();
    this.redraw();
  }

  fit() {
    if (!this.picture) return;
    const kind = this.picture.cut?.axis ?? 3;
    this.camera = this.cameras[kind] = new Camera(ANGLES[kind][0], ANGLES[kind][1]);
    this.camera.fit(this.picture.low, this.picture.high, this.lettering.clientWidth, this.lettering.clientHeight);
    this.redraw();
  }

  /** Returns where the points of a target are on the screen. @param {{points: Vector[], moved: Vector[]}} target */
  outline({ points, moved }) {
    return points.map((p, i) => this.camera.project(add(p, moved[i], this.amount)));
  }

  /** Returns the name of what is at a screen position, or "". Of what is right under it, the nearest to the viewer wins. @param {number[]} at */
  pick(at) {
    const under = Math.max(3, 0.15 * this.camera.pixelsPerMeter);
    let best = { name: "", miss: Math.max(REACH_PIXELS, under), depth: -Infinity };
    /** @type {(name: string, distance: number, depth: number) => void} */
    const offer = (name, distance, depth) => {
      const miss = Math.max(distance, under);
      if (miss < best.miss || miss === best.miss && depth > best.depth) best = { name, miss, depth };
    };
    for (const target of this.picture?.targets ?? []) {
      const points = this.outline(target);
      if (target.closed && isInside(at, points)) offer(target.name, 0, Math.min(...points.map(p => p[2])));
      for (let k = 1; k < points.length && !target.closed; k++) {
        const a = points[k - 1], b = points[k], x = b[0] - a[0], y = b[1] - a[1], size = x * x + y * y;
        const nearest = size < 1e-6 ? [a[0], a[1], Math.max(a[2], b[2]) + 0.01] : mix(a, b, Math.min(Math.max(((at[0] - a[0]) * x + (at[1] - a[1]) * y) / size, 0), 1));
        offer(target.name, Math.hypot(nearest[0] - at[0], nearest[1] - at[1]), nearest[2]);
      }
    }
    return best.name;
  }

  /** Redraws for a move of the camera, and again once it rests. */
  follow() {
    clearTimeout(this.restTimer);
    this.restTimer = window.setTimeout(() => {
      this.restTimer = 0;
      this.redraw();
    }, REST_MILLISECONDS);
    this.redraw();
  }

  redraw() {
    if (this.pending) return;
    this.pending = true;
    requestAnimationFrame(time => {
      this.pending = false;
      const sketched = this.slow && this.restTimer !== 0;
      this.draw(time, sketched);
      // The browser may run a frame ahead of the one that it is still painting.
      if (!sketched) requestAnimationFrame(() => requestAnimationFrame(later => { this.slow = later - time > SLOW_MILLISECONDS; }));
      if (this.oscillates) this.redraw();
    });
  }

  /** @param {number} time */
  draw(time, sketched = false) {
    const picture = this.picture, width = this.lettering.clientWidth, height = this.lettering.clientHeight, pen = this.lettering.getContext("2d");
    if (!picture || !pen || !width || !height) return;
    for (const canvas of [this.solids, this.lettering]) {
      const [x, y] = [width, height].map(size => Math.round(size * devicePixelRatio));
      if (canvas.width !== x || canvas.height !== y) Object.assign(canvas, { width: x, height: y });
    }
    this.amount = this.amplitude * (this.oscillates ? Math.sin(2 * Math.PI * time / SWING_MILLISECONDS) : 1);
    this.painter?.paint(this.camera, this.amount, 2 * picture.size + length(add(this.camera.target, picture.low, -1)), width, height, sketched);
    pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, this.lettering.width / 2, this.lettering.height / 2);
    pen.clearRect(-width, -height, 2 * width, 2 * height);
    Object.assign(pen, { font: "11px Arial, sans-serif", textAlign: "center", textBaseline: "middle", lineJoin: "round", lineCap: "round" });
    this.drawOver(pen, picture);
    this.letter(pen, picture, width, height);
  }

  /** @param {CanvasRenderingContext2D} pen @param {Picture} picture */
  drawOver(pen, picture) {
    /** @type {(points: number[][], strokeStyle: string, lineWidth: number) => void} */
    const trace = (points, strokeStyle, lineWidth) => {
      Object.assign(pen, { strokeStyle, lineWidth }).beginPath();
      for (const [x, y] of points) pen.lineTo(x, y);
      pen.stroke();
    };
    // Without WebGL, the model is drawn here as lines.
    for (const target of picture.targets.filter(each => !this.painter || each.name === this.selected)) {
      const points = this.outline(target), isSelected = target.name === this.selected;
      trace(target.closed ? [...points, points[0]] : [...points, add(points[points.length - 1], [0.01, 0, 0])], isSelected ? "#e600a0" : "#5d6877", isSelected && !target.closed ? 5 : 1.5);
    }
    for (const { at, moved, color } of picture.dots) {
      const [x, y] = this.camera.project(add(at, moved, this.amount));
      disk(pen, x, y, 4.5, color, "#1b2430");
    }
    const origin = [40 - this.lettering.clientWidth / 2, this.lettering.clientHeight / 2 - 40, 0];
    AXES.forEach((axis, k) => {
      const along = [dot(axis, this.camera.right), -dot(axis, this.camera.up), 0], [x, y] = add(origin, along, 32);
      if (length(along) < 0.2) return;
      trace([origin, add(origin, along, 23)], pen.fillStyle = ["#b3261e", "#1e7145", "#1d4e89"][k], 1.5);
      pen.fillText("XYZ"[k], x, y);
    });
  }

  /** @param {CanvasRenderingContext2D} pen @param {Picture} picture @param {number} width @param {number} height */
  letter(pen, picture, width, height) {
    const taken = new Set(), cell = 6;
    /** Takes the room for a text, if it is free. @type {(x: number, y: number, text: string) => boolean} */
    const claim = (x, y, text) => {
      if (Math.abs(x) > width / 2 || Math.abs(y) > height / 2 || !text) return false;
      const half = 3.2 * text.length + 1, cells = [];
      for (let i = Math.round((x - half) / cell); i <= Math.round((x + half) / cell); i++) {
        for (let j = Math.round((y - 4) / cell); j <= Math.round((y + 4) / cell); j++) cells.push(i * 4096 + j);
      }
      return !cells.some(key => taken.has(key)) && cells.every(key => taken.add(key));
    };
    for (const { at, text } of picture.bubbles) {
      const [x, y] = this.camera.project(at);
      if (!claim(x, y, text + " ")) continue;
      disk(pen, x, y, 9, "#fff", "#9aa4b1");
      pen.fillStyle = "#1b2430";
      pen.fillText(text, x, y + 0.5);
    }
    for (const { at, text, color } of picture.labels) {
      const [x, y] = this.camera.project(at);
      if (!claim(x, y, text)) continue;
      Object.assign(pen, { strokeStyle: "#ffffffe6", lineWidth: 3.5, fillStyle: color }).strokeText(text, x, y);
      pen.fillText(text, x, y);
    }
  }
}

/** @type {(pen: CanvasRenderingContext2D, x: number, y: number, radius: number, fillStyle: string, strokeStyle: string) => void} */
function disk(pen, x, y, radius, fillStyle, strokeStyle) {
  Object.assign(pen, { fillStyle, strokeStyle, lineWidth: 0.8 }).beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  pen.fill();
  pen.stroke();
}
