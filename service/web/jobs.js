// The list of the server's jobs.
import { isActive, json, request } from "./api.js";
import { button, element, part } from "./dom.js";
import { badgeOf, forgetJob, showJob, titleOf } from "./job.js";

/** @typedef {import("./api.js").Job} Job */

const REFRESH_MS = 2000;

let timer = 0;
let drawn = "";

/** @param {string} id */
export async function openJob(id) {
  await showJob(await json(`jobs/${id}`));
}

/** @param {Job} job */
async function deleteJob(job) {
  if (!confirm(`Delete "${titleOf(job)}" and its results, for everyone who uses this server?`)) return;
  forgetJob(job.id);
  await request(`jobs/${job.id}`, "DELETE");
  await refreshJobs();
  part("jobs-heading").focus();
}

/** @param {Job} job */
function jobItem(job) {
  const when = new Date(job.submitted).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "medium" });
  return element("li", {},
    element("div", {}, button(titleOf(job), () => openJob(job.id), { class: "quiet" }),
      element("p", { class: "hint" }, job.summary.split("\n")[0])),
    element("span", { class: "hint" }, when),
    badgeOf(job),
    button("Delete", () => deleteJob(job), { class: "quiet", "aria-label": `Delete ${titleOf(job)} of ${when}` }));
}

/** It refreshes itself while any job is unfinished, and is redrawn only on a change, to keep the focus. */
export async function refreshJobs() {
  /** @type {Job[]} */
  const jobs = await json("jobs");
  const states = jobs.map((job) => [job.id, job.state, job.name]).join();
  if (states !== drawn) part("jobs").replaceChildren(...jobs.map(jobItem));
  drawn = states;
  part("no-jobs").hidden = jobs.length > 0;
  clearTimeout(timer);
  if (jobs.some(isActive)) timer = setTimeout(refreshQuietly, REFRESH_MS);
}

function refreshQuietly() {
  refreshJobs().catch(() => { timer = setTimeout(refreshQuietly, REFRESH_MS); });
}
