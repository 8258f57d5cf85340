// Keeps the result up with the text, one run at a time.

import { part, prose } from "./dom.js";
import { Refusal, start } from "./server.js";
import { question, state, update, watch } from "./state.js";

/** A stale run may go on for this many milliseconds from its start, so that a drag still gets pictures. */
const GRACE = 150;
/** A solver cannot be cancelled at every point. After this long, the next run starts beside it. */
const PATIENCE = 400;
const MOST_RUNS = 2;

/** @typedef {{ cancel: () => void, started: number, isStale: boolean }} Run */

/** @type {Run | null} */
let running = null;
let isWanted = false;
/** Those that have not answered, cancelled or not. */
let runs = 0;
/** @type {import("./types").Reading | null} */
let lastReading = null;

export function setUpAnalysis() {
  watch(["text", "reading", "view", "isSecondOrder", "guess"], request);
}

function request() {
  const { reading } = state;
  const isRead = reading?.text === state.text;
  const isFaulty = isRead && reading.faults.length > 0;
  // A small frame's result comes with its edit.
  const pane = isRead && reading !== lastReading && reading.pane;
  lastReading = reading;
  isWanted = isRead && !isFaulty && !pane;
  if (running && !running.isStale) retire(running);
  runIfFree();
  if (pane) update({ status: "fresh", failure: [], pane });
  else update(isFaulty ? { status: "stale", failure: [] } : { status: "working" });
}

/** @param {Run} stale */
function retire(stale) {
  const left = Math.max(0, stale.started + GRACE - performance.now());
  stale.isStale = true;
  setTimeout(stale.cancel, left);
  setTimeout(() => release(stale), left + PATIENCE);
}

/** @param {Run} ended */
function release(ended) {
  if (running === ended) running = null;
  runIfFree();
}

function runIfFree() {
  if (isWanted && !running && runs < MOST_RUNS) run();
}

async function run() {
  const { text, pane } = state;
  const { answer, cancel } = start("analyse", { text, ...question() }, ({ task, done }) => {
    const share = done === null ? "" : ` ${Math.round(100 * done)}%`;
    part("progress").replaceChildren(...prose(`${task || "working"}…${share}`));
  });
  const own = (running = { cancel, started: performance.now(), isStale: false });
  isWanted = false;
  runs++;
  const result = await answer;
  runs--;
  part("progress").textContent = "";
  if (!own.isStale) {
    update(
      result instanceof Refusal
        ? { status: "stale", failure: result.faults }
        : { status: "fresh", failure: [], pane: result },
    );
  } else if (!(result instanceof Refusal) && pane && pane === state.pane && running === own) {
    // It is nearer the text than the pane that is shown.
    update({ pane: result });
  }
  release(own);
}
