// Starts the page, and ties its controls to their actions.
import { json, submit } from "./api.js";
import { attempt, button, control, part } from "./dom.js";
import { undoEdits } from "./edits.js";
import { showJob } from "./job.js";
import { openJob, refreshJobs } from "./jobs.js";
import { addOptions, chosenCommand, showCommands } from "./options.js";
import { check, clearScenario, jobForm, useExample, useFiles } from "./scenario.js";
import { droppedFiles, pickedFiles } from "./uploads.js";

async function run() {
  const form = jobForm(chosenCommand(), true);
  addOptions(form);
  const start = control("run", HTMLButtonElement);
  start.disabled = true;
  part("alert").hidden = true;
  const job = await submit(form).finally(() => { start.disabled = false; });
  await Promise.all([showJob(job), refreshJobs()]);
  await refreshJobs();
}

/** The whole window takes a drop, since a near miss would make the browser leave the page. */
function listenForFiles() {
  for (const id of ["pick-files", "pick-folder"]) {
    const picker = control(id, HTMLInputElement);
    picker.onchange = () => attempt(async () => {
      const files = pickedFiles(picker.files);
      picker.value = ""; // So that the same files can be picked again.
      await useFiles(await files);
    });
  }
  window.ondragover = (event) => {
    if (!event.dataTransfer || !event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.add("dragging");
  };
  window.ondragleave = () => document.body.classList.remove("dragging");
  window.ondrop = (event) => {
    const transfer = event.dataTransfer;
    if (!transfer || !transfer.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.remove("dragging");
    window.scrollTo(0, 0);
    attempt(async () => useFiles(await droppedFiles(transfer)));
  };
}

async function openLinkedJob() {
  if (/^#[\w-]+$/.test(location.hash)) await openJob(location.hash.slice(1));
}

async function load() {
  showCommands(await json("commands"));
  /** @type {import("./api.js").Example[]} */
  const examples = await json("examples");
  part("examples").append(...examples.map((example) =>
    button(example.title, () => useExample(example), { value: example.name, "aria-pressed": "false" })));
  await refreshJobs();
  await openLinkedJob();
}

listenForFiles();
part("dismiss").onclick = () => { part("alert").hidden = true; };
part("clear").onclick = clearScenario;
part("undo").onclick = undoEdits;
part("main-file").onchange = () => attempt(check);
part("run-form").onsubmit = (event) => {
  event.preventDefault();
  attempt(run);
};
window.onhashchange = () => attempt(openLinkedJob);
attempt(load);
