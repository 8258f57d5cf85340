// What lies under a spot. It is found from the coordinates, so that a large frame needs few elements.

import { state } from "../state.js";
import { gridStep, snapped, toScreen, toWorld } from "./camera.js";
import { along, between, distance, distanceToLine, length, rounded, shareAlong, tidy } from "./geometry.js";
import { glyphs } from "./loads.js";
import { COUPLE_RADIUS } from "./symbols.js";

/** @import { Member, Point, Spot } from "../types" */

/** In pixels. */
const REACH = 9;

/**
 * @template T
 * @param {Iterable<T>} items
 * @param {(item: T) => number} gap in pixels
 */
function nearest(items, gap) {
  let [best, least] = [/** @type {T | null} */ (null), REACH];
  for (const item of items) {
    const own = gap(item);
    if (own < least) [best, least] = [item, own];
  }
  return best;
}

/** @param {Point} spot */
export function nodeAt(spot) {
  const point = toWorld(spot);
  return nearest(state.scene.nodes.values(), (node) => distance(node, point) * state.camera.scale);
}

/** @param {Point} spot */
export function memberAt(spot) {
  const point = toWorld(spot);
  return nearest(state.scene.members.values(), ({ from, to }) => distanceToLine(point, from, to) * state.camera.scale);
}

/** @param {Point} spot */
export function loadAt(spot) {
  return nearest(glyphs, ({ arrow, heads, tails }) => {
    if (arrow.key === "mz") return Math.abs(distance(spot, heads[0]) - COUPLE_RADIUS);
    if (heads.length === 1) return distanceToLine(spot, heads[0], tails[0]);
    const share = shareAlong(spot, tails[0], tails[1]);
    // A force that crosses a line load is picked first.
    const inside = distanceToLine(spot, between(heads[0], heads[1], share), between(tails[0], tails[1], share));
    return Math.max(REACH / 2, Math.min(inside, distanceToLine(spot, tails[0], tails[1])));
  });
}

/**
 * The node, load or member at a spot, in that order, but for a member that is right under it.
 * @param {Point} spot
 */
export function partAt(spot) {
  const node = nodeAt(spot);
  if (node) return { id: `nodes/${node.name}`, node };
  const [member, glyph] = [memberAt(spot), loadAt(spot)];
  const isOnMember = member && distanceToLine(spot, toScreen(member.from), toScreen(member.to)) < REACH / 2;
  if (glyph && !isOnMember) return { id: `loads/${glyph.arrow.load}`, glyph };
  return member && { id: `members/${member.name}` };
}

/**
 * A round distance along a member, near a spot; or its middle, or a point load, if that is as near.
 * @param {Member} member
 * @param {Spot} spot
 */
export function station(member, spot) {
  const whole = length(member);
  const at = whole * shareAlong(toWorld(spot), member.from, member.to);
  const loads = state.scene.draft.arrows.flatMap(({ on, over }) =>
    on === member.name && over && over[0] === over[1] ? [over[0]] : [],
  );
  const special = spot.isFine
    ? null
    : nearest([...loads, tidy(whole / 2, 4)], (own) => 1.5 * Math.abs(own - at) * state.camera.scale);
  return tidy(Math.min(whole, special ?? rounded(at, gridStep(spot.isFine))));
}

/**
 * Where a member would end: at a node, on another member, or on the grid.
 * @param {Spot} spot
 * @returns {Point}
 */
export function endAt(spot) {
  const [node, member, grid] = [nodeAt(spot), memberAt(spot), snapped(spot)];
  if (node) return { x: node.x, y: node.y };
  if (!member || distanceToLine(grid, member.from, member.to) < 1e-9 * length(member)) return grid;
  const { x, y } = along(member, station(member, spot));
  return { x: tidy(x, 6), y: tidy(y, 6) };
}

/**
 * The member at a spot, and the nearer of its ends.
 * @param {Point} spot
 */
export function memberEndAt(spot) {
  const member = memberAt(spot);
  return member && { member, end: shareAlong(toWorld(spot), member.from, member.to) < 0.5 ? 0 : 1 };
}
