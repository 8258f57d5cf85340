// The drawing without a mouse: a cursor on the grid, which clicks as the pointer does.

import { part } from "../dom.js";
import { change } from "../problem.js";
import { split } from "../scene.js";
import { state, update } from "../state.js";
import { centre, fit, gridStep, inSight, pan, sheet, snapped, toScreen, zoomIn, zoomOut } from "./camera.js";
import { deletePart, moveNode, resizeLoad } from "./edits.js";
import { ends } from "./frame.js";
import { between, dot, minus, onScreen, plus, tidy } from "./geometry.js";
import { peak, sizeStep } from "./loads.js";
import { chooseTool } from "./toolbar.js";
import { TOOLS, currentTool, isOffered } from "./tools.js";

/** @import { Point } from "../types" */

/** @type {Record<string, Point | undefined>} On the screen. */
const WAYS = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};
/** The cursor is kept this many pixels from the edge, and a picture is panned by as many. */
const EDGE = 24;

/** @param {Point} pixel */
function putCursor(pixel) {
  const isLost = !inSight(pixel, -EDGE);
  if (isLost) pan(minus(centre(), pixel));
  sheet.classList.add("by-keys");
  update({ cursor: { ...(isLost ? centre() : pixel), isFine: false } });
}

/** @param {Point} way */
function moveCursor(way) {
  if (!state.scene.draft.drawable) return pan(plus({ x: 0, y: 0 }, way, -EDGE));
  const origin = toScreen({ x: 0, y: 0 });
  const to = state.cursor
    ? plus(state.cursor, way, gridStep() * state.camera.scale)
    : inSight(origin)
      ? origin
      : centre();
  putCursor(toScreen(snapped({ ...to, isFine: false })));
}

function click() {
  if (state.cursor && isOffered(currentTool())) currentTool().press(state.cursor)?.end?.(state.cursor, false);
}

/**
 * Moves the selected node by a step of the grid, or adds a step to the selected load.
 * @param {Point} way
 */
function nudge(way) {
  const [{ table, name }, step] = [split(state.selection), gridStep()];
  change((scene) => {
    const node = table === "nodes" && scene.nodes.get(name);
    if (node)
      return moveNode(scene, name, {
        x: way.x ? tidy(node.x + step * way.x) : node.x,
        y: way.y ? tidy(node.y - step * way.y) : node.y,
      });
    const sense = (/** @type {import("../types").Arrow} */ own) => Math.round(dot(onScreen(own.way), way));
    const arrow = scene.draft.arrows.find((own) => table === "loads" && String(own.load) === name && sense(own) !== 0);
    return arrow ? resizeLoad(scene, arrow, tidy(peak(arrow) + sense(arrow) * sizeStep(arrow.key))) : { edits: [] };
  });
}

/**
 * Selects the next part, and takes the cursor to it.
 * @param {number} by
 */
function selectNext(by) {
  const { nodes, members, entries } = state.scene;
  const ids = [...entries.keys()].filter((id) => /^(nodes|members|loads)\//.test(id));
  const index = ids.indexOf(state.selection ?? "");
  const selection = ids.at(index < 0 ? Math.min(by, 0) : (index + by) % ids.length) ?? null;
  const { table, name } = split(selection);
  const [node, member] = [table === "nodes" && nodes.get(name), table === "members" && members.get(name)];
  update({ selection });
  sheet.focus();
  if (node) putCursor(toScreen(node));
  if (member) putCursor(between(ends(member)[0], ends(member)[1], 0.5));
}

function deleteSelected() {
  const { selection } = state;
  if (selection && state.scene.draft.drawable) change((scene) => deletePart(scene, selection));
}

/**
 * What a key does to the drawing, if anything. Arrows, Enter and Delete need it to have the focus.
 * @param {KeyboardEvent} event
 * @returns {(() => void) | undefined}
 */
export function drawingKey({ key, shiftKey, target }) {
  const tool = TOOLS.find((own) => own.key === key.toLowerCase() && isOffered(own));
  if (tool) return () => (chooseTool(tool), sheet.focus());
  const anywhere = {
    "+": zoomIn,
    "=": zoomIn,
    "-": zoomOut,
    0: fit,
    n: () => selectNext(shiftKey ? -1 : 1),
    e: () => part("inspector").querySelector("input")?.select(),
    escape: () =>
      update(
        state.anchor ? { anchor: null } : { selection: null, tool: state.view === "practice" ? "Hinge" : "Select" },
      ),
  }[key.toLowerCase()];
  if (anywhere || target !== sheet) return anywhere;
  const way = WAYS[key];
  if (way) return () => (shiftKey ? nudge : moveCursor)(way);
  return { Enter: click, " ": click, Delete: deleteSelected, Backspace: deleteSelected }[key];
}
