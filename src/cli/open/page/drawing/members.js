// Adding a member, with the nodes that it needs. One that ends on another divides it.

import { entriesIn, namesIn, tableOf } from "../scene.js";
import { releaseOf, set, setOrRemove, typedAs } from "./edits.js";
import { distance, distanceToLine, length, tidy } from "./geometry.js";

/** @import { Change, Edit, Member, Point, Scene } from "../types" */

/** A point this near a member, as a share of its length, is on it; a node on a slope has six figures. */
const ON_MEMBER = 1e-4;
const PLAIN_KEYS = ["from", "to", "section", "release"];

/** @type {(scene: Scene, start: Point, end: Point) => Change} */
export function addMember(scene, start, end) {
  const taken = new Set(scene.entries.keys());
  /** @type {Edit[]} */
  const edits = [];
  const claim = (/** @type {string} */ table, /** @type {(index: number) => string} */ spell) => {
    let index = 0;
    while (taken.has(`${table}/${spell(index)}`)) index++;
    taken.add(`${table}/${spell(index)}`);
    return spell(index);
  };
  const nameMember = (/** @type {string[]} */ ...nodes) =>
    claim("members", (index) => nodes.join(nodes.join("").length > 2 ? "-" : "") + (index ? `-${index + 1}` : ""));
  const isOn = (/** @type {Point} */ point, /** @type {Member} */ member) =>
    distanceToLine(point, member.from, member.to) < ON_MEMBER * length(member);
  const members = [...scene.members.values()];
  if (members.some((member) => isOn(start, member) && isOn(end, member))) return { edits };

  const [from, to] = [start, end].map((point) => {
    const known = [...scene.nodes.values()].find((node) => distance(node, point) === 0);
    if (known) return known.name;
    const name = claim("nodes", (index) => (index < 26 ? String.fromCharCode(65 + index) : `N${index + 1}`));
    edits.push(set(["nodes", name], [point.x, point.y]));
    const host = members.find((member) => isOn(point, member));
    if (host) edits.push(...divide(scene, host, name, distance(host.from, point), nameMember(name, host.to.name)));
    return name;
  });
  const name = nameMember(from, to);
  // It is made of what the last one was.
  const [last] = namesIn(tableOf(entriesIn(scene, "members").at(-1)?.typed).section);
  const section = last ?? entriesIn(scene, "sections").at(0)?.path[1];
  if (section === undefined) edits.push(set(["sections", "frame"], { mp: 100 }));
  edits.push(set(["members", name], { from, to, section: section ?? "frame" }));
  return { edits, selection: `members/${name}` };
}

/**
 * Cuts a member in two at a new node, with its loads. If anything about it would change its meaning
 * it is left whole, and the library warns that the node does not join it.
 * @param {Scene} scene
 * @param {Member} member
 * @param {string} node
 * @param {number} at
 * @param {string} rest the name of the part beyond the node
 * @returns {Edit[]}
 */
function divide(scene, member, node, at, rest) {
  const typed = typedAs(scene, `members/${member.name}`);
  if (Array.isArray(typed.section) || Object.keys(typed).some((key) => !PLAIN_KEYS.includes(key))) return [];
  const path = ["members", member.name];
  const release = member.pinned[1] ? { release: "end" } : {};
  const edits = [
    set([...path, "to"], node),
    set(["members", rest], { from: node, to: member.to.name, section: typed.section, ...release }),
  ];
  if (member.pinned[1]) edits.push(setOrRemove([...path, "release"], releaseOf([member.pinned[0], false])));
  for (const entry of scene.draft.entries) {
    const use = tableOf(entry.typed);
    if (!["member", "path", "span"].some((key) => namesIn(use[key]).includes(member.name))) continue;
    const isUniform =
      use.at === undefined && use.over === undefined && !Array.isArray(use.wx) && !Array.isArray(use.wy);
    if (entry.path[0] !== "loads" || use.member === undefined) return [];
    if (isUniform) edits.push({ op: "append", path: [...entry.path, "member"], value: rest });
    else if (typeof use.at !== "number" || Array.isArray(use.member)) return [];
    else if (use.at > at)
      edits.push(set([...entry.path, "member"], rest), set([...entry.path, "at"], tidy(use.at - at, 6)));
    else if (use.at === at) edits.push(set([...entry.path, "at"], "end"));
  }
  return edits;
}
