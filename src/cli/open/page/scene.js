// A draft with its parts indexed, and the way from a place in the text to a part.

/** @import { Draft, Entry, Member, Node, Scene, Table, Typed } from "./types" */

/**
 * @param {Draft} draft
 * @returns {Scene}
 */
export function sceneOf(draft) {
  /** @type {Map<string, Node>} */
  const nodes = new Map(draft.nodes.map((node) => [node.name, { ...node, members: [] }]));
  /** @type {Map<string, Member>} */
  const members = new Map();
  for (const bar of draft.members) {
    const [from, to] = [nodes.get(bar.from), nodes.get(bar.to)];
    if (!from || !to) continue;
    const member = { ...bar, from, to };
    members.set(bar.name, member);
    for (const node of [from, to]) node.members.push(member);
  }
  const entries = new Map(draft.entries.map((entry) => [idOf(entry), entry]));
  const loads = draft.entries.filter((entry) => entry.path[0] === "loads");
  return { draft, nodes, members, entries, cases: [...new Set(loads.map((load) => caseOf(load)))] };
}

/** @param {Entry} entry */
export function idOf({ path }) {
  return `${path[0]}/${path[1] ?? 0}`;
}

/**
 * The table that an id is in, and its name there.
 * @param {string | null} id
 */
export function split(id) {
  const [table, ...name] = (id ?? "").split("/");
  return { table, name: name.join("/") };
}

/**
 * The part of the drawing that an entry describes.
 * @param {Entry} entry
 */
export function partOf(entry) {
  return idOf(entry).replace(/^supports/, "nodes");
}

/**
 * @param {Typed | undefined} value
 * @returns {Table}
 */
export function tableOf(value) {
  return value && typeof value === "object" && !Array.isArray(value) ? value : {};
}

/**
 * The names in a key that takes one or a list.
 * @param {Typed | undefined} value
 */
export function namesIn(value) {
  return (Array.isArray(value) ? value : [value]).filter((name) => name !== undefined).map(String);
}

/** @param {Entry | undefined} load */
export function caseOf(load) {
  return String(tableOf(load?.typed).case ?? "default");
}

/**
 * @param {Scene} scene
 * @param {string} table
 */
export function entriesIn(scene, table) {
  return scene.draft.entries.filter((entry) => entry.path[0] === table);
}

/**
 * The entry that a place in the text is in or, failing that, one on its line.
 * @param {Scene} scene
 * @param {{ line: number, column: number }} place
 */
export function entryAt(scene, { line, column }) {
  const onLine = scene.draft.entries.filter(({ span: [first, last] }) => first[0] <= line && line <= last[0]);
  const holds = (/** @type {Entry} */ { span: [first, last] }) =>
    (first[0] < line || first[1] <= column) && (line < last[0] || column <= last[1]);
  return onLine.find(holds) ?? onLine.at(0);
}
