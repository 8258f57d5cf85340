// Where each load's arrows stand on the screen, and the size that a length of arrow means.

import { caseOf } from "../scene.js";
import { state } from "../state.js";
import { inSight, toScreen } from "./camera.js";
import { along, direction, distance, dot, leftOf, onScreen, placeOf, plus, roundStep, rounded } from "./geometry.js";

/** @import { Arrow, Point } from "../types" */
/** @typedef {{ arrow: Arrow, heads: Point[], tails: Point[] }} Glyph A line load has two of each, and others one. */

/** A load is left out where members are shorter than this many pixels. */
const LEAST_ROOM = 16;
/** Between an arrow's head and the frame, and between loads that are piled up, in pixels. */
const GAP = 6;
const LABEL_ROOM = 15;

/** An arrow is `stub` pixels long, and `usual` more for the `reference` size. */
const SCALES = {
  force: { stub: 16, usual: 50, reference: 10 },
  line: { stub: 9, usual: 22, reference: 10 },
};

/** @type {(key: string) => boolean} */
export const isLine = (key) => key.startsWith("w");
/** @type {(key: string) => typeof SCALES.force} */
const scaleOf = (key) => (isLine(key) ? SCALES.line : SCALES.force);
/** The greater of a load's two sizes, with its sign. @type {(arrow: Arrow) => number} */
export const peak = ({ sizes: [first, last] }) => (Math.abs(first) >= Math.abs(last) ? first : last);
/** The size of a new load, and the step by which one is pulled. @type {(key: string) => number} */
export const usualSize = (key) => rounded(scaleOf(key).reference, sizeStep(key));
/** @type {(key: string) => number} */
export const sizeStep = (key) => roundStep(scaleOf(key).reference / (isLine(key) ? 12 : 16));

/**
 * The pixels from an arrow's tail to its head, along the way of a positive size.
 * @type {(key: string, size: number) => number}
 */
export function reachOf(key, size) {
  const { stub, usual, reference } = scaleOf(key);
  return (size > 0 ? stub : -stub) + (usual * size) / reference;
}

/**
 * The round size that has about that reach.
 * @type {(key: string, reach: number, isFine: boolean) => number}
 */
export function sizeOf(key, reach, isFine) {
  const { stub, usual, reference } = scaleOf(key);
  return rounded(
    (Math.sign(reach) * Math.max(0, Math.abs(reach) - stub) * reference) / usual,
    sizeStep(key) / (isFine ? 10 : 1),
  );
}

/**
 * Changes a scale only when its arrows have grown or shrunk far, so that a pulled one stays where it is left.
 * @param {Arrow[]} arrows
 */
function rescale(arrows) {
  for (const scale of Object.values(SCALES)) {
    const own = arrows.filter(({ key }) => key !== "mz" && scaleOf(key) === scale);
    const most = own.reduce((most, arrow) => Math.max(most, Math.abs(peak(arrow))), 0);
    if (most > 1.6 * scale.reference || (most > 0 && most < 0.35 * scale.reference)) scale.reference = most;
  }
}

/**
 * The pixels at which an arrow acts, or none if it is out of sight or has no room.
 * @param {Arrow} arrow
 */
function feet({ on, over, key }) {
  const [node, member] = over ? [undefined, state.scene.members.get(on)] : [state.scene.nodes.get(on), undefined];
  const beside = member ?? node?.members[0];
  if (beside && distance(beside.from, beside.to) * state.camera.scale < LEAST_ROOM && state.scene.members.size > 50)
    return [];
  const points =
    member && over ? over.slice(0, isLine(key) ? 2 : 1).map((at) => along(member, at)) : node ? [placeOf(node)] : [];
  const pixels = points.map(toScreen);
  return pixels.some((pixel) => inSight(pixel, 100 + distance(pixels[0], pixels[pixels.length - 1]))) ? pixels : [];
}

/** @type {Glyph[]} As they were last drawn. */
export let glyphs = [];

export function layOutLoads() {
  const { scene, loadCase } = state;
  const arrows = scene.draft.arrows.filter(
    ({ load }) => !loadCase || caseOf(scene.entries.get(`loads/${load}`)) === loadCase,
  );
  if (!state.isDragging) rescale(arrows);
  /** @type {Map<string, { from: number, to: number, height: number }[]>} */
  const piles = new Map();
  glyphs = arrows.flatMap((arrow) => {
    let heads = feet(arrow);
    if (heads.length === 0) return [];
    if (arrow.key === "mz") return [{ arrow, heads, tails: heads }];
    const [way, reach] = [onScreen(arrow.way), reachOf(arrow.key, peak(arrow))];
    const side = heads.length > 1 ? leftOf(direction(heads[0], heads[1])) : way;
    // A load along its member is drawn beside it.
    const isAlong = Math.abs(dot(side, way)) < 0.2;
    const back = isAlong ? side : plus({ x: 0, y: 0 }, way, -Math.sign(reach));
    const name = [
      arrow.on,
      arrow.over === null,
      isLine(arrow.key),
      Math.sign(Math.round(dot(back, side) * 4)),
      isLine(arrow.key) || arrow.key,
    ].join();
    const [pile, [from, to]] = [piles.get(name) ?? [], arrow.over ?? [0, 0]];
    const under = pile.filter((own) => (from === to ? own.from === from : own.from < to && from < own.to));
    const start = GAP + under.reduce((most, { height }) => Math.max(most, height), 0);
    piles.set(name, [...pile, { from, to, height: start + (isAlong ? GAP : Math.abs(reach)) + LABEL_ROOM - GAP }]);
    heads = heads.map((head) => plus(head, back, start));
    const tails = heads.map((head, end) =>
      plus(head, way, peak(arrow) === 0 ? -reach : (-reach * arrow.sizes[end]) / peak(arrow)),
    );
    return [{ arrow, heads, tails }];
  });
}
