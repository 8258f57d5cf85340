// The file on disk: saving it, following it, and losing nothing.

import { download, find, notify, part, prose } from "./dom.js";
import { begin, inTurn, reread, setText } from "./problem.js";
import { Refusal, call } from "./server.js";
import { state, watch } from "./state.js";

/** @import { Stored } from "./types" */

/** How often the file is looked at, and how often once the program has stopped, in milliseconds. */
const INTERVAL = 300;
const STOPPED_INTERVAL = 3000;

const naming = find("naming", HTMLDialogElement);
const nameBox = find("name", HTMLInputElement);

/** @type {Stored} The file as the text last agreed with it. */
let agreed = { name: null, text: null, version: null };
/** @type {Stored | null} A newer file, which the user has yet to take or leave. */
let rival = null;
/** @type {string} Why the file cannot be read just now. */
let trouble = "";
/** A starter that nobody has changed is no loss. */
let untouched = "";
/** @type {string | null} What the file last held. Some editors remove it for a moment as they save. */
let lastStored = null;

export const fileName = () => agreed.name?.split(/[/\\]/).at(-1) ?? null;
export const hasUnsavedEdits = () => state.text !== (agreed.text ?? untouched);
export const isOnDisk = () => agreed.text !== null;

/** @param {string} text */
export function beginUnsaved(text) {
  if (!isOnDisk()) untouched = text;
  return begin(text);
}

export async function setUpFile() {
  const stored = await call("read", { seen: null });
  if (stored instanceof Refusal) notify(stored.faults[0]);
  else agreed = stored;
  await begin(agreed.text ?? "");
  watch(["text"], show);
  watch(["isStopped"], () => {
    const wasStopped = !part("stopped").hidden;
    part("stopped").hidden = !state.isStopped;
    if (wasStopped && !state.isStopped) reread();
  });
  part("save").onclick = save;
  part("download").onclick = () => download(fileName() ?? suggestedName(), state.text);
  part("take-theirs").onclick = () => rival && load(rival);
  part("keep-mine").onclick = () => rival && agree(rival);
  part("naming-form").onsubmit = (event) => {
    event.preventDefault();
    inTurn(() => write(nameBox.value.trim()));
  };
  addEventListener("beforeunload", (event) => hasUnsavedEdits() && event.preventDefault());
  addEventListener("focus", look);
  keepLooking();
}

function show() {
  const name = fileName() ?? "Untitled";
  const isSaved = state.text === agreed.text;
  part("file-name").textContent = name;
  part("file-name").title = agreed.name ?? "";
  part("file-state").textContent = trouble || (isSaved ? "saved" : isOnDisk() ? "unsaved edits" : "not saved");
  part("save").classList.toggle("primary", hasUnsavedEdits());
  part("conflict").hidden = !rival;
  document.title = `${hasUnsavedEdits() ? "• " : ""}${name} – Rotula`;
}

/** @param {Stored} stored */
function agree(stored) {
  lastStored = stored.text ?? agreed.text;
  [agreed, rival, untouched] = [stored, null, ""];
  show();
}

/** @param {Stored} stored */
function load(stored) {
  setText(stored.text ?? state.text);
  agree(stored);
}

async function look() {
  const known = rival ?? agreed;
  const stored = await call("read", { seen: known.version });
  // A save or a choice has overtaken this news.
  if (known !== (rival ?? agreed)) return;
  const problem = stored instanceof Refusal && stored.kind !== "stopped" ? stored.message : "";
  if (problem !== trouble) {
    trouble = problem;
    show();
  }
  if (stored instanceof Refusal || stored.version === known.version) return;
  if (stored.text === null || stored.text === state.text || stored.version === agreed.version) agree(stored);
  else if (!hasUnsavedEdits() || state.text === lastStored) load(stored);
  else {
    rival = stored;
    show();
  }
}

async function keepLooking() {
  await look();
  setTimeout(keepLooking, state.isStopped ? STOPPED_INTERVAL : INTERVAL);
}

const suggestedName = () => (state.text.trimStart().startsWith("{") ? "frame.json" : "frame.toml");

export function save() {
  if (rival) return part("keep-mine").focus();
  if (agreed.name !== null) return void inTurn(() => write(null));
  nameBox.value ||= suggestedName();
  part("naming-fault").textContent = "";
  naming.showModal();
  nameBox.setSelectionRange(0, nameBox.value.lastIndexOf("."));
}

/** @param {string | null} name */
async function write(name) {
  const stored = await call("save", { text: state.text, seen: agreed.version, name });
  if (!(stored instanceof Refusal)) {
    agree(stored);
    naming.close();
  } else if (naming.open) part("naming-fault").replaceChildren(...prose(stored.message));
  else notify({ message: `not saved: ${stored.message}` });
}
