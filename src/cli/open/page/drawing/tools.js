// What a press on the drawing does with each tool.

import { HINGE_TOOL } from "../practice.js";
import { change, gesture, inTurn } from "../problem.js";
import { state, update } from "../state.js";
import { gridStep, snapped, toScreen, toWorld } from "./camera.js";
import { addLoad, moveNode, nextSupport, resizeLoad, slideLoad, toggleHaunch, togglePin } from "./edits.js";
import { pinOffset } from "./frame.js";
import { along, distance, dot, length, minus, onScreen, plus } from "./geometry.js";
import { peak, reachOf, sizeOf, usualSize } from "./loads.js";
import { addMember } from "./members.js";
import { endAt, memberAt, memberEndAt, nodeAt, partAt, station } from "./pick.js";

/** @import { Change, Drag, Node, Point, Scene, Spot, Table, Tool } from "../types" */
/** @import { Glyph } from "./loads.js" */

/** @type {(node: Node, start: Spot) => Drag} */
function dragNode(node, start) {
  const [edit, grip] = [gesture(), minus(toScreen(node), start)];
  return {
    move(pointer) {
      const spot = { ...pointer, ...plus(pointer, grip) };
      const [grid, exact] = [snapped(spot), toWorld(spot)];
      // A coordinate that is off the grid is kept while the drag is along the other.
      const kept = (/** @type {"x" | "y"} */ axis) =>
        (Math.abs(exact[axis] - node[axis]) < gridStep(spot.isFine) / 2 ? node : grid)[axis];
      const to = { x: kept("x"), y: kept("y") };
      if (distance(to, state.held ?? node) === 0) return;
      update({ held: { name: node.name, ...to } });
      edit((scene) => moveNode(scene, node.name, to));
    },
    end() {
      const { held } = state;
      inTurn(() => void (state.held === held && update({ held: null })));
    },
  };
}

/**
 * Makes a change for each new value that a drag comes to.
 * @template T
 * @param {(spot: Spot) => T} measure
 * @param {(scene: Scene, value: T) => Change} build
 */
function dragging(measure, build) {
  const edit = gesture();
  let last = "";
  return {
    move(/** @type {Spot} */ spot) {
      const value = measure(spot);
      if (JSON.stringify(value) !== last) edit((scene) => build(scene, value));
      last = JSON.stringify(value);
    },
  };
}

/**
 * A load's tail pulls it, and the head of a point load slides it along its member.
 * @type {(glyph: Glyph, start: Spot) => Drag}
 */
function dragLoad({ arrow, heads, tails }, start) {
  const member = arrow.over && heads.length === 1 && state.scene.members.get(arrow.on);
  if (member && distance(start, heads[0]) <= distance(start, tails[0])) {
    return dragging(
      (spot) => station(member, spot),
      (scene, at) => slideLoad(scene, arrow, at),
    );
  }
  if (arrow.key === "mz") return {};
  const reach = (/** @type {Spot} */ spot) =>
    reachOf(arrow.key, peak(arrow)) + dot(minus(start, spot), onScreen(arrow.way));
  return dragging(
    (spot) => sizeOf(arrow.key, reach(spot), spot.isFine),
    (scene, size) => resizeLoad(scene, arrow, size),
  );
}

/**
 * A new load, whose tail follows the pointer. A click gives a usual one, downwards.
 * @type {(place: Table, letter: "f" | "w", start: Point) => Drag}
 */
function drawLoad(place, letter, start) {
  const measure = (/** @type {Spot} */ spot) => {
    const { x, y } = minus(start, spot);
    const [key, reach] = Math.abs(x) > Math.abs(y) ? [`${letter}x`, x] : [`${letter}y`, -y];
    return { [key]: sizeOf(key, reach, spot.isFine) };
  };
  const { move } = dragging(measure, (scene, size) =>
    Object.values(size)[0] ? addLoad(scene, { ...place, ...size }) : { edits: [] },
  );
  const usual = { ...place, [`${letter}y`]: -usualSize(letter) };
  return { move, end: (_, hasMoved) => hasMoved || change((scene) => addLoad(scene, usual)) };
}

/** @type {(spot: Spot) => { point: Point, place: Table } | null} */
function forceAt(spot) {
  const [node, member] = [nodeAt(spot), memberAt(spot)];
  if (node) return { point: toScreen(node), place: { node: node.name } };
  if (!member) return null;
  const at = station(member, spot);
  return { point: toScreen(along(member, at)), place: { member: member.name, at } };
}

/**
 * A tool that acts on the nearer end of a member.
 * @param {(scene: Scene, member: string, end: number) => Change} toggle
 * @returns {Pick<Tool, "aim" | "press">}
 */
function atMemberEnd(toggle) {
  return {
    aim(spot) {
      const { member, end } = memberEndAt(spot) ?? {};
      return member ? toScreen(along(member, end ? length(member) - pinOffset(member) : pinOffset(member))) : null;
    },
    press(spot) {
      const found = memberEndAt(spot);
      if (found) change((scene) => toggle(scene, found.member.name, found.end));
    },
  };
}

/** @param {Point} point */
function drawTo(point) {
  const { anchor } = state;
  const isAgain = anchor && distance(anchor, point) === 0;
  if (anchor && !isAgain) change((scene) => addMember(scene, anchor, point));
  update({ anchor: isAgain ? null : point });
}

/** @type {Tool[]} */
export const TOOLS = [
  {
    name: "Select",
    key: "v",
    icon: "M5 3v13l3.5-3.2 2.3 4.7 2-1-2.2-4.6H15z",
    hint: "Drag a node, or pull a load by its tail. Click any part to type its values.",
    aim: () => null,
    press(spot) {
      const found = partAt(spot);
      update({ selection: found?.id ?? null });
      if (found?.node) return dragNode(found.node, spot);
      return found?.glyph ? dragLoad(found.glyph, spot) : undefined;
    },
  },
  {
    name: "Member",
    key: "m",
    icon: "M5.5 14.5l9-9M2 16a2 2 0 1 0 4 0a2 2 0 1 0-4 0M14 4a2 2 0 1 0 4 0a2 2 0 1 0-4 0",
    hint: "Click from node to node. Click the last again, or press Esc, to finish.",
    aim: (spot) => toScreen(endAt(spot)),
    press(spot) {
      const isFirst = !state.anchor;
      drawTo(endAt(spot));
      return {
        end(last, hasMoved) {
          if (!hasMoved || !isFirst || distance(endAt(last), endAt(spot)) === 0) return;
          drawTo(endAt(last));
          update({ anchor: null });
        },
      };
    },
  },
  {
    name: "Support",
    key: "s",
    icon: "M10 4l-5 9h10zM2 13h16M6 13l-3 4M11 13l-3 4M16 13l-3 4",
    hint: "Click a node to fix it. Each further click gives a pin, a roller, and no support.",
    aim(spot) {
      const node = nodeAt(spot);
      return node && toScreen(node);
    },
    press(spot) {
      const node = nodeAt(spot);
      if (node) change((scene) => nextSupport(scene, node.name));
    },
  },
  {
    name: "Pin",
    key: "p",
    icon: "M1 10h6M13 10h6M7 10a3 3 0 1 0 6 0a3 3 0 1 0-6 0",
    hint: "Click a member near one end to pin that end, or to make it rigid again.",
    ...atMemberEnd(togglePin),
  },
  {
    name: "Haunch",
    key: "h",
    icon: "M4 18V5h14M4 12l10-7",
    hint: "Click a member near one end to add a haunch or take it away. It needs an I profile.",
    ...atMemberEnd(toggleHaunch),
  },
  {
    name: "Force",
    key: "f",
    icon: "M10 2v13M6 11l4 5 4-5M3 18h14",
    hint: "Click a node or a member for a downward force, or drag out the arrow's tail.",
    aim: (spot) => forceAt(spot)?.point ?? null,
    press(spot) {
      const found = forceAt(spot);
      return found ? drawLoad(found.place, "f", spot) : undefined;
    },
  },
  {
    name: "Line load",
    key: "l",
    icon: "M4 14V5h12v9M10 5v9M2 11l2 3 2-3M8 11l2 3 2-3M14 11l2 3 2-3M2 17h16",
    hint: "Click a member for a downward line load, or drag out the arrows' tails.",
    aim(spot) {
      const member = memberAt(spot);
      return member && toScreen(along(member, station(member, spot)));
    },
    press(spot) {
      const member = memberAt(spot);
      return member ? drawLoad({ member: member.name }, "w", spot) : undefined;
    },
  },
  HINGE_TOOL,
];

export const currentTool = () => TOOLS.find(({ name }) => name === state.tool) ?? TOOLS[0];

/** @param {Tool} tool */
export const isOffered = (tool) => state.scene.draft.drawable && (tool !== HINGE_TOOL || state.view === "practice");
