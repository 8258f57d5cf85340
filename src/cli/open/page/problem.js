// The text, which is the one source of truth: its changes, their undoing, and what the library reads in it.

import { find, notify } from "./dom.js";
import { sceneOf } from "./scene.js";
import { Refusal, call } from "./server.js";
import { question, state, update } from "./state.js";

/** @import { Change, Edit, Reading, Scene } from "./types" */

const MOST_UNDONE = 200;
const undoButton = find("undo", HTMLButtonElement);
const redoButton = find("redo", HTMLButtonElement);

/** @type {string[]} */
const past = [];
/** @type {string[]} */
const future = [];
/** @type {object | null} Changes in a row that share this are undone as one. */
let lastGesture = null;
/** Each job starts from what the one before it left. */
let jobs = Promise.resolve();
let isRereadDue = false;

export function setUpUndo() {
  undoButton.onclick = undo;
  redoButton.onclick = redo;
  showUndo();
}

function showUndo() {
  undoButton.disabled = past.length === 0;
  redoButton.disabled = future.length === 0;
}

/** @param {() => Promise<void> | void} job */
export function inTurn(job) {
  jobs = jobs.then(job).catch(reportError);
  return jobs;
}

/**
 * Keeps the text so that it can be brought back.
 * @param {object | null} gesture
 */
function remember(gesture) {
  if (!gesture || gesture !== lastGesture) past.push(state.text);
  past.splice(0, past.length - MOST_UNDONE);
  future.length = 0;
  lastGesture = gesture;
  showUndo();
}

/**
 * @param {string} text
 * @param {object | null} gesture
 */
export function setText(text, gesture = null) {
  if (text === state.text) return;
  remember(gesture);
  update({ text });
  reread();
}

/**
 * Starts on another problem, which owes nothing to the last one's results.
 * @param {string} text
 */
export async function begin(text) {
  if (state.text && state.text !== text) remember(null);
  update({
    text,
    pane: null,
    failure: [],
    selection: null,
    anchor: null,
    guess: [],
    loadCase: null,
    combination: null,
  });
  reread();
  await jobs;
}

/**
 * @param {string[]} from
 * @param {string[]} to
 */
function travel(from, to) {
  inTurn(() => {
    const text = from.pop();
    if (text === undefined) return;
    to.push(state.text);
    lastGesture = null;
    update({ text, anchor: null });
    showUndo();
    reread();
  });
}

export const undo = () => travel(past, future);
export const redo = () => travel(future, past);

/**
 * @param {string} text
 * @param {Edit[]} edits
 */
async function read(text, edits) {
  const asked = question();
  const answer = await call("draft", { text, edits, ...asked });
  const isStillAsked = JSON.stringify(asked) === JSON.stringify(question());
  return answer instanceof Refusal || isStillAsked ? answer : { ...answer, pane: null };
}

/** @param {Reading} reading */
const learnt = (reading) => ({ reading, scene: reading.draft ? sceneOf(reading.draft) : state.scene });

async function catchUp() {
  while (isRereadDue) {
    isRereadDue = false;
    const { text } = state;
    const answer = await read(text, []);
    if (text !== state.text) continue;
    const unread = { text, draft: null, layout: null, pane: null, warnings: [], combinations: [] };
    update(learnt(answer instanceof Refusal ? { ...unread, faults: answer.faults } : answer));
  }
}

export function reread() {
  isRereadDue = true;
  inTurn(catchUp);
}

/**
 * A series of changes, such as a drag makes. Each takes the place of the last, and any that the
 * program has no time for are skipped.
 */
export function gesture() {
  /** @type {{ text: string, scene: Scene } | null} */
  let base = null;
  /** @type {((scene: Scene) => Change) | null} */
  let latest = null;
  let expected = "";
  const apply = async () => {
    await catchUp();
    const build = latest;
    latest = null;
    if (!base) [base, expected] = [{ text: state.text, scene: state.scene }, state.text];
    if (!build) return;
    const { edits, ...chosen } = build(base.scene);
    const answer = await read(base.text, edits);
    if (answer instanceof Refusal) return notify(answer.faults[0]);
    // What was typed or loaded meanwhile is not to be lost.
    if (state.text !== expected) return notify({ message: "the text changed meanwhile, so that edit was not made" });
    if (answer.text !== state.text) remember(base);
    expected = answer.text;
    update({ text: answer.text, ...learnt(answer), ...chosen });
  };
  return (/** @type {(scene: Scene) => Change} */ build) => {
    if (!latest) inTurn(apply);
    latest = build;
  };
}

/**
 * Changes the text, once the changes before this one are in the scene.
 * @param {(scene: Scene) => Change} build
 */
export const change = (build) => gesture()(build);
