// The two long jobs, a design and a report, which share a dialog.

import { download, explained, find, html, notify, part, prose } from "./dom.js";
import { fileName } from "./file.js";
import { inTurn, setText } from "./problem.js";
import { Refusal, start } from "./server.js";
import { state } from "./state.js";

/** @import { Calls } from "./types" */

const dialog = find("job", HTMLDialogElement);
const bar = find("job-progress", HTMLProgressElement);

export function setUpJobs() {
  // In turn, so that a value that has just been typed is in the text.
  part("design").onclick = () => inTurn(() => void design());
  part("export").onclick = () => open("Export the report", "readers");
  for (const reader of part("readers").querySelectorAll("button")) reader.onclick = () => report(reader.value);
}

/** @param {string[]} shown */
function showOnly(...shown) {
  for (const id of ["readers", "job-running", "job-result", "job-offer"]) part(id).hidden = !shown.includes(id);
}

/**
 * @param {string} title
 * @param {string} first the part of the dialog that is shown
 */
function open(title, first) {
  part("job-title").textContent = title;
  showOnly(first);
  dialog.showModal();
  part(first).querySelector("button")?.focus();
}

/**
 * Runs a job with its progress shown, and gives its answer. Closing the dialog cancels it.
 * @template {"design" | "report"} Name
 * @param {Name} name
 * @param {Calls[Name][0]} request
 * @returns {Promise<Calls[Name][1] | null>}
 */
async function follow(name, request) {
  const listen = (/** @type {import("./types").News} */ { task, done }) => {
    part("job-task").replaceChildren(...prose(`${task || "working"}…`));
    if (done === null) bar.removeAttribute("value");
    else bar.value = done;
  };
  listen({ task: "", done: null });
  const run = start(name, request, listen);
  let isCancelled = false;
  dialog.onclose = () => {
    isCancelled = true;
    run.cancel();
  };
  Object.assign(part("job-stop"), { hidden: name !== "design", onclick: run.stop });
  showOnly("job-running");
  const answer = await run.answer;
  if (isCancelled) return null;
  if (!(answer instanceof Refusal)) return answer;
  part("job-result").replaceChildren(
    ...answer.faults.map((fault) => html("p", { className: "fault" }, ...explained(fault))),
  );
  showOnly("job-result");
  return null;
}

async function design() {
  const { text } = state;
  open("Design for least weight", "job-running");
  const answer = await follow("design", { text });
  if (!answer) return;
  const { pane, text: sized, resized } = answer;
  const afresh = `Every section had a size, so these were sized afresh: ${resized.join(", ")}.`;
  part("job-result").replaceChildren(
    html("div", { innerHTML: pane.verdict }),
    ...(resized.length ? [html("p", {}, afresh)] : []),
    ...pane.warnings.map((warning) => html("p", { className: "warning" }, ...prose(warning))),
    html(
      "div",
      { className: "columns" },
      html("div", { innerHTML: pane.details }),
      html("div", { innerHTML: pane.figures }),
    ),
  );
  showOnly("job-result", sized === null ? "" : "job-offer");
  part("job-accept").focus({ preventScroll: true });
  part("job-accept").onclick = () => {
    dialog.close();
    if (state.text === text) setText(sized ?? text);
    else notify({ message: "the file changed during the design", hint: "run it again" });
  };
}

/** @param {string} reader */
async function report(reader) {
  const page = await follow("report", { text: state.text, reader });
  if (page === null) return;
  download(`${(fileName() ?? "frame").replace(/\.[^.]*$/, "")}.html`, page);
  dialog.close();
}
