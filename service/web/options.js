// The choice of command and its options, drawn from the server's table so that a new command needs nothing here.
import { capitalized, element, field, menu, part } from "./dom.js";

/** @typedef {import("./api.js").Command} Command */
/** @typedef {import("./api.js").Parameter} Parameter */

const FIRST_CHOICE = "allocate";
/** Options that the server sets, or that only tune it. */
const LEFT_OUT = ["scenario", "out", "threads", "outline"];
/** Options that few runs need. */
const FOLDED = ["solver", "duration", "gauge", "gauge-area", "allocation", "seed", "from", "to", "steps"];
/** In place of help that speaks of the command line. */
const HINTS = new Map([["allocation", "Also treat to the loads of an allocation: the zip of its results"]]);

let chosen = "";
/** @type {string | undefined} */
let suggested;
/** @type {Map<string, HTMLInputElement | HTMLSelectElement>} */
let inputs = new Map();

/** @param {Parameter} parameter */
function inputFor({ kind, choices, name }) {
  const blank = name === "method" ? "as in the scenario" : "default";
  if (choices.length > 0) return menu(choices.map((choice) => [choice, choice]), blank);
  if (kind === "flag") return element("input", { type: "checkbox" });
  if (kind === "count") return element("input", { type: "number", min: "0" });
  if (kind !== "input_path") return element("input");
  return element("input", name === "allocation" ? { type: "file", accept: ".zip" } : { type: "file" });
}

/** @param {Command} command */
function drawOptions(command) {
  const usual = element("div", { class: "fields" });
  const folded = element("div", { class: "fields" });
  const units = inputs.get("units");
  chosen = command.name;
  inputs = new Map();
  for (const parameter of [...command.arguments, ...command.options]) {
    if (LEFT_OUT.includes(parameter.name) || parameter.kind === "output_path") continue;
    const input = inputFor(parameter);
    input.name = parameter.name;
    input.required = command.arguments.includes(parameter);
    if (parameter.name === "units" && units) input.value = units.value;
    inputs.set(parameter.name, input);
    const label = capitalized(parameter.name.replace(/-/g, " "));
    (FOLDED.includes(parameter.name) && !input.required ? folded : usual).append(field(label, input, HINTS.get(parameter.name) || parameter.help));
  }
  part("options").replaceChildren(usual);
  if (folded.firstChild) part("options").append(element("details", {}, element("summary", {}, "More options"), folded));
  part("run").textContent = `Run ${command.name}`;
}

/** @param {Command[]} commands Those that take a scenario are offered; `check` runs unasked. */
export function showCommands(commands) {
  for (const command of commands) {
    if (command.name === "check" || !command.arguments.some(({ name }) => name === "scenario")) continue;
    const radio = element("input", { type: "radio", name: "command", value: command.name });
    radio.onchange = () => drawOptions(command);
    const about = element("span", {}, element("strong", {}, command.name),
      element("span", { class: "hint" }, command.help));
    part("commands").append(element("label", {}, radio, about));
    if (!chosen || command.name === FIRST_CHOICE) {
      radio.checked = true;
      drawOptions(command);
    }
  }
}

/** @param {string | undefined} needed The one command that reads the file in hand, if only one does. */
export function suggestCommand(needed) {
  const name = needed || (chosen === suggested ? FIRST_CHOICE : chosen);
  suggested = needed;
  for (const radio of part("commands").querySelectorAll("input")) {
    if (radio.value === name) radio.click();
  }
}

export function chosenCommand() {
  return chosen;
}

/** @param {FormData} form */
export function addOptions(form) {
  for (const [name, input] of inputs) {
    if (input instanceof HTMLInputElement && input.files) {
      // In a folder of its own, apart from the scenario's files. The server unpacks a zip in place.
      for (const file of input.files) {
        form.append("file", file, `${name}-upload/${file.name}`);
        form.set(name, `${name}-upload/${file.name}`);
      }
    } else if (input instanceof HTMLInputElement && input.type === "checkbox") {
      if (input.checked) form.set(name, "true");
    } else if (input.value.trim()) {
      form.set(name, input.value.trim());
    }
  }
}
