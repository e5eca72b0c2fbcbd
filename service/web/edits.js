// The user's changes to endpoints and allocation, sent as a small scenario that extends the original.
import { button, element, field, menu, part } from "./dom.js";

/** @typedef {Record<string, unknown>} Row A YAML map, with every scalar as its text. */
/** @typedef {(Row | string)[]} Rows Inline rows, and the paths of tables. */
/** @typedef {{endpoints?: Rows, criteria?: Rows, allocation?: Row}} Outline */

export const EDITS_SUFFIX = "-with-changes.yaml";
const POLLUTANTS = Object.entries({
  ph: "pH", fe: "Total iron", al: "Aluminum", mn: "Manganese", net_acidity: "Net acidity", fe2: "Ferrous iron",
  oxygen: "Oxygen", temperature: "Temperature", chloride: "Chloride", selenium: "Selenium",
  tss: "Suspended solids", fecal_coliform: "Fecal coliform",
});

/** @type {Outline} */
let original = {};
/** @type {Outline} */
let edited = {};

/** @param {keyof Outline} key */
function changed(key) {
  return JSON.stringify(edited[key]) !== JSON.stringify(original[key]);
}

function noteChange() {
  part("undo").hidden = !changed("endpoints") && !changed("criteria") && !changed("allocation");
}

/** @param {string} text */
function names(text) {
  return text.split(",").map((name) => name.trim()).filter(Boolean);
}

/** @param {unknown} value */
function listed(value) {
  return [value || []].flat().join(", ");
}

/**
 * Ties an input to one key of a row. A blank removes the key.
 * @param {Row} row
 * @param {string} key
 * @param {HTMLInputElement | HTMLSelectElement} input
 * @param {(text: string) => unknown} parse
 */
function bound(row, key, input = element("input"), parse = (text) => text, shown = listed(row[key])) {
  if (input instanceof HTMLSelectElement && ![...input.options].some((option) => option.value === shown)) {
    input.append(new Option(shown, shown));
  }
  input.name = key;
  input.value = shown;
  input.oninput = input.onchange = () => {
    if (input.value.trim()) row[key] = parse(input.value.trim());
    else delete row[key];
    noteChange();
  };
  return input;
}

/**
 * @param {Row} row
 * @param {string} key
 */
function tick(row, key) {
  const box = element("input", { type: "checkbox", name: key });
  box.checked = /^(true|yes|y|on|1)$/i.test(listed(row[key]));
  box.onchange = () => {
    row[key] = String(box.checked);
    noteChange();
  };
  return box;
}

/**
 * @param {Row} row
 * @param {number} number
 * @param {() => void} remove
 */
function endpointRow(row, number, remove) {
  const rest = element("div", { class: "fields" },
    field("Allowed excursions", bound(row, "exceedances"), "Such as 1 per 3 yr"),
    field("Leave out flows below", bound(row, "below_flow"), "Such as 0.5 cfs"),
    field("Judge the worst point along the reach", tick(row, "along")));
  rest.hidden = !row.exceedances && !row.below_flow && !row.along;
  const more = button("More", () => {
    rest.hidden = !rest.hidden;
    more.setAttribute("aria-expanded", String(!rest.hidden));
  }, { class: "quiet", "aria-expanded": String(!rest.hidden) });
  return element("div", { class: "endpoint", role: "group", "aria-label": `Endpoint ${number}` },
    field("Pollutant", bound(row, "pollutant", menu(POLLUTANTS))),
    field("Minimum", bound(row, "min")),
    field("Maximum", bound(row, "max")),
    field("Margin of safety", bound(row, "margin")),
    field("Averaged over", bound(row, "average", element("input", { placeholder: "1 d" }))),
    field("Percentile", bound(row, "percentile", element("input", { placeholder: "worst day" }))),
    field("Reaches or tags", bound(row, "reaches", element("input", { placeholder: "all" }), names)),
    more, button("Remove", remove, { class: "quiet", "aria-label": `Remove endpoint ${number}` }), rest);
}

/**
 * @param {Row} row
 * @param {number} number
 * @param {() => void} remove
 */
function criteriaRow(row, number, remove) {
  return element("div", { class: "endpoint criteria", role: "group", "aria-label": `Criteria ${number}` },
    field("Published criteria", bound(row, "name")),
    field("Margin of safety", bound(row, "margin")),
    field("Margin on pH", bound(row, "ph_margin")),
    field("Left out", bound(row, "omit", element("input", { placeholder: "none" }), names)),
    field("Reaches or tags", bound(row, "reaches", element("input", { placeholder: "all" }), names)),
    button("Remove", remove, { class: "quiet", "aria-label": `Remove criteria ${number}` }));
}

/**
 * @param {Rows} rows
 * @param {typeof endpointRow} draw
 */
function rowsOf(rows, draw) {
  return rows.map((row, index) => typeof row === "string"
    ? element("p", {}, "The rows of ", element("code", {}, row), " apply. Open that table to change them.")
    : draw(row, index + 1, () => {
      rows.splice(index, 1);
      drawEndpoints();
      part("settings-heading").focus();
    }));
}

function drawEndpoints() {
  const { endpoints, criteria } = edited;
  const list = part("endpoints");
  noteChange();
  list.replaceChildren();
  if (criteria) list.append(...rowsOf(criteria, criteriaRow), element("div"));
  // A first endpoint here would silently replace all those of a scenario that this one extends.
  if (!endpoints) {
    list.append(element("p", { class: "hint" },
      "This file lists no endpoints of its own. To add or change some, open it or the file that it extends."));
    return;
  }
  list.append(...rowsOf(endpoints, endpointRow), button("Add an endpoint", () => {
    endpoints.push({ pollutant: "fe" });
    drawEndpoints();
    const menus = list.querySelectorAll("select");
    menus[menus.length - 1].focus();
  }, { class: "quiet" }));
}

function drawAllocation() {
  const rules = edited.allocation;
  part("allocation").replaceChildren();
  if (!rules) return;
  const tiers = [rules.order || []].flat().map(listed).join("; ");
  const order = bound(rules, "order", element("input"), (text) => text.split(";").map(names), tiers);
  part("allocation").append(
    field("Order of cutting", order, "Categories, with commas within a tier and semicolons between tiers"),
    field("Add alkalinity where cuts alone cannot meet a pH endpoint", tick(rules, "add_alkalinity")));
}

export function undoEdits() {
  edited = JSON.parse(JSON.stringify(original));
  drawEndpoints();
  drawAllocation();
}

/** @param {Rows | string | undefined} rows A table's path stands for a list of one. */
function asRows(rows) {
  return rows ? [rows].flat() : undefined;
}

/**
 * Shows a scenario's own values. Changes are kept for as long as those values stay the same.
 * @param {Outline} outline
 */
export function showOutline({ endpoints, criteria, allocation }) {
  const fresh = { endpoints: asRows(endpoints), criteria: asRows(criteria), allocation };
  if (JSON.stringify(fresh) === JSON.stringify(original) && part("endpoints").firstChild) return;
  original = fresh;
  undoEdits();
}

/**
 * Each row is a line that ends in its name, so that a mistake's line tells which it is.
 * @param {string} base The name of the scenario's file.
 * @returns {string | undefined} YAML, if anything was changed.
 */
export function editsYaml(base) {
  const lines = [`extends: ${JSON.stringify(base)}`];
  for (const [key, noun] of /** @type {const} */ ([["endpoints", "endpoint"], ["criteria", "criteria"]])) {
    if (!changed(key)) continue;
    const rows = edited[key] || [];
    lines.push(`${key}:`, ...rows.map((row, index) => `  - ${JSON.stringify(row)}  # ${noun} ${index + 1}`));
  }
  if (changed("allocation")) lines.push(`allocation: ${JSON.stringify(edited.allocation)}`);
  return lines.length > 1 ? `${lines.join("\n")}\n` : undefined;
}

/**
 * @param {import("./api.js").Diagnostic} mistake
 * @returns {string | undefined} Where on the page it was made, if it was.
 */
export function placeOfEdit({ file, text }) {
  if (!file.endsWith(EDITS_SUFFIX)) return undefined;
  const row = /# (\w+ \d+)$/.exec(text);
  return row ? `${row[1]}, as you changed it` : "your changes";
}
