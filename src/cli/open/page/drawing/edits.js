// What each action on the drawing does to the text.

import { entriesIn, split, tableOf } from "../scene.js";
import { state } from "../state.js";
import { tidy } from "./geometry.js";
import { peak } from "./loads.js";

/** @import { Arrow, Change, Edit, Member, Path, Point, Scene, Table, Typed } from "../types" */

export const ENDS = ["start", "end"];

/** @type {(path: Path, value: Typed) => Edit} */
export const set = (path, value) => ({ op: "set", path, value });
/** @type {(path: Path) => Edit} */
export const remove = (path) => ({ op: "remove", path });
/** @type {(path: Path, value: Typed | undefined) => Edit} */
export const setOrRemove = (path, value) => (value === undefined ? remove(path) : set(path, value));
/** @type {(scene: Scene, id: string) => Table} */
export const typedAs = (scene, id) => tableOf(scene.entries.get(id)?.typed);

/**
 * A new value for one that was typed. If that had a unit, so has this.
 * @type {(typed: Typed | undefined, old: number, value: number) => Typed}
 */
function respelt(typed, old, value) {
  const [, number, unit] = (typeof typed === "string" && typed.match(/^([-+]?\d+(?:\.\d+)?)( *[a-zA-Z][^ ']*)$/)) || [];
  return unit && old !== 0 ? `${tidy((Number(number) * value) / old, 6)}${unit}` : value;
}

/** @type {(scene: Scene, name: string, to: Point) => Change} */
export function moveNode(scene, name, to) {
  const [node, typed] = [scene.nodes.get(name), scene.entries.get(`nodes/${name}`)?.typed];
  if (!node || !Array.isArray(typed)) return { edits: [] };
  const coordinate = (/** @type {"x" | "y"} */ axis, /** @type {number} */ index) =>
    node[axis] === to[axis] ? [] : [set(["nodes", name, index], respelt(typed[index], node[axis], to[axis]))];
  return { edits: [...coordinate("x", 0), ...coordinate("y", 1)] };
}

/**
 * Gives the greater end of a load a size, and the other its share.
 * @type {(scene: Scene, arrow: Arrow, size: number) => Change}
 */
export function resizeLoad(scene, arrow, size) {
  const [entry, old] = [scene.entries.get(`loads/${arrow.load}`), peak(arrow)];
  if (!entry || size === old) return { edits: [] };
  const [path, typed] = [[...entry.path, arrow.key], tableOf(entry.typed)[arrow.key]];
  if (!Array.isArray(typed)) return { edits: [set(path, respelt(typed, old, size))] };
  const resized = (/** @type {number} */ own) => (old === 0 ? size : tidy((own * size) / old, 4));
  return { edits: arrow.sizes.map((own, end) => set([...path, end], respelt(typed[end], own, resized(own)))) };
}

/** @type {(scene: Scene, arrow: Arrow, at: number) => Change} */
export function slideLoad(scene, { load, over }, at) {
  const entry = scene.entries.get(`loads/${load}`);
  return {
    edits:
      entry && over && over[0] !== at
        ? [set([...entry.path, "at"], respelt(tableOf(entry.typed).at, over[0], at))]
        : [],
  };
}

/**
 * A new load, in the case that is shown or else in one that the combinations know.
 * @type {(scene: Scene, load: Table) => Change}
 */
export function addLoad(scene, load) {
  const name = state.loadCase ?? (scene.cases.includes("default") ? "default" : (scene.cases.at(0) ?? "default"));
  const value = name === "default" ? load : { case: name, ...load };
  return { edits: [{ op: "append", path: ["loads"], value }], selection: `loads/${entriesIn(scene, "loads").length}` };
}

/** @type {(scene: Scene, node: string) => Change} */
export function nextSupport(scene, node) {
  const [kinds, typed] = [["fixed", "pinned", "roller"], scene.entries.get(`supports/${node}`)?.typed];
  const index = kinds.indexOf(String(typed).toLowerCase());
  // A support with springs or an angle is too much to lose by a click.
  const isElaborate = typeof typed === "object";
  return { edits: isElaborate ? [] : [setOrRemove(["supports", node], kinds[index + 1])], selection: `nodes/${node}` };
}

/** The `release` that pins those ends. @type {(pinned: boolean[]) => string | undefined} */
export const releaseOf = ([start, end]) => (start ? (end ? "both" : "start") : end ? "end" : undefined);

/** @type {(scene: Scene, name: string, end: number) => Change} */
export function togglePin(scene, name, end) {
  const pinned = scene.members.get(name)?.pinned.map((own, index) => own !== (index === end));
  return {
    edits: pinned ? [setOrRemove(["members", name, "release"], releaseOf(pinned))] : [],
    selection: `members/${name}`,
  };
}

/** @type {(scene: Scene, name: string, end: number, length: Typed | undefined) => Change} */
export function setHaunch(scene, name, end, length) {
  const [path, other] = [["members", name, "haunch"], tableOf(typedAs(scene, `members/${name}`).haunch)[ENDS[1 - end]]];
  const edit =
    length === undefined ? remove(other ? [...path, ENDS[end]] : path) : set([...path, ENDS[end], "length"], length);
  return { edits: [edit], selection: `members/${name}` };
}

/** @type {(scene: Scene, name: string, end: number) => Change} */
export function toggleHaunch(scene, name, end) {
  return setHaunch(scene, name, end, tableOf(typedAs(scene, `members/${name}`).haunch)[ENDS[end]] ? undefined : "L/10");
}

/**
 * Deletes a part, and the nodes that are left with no member.
 * @type {(scene: Scene, id: string) => Change}
 */
export function deletePart(scene, id) {
  const { table, name } = split(id);
  const entry = scene.entries.get(id);
  if (!entry) return { edits: [] };
  if (table !== "nodes" && table !== "members") return { edits: [remove(entry.path)], selection: null };
  /** @type {Member[]} */
  const gone = table === "nodes" ? (scene.nodes.get(name)?.members ?? []) : [scene.members.get(name) ?? []].flat();
  const bare = gone
    .flatMap(({ from, to }) => [from, to])
    .filter((node) => node.members.every((member) => gone.includes(member)));
  /** @type {Edit[]} */
  const edits = [{ op: "delete", noun: table.slice(0, -1), name }];
  for (const node of new Set(bare)) edits.push({ op: "delete", noun: "node", name: node.name });
  return { edits, selection: null };
}
