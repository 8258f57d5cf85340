// Puts the page together. It computes no mechanics: it edits the text, and shows what the library makes of it.

import { setUpAnalysis } from "./analysis.js";
import { setUpDividers } from "./dividers.js";
import { find, part } from "./dom.js";
import { fit, setUpCamera } from "./drawing/camera.js";
import { setUpInspector } from "./drawing/inspector.js";
import { drawingKey } from "./drawing/keyboard.js";
import { setUpPainting } from "./drawing/paint.js";
import { setUpPointer } from "./drawing/pointer.js";
import { setUpToolbar } from "./drawing/toolbar.js";
import { isOnDisk, save, setUpFile } from "./file.js";
import { setUpJobs } from "./jobs.js";
import { setUpPractice } from "./practice.js";
import { redo, setUpUndo, undo } from "./problem.js";
import { VIEWS, setUpResults, showView } from "./results.js";
import { offerStarters } from "./starters.js";
import { setUpText } from "./text.js";

const showKeys = () => find("keys", HTMLDialogElement).showModal();

/**
 * What a key does, if anything.
 * @param {KeyboardEvent} event
 * @returns {(() => void) | undefined}
 */
function action(event) {
  const { key, target } = event;
  const inField = target instanceof HTMLInputElement || target instanceof HTMLSelectElement;
  if (document.querySelector("dialog[open]") || event.altKey) return undefined;
  if (event.ctrlKey || event.metaKey) {
    const commitAndSave = () => {
      if (inField) target.blur();
      save();
    };
    // A field that is being typed in has its own undoing.
    const isTyping =
      target instanceof HTMLInputElement && target.type === "text" && target.value !== target.defaultValue;
    return { s: commitAndSave, ...(isTyping ? {} : { z: event.shiftKey ? redo : undo, y: redo }) }[key.toLowerCase()];
  }
  if (inField || target instanceof HTMLTextAreaElement) return undefined;
  const view = VIEWS[Number(key) - 1];
  if (view) return () => showView(view);
  return key === "?" ? showKeys : drawingKey(event);
}

addEventListener("keydown", (event) => {
  const act = action(event);
  if (!act) return;
  event.preventDefault();
  act();
});
part("help").onclick = showKeys;
part("new").onclick = offerStarters;
// It hears of each change first, so that the program works while the page draws.
setUpAnalysis();
setUpUndo();
setUpText();
setUpResults();
setUpPractice();
setUpCamera();
setUpPainting();
setUpPointer();
setUpToolbar();
setUpInspector();
setUpDividers();
setUpJobs();
await setUpFile();
fit();
if (!isOnDisk()) await offerStarters();
