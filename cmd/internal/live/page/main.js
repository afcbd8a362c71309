// Follows the server's runs, and ties the controls to the view. The HTML that
// it puts in the page comes from the server, which has escaped all text in it.

/** @import {Details, Geometry, Results, Status} from "./types.js" */
import { displays, say } from "./displays.js";
import { View } from "./view.js";

/** @type {(id: string) => HTMLElement} */
const element = id => /** @type {HTMLElement} */ (document.getElementById(id));
const [scene, cut, show, subject, force] = ["scene", "cut", "show", "subject", "force"].map(id => /** @type {HTMLSelectElement} */ (element(id)));
const [step, scale] = ["step", "scale"].map(id => /** @type {HTMLInputElement} */ (element(id)));
const [solids, lettering] = ["solids", "lettering"].map(id => /** @type {HTMLCanvasElement} */ (element(id)));

export const view = new View(solids, lettering, select);

let run = "";
/** The answers about this run, the last asked for last. @type {Map<string, Promise<any>>} */
const answers = new Map();
const MAX_ANSWERS = 24;
/** Counts the updates that have begun, so that one which is overtaken can give way. */
let updates = 0;
/** The result whose forces a click shows. */
let stateOfForces = "";

/** @type {(path: string) => Promise<any>} */
function ask(path) {
  const address = `runs/${run}/${path}`;
  const answer = answers.get(address) ?? fetch(address).then(async response => {
    if (response.ok) return response.json();
    throw Object.assign(new Error(await response.text()), { status: response.status });
  });
  answers.delete(address);
  answers.set(address, answer);
  answer.catch(() => answers.delete(address));
  for (const old of [...answers.keys()].slice(0, -MAX_ANSWERS)) answers.delete(old);
  return answer;
}

/** Offers choices, keeping the one that was made by its label, or else by its value. @type {(list: HTMLSelectElement, choices: string[][], usual?: string) => void} */
function offer(list, choices, usual) {
  const kept = choices.find(([value, label]) => value === list.value && label === list.selectedOptions[0].text)
    ?? choices.find(([, label]) => label === list.selectedOptions[0]?.text) ?? choices.find(([value]) => value === (list.value || usual));
  if (JSON.stringify([...list.options].map(option => [option.value, option.text])) !== JSON.stringify(choices)) {
    list.replaceChildren(...choices.map(([value, label]) => new Option(label, value)));
  }
  list.value = (kept ?? choices[0])?.[0] ?? "";
  list.hidden = choices.length === 0 || choices[0][1] === "";
}

/** @type {(lines: {text: string, color?: string}[]) => void} */
function setLegend(lines) {
  element("legend").replaceChildren(...lines.filter(line => line.text).map(({ text, color }) => {
    const line = document.createElement("div");
    if (color) line.appendChild(document.createElement("i")).style.background = color;
    line.append(text);
    return line;
  }));
}

/** Fills the controls with what a model has, and returns what they now choose. @param {Geometry} geometry */
function choose(geometry) {
  const cuts = geometry.cuts.map(({ name, axis }, i) => [String(i), axis === 2 ? `${say("Plan, level", "Planta, nivel")} ${name}` : `${say("Elevation", "Elevación")} ${name}`]);
  offer(cut, [["all", "3D"], ...cuts]);
  offer(show, Object.entries(displays).filter(([, each]) => each.subjects(geometry).length).map(([key, each]) => [key, each.label()]));
  offer(subject, displays[show.value].subjects(geometry).map(({ index, label }) => [String(index), label]));
  const state = ["sections", "loads", "ratios"].includes(show.value) ? undefined : geometry.states[Number(subject.value)];
  if (show.value === "forces") offer(force, state?.forces.map(({ name }, i) => [String(i), name]) ?? [], "5");
  force.hidden = show.value !== "forces";
  if (state?.steps.length) {
    const wasLast = step.value === step.max || !step.max;
    step.max = String(state.steps.length - 1);
    if (wasLast) step.value = step.max;
  }
  element("stepping").hidden = !state?.steps.length;
  element("scaling").hidden = !state && show.value !== "loads";
  const withForces = geometry.states.filter(each => each.forces.length);
  stateOfForces = (state?.forces.length ? state : withForces.find(each => each.label === stateOfForces) ?? withForces[0])?.label ?? "";
  return {
    geometry, cut: geometry.cuts[Number(cut.value)], subject: Number(subject.value), force: Number(force.value),
    step: state?.steps.length ? Number(step.value) : 0, scale: 2 ** Number(scale.value), ask: (/** @type {string} */ path) => ask(`${scene.value}/${path}`),
  };
}

async function update() {
  const own = ++updates;
  document.body.ariaBusy = "true";
  try {
    const results = /** @type {Results} */ (await ask("results"));
    if (own !== updates) return;
    showResults(results);
    if (results.scenes.length) {
      const geometry = /** @type {Geometry} */ (await ask(`${scene.value}/geometry`));
      if (own !== updates) return;
      const choice = choose(geometry);
      const { picture, legend, amplitude, oscillates } = await displays[show.value].draw(choice);
      if (own !== updates) return;
      picture.supports();
      picture.grid();
      view.show(picture, amplitude ?? 0, oscillates ?? false);
      setLegend(view.painter ? legend : [{ text: say("This browser has no WebGL 2, so only lines are drawn.", "Este navegador no tiene WebGL 2, así que solo se dibujan líneas.") }]);
      await select(view.selected);
    }
  } catch (error) {
    // What is on the screen is not what was chosen, and must not pass for it.
    if (own === updates) setLegend([{ text: `${say("Not updated", "Sin actualizar")}: ${error}`, color: "#b3261e" }]);
  } finally {
    if (own === updates) document.body.ariaBusy = "false";
  }
}

/** @param {Results} results */
function showResults(results) {
  const panel = element("results"), scrolled = panel.scrollTop;
  if (panel.dataset.run === run) return;
  panel.dataset.run = run;
  panel.innerHTML = results.html;
  element("model").hidden = results.scenes.length === 0;
  panel.scrollTop = scrolled;
  document.title = element("title").textContent = results.title;
  Object.assign(element("verdict"), { textContent: results.verdict, className: results.tone });
  offer(scene, results.scenes.map((name, i) => [String(i), name]));
  scene.hidden = results.scenes.length < 2;
}

/** Shows the forces, checks and source of a member, or nothing for "". @param {string} name */
async function select(name) {
  view.selected = name;
  view.redraw();
  const own = updates, state = view.picture?.geometry.states.findIndex(each => each.label === stateOfForces);
  /** @type {Details | undefined} */
  const details = name ? await ask(`${scene.value}/details?${new URLSearchParams({ name, state: String(state) })}`).catch(() => undefined) : undefined;
  if (view.selected !== name || own !== updates) return;
  element("details").hidden = !details;
  if (!details) return;
  element("name").textContent = details.section ? `${name} · ${details.section}` : name;
  element("place").textContent = details.place;
  element("source").textContent = details.source;
  element("forces").innerHTML = details.forces;
  element("checks").innerHTML = details.checks;
}

function translate() {
  /** @type {[string, string][]} */
  const words = [
    ["#fit", say("Fit", "Encuadrar")], ["#stepping span", say("Step", "Paso")], ["#scaling span", say("Scale", "Escala")],
    ["#offline", say("Portico has stopped: this may be out of date", "Portico se detuvo: esto puede estar desactualizado")],
    ["#errors strong", run ? say("The script has an error. Behind this is the last good result.", "El script tiene un error. Detrás está el último resultado válido.")
      : say("The script has an error.", "El script tiene un error.")],
  ];
  for (const [selector, textContent] of words) Object.assign(document.querySelector(selector) ?? {}, { textContent });
  const names = [say("Model", "Modelo"), say("View", "Vista"), say("Show", "Mostrar"), say("Case", "Caso"), say("Force", "Fuerza"), say("Close", "Cerrar")];
  [scene, cut, show, subject, force, element("close")].forEach((control, i) => control.ariaLabel = control.title = names[i]);
}

const events = new EventSource("events");
events.onerror = () => element("offline").hidden = false;
events.onmessage = event => {
  const status = /** @type {Status} */ (JSON.parse(event.data)), isNew = status.run !== "" && status.run !== run;
  document.documentElement.lang = status.language;
  run = status.run || run;
  translate();
  element("offline").hidden = true;
  element("errors").hidden = !status.errors;
  Object.assign(element("errors").lastChild ?? {}, { textContent: status.errors });
  document.body.classList.toggle("stale", status.errors !== "");
  if (isNew) {
    answers.clear();
    update();
  }
};

// Another display starts from its first case, unless it has the same one.
show.addEventListener("input", () => Object.assign(subject.selectedOptions[0] ?? {}, { value: "" }));
for (const control of [cut, show, subject, force, step, scale]) control.addEventListener("input", update);
scene.addEventListener("input", () => {
  view.cameras = [];
  update();
});
element("fit").addEventListener("click", () => view.fit());
element("close").addEventListener("click", () => select(""));
addEventListener("keydown", event => event.key === "Escape" && select(""));
