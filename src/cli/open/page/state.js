// What the page knows, and who is told when it changes.

import { sceneOf } from "./scene.js";

/** @import { State } from "./types" */

/** @type {State} */
const current = {
  text: "",
  reading: null,
  scene: sceneOf({ force: "kN", length: "m", drawable: true, nodes: [], members: [], arrows: [], entries: [] }),
  selection: null,
  tool: "Select",
  loadCase: null,
  cursor: null,
  anchor: null,
  held: null,
  isDragging: false,
  camera: { x: 0, y: 0, scale: 40 },
  view: "mechanism",
  combination: null,
  isSecondOrder: false,
  guess: [],
  pane: null,
  status: "stale",
  failure: [],
  isStopped: false,
};

/** @type {Readonly<State>} */
export const state = current;

/** What the result is to show. */
export const question = () => ({
  aspect: { name: state.view, second_order: state.isSecondOrder, hinges: state.guess },
  combination: state.combination,
});

/** @type {{ keys: (keyof State)[], react: () => void }[]} */
const watchers = [];

/** @param {Partial<State>} changes */
export function update(changes) {
  const differs = (/** @type {keyof State} */ key) => key in changes && changes[key] !== current[key];
  const concerned = watchers.filter(({ keys }) => keys.some(differs));
  Object.assign(current, changes);
  for (const { react } of concerned) react();
}

/**
 * Calls `react` now, and whenever one of `keys` changes.
 * @param {(keyof State)[]} keys
 * @param {() => void} react
 */
export function watch(keys, react) {
  watchers.push({ keys, react });
  react();
}
