// Which part of the plane is in sight, and the grid that goes with its scale.

import { find, part } from "../dom.js";
import { state, update, watch } from "../state.js";
import { roundStep, rounded } from "./geometry.js";

/** @import { Point, Spot } from "../types" */

/** The least pixels between the lines of the grid. */
const FINEST_GRID = 9;
/** Room round a fitted frame for its loads, in pixels. */
const MARGIN = 92;
const ZOOM_STEP = 1.4;
const SCALES = { least: 1e-5, most: 1e6 };
/** The size of an empty sheet, by its unit of length; in metres it is 1. */
const SHEET = new Map([
  ["mm", 1000],
  ["cm", 100],
  ["in", 40],
  ["ft", 3],
]);

export const sheet = find("drawing", SVGSVGElement);
/** In pixels. Asking the element each time would lay the page out again. */
export const size = { x: 0, y: 0 };
/** Until the user pans or zooms, the whole frame is kept in sight. */
let isFitted = true;

/** @type {(point: Point) => Point} */
export const toScreen = ({ x, y }) => ({
  x: state.camera.x + x * state.camera.scale,
  y: state.camera.y - y * state.camera.scale,
});
/** @type {(pixel: Point) => Point} */
export const toWorld = ({ x, y }) => ({
  x: (x - state.camera.x) / state.camera.scale,
  y: (state.camera.y - y) / state.camera.scale,
});
/** @type {(pixel: Point, margin?: number) => boolean} */
export const inSight = ({ x, y }, margin = 0) =>
  x > -margin && y > -margin && x < size.x + margin && y < size.y + margin;
export const centre = () => ({ x: size.x / 2, y: size.y / 2 });
export const gridStep = (isFine = false) => roundStep(FINEST_GRID / state.camera.scale) / (isFine ? 10 : 1);

/**
 * The nearest point of the grid.
 * @param {Spot} spot
 */
export function snapped(spot) {
  const [{ x, y }, step] = [toWorld(spot), gridStep(spot.isFine)];
  return { x: rounded(x, step), y: rounded(y, step) };
}

export function setUpCamera() {
  const measure = () => {
    Object.assign(size, { x: sheet.clientWidth, y: sheet.clientHeight });
    if (isFitted) fit();
    else update({ camera: { ...state.camera } });
  };
  measure();
  new ResizeObserver(measure).observe(part("sheet"));
  part("zoom-in").onclick = zoomIn;
  part("zoom-out").onclick = zoomOut;
  part("fit").onclick = fit;
  watch(["reading"], () => {
    const isLost = !state.scene.draft.drawable || state.scene.draft.nodes.some((node) => !inSight(toScreen(node)));
    if (isFitted && isLost && !state.isDragging) queueMicrotask(fit);
  });
}

/** @returns {Point[]} */
function corners() {
  const { nodes, length, drawable } = state.scene.draft;
  const picture = !drawable && sheet.querySelector("#picture svg");
  if (picture instanceof SVGSVGElement)
    return [
      { x: 0, y: 0 },
      { x: picture.width.baseVal.value, y: -picture.height.baseVal.value },
    ];
  const unit = SHEET.get(length) ?? 1;
  return nodes.length > 1 ? nodes : [{ x: 0, y: 0 }, { x: 8 * unit, y: 5 * unit }, ...nodes];
}

export function fit() {
  const points = corners();
  const [x, y] = /** @type {const} */ (["x", "y"]).map((axis) => {
    const low = points.reduce((least, point) => Math.min(least, point[axis]), Infinity);
    const high = points.reduce((most, point) => Math.max(most, point[axis]), -Infinity);
    const room = Math.max(size[axis] - 2 * (state.scene.draft.drawable ? MARGIN : MARGIN / 4), size[axis] / 2);
    return { middle: (low + high) / 2, scale: room / (high - low) };
  });
  const least = Math.min(x.scale, y.scale);
  const scale = Number.isFinite(least) && least > 0 ? least : state.camera.scale;
  isFitted = true;
  update({ camera: { x: size.x / 2 - x.middle * scale, y: size.y / 2 + y.middle * scale, scale } });
}

/** @param {Point} by in pixels */
export function pan(by) {
  isFitted = false;
  update({ camera: { ...state.camera, x: state.camera.x + by.x, y: state.camera.y + by.y } });
}

/**
 * @param {number} times
 * @param {Point} about the pixel that stays
 */
export function zoom(times, about) {
  const scale = Math.min(SCALES.most, Math.max(SCALES.least, state.camera.scale * times));
  const { x, y } = toWorld(about);
  isFitted = false;
  update({ camera: { x: about.x - x * scale, y: about.y + y * scale, scale } });
}

export const zoomIn = () => zoom(ZOOM_STEP, state.cursor ?? centre());
export const zoomOut = () => zoom(1 / ZOOM_STEP, state.cursor ?? centre());
