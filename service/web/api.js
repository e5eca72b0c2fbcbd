// The service's JSON API, and the token that it may ask for.
import { control, part } from "./dom.js";

/** @typedef {{name: string, help: string, kind: string, choices: string[]}} Parameter */
/** @typedef {{name: string, help: string, arguments: Parameter[], options: Parameter[]}} Command */
/** @typedef {{name: string, title: string, files: string[]}} Example */
/** @typedef {{severity: string, file: string, line: number, message: string, text: string}} Diagnostic */
/**
 * @typedef {object} Job
 * @property {string} id
 * @property {string} command
 * @property {string} name
 * @property {"queued" | "running" | "done" | "failed" | "cancelled"} state
 * @property {string} submitted
 * @property {{step: string, share: number}} progress
 * @property {number | null} exit_status
 * @property {string} summary
 * @property {Diagnostic[]} diagnostics
 * @property {{path: string, bytes: number}[]} files
 */

const TOKEN_KEY = "loadline-token";
const LONGEST_PAUSE_MS = 700;

/** The server did not answer at all. */
class Unreachable extends Error {}

/** @type {Promise<void> | undefined} */
let asking;

export function token() {
  return sessionStorage.getItem(TOKEN_KEY);
}

/** Every request that was refused waits for the same answer. */
function askForToken() {
  asking = asking || new Promise((resolve) => {
    const dialog = control("sign-in", HTMLDialogElement);
    const input = control("token", HTMLInputElement);
    part("sign-in-note").textContent = token() ? "That token was refused. Try again."
      : "Whoever started the server has it. It is kept until you close this tab.";
    input.value = "";
    dialog.onclose = () => {
      if (input.value.trim() && input.validity.valid) sessionStorage.setItem(TOKEN_KEY, input.value.trim());
      asking = undefined;
      resolve();
    };
    dialog.showModal();
  });
  return asking;
}

/** @param {string} path Below /api/v1/, not yet escaped. */
export function address(path) {
  return `api/v1/${path.split("/").map(encodeURIComponent).join("/")}`;
}

/**
 * @param {string} path
 * @param {FormData} [body]
 * @returns {Promise<Response>}
 */
export async function request(path, method = "GET", body = undefined) {
  const sent = token();
  const response = await fetch(address(path), { method, body, headers: sent ? { Authorization: `Bearer ${sent}` } : {} })
    .catch(() => { throw new Unreachable("The server did not answer. It may be down, or the files may be too large."); });
  if (response.status === 401) {
    if (token() === sent) await askForToken();
    return request(path, method, body);
  }
  if (response.ok) return response;
  const refusal = await response.json().catch(() => ({}));
  throw new Error(refusal.error || `The server answered with status ${response.status}.`);
}

/** @param {string} path */
export async function json(path) {
  return (await request(path)).json();
}

/** @param {string} path */
export async function blob(path) {
  return (await request(path)).blob();
}

/**
 * @param {FormData} form
 * @returns {Promise<Job>}
 */
export async function submit(form) {
  return (await request("jobs", "POST", form)).json();
}

/** @param {Job} job */
export function isActive(job) {
  return job.state === "queued" || job.state === "running";
}

/**
 * Asks after a job until it ends. Jobs outlive a restart of the server, so silence is waited out.
 * @param {Job} job
 * @param {(job: Job) => boolean} watch Hears of each state, and says whether to go on.
 * @returns {Promise<Job>} Its last known state.
 */
export async function follow(job, watch) {
  let latest = job;
  for (let pause = 50; watch(latest) && isActive(latest); pause = Math.min(1.5 * pause, LONGEST_PAUSE_MS)) {
    await new Promise((resolve) => { setTimeout(resolve, pause); });
    try {
      latest = await json(`jobs/${job.id}`);
    } catch (error) {
      if (!(error instanceof Unreachable)) throw error;
      latest = { ...latest, progress: { step: "waiting for the server to answer", share: 0 } };
    }
  }
  return latest;
}
