// The student's hinges, under the names that `bounds` takes.

import { find, part } from "./dom.js";
import { along, distance, length } from "./drawing/geometry.js";
import { toScreen } from "./drawing/camera.js";
import { memberAt, nodeAt, station } from "./drawing/pick.js";
import { state, update, watch } from "./state.js";

/** @import { Member, Point, Spot, Tool } from "./types" */

/** How far along its member the hinge at a joint is drawn, and how near a click must be, in pixels. */
const SET_BACK = 13;
const REACH = 9;

export function setUpPractice() {
  const box = find("hinges", HTMLInputElement);
  box.onchange = () =>
    update({
      guess: box.value
        .split(",")
        .map((name) => name.trim())
        .filter(Boolean),
    });
  part("clear-hinges").onclick = () => update({ guess: [] });
  part("take-advice").onclick = () => update({ guess: state.pane?.advised ?? [] });
  watch(["guess"], () => (box.value = state.guess.join(", ")));
  watch(["pane"], () => (part("take-advice").hidden = !state.pane?.advised.length));
}

/**
 * Where a hinge is drawn, in pixels.
 * @param {string} name
 * @returns {Point | null}
 */
export function hingePoint(name) {
  const { nodes, members } = state.scene;
  const node = nodes.get(name);
  if (node) return toScreen(node);
  const [, joint, arm] = name.match(/^(.+)\((.+?)(?: joint)?\)$/) ?? [];
  const [, owner, place] = name.match(/^(.+)@(.+?)[-+]?$/) ?? [];
  const member = members.get(arm ?? owner);
  if (!member) return null;
  const [whole, back] = [length(member), SET_BACK / state.camera.scale];
  /** @type {Record<string, number>} */
  const places = { start: back, end: whole - back, mid: whole / 2, axial: whole / 2 };
  const at = places[joint ? (member.from.name === joint ? "start" : "end") : place] ?? Number(place);
  return Number.isFinite(at) ? toScreen(along(member, at)) : null;
}

/**
 * A pin-ended member with no load on it can only yield along its length.
 * @param {Member} member
 */
function isBar(member) {
  return member.pinned.every(Boolean) && !state.scene.draft.arrows.some(({ on, over }) => over && on === member.name);
}

/**
 * The hinge that is at a spot, or else the one that a click would put there.
 * @param {Spot} spot
 */
function hingeAt(spot) {
  const placed = state.guess.find((name) => distance(hingePoint(name) ?? { x: Infinity, y: 0 }, spot) < REACH);
  if (placed) return placed;
  const [node, member] = [nodeAt(spot), memberAt(spot)];
  if (!member) return null;
  if (isBar(member)) return `${member.name}@axial`;
  // Two members share one hinge, unless the ground holds their joint.
  if (node && node.members.length + Number(node.support?.holds[2] ?? 0) <= 2) return node.name;
  const end = [member.from, member.to].find((own) => distance(toScreen(own), spot) < SET_BACK + REACH / 2);
  return end ? `${end.name}(${member.name})` : `${member.name}@${station(member, spot)}`;
}

/** @type {Tool} */
export const HINGE_TOOL = {
  name: "Hinge",
  key: "g",
  icon: "M2 5l8 8 8-8M7 13a3 3 0 1 0 6 0a3 3 0 1 0-6 0",
  hint: "Click where you think a hinge forms, and click a hinge to take it away.",
  aim: (spot) => hingePoint(hingeAt(spot) ?? ""),
  press(spot) {
    const name = hingeAt(spot);
    if (name)
      update({
        guess: state.guess.includes(name) ? state.guess.filter((own) => own !== name) : [...state.guess, name],
      });
  },
};
