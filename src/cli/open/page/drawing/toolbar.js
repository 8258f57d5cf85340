// The tools' buttons, the line that says how to use them, and the choice of load case.

import { find, html, offer, part, svg } from "../dom.js";
import { HINGE_TOOL } from "../practice.js";
import { caseOf, entriesIn, split } from "../scene.js";
import { state, update, watch } from "../state.js";
import { sheet } from "./camera.js";
import { TOOLS, currentTool, isOffered } from "./tools.js";

/** More load cases than this are drawn one at a time, unless all are asked for. */
const MOST_TOGETHER = 2;

const cases = find("case", HTMLSelectElement);
let wantsAll = false;

/** @param {import("../types").Tool} tool */
export const chooseTool = (tool) => update({ tool: tool.name, anchor: null });

export function setUpToolbar() {
  const buttons = TOOLS.map((tool) => {
    const icon = svg("svg", { viewBox: "0 0 20 20", "aria-hidden": "true" }, svg("path", { d: tool.icon }));
    return html("button", { title: `Key ${tool.key.toUpperCase()}`, onclick: () => chooseTool(tool) }, icon, tool.name);
  });
  part("tools").append(...buttons);
  watch(["tool", "view", "scene"], () => {
    TOOLS.forEach((tool, index) => {
      const hidden = tool === HINGE_TOOL && state.view !== "practice";
      Object.assign(buttons[index], {
        hidden,
        disabled: !isOffered(tool),
        ariaPressed: String(isOffered(tool) && tool === currentTool()),
      });
    });
    sheet.dataset.tool = state.scene.draft.drawable ? state.tool : "Select";
    part("hint").textContent = hint();
  });
  cases.onchange = () => {
    wantsAll = cases.value === "";
    update({ loadCase: cases.value || null });
  };
  watch(["scene", "selection"], followCase);
  watch(["scene", "loadCase"], () => {
    part("case-choice").hidden = state.scene.cases.length < 2 || !state.scene.draft.drawable;
    offer(cases, state.scene.cases, state.loadCase, "all cases");
  });
}

function hint() {
  const { draft } = state.scene;
  if (!draft.drawable) return "Grillages and arches are edited in the text. Drag to pan, and turn the wheel to zoom.";
  const unseen = entriesIn(state.scene, "loads").length - new Set(draft.arrows.map(({ load }) => load)).size;
  const note =
    unseen === 1 ? " One load in the text has no arrow here." : ` ${unseen} loads in the text have no arrows here.`;
  return currentTool().hint + (unseen > 0 && currentTool() === TOOLS[0] && !state.reading?.faults.length ? note : "");
}

/** A load that is selected is always in sight. */
function followCase() {
  const { scene, selection, loadCase } = state;
  const isSeparate = loadCase !== null || (scene.cases.length > MOST_TOGETHER && !wantsAll);
  const load = split(selection).table === "loads" && scene.entries.get(selection ?? "");
  const shown = load ? caseOf(load) : (scene.cases.find((name) => name === loadCase) ?? scene.cases[0]);
  update({ loadCase: isSeparate && scene.cases.length > 1 ? shown : null });
}
