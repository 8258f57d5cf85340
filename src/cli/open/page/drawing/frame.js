// Draws the problem: members, supports, loads and names.

import { caseOf } from "../scene.js";
import { state } from "../state.js";
import { centre, inSight, toScreen } from "./camera.js";
import { along, between, direction, distance, dot, leftOf, length, minus, placeOf, plus, written } from "./geometry.js";
import { Layer } from "./layer.js";
import { glyphs, isLine, layOutLoads } from "./loads.js";
import { arrow, circle, comb, couple, ground, through } from "./symbols.js";

/** @import { Member, Node, Point } from "../types" */
/** @import { Glyph } from "./loads.js" */

/** Members need this many pixels for names, and this many for nodes to be marked. */
const NAMING_ROOM = 46;
const MARKING_ROOM = 14;
/** More loads than this are drawn without their sizes. */
const MOST_LABELLED = 40;
const LOOKS = ["load-block", "haunch", "support", "member", "line-load", "load-curve", "load", "handle", "node", "pin"];

/** @type {(member: Member) => Point[]} */
export const ends = ({ from, to }) => [toScreen(placeOf(from)), toScreen(placeOf(to))];

/** How far from its node a member's pin is drawn, as a length. @type {(member: Member) => number} */
export const pinOffset = (member) => Math.min(11 / state.camera.scale, length(member) / 4);

export function drawFrame() {
  const layer = new Layer(LOOKS);
  const members = [...state.scene.members.values()];
  const room = members.length
    ? (members.reduce((sum, member) => sum + length(member), 0) * state.camera.scale) / members.length
    : Infinity;
  layOutLoads();
  for (const member of members) drawMember(layer, member, room);
  for (const node of state.scene.nodes.values()) drawNode(layer, node, room);
  for (const glyph of glyphs) drawLoad(layer, glyph);
  return layer;
}

/** @type {(layer: Layer, member: Member, room: number) => void} */
function drawMember(layer, member, room) {
  const [start, end] = ends(member);
  const [middle, pixels] = [between(start, end, 0.5), distance(start, end)];
  if (!inSight(middle, pixels / 2)) return;
  layer.draw(room < MARKING_ROOM * 2 ? "member fine" : "member", through(start, end));
  if (room < MARKING_ROOM) return;
  const across = leftOf(direction(start, end));
  [start, end].forEach((corner, which) => {
    const from = (/** @type {number} */ at) => toScreen(along(member, which ? length(member) - at : at));
    const haunch = member.haunches[which];
    if (member.pinned[which]) layer.draw("pin", circle(from(pinOffset(member)), room < NAMING_ROOM ? 2 : 3.6));
    if (haunch)
      layer.draw("haunch", `${through(corner, plus(corner, across, 12 * Math.sign(haunch)), from(Math.abs(haunch)))}Z`);
  });
  if (room < NAMING_ROOM || pixels < 1.5 * NAMING_ROOM) return;
  // Under a beam, and inside a column, where loads seldom are.
  const inwards = Math.abs(across.y) > 0.3 ? across.y : dot(across, minus(centre(), middle));
  const side = plus({ x: 0, y: 0 }, across, inwards < 0 ? -1 : 1);
  layer.write("member-name", member.name, plus(middle, side, 8), side);
}

/** @type {(layer: Layer, node: Node, room: number) => void} */
function drawNode(layer, node, room) {
  const at = toScreen(placeOf(node));
  if (!inSight(at, NAMING_ROOM) || (room < MARKING_ROOM && !node.support)) return;
  const arms = node.members.map((member) => direction(at, ends(member)[member.from === node ? 1 : 0]));
  const away = direction(
    arms.reduce((sum, arm) => plus(sum, arm), { x: 0, y: 0 }),
    { x: 0, y: 0 },
  );
  if (node.support) layer.draw("support", ground(at, node.support, away, Math.min(13, Math.max(4, room / 3))));
  if (room < MARKING_ROOM) return;
  layer.draw("node", circle(at, room < NAMING_ROOM ? 2 : 4));
  if (room < NAMING_ROOM) return;
  // The diagonal that is furthest from the members, and from the ground.
  const taken = node.support ? [...arms, { x: 0.7, y: 0.7 }, { x: -0.7, y: 0.7 }] : arms;
  const crowding = (/** @type {Point} */ way) =>
    Math.max(-1, ...taken.map((arm) => dot(arm, way))) - 0.01 * dot(way, direction(centre(), at));
  const diagonals = [-0.7, 0.7].flatMap((y) => [-0.7, 0.7].map((x) => ({ x, y })));
  const side = diagonals.reduce((best, way) => (crowding(way) < crowding(best) ? way : best));
  layer.write("node-name", node.name, plus(at, side, 9), side);
}

/** @param {import("../types").Arrow} arrow */
function caption({ key, sizes, load }) {
  const { draft, cases, entries } = state.scene;
  const unit =
    key === "mz" ? `${draft.force}·${draft.length}` : isLine(key) ? `${draft.force}/${draft.length}` : draft.force;
  const size = [...new Set(sizes.map((own) => written(Math.abs(own))))].join(" to ");
  const name = cases.length > 1 && !state.loadCase ? ` ${caseOf(entries.get(`loads/${load}`))}` : "";
  // In symbols the text says whether a load is in P or in w.
  return `${size}${draft.length === "L" ? "" : ` ${unit}`}${name}`;
}

/** @type {(layer: Layer, glyph: Glyph) => void} */
function drawLoad(layer, { arrow: load, heads, tails }) {
  const isRoomy = glyphs.length <= MOST_LABELLED;
  let [grip, side] = [tails[0], direction(heads[0], tails[0])];
  if (load.key === "mz") {
    const { curve, head } = couple(heads[0], load.sizes[0] > 0);
    layer.draw("load-curve", curve);
    layer.draw("load", head);
    [grip, side] = [plus(heads[0], { x: 12, y: -14 }), { x: 0.7, y: -0.7 }];
  } else if (heads.length > 1) {
    layer.draw("load-block", `${through(heads[0], tails[0], tails[1], heads[1])}Z`);
    layer.draw("line-load", comb(tails, heads) + through(tails[0], tails[1]));
    grip = between(tails[0], tails[1], 0.5);
    side = direction(between(heads[0], heads[1], 0.5), grip);
  } else layer.draw(isRoomy ? "load" : "line-load", arrow(tails[0], heads[0], isRoomy ? 11 : 6));
  if (!isRoomy) return;
  if (load.key !== "mz") layer.draw("handle", circle(grip, 3.5));
  // Beside a level arrow, its size would run off the sheet.
  if (Math.abs(side.x) > 0.7 && load.key !== "mz") {
    if (heads.length > 1)
      return layer.write(`size upright ${side.x > 0 ? "right" : "left"}`, caption(load), plus(grip, side, 12));
    [grip, side] = [plus(grip, side, -6), { x: 0, y: 1 }];
  }
  layer.write("size", caption(load), plus(grip, side, 5), side);
}
