// A plain editor for one of the scenario's files, so that a mistake can be put right where it is seen.
import { control, download, part } from "./dom.js";

const MOST_BYTES = 2e6;

/** @param {Blob} content */
async function textOf(content) {
  if (content.size > MOST_BYTES) return undefined;
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(await content.arrayBuffer());
  } catch (notText) {
    return undefined;
  }
}

/**
 * A file that is too large, or is not UTF-8 text, is downloaded in place of being shown.
 * @param {string} path
 * @param {Blob} content
 * @param {import("./api.js").Diagnostic} [mistake] Its line is selected.
 * @returns {Promise<Blob | undefined>} The new content, if the user applied a change.
 */
export async function editFile(path, content, mistake) {
  const text = await textOf(content);
  if (text === undefined) {
    download(content, path);
    return undefined;
  }
  const dialog = control("editor", HTMLDialogElement);
  const area = control("editor-text", HTMLTextAreaElement);
  const gutter = part("editor-lines");
  const number = () => {
    gutter.textContent = area.value.split("\n").map((_, index) => index + 1).join("\n");
  };
  part("editor-name").textContent = path;
  part("editor-note").textContent = mistake && mistake.line ? `Line ${mistake.line}: ${mistake.message}`
    : "Changes last until you leave this page. Download the file to keep them.";
  area.value = text;
  area.oninput = number;
  area.onscroll = () => gutter.scrollTo(0, area.scrollTop);
  number();
  dialog.showModal();
  selectLine(area, mistake ? mistake.line : 0);
  const before = area.value;
  let applied = false;
  part("editor-download").onclick = () => download(new Blob([area.value]), path);
  part("editor-apply").onclick = () => { applied = true; };
  await new Promise((resolve) => { dialog.onclose = resolve; });
  return applied && area.value !== before ? new Blob([area.value]) : undefined;
}

/**
 * @param {HTMLTextAreaElement} area
 * @param {number} line From 1; 0 for none.
 */
function selectLine(area, line) {
  const lines = area.value.split("\n");
  const start = lines.slice(0, Math.max(line - 1, 0)).reduce((sum, text) => sum + text.length + 1, 0);
  area.focus();
  area.setSelectionRange(start, start + (lines[line - 1] || "").length);
  area.scrollTo(0, (line - 5) * parseFloat(getComputedStyle(area).lineHeight));
}
