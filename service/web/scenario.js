// The scenario in hand: its files, and what `check` says of them.
import { blob, follow, json, request, submit } from "./api.js";
import { button, control, element, part } from "./dom.js";
import { editFile } from "./editor.js";
import { EDITS_SUFFIX, editsYaml, showOutline } from "./edits.js";
import { mistakeItem, tally } from "./mistakes.js";
import { suggestCommand } from "./options.js";
import { pathsInZip, withinFolder } from "./uploads.js";

/** @typedef {import("./api.js").Example} Example */
/** @typedef {import("./uploads.js").Files} Files */

const USUAL_FILE = "scenario.yaml";
const MOST_FILES_SHOWN = 60;
const mainFile = control("main-file", HTMLSelectElement);

/** @type {Example | undefined} */
let example;
/** @type {Files} The user's own files, which replace the example's of the same name. */
let uploads = new Map();
/** @type {string[]} The files in an uploaded zip. */
let zipped = [];
/** Counts checks, so that a late answer to an earlier one is dropped. */
let checks = 0;

/** @param {string} path */
function isYaml(path) {
  return /\.ya?ml$/i.test(path);
}

/** @param {string} path */
function isZip(path) {
  return /\.zip$/i.test(path);
}

function paths() {
  return [...new Set([...(example ? example.files : []), ...zipped, ...uploads.keys()])].sort();
}

/** @param {string} path */
function canOpen(path) {
  return uploads.has(path) || (example !== undefined && example.files.includes(path));
}

/**
 * @param {string} command
 * @param {boolean} withEdits
 */
export function jobForm(command, withEdits) {
  const form = new FormData();
  form.set("command", command);
  if (example) form.set("example", example.name);
  for (const [path, content] of uploads) form.append("file", content, path);
  const scenario = mainFile.value || USUAL_FILE;
  const edits = withEdits && !part("settings").hidden && editsYaml(scenario.slice(scenario.lastIndexOf("/") + 1));
  const editsPath = scenario.replace(/\.ya?ml$/i, EDITS_SUFFIX);
  if (edits) form.append("file", new Blob([edits]), editsPath);
  if (edits || mainFile.value) form.set("scenario", edits ? editsPath : scenario);
  return form;
}

/**
 * @param {string} path
 * @param {import("./api.js").Diagnostic} [mistake]
 */
async function openFile(path, mistake) {
  const content = uploads.get(path) || await blob(`examples/${example && example.name}/files/${path}`);
  const changed = await editFile(path, content, mistake);
  if (!changed) return;
  uploads.set(path, changed);
  await check();
}

/** @param {import("./api.js").Diagnostic} mistake */
function opener(mistake) {
  const path = mistake.file;
  return canOpen(path) ? () => openFile(path, mistake) : undefined;
}

/**
 * @param {string} text
 * @param {"good" | "warn" | "bad" | ""} tone
 */
function verdict(text, tone) {
  part("checked").textContent = text;
  part("checked").className = `verdict ${tone}`;
}

/**
 * A scenario that fails the check may still run, as with a gauge given as an option.
 * @param {"no" | "alone" | "with settings"} offer
 */
function offerRun(offer) {
  part("settings").hidden = offer !== "with settings";
  part("run-form").hidden = offer === "no";
}

/** @param {import("./api.js").Job} job */
async function showCheck(job) {
  const mistakes = job.diagnostics;
  const passed = job.state === "done";
  const mine = checks;
  const outline = passed ? await json(`jobs/${job.id}/files/outline.json`) : undefined;
  if (mine !== checks) return;
  // The check names the command for a file that is not a watershed's scenario, such as a pH study.
  const [, ownCommand] = /Run `loadline ([\w-]+)`/.exec(job.summary) || [];
  suggestCommand(ownCommand);
  offerRun(passed && !ownCommand ? "with settings" : "alone");
  if (outline) showOutline(outline);
  part("mistakes").replaceChildren(...mistakes.map((mistake) => mistakeItem(mistake, opener)));
  if (!passed) verdict(mistakes.length > 0 ? `The check found ${tally(mistakes)}.` : "The check did not finish.", "bad");
  else if (mistakes.length > 0) verdict(`Ready to run, with ${tally(mistakes)}.`, "warn");
  else verdict("Ready to run: the check found no mistakes.", "good");
}

/** The check's job is deleted once it is read, so that the list of jobs holds only what users ran. */
export async function check() {
  const mine = ++checks;
  offerRun("no");
  part("mistakes").replaceChildren();
  verdict("Checking…", "");
  const form = jobForm("check", false);
  form.set("outline", "true");
  const submitted = await submit(form).catch((/** @type {Error} */ error) => {
    if (mine === checks) verdict(`These files cannot be checked: ${error.message}`, "bad");
  });
  if (!submitted) return;
  const job = await follow(submitted, ({ state }) => {
    if (mine === checks) verdict(state === "queued" ? "Waiting for a turn on the server…" : "Checking…", "");
    return true;
  });
  if (mine === checks) await showCheck(job);
  await request(`jobs/${job.id}`, "DELETE");
}

function drawFiles() {
  const all = paths();
  const items = all.slice(0, MOST_FILES_SHOWN)
    .map((path) => element("li", {}, canOpen(path) ? button(path, () => openFile(path), { class: "quiet" }) : path));
  if (all.length > items.length) items.push(element("li", {}, `and ${all.length - items.length} more`));
  part("files").replaceChildren(...items);
  part("loaded").hidden = all.length === 0;
  for (const choice of part("examples").children) {
    choice.setAttribute("aria-pressed", String(example !== undefined && choice.getAttribute("value") === example.name));
  }
  const chosen = mainFile.value;
  const candidates = all.filter(isYaml);
  mainFile.replaceChildren(...candidates.map((path) => new Option(path, path)));
  mainFile.value = [chosen, USUAL_FILE].find((path) => candidates.includes(path)) || candidates[0] || "";
  part("main-file-field").hidden = candidates.length < 2;
}

export function clearScenario() {
  checks += 1;
  example = undefined;
  uploads = new Map();
  zipped = [];
  drawFiles();
  showOutline({});
  offerRun("no");
}

/** @param {Example} chosen */
export function useExample(chosen) {
  clearScenario();
  example = chosen;
  drawFiles();
  return check();
}

/**
 * Loose files join the scenario in hand, so that one corrected table can be dropped again. A folder or a zip
 * starts afresh, and a user's scenario never borrows an example's tables.
 * @param {Files} files
 */
export async function useFiles(files) {
  if (files.size === 0) throw new Error("There are no files in that.");
  const names = [...files.keys()];
  const hasScenario = names.some(isYaml);
  const folder = hasScenario ? withinFolder(files) : undefined;
  const zip = hasScenario ? undefined : files.get(names.find(isZip) || "");
  if (folder || zip || (hasScenario && example)) clearScenario();
  if (zip) zipped = await pathsInZip(zip);
  for (const [path, content] of folder || files) {
    if (content === zip) uploads.set(path.slice(path.lastIndexOf("/") + 1), zip);
    // Any other zip, such as one of old results, is no part of the scenario.
    if (isZip(path)) continue;
    const namesakes = folder ? [] : paths().filter((known) => known === path || known.endsWith(`/${path}`));
    uploads.set(namesakes.length === 1 ? namesakes[0] : path, content);
  }
  drawFiles();
  const dropped = names.filter(isYaml);
  if (dropped.length === 1 && uploads.has(dropped[0])) mainFile.value = dropped[0];
  await check();
}
