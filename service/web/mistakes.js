// Errors and warnings, each with its file and line.
import { button, capitalized, element } from "./dom.js";
import { placeOfEdit } from "./edits.js";

/** @typedef {import("./api.js").Diagnostic} Diagnostic */

/**
 * @param {Diagnostic} mistake
 * @param {(mistake: Diagnostic) => (() => unknown) | undefined} [opener] Gives the way to its line, if any.
 */
export function mistakeItem(mistake, opener) {
  const edit = placeOfEdit(mistake);
  const place = edit || (mistake.line ? `${mistake.file}, line ${mistake.line}` : mistake.file);
  const open = opener && opener(mistake);
  const item = element("li", mistake.severity === "error" ? { class: "error" } : {});
  item.append(element("strong", {}, capitalized(mistake.severity)));
  if (place) item.append(" in ", open ? button(place, open, { class: "quiet" }) : place);
  item.append(element("p", {}, capitalized(mistake.message)));
  if (mistake.text && !edit) item.append(element("pre", {}, mistake.text));
  return item;
}

/**
 * @param {Diagnostic[]} mistakes
 * @returns {string} Such as "2 errors and 1 warning".
 */
export function tally(mistakes) {
  return [...new Set(mistakes.map((mistake) => mistake.severity))].sort().map((severity) => {
    const count = mistakes.filter((mistake) => mistake.severity === severity).length;
    return `${count} ${severity}${count === 1 ? "" : "s"}`;
  }).join(" and ");
}
