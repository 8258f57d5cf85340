// The values of each kind of part that can be typed or chosen, and the edits that they make.

import { entriesIn, namesIn, split, tableOf } from "../scene.js";
import { ENDS, remove, set, setHaunch, setOrRemove, typedAs } from "./edits.js";

/** @import { Change, Path, Scene, Typed } from "../types" */
/**
 * @typedef {object} Field
 * @property {string} label
 * @property {string} value
 * @property {(scene: Scene, text: string) => Change} commit
 * @property {string[]} [choices] if it is chosen, not typed
 * @property {string} [list] the id of some suggestions
 */

const NEW_SECTION = "New section…";
const ELABORATE = "as in the text";
/** Beside a profile, these would override its own. */
const NUMBERS = ["mp", "np", "wpl", "ei", "ea", "e", "a", "i", "shape", "mass", "mp_min", "mp_max", "tie"];

/** The names of the built-in families, in capitals. @type {Set<string>} */
export const families = new Set();

/** @type {(typed: Typed | undefined) => string} */
const shown = (typed) => (typeof typed === "string" ? typed : (JSON.stringify(typed) ?? "").replace(/,/g, ", "));

/**
 * A number, a list or a table if it reads as one, and otherwise text such as `5 kN` or `L/3`.
 * @type {(text: string) => Typed | undefined}
 */
function parsed(text) {
  if (/^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text) && Number.isFinite(Number(text))) return Number(text);
  try {
    return JSON.parse(text) ?? undefined;
  } catch {
    return text || undefined;
  }
}

/** @type {(label: string, path: Path, typed: Typed | undefined) => Field} */
const value = (label, path, typed) => ({
  label,
  value: shown(typed),
  commit: (_, text) => ({ edits: [setOrRemove(path, parsed(text))] }),
});

/**
 * A choice of words, the first of which is what leaving the key out means.
 * @type {(label: string, path: Path, typed: Typed | undefined, words: string[]) => Field}
 */
function choice(label, path, typed, words) {
  const value = typeof typed === "object" ? ELABORATE : String(typed ?? words[0]).toLowerCase();
  const commit = (/** @type {Scene} */ _, /** @type {string} */ word) => ({
    edits: [setOrRemove(path, word === words[0] ? undefined : word)],
  });
  return { label, value, choices: [...new Set([...words, value])], commit };
}

/** @type {(label: string, table: string, name: string) => Field} */
function naming(label, table, name) {
  const commit = (/** @type {Scene} */ _, /** @type {string} */ to) =>
    /** @type {Change} */ (
      to
        ? { edits: [{ op: "rename", noun: table.slice(0, -1), name, to }], selection: `${table}/${to}` }
        : { edits: [] }
    );
  return { label, value: name, commit };
}

/** @type {(scene: Scene, name: string) => Field[]} */
function ofNode(scene, name) {
  const typed = scene.entries.get(`nodes/${name}`)?.typed;
  /** @type {(axis: string, index: number) => Field} */
  const coordinate = (axis, index) => ({
    label: `${axis} (${scene.draft.length})`,
    value: shown(Array.isArray(typed) ? typed[index] : undefined),
    commit: (_, text) => ({ edits: text ? [setOrRemove(["nodes", name, index], parsed(text))] : [] }),
  });
  const kinds = ["none", "fixed", "pinned", "nominally pinned", "roller"];
  return [
    naming("Node", "nodes", name),
    ...["x", "y"].map(coordinate),
    choice("Support", ["supports", name], scene.entries.get(`supports/${name}`)?.typed, kinds),
  ];
}

/** @type {(scene: Scene, member: string) => Field} */
function sectionChoice(scene, member) {
  const [typed, path] = [typedAs(scene, `members/${member}`).section, ["members", member, "section"]];
  const value = Array.isArray(typed) ? ELABORATE : String(typed ?? "");
  const names = entriesIn(scene, "sections").map((entry) => String(entry.path[1]));
  /** @type {Field["commit"]} */
  const commit = (scene, name) => {
    if (name !== NEW_SECTION) return { edits: [set(path, name)] };
    let fresh = member;
    while (scene.entries.has(`sections/${fresh}`)) fresh += "+";
    return { edits: [set(["sections", fresh], typedAs(scene, `sections/${namesIn(typed)[0]}`)), set(path, fresh)] };
  };
  return { label: "Section", value, choices: [...new Set([...names, value, NEW_SECTION])], commit };
}

/** @type {(scene: Scene, name: string) => Field[]} */
function ofSection(scene, name) {
  const [typed, path] = [typedAs(scene, `sections/${name}`), ["sections", name]];
  /** @type {Field["commit"]} */
  const pick = (_, text) => {
    if (!text) return { edits: ["profile", "family"].map((key) => remove([...path, key])) };
    const isFamily = families.has(text.toUpperCase());
    const edits = [set([...path, isFamily ? "family" : "profile"], text)];
    if (!typed.steel && !typed.fy) edits.push(set([...path, "steel"], "S275"));
    return {
      edits: [...edits, ...[...NUMBERS, ...(isFamily ? ["profile"] : [])].map((key) => remove([...path, key]))],
    };
  };
  const { force, length } = scene.draft;
  return [
    value(length === "L" ? "Mp" : `Mp (${force}·${length})`, [...path, "mp"], typed.mp),
    { label: "Profile or family", value: shown(typed.profile ?? typed.family), commit: pick, list: "profiles" },
    { ...value("Steel", [...path, "steel"], typed.steel), list: "steels" },
  ];
}

/** @type {(scene: Scene, name: string) => Field[]} */
function ofMember(scene, name) {
  const typed = typedAs(scene, `members/${name}`);
  /** @type {(end: string, index: number) => Field} */
  const haunch = (end, index) => ({
    label: `Haunch at ${typed[index ? "to" : "from"] ?? end}`,
    value: shown(tableOf(tableOf(typed.haunch)[end]).length),
    commit: (scene, text) => setHaunch(scene, name, index, parsed(text)),
  });
  const pins = choice("Pins", ["members", name, "release"], typed.release, ["none", "start", "end", "both"]);
  const isOfOneSection = !Array.isArray(typed.section) && scene.entries.has(`sections/${typed.section}`);
  return [
    naming("Member", "members", name),
    pins,
    ...ENDS.map(haunch),
    sectionChoice(scene, name),
    ...(isOfOneSection ? ofSection(scene, String(typed.section)) : []),
  ];
}

/** @type {(scene: Scene, id: string) => Field[]} */
function ofLoad(scene, id) {
  const [typed, path, { force, length }] = [typedAs(scene, id), scene.entries.get(id)?.path ?? [], scene.draft];
  const field = (/** @type {string} */ key, unit = "") =>
    value(unit && length !== "L" ? `${key} (${unit})` : key, [...path, key], typed[key]);
  /** @type {Field} */
  const loadCase = {
    ...field("case"),
    commit: (_, text) => ({ edits: [setOrRemove([...path, "case"], text || undefined)] }),
  };
  const axes = choice("axes", [...path, "axes"], typed.axes, ["global", "local", "projected"]);
  const forces = [field("fx", force), field("fy", force), field("mz", `${force}·${length}`)];
  if ("wx" in typed || "wy" in typed)
    return [
      field("wx", `${force}/${length}`),
      field("wy", `${force}/${length}`),
      field("over", length),
      axes,
      loadCase,
    ];
  if ("at" in typed) return [...forces, field("at", length), axes, loadCase];
  return "node" in typed ? [...forces, loadCase] : [loadCase];
}

/** @type {(scene: Scene, id: string) => Field[]} */
export function fieldsOf(scene, id) {
  const { table, name } = split(id);
  if (!scene.entries.has(id) || !scene.draft.drawable) return [];
  if (table === "sections") return [naming("Section", table, name), ...ofSection(scene, name)];
  if (table === "loads") return ofLoad(scene, id);
  return table === "nodes" ? ofNode(scene, name) : table === "members" ? ofMember(scene, name) : [];
}
