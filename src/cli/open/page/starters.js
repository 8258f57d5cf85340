// The templates and the examples that a new problem can start from.

import { find, html, notify, part } from "./dom.js";
import { fit } from "./drawing/camera.js";
import { beginUnsaved, fileName, hasUnsavedEdits, isOnDisk } from "./file.js";
import { Refusal, call } from "./server.js";
import { state, update } from "./state.js";

/** @import { Starter } from "./types" */

const dialog = find("starters", HTMLDialogElement);
/** @type {Starter[]} */
let starters = [];

export async function offerStarters() {
  if (starters.length === 0) {
    const answer = await call("starters", {});
    if (answer instanceof Refusal) return notify(answer.faults[0]);
    starters = answer;
    part("starter-groups").replaceChildren(...[...new Set(starters.map(({ group }) => group))].flatMap(cards));
  }
  const replaced = isOnDisk() ? `This replaces the text of ${fileName()}` : "This replaces your unsaved text";
  part("starters-note").textContent = isOnDisk() || hasUnsavedEdits() ? `${replaced}. Undo brings it back.` : "";
  // Closed with nothing chosen, it leaves a sheet that can be drawn on.
  dialog.onclose = () => state.text === "" && choose(starters[0]);
  dialog.showModal();
  dialog.querySelector(".cards")?.querySelector("button")?.focus();
}

/** @param {string} group */
function cards(group) {
  const card = (/** @type {Starter} */ starter) => {
    const picture = html("div", { className: "thumbnail drawn", ariaHidden: "true", innerHTML: starter.picture });
    return html("button", { onclick: () => choose(starter) }, picture, starter.title);
  };
  return [
    html("h3", {}, group),
    html("div", { className: "cards" }, ...starters.filter((own) => own.group === group).map(card)),
  ];
}

/** @param {Starter} starter */
async function choose({ text }) {
  const read = beginUnsaved(text);
  dialog.close();
  await read;
  fit();
  if (state.view !== "practice")
    update({ tool: state.scene.draft.drawable && state.scene.members.size === 0 ? "Member" : "Select" });
  part("text").scrollTo(0, 0);
  find("drawing", SVGSVGElement).focus();
}
