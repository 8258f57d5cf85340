// Keeps the drawing up with the state. Each layer is drawn again only when what it shows has changed.

import { explained, find, html, part } from "../dom.js";
import { hingePoint } from "../practice.js";
import { entryAt, namesIn, partOf, split, tableOf } from "../scene.js";
import { state, watch } from "../state.js";
import { shownFaults } from "../text.js";
import { gridStep, sheet, size, snapped, toScreen, toWorld } from "./camera.js";
import { drawFrame, ends } from "./frame.js";
import { distance, placeOf, roundStep, rounded, written } from "./geometry.js";
import { Layer } from "./layer.js";
import { glyphs } from "./loads.js";
import { endAt, partAt } from "./pick.js";
import { COUPLE_RADIUS, circle, through } from "./symbols.js";
import { currentTool } from "./tools.js";

/** The least pixels between the numbers along the edges. */
const NUMBER_ROOM = 34;

const group = (/** @type {string} */ id) => find(id, SVGGElement);
/** @type {Set<() => void>} */
const due = new Set();

/** @param {() => void} paint */
function soon(paint) {
  return () => {
    if (due.size === 0) requestAnimationFrame(paintAll);
    due.add(paint);
  };
}

function paintAll() {
  // The marks go by where the frame has just put its loads.
  for (const paint of [paintGrid, paintFrame, paintMarks, paintOverlay]) if (due.delete(paint)) paint();
}

export function setUpPainting() {
  watch(["reading"], showPicture);
  watch(["reading"], showFlag);
  watch(["camera", "scene"], soon(paintGrid));
  watch(["camera", "scene", "held", "loadCase", "isDragging"], soon(paintFrame));
  watch(
    ["camera", "reading", "held", "loadCase", "isDragging", "selection", "pane", "status", "guess", "view"],
    soon(paintMarks),
  );
  watch(["camera", "scene", "cursor", "anchor", "tool", "isDragging", "guess"], soon(paintOverlay));
}

/** The library's own picture stands in for a structure that cannot be drawn on. */
function showPicture() {
  const layout = state.reading?.layout;
  if (state.scene.draft.drawable) group("picture").replaceChildren();
  else if (layout)
    group("picture").replaceChildren(...html("div", { innerHTML: layout }).querySelectorAll("figure > svg"));
  sheet.closest("main")?.classList.toggle("pictured", !state.scene.draft.drawable);
  sheet.classList.toggle(
    "stale",
    Boolean(state.reading) && (state.scene.draft.drawable ? !state.reading?.draft : !layout),
  );
}

function showFlag() {
  const [fault] = shownFaults();
  part("flag").hidden = !fault;
  if (fault)
    part("flag").replaceChildren(
      fault.place ? `Line ${fault.place.line}: ` : "",
      ...explained({ message: fault.message }),
    );
}

function paintGrid() {
  const layer = new Layer(["minor", "major", "axis"]);
  const { x, y, scale } = state.camera;
  group("picture").setAttribute("transform", `translate(${x} ${y}) scale(${scale})`);
  const [step, low, high] = [gridStep(), toWorld({ x: 0, y: size.y }), toWorld({ x: size.x, y: 0 })];
  const every = Math.max(2, Math.round(roundStep(NUMBER_ROOM / scale) / step));
  for (const axis of state.scene.draft.drawable ? /** @type {const} */ (["x", "y"]) : []) {
    const first = Math.ceil(low[axis] / step);
    for (let count = 0; count <= (high[axis] - low[axis]) / step; count++) {
      const index = first + count;
      const at = toScreen({ x: index * step, y: index * step })[axis];
      const [from, to] =
        axis === "x"
          ? [
              { x: at, y: size.y },
              { x: at, y: 0 },
            ]
          : [
              { x: 0, y: at },
              { x: size.x, y: at },
            ];
      layer.draw(index === 0 ? "axis" : index % every === 0 ? "major" : "minor", through(from, to));
      if (index % every !== 0 || at < 24 || at > size[axis] - 12) continue;
      const number = String(rounded(index * step, step)).replace("-", "−");
      if (axis === "x") layer.write("tick x", number, { x: at, y: 10 });
      else layer.write("tick y", number, { x: 4, y: at }, { x: 1, y: 0 });
    }
  }
  layer.showIn(group("grid"));
}

function paintFrame() {
  drawFrame().showIn(group("frame"));
}

/**
 * A line along a part, for a halo. A section's is that of its members.
 * @param {string | null} id
 * @returns {string}
 */
function outline(id) {
  const { nodes, members, entries } = state.scene;
  const { table, name } = split(id);
  const [node, member, typed] = [nodes.get(name), members.get(name), tableOf(entries.get(id ?? "")?.typed)];
  if (table === "nodes") return node ? circle(toScreen(placeOf(node)), 4) : "";
  if (table === "members" && member) return through(...ends(member));
  if (table === "sections") {
    const uses = (/** @type {string} */ own) =>
      namesIn(tableOf(entries.get(`members/${own}`)?.typed).section).includes(name);
    return [...members.keys()]
      .filter(uses)
      .map((own) => outline(`members/${own}`))
      .join("");
  }
  const arrows = glyphs
    .filter(({ arrow }) => table === "loads" && String(arrow.load) === name)
    .map(({ arrow, heads, tails }) =>
      arrow.key === "mz" ? circle(heads[0], COUPLE_RADIUS) : through(heads[0], ...tails, ...heads.slice(1)),
    );
  // What has no line of its own is shown by the parts that it names.
  const named = (/** @type {string} */ table, /** @type {string[]} */ keys) =>
    keys
      .flatMap((key) => namesIn(typed[key]))
      .filter((own) => table === "nodes" || members.has(own))
      .map((own) => outline(`${table}/${own}`));
  return (
    arrows.length
      ? arrows
      : [...named("nodes", ["node", "from", "to", "between"]), ...named("members", ["member", "path", "span"])]
  ).join("");
}

/** Utilisation, the selection and the faults go under the frame, and hinges over it. */
function paintMarks() {
  const { scene, pane, reading } = state;
  const [under, over] = [new Layer([]), new Layer([])];
  const faded = state.status === "stale" ? " faded" : "";
  under.draw("halo selected", outline(state.selection));
  for (const { name, band } of pane?.members ?? [])
    under.draw(`band ${band}${faded}`, scene.members.has(name) ? outline(`members/${name}`) : "");
  for (const { place } of reading?.draft ? shownFaults() : []) {
    const entry = place && entryAt(scene, place);
    if (entry) under.draw("halo faulty", outline(partOf(entry)));
  }
  const hinges = scene.draft.drawable ? (pane?.hinges ?? []) : [];
  for (const [x, y] of hinges) over.draw(`hinge${faded}`, circle(toScreen({ x, y }), hinges.length > 60 ? 2.5 : 6));
  for (const point of state.view === "practice" ? state.guess.map(hingePoint) : [])
    if (point) over.draw("hinge", circle(point, 6.5));
  under.showIn(group("under"));
  over.showIn(group("over"));
}

function paintOverlay() {
  const { cursor, anchor, isDragging, scene } = state;
  const [layer, tool] = [new Layer([]), currentTool()];
  let readout = "";
  if (cursor && scene.draft.drawable) {
    const [aim, hovered] = [
      isDragging && !anchor ? null : tool.aim(cursor),
      tool.name === "Select" && !isDragging ? partAt(cursor) : null,
    ];
    const point = state.held ?? (tool.name === "Member" ? endAt(cursor) : snapped(cursor));
    if (hovered) layer.draw("halo hovered", outline(hovered.id));
    if (anchor) layer.draw("rubber", through(toScreen(anchor), toScreen(point)));
    if (aim) layer.draw("aim", circle(aim, 6));
    layer.draw("cursor", `M${cursor.x - 12} ${cursor.y}h24M${cursor.x} ${cursor.y - 12}v24`);
    sheet.classList.toggle("over-part", hovered !== null);
    readout = `${written(point.x)}, ${written(point.y)}`;
    if (anchor) readout += `; ${written(distance(anchor, point))} ${scene.draft.length} long`;
  }
  part("readout").textContent = readout;
  layer.showIn(group("overlay"));
}
