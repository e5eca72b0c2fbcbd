// One job: its progress, then its answer, report and files.
import { address, blob, follow, isActive, request, token } from "./api.js";
import { attempt, button, capitalized, control, download, element, part } from "./dom.js";
import { mistakeItem, tally } from "./mistakes.js";

/** @typedef {import("./api.js").Job} Job */

const NOT_MET = 3;
const REPORT = "report.html";

/** @type {{id: string} | undefined} */
let shown;
let reportUrl = "";

/** @param {Job} job */
export function titleOf(job) {
  return `${job.name}: ${job.command}`;
}

/** @param {Job} job */
export function badgeOf(job) {
  if (job.exit_status === NOT_MET) return element("span", { class: "badge warn" }, "Endpoints not met");
  const tone = { queued: "", running: "", done: "good", failed: "bad", cancelled: "" }[job.state];
  return element("span", { class: `badge ${tone}` }, capitalized(job.state));
}

/** @param {Job} job */
function drawProgress(job) {
  const bar = control("progress", HTMLProgressElement);
  const share = job.progress.share;
  const step = job.progress.step || (job.state === "queued" ? "waiting for a turn on the server" : "starting");
  const badge = badgeOf(job);
  part("job-heading").textContent = titleOf(job);
  // A screen reader speaks every change to the state, so it is left alone while it stays the same.
  if (part("job-state").textContent !== badge.textContent) part("job-state").replaceChildren(badge);
  part("working").hidden = !isActive(job);
  part("job-step").textContent = capitalized(step) + (share > 0 ? `, ${Math.floor(100 * share)}%` : "");
  if (share > 0) bar.value = share;
  else bar.removeAttribute("value");
}

/** @param {number} bytes */
function sizeOf(bytes) {
  return bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

/**
 * @param {Job} job
 * @param {{path: string, bytes: number}[]} files
 */
function downloads(job, files) {
  /** @param {string} path */
  const save = (path) => async () => download(await blob(`jobs/${job.id}/files/${path}`), path);
  const saveAll = async () => download(await blob(`jobs/${job.id}/results.zip`), `${job.command}-results.zip`);
  const main = element("div", { class: "buttons" });
  const workbook = files.find(({ path }) => /^[^/]*\.xlsx$/.test(path));
  if (workbook) main.append(button("Download the workbook", save(workbook.path), { class: "primary", id: "workbook" }));
  if (files.some(({ path }) => path === REPORT)) main.append(button("Download the report", save(REPORT)));
  main.append(button("Download everything (zip)", saveAll, { id: "everything" }));
  const each = files.map(({ path, bytes }) =>
    element("li", {}, button(`${path} (${sizeOf(bytes)})`, save(path), { class: "quiet" })));
  return [main, element("details", {}, element("summary", {}, "Single files"), element("ul", { class: "downloads" }, ...each))];
}

/** @param {Blob} report It takes the place of the last one in memory. */
function holdReport(report) {
  URL.revokeObjectURL(reportUrl);
  reportUrl = URL.createObjectURL(report);
  return reportUrl;
}

/**
 * The report runs in a sandbox, with no origin, so it cannot reach the token or the API.
 * @param {Job} job
 */
async function reportFrame(job) {
  const path = `jobs/${job.id}/files/${REPORT}`;
  const frame = element("iframe", { title: "Report", sandbox: "allow-scripts allow-downloads allow-modals" });
  // A frame cannot send the token. In `srcdoc`, links to the report's own sections would lead to this page.
  frame.src = token() ? holdReport(await blob(path)) : address(path);
  return frame;
}

/**
 * The answer is the summary's first paragraph. Its tables are folded away where a report repeats them.
 * @param {Job} job
 * @param {boolean} hasReport
 */
function summaryOf(job, hasReport) {
  const [answer, ...tables] = job.summary.trimEnd().split("\n\n");
  const lead = element("p", { id: "answer" }, answer);
  if (tables.length === 0) return [lead];
  const rest = element("pre", { id: "summary", tabindex: "0" }, tables.join("\n\n"));
  return [lead, hasReport ? element("details", {}, element("summary", {}, "Summary tables"), rest) : rest];
}

/** @param {Job} job */
async function outcomeOf(job) {
  const mistakes = job.diagnostics;
  const files = job.files;
  const hasReport = files.some(({ path }) => path === REPORT);
  const list = element("ul", { class: "mistakes" }, ...mistakes.map((mistake) => mistakeItem(mistake)));
  /** @type {HTMLElement[]} */
  const parts = [];
  if (job.state === "cancelled") parts.push(element("p", {}, "This job was cancelled, and has no results."));
  if (job.summary) parts.push(...summaryOf(job, hasReport));
  if (job.state === "failed") parts.push(list);
  else if (mistakes.length > 0) parts.push(element("details", {}, element("summary", {}, tally(mistakes)), list));
  if (files.length > 0) parts.push(...downloads(job, files));
  if (hasReport) parts.push(await reportFrame(job));
  return parts;
}

/**
 * Shows a job until it ends, or another takes its place. The address names it, so that it can be shared.
 * @param {Job} job
 */
export async function showJob(job) {
  const mine = { id: job.id };
  shown = mine;
  history.replaceState(null, "", `#${job.id}`);
  part("outcome").replaceChildren();
  part("cancel").onclick = () => attempt(() => request(`jobs/${job.id}/cancel`, "POST"));
  drawProgress(job);
  part("job").hidden = false;
  part("job-heading").focus();
  const ended = await follow(job, (latest) => {
    if (shown === mine) drawProgress(latest);
    return shown === mine;
  });
  const outcome = shown === mine ? await outcomeOf(ended) : [];
  if (shown !== mine) return;
  part("outcome").replaceChildren(...outcome);
  if (document.activeElement === part("job-heading")) part("job").scrollIntoView();
}

/** @param {string} id A job that is being deleted. */
export function forgetJob(id) {
  if (!shown || shown.id !== id) return;
  shown = undefined;
  part("job").hidden = true;
  part("outcome").replaceChildren();
  history.replaceState(null, "", location.pathname);
}
