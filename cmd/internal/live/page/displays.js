// The things that the view can show of a model.

/** @import {Arrow, Cut, Diagram, Geometry, Grade, Motion, State} from "./types.js" */
import { LOAD, NEGATIVE, POSITIVE, Picture, rounded } from "./picture.js";
import { largest, length } from "./vector.js";

/** @type {(english: string, spanish: string) => string} */
export const say = (english, spanish) => document.documentElement.lang === "es" ? spanish : english;

/**
 * @typedef {{geometry: Geometry, cut: Cut | undefined, subject: number, force: number, step: number, scale: number, ask: (path: string) => Promise<any>}} Choice
 * @typedef {{picture: Picture, legend: {text: string, color?: string}[], amplitude?: number, oscillates?: boolean}} Drawn
 * @typedef {{index: number, label: string}} Subject
 *
 * @typedef {object} Display
 * @property {() => string} label
 * @property {(geometry: Geometry) => Subject[]} subjects the cases or results that it can show; with none, it is not offered
 * @property {(choice: Choice) => Promise<Drawn>} draw
 */

const SECTION_COLORS = ["#4f7cb4", "#a9bfd9", "#e0a458", "#6bab90", "#9b7fbd", "#d17b88", "#7fb7be", "#b5a642", "#8d99ae", "#c98f5e"];
const MARK_COLORS = ["#2f6fbd", "#1b9e77", "#e8c21a", "#ef8a17", "#5a189a"];
const WALL = "#e2cdb0", PLAIN = "#5d6877", UNGRADED = "#cfd4db", FAILS = "#e01b1b", UNCHECKED = "#a873d1";
/** @type {[number, string][]} */
const RATIO_COLORS = [[0.5, "#4a90d9"], [0.7, "#3fb68b"], [0.9, "#e8d02a"], [Infinity, "#f5921e"]];
const MAX_LEGEND = 16;

const WHOLE = [{ index: 0, label: "" }];

/** @type {(keep: (state: State) => boolean) => (geometry: Geometry) => Subject[]} */
const statesWhere = keep => geometry => geometry.states.flatMap((state, index) => keep(state) ? [{ index, label: state.label }] : []);

/** @type {(grade: Grade | undefined) => string} */
function gradeColor(grade) {
  if (!grade) return UNGRADED;
  if (grade.failed) return FAILS;
  const ratio = grade.ratio;
  if (ratio === null) return grade.unchecked ? UNCHECKED : RATIO_COLORS[0][1];
  return RATIO_COLORS.find(([limit]) => ratio <= limit)?.[1] ?? FAILS;
}

/** @type {(choice: Choice, motion?: Motion) => Picture} */
function wireframe({ geometry, cut }, motion) {
  const picture = new Picture(geometry, cut, motion);
  picture.members(false, () => motion ? "#2a5ea3" : PLAIN);
  picture.faces(!motion ? 0 : picture.isCrowded ? 1 : 0.16, () => WALL);
  return picture;
}

/** @type {(motion: Motion) => number} */
const peakOf = motion => Math.max(largest(motion.joints, length), largest(motion.members, along => largest(along, length)));

/** @type {Display["draw"]} */
async function drawMotion(choice) {
  const state = choice.geometry.states[choice.subject], path = `states/${choice.subject}/motion/`;
  // Every step is drawn to the scale of the last.
  const [motion, last] = /** @type {Motion[]} */ (await Promise.all([choice.step, Math.max(0, state.steps.length - 1)].map(step => choice.ask(path + step))));
  const picture = wireframe(choice, motion), peak = peakOf(last);
  const amplitude = peak > 1e-12 ? choice.scale * Math.min(0.05 * picture.size, (state.steps.length || state.oscillates ? 3 : 1) * picture.module) / peak : 0;
  /** @type {(level: number) => string} */
  const colorOf = level => level > 0 && level === state.marks.length - 1 ? FAILS : MARK_COLORS[level % MARK_COLORS.length];
  picture.marks(colorOf);
  /** @type {Drawn["legend"]} */
  const legend = [{ text: state.steps[choice.step] ?? "" }];
  if (motion.unit) {
    legend.push({ text: `${say("Largest displacement", "Desplazamiento máximo")}: ${rounded(peakOf(motion) / motion.unit.size)} ${motion.unit.name} (×${rounded(amplitude)})` });
  }
  state.marks.forEach((name, level) => legend.push({ text: `${name}: ${motion.marks.filter(mark => mark.level === level).length}`, color: colorOf(level) }));
  return { picture, amplitude, oscillates: state.oscillates, legend: [...legend, { text: state.remark }] };
}

/** @type {Record<string, Display>} */
export const displays = {
  sections: {
    label: () => say("Sections", "Secciones"),
    subjects: () => WHOLE,
    async draw({ geometry, cut }) {
      const picture = new Picture(geometry, cut), { profiles } = geometry;
      const legend = profiles.map(({ name }, i) => ({ text: name, color: SECTION_COLORS[i % SECTION_COLORS.length] }));
      picture.members(true, member => legend[member.profile].color, member => profiles[member.profile].name);
      picture.faces(picture.isCrowded ? 1 : 0.22, () => WALL);
      return { picture, legend: legend.length > MAX_LEGEND ? [...legend.slice(0, MAX_LEGEND), { text: "…" }] : legend };
    },
  },
  loads: {
    label: () => say("Loads", "Cargas"),
    subjects: geometry => geometry.loads.map((label, index) => ({ index, label })),
    async draw(choice) {
      const arrows = /** @type {Arrow[]} */ (await choice.ask(`loads/${choice.subject}`)), picture = wireframe(choice);
      const peaks = [...picture.loads(arrows, choice.scale)];
      return { picture, legend: peaks.map(([unit, peak]) => ({ text: `${say("up to", "hasta")} ${rounded(peak)} ${unit}`, color: LOAD })) };
    },
  },
  deformed: { label: () => say("Deformed shape", "Deformada"), subjects: statesWhere(state => !state.oscillates && !state.steps.length), draw: drawMotion },
  modes: { label: () => say("Modes", "Modos"), subjects: statesWhere(state => state.oscillates), draw: drawMotion },
  forces: {
    label: () => say("Forces", "Fuerzas"),
    subjects: statesWhere(state => state.forces.length > 0),
    async draw(choice) {
      const state = choice.geometry.states[choice.subject], force = state.forces[choice.force];
      const diagram = /** @type {Diagram} */ (await choice.ask(`states/${choice.subject}/diagram/${choice.force}`)), picture = wireframe(choice);
      const [least, greatest] = picture.diagram(diagram, force, choice.scale);
      return {
        picture, legend: [
          { text: `${force.name} ${say("up to", "hasta")} ${rounded(greatest)} ${force.unit}`, color: POSITIVE },
          { text: `${force.name} ${say("down to", "desde")} ${rounded(least)} ${force.unit}`, color: NEGATIVE }, { text: state.remark },
        ],
      };
    },
  },
  ratios: {
    label: () => say("Ratios", "Razones"),
    subjects: geometry => geometry.grades.length ? WHOLE : [],
    async draw({ geometry, cut }) {
      const picture = new Picture(geometry, cut), grades = new Map(geometry.grades);
      picture.members(true, member => gradeColor(grades.get(member.name)), member => grades.get(member.name)?.ratio?.toFixed(2) ?? "");
      picture.faces(0, face => gradeColor(grades.get(face.name)));
      const partial = geometry.grades.filter(([, grade]) => grade.unchecked).length;
      return {
        picture, legend: [
          ...RATIO_COLORS.map(([limit, color]) => ({ text: `≤ ${Math.min(limit, 1).toFixed(1)}`, color })),
          { text: `${say("fails", "no cumple")}: ${geometry.grades.filter(([, grade]) => grade.failed).length}`, color: FAILS },
          { text: say("not checked", "no verificado"), color: UNCHECKED }, { text: say("not designed", "sin diseñar"), color: UNGRADED },
          { text: partial ? `${say("partly checked", "verificados en parte")}: ${partial}` : "" },
        ],
      };
    },
  },
  hinges: { label: () => say("Hinges by step", "Rótulas por paso"), subjects: statesWhere(state => state.steps.length > 0), draw: drawMotion },
};
