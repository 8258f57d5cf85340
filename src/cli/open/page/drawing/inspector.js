// The form for the selected part's exact values.

import { html, part, patch } from "../dom.js";
import { change, inTurn } from "../problem.js";
import { split } from "../scene.js";
import { Refusal, call } from "../server.js";
import { state, watch } from "../state.js";
import { sheet } from "./camera.js";
import { deletePart } from "./edits.js";
import { families, fieldsOf } from "./fields.js";

/** @import { Field } from "./fields.js" */

const STEELS = ["S235", "S275", "S355", "S460", "A36", "A992"];
const form = part("inspector");

/** @type {Field[]} */
let fields = [];
/** @type {(HTMLInputElement | HTMLSelectElement)[]} */
let controls = [];
/** The form is made again only when this changes, so that it keeps the focus. */
let shape = "";

export async function setUpInspector() {
  form.onsubmit = (event) => event.preventDefault();
  form.onkeydown = ({ key, target }) => {
    if (key !== "Escape") return;
    if (target instanceof HTMLInputElement) target.value = target.defaultValue;
    sheet.focus();
  };
  watch(["scene", "selection"], show);
  const names = await call("profiles", {});
  if (names instanceof Refusal) return;
  for (const family of names.families) families.add(family.toUpperCase());
  const options = (/** @type {string[]} */ values, label = "") =>
    values.map((value) => html("option", { value, label }));
  document.body.append(
    html(
      "datalist",
      { id: "profiles" },
      ...options(names.families, "a family, for Design to choose from"),
      ...options(names.profiles),
    ),
    html("datalist", { id: "steels" }, ...options(STEELS)),
  );
}

/** @type {(field: Field, index: number) => HTMLInputElement | HTMLSelectElement} */
function control({ choices, list }, index) {
  const own = document.createElement(choices ? "select" : "input");
  Object.assign(own, { autocomplete: "off", spellcheck: false });
  if (list) own.setAttribute("list", list);
  own.onchange = () => {
    const [{ commit }, text] = [fields[index], own.value.trim()];
    if (own instanceof HTMLInputElement) own.defaultValue = own.value;
    change((scene) => commit(scene, text));
    // If the change was refused, the old value comes back.
    inTurn(show);
  };
  return own;
}

function show() {
  const { scene, selection } = state;
  fields = selection === null ? [] : fieldsOf(scene, selection);
  const newShape = [split(selection).table, ...fields.map(({ label }) => label)].join();
  if (newShape !== shape) {
    shape = newShape;
    controls = fields.map(control);
    const onclick = () => {
      const id = state.selection;
      if (id) change((scene) => deletePart(scene, id));
      sheet.focus();
    };
    const button =
      fields.length && split(selection).table !== "sections"
        ? [html("button", { type: "button", onclick }, "Delete")]
        : [];
    form.replaceChildren(
      ...fields.map(({ label }, index) => html("label", {}, html("span", {}, label), controls[index])),
      ...button,
    );
  }
  fields.forEach(({ value, choices }, index) => {
    const own = controls[index];
    if (own instanceof HTMLSelectElement)
      patch(
        own,
        (choices ?? []).map((word) => html("option", { value: word }, word)),
      );
    else if (own === document.activeElement && own.value !== own.defaultValue) return;
    else own.defaultValue = value;
    if (own.value !== value) own.value = value;
  });
}
