// The mouse, a pen or a finger on the drawing.

import { state, update } from "../state.js";
import { pan, sheet, zoom } from "./camera.js";
import { distance, minus } from "./geometry.js";
import { currentTool } from "./tools.js";

/** @import { Drag, Spot } from "../types" */

/** A press that moves fewer pixels than this is a click. */
const SLACK = 4;
/** The pixels of scrolling that double the scale, and those in a line. */
const DOUBLING = 350;
const LINE = 33;

/** @type {{ drag: Drag, start: Spot, hasMoved: boolean } | null} */
let press = null;

/** @param {MouseEvent} event */
function spotOf({ clientX, clientY, altKey }) {
  const { left, top } = sheet.getBoundingClientRect();
  return { x: clientX - left, y: clientY - top, isFine: altKey };
}

/** @type {(start: Spot) => Drag} */
function panning(start) {
  let last = start;
  return {
    move(spot) {
      pan(minus(spot, last));
      last = spot;
    },
  };
}

/** @param {PointerEvent} event */
function down(event) {
  if (press) return;
  // This also commits a value that was being typed.
  sheet.focus();
  sheet.classList.remove("by-keys");
  sheet.setPointerCapture(event.pointerId);
  const start = spotOf(event);
  if (event.button === 2) update({ anchor: null });
  const drag = event.button === 0 && state.scene.draft.drawable && currentTool().press(start);
  press = { drag: drag || panning(start), start, hasMoved: false };
}

/** @param {PointerEvent} event */
function move(event) {
  if (!event.isPrimary) return;
  const spot = spotOf(event);
  sheet.classList.remove("by-keys");
  if (press) press.hasMoved ||= distance(spot, press.start) > SLACK;
  update({ cursor: spot, isDragging: press?.hasMoved ?? false });
  if (press?.hasMoved) press.drag.move?.(spot);
}

/** @param {PointerEvent} event */
function up(event) {
  if (!event.isPrimary) return;
  press?.drag.end?.(state.cursor ?? spotOf(event), press.hasMoved);
  press = null;
  update({ isDragging: false });
}

export function setUpPointer() {
  sheet.onpointerdown = down;
  sheet.onpointermove = move;
  sheet.onpointerup = sheet.onpointercancel = up;
  sheet.onpointerleave = () => update({ cursor: null });
  sheet.oncontextmenu = (event) => event.preventDefault();
  const wheel = (/** @type {WheelEvent} */ event) => {
    event.preventDefault();
    // A pinch on a trackpad comes as small steps with Ctrl.
    const pixels = event.deltaY * (event.deltaMode ? LINE : 1) * (event.ctrlKey ? 4 : 1);
    zoom(2 ** (-pixels / DOUBLING), spotOf(event));
  };
  sheet.addEventListener("wheel", wheel, { passive: false });
}
