// The views, and the result that each shows. All of a result's HTML is the library's.

import { find, html, offer, part, prose, showIn } from "./dom.js";
import { reread } from "./problem.js";
import { split } from "./scene.js";
import { state, update, watch } from "./state.js";
import { located, shownFaults } from "./text.js";

/** @type {import("./types").View[]} */
export const VIEWS = ["mechanism", "diagrams", "deflection", "history", "checks", "practice"];

const slider = find("step", HTMLInputElement);
const combination = find("combination", HTMLSelectElement);
const secondOrder = find("second-order", HTMLInputElement);
let isPaused = matchMedia("(prefers-reduced-motion: reduce)").matches;

/** @param {import("./types").View} view */
export function showView(view) {
  if (view === state.view) return;
  // The address keeps the view, so that reloading does not give an exercise away.
  history.replaceState(null, "", `#${view}`);
  update({ view, pane: null, failure: [], anchor: null, tool: view === "practice" ? "Hinge" : "Select" });
}

export function setUpResults() {
  const tabs = VIEWS.map((view, index) =>
    html("button", { role: "tab", title: `Key ${index + 1}`, onclick: () => showView(view) }, ...prose(view)),
  );
  part("views").append(...tabs);
  part("views").onkeydown = ({ key }) => {
    const by = { ArrowLeft: -1, ArrowRight: 1 }[key];
    const next = by && tabs.at((VIEWS.indexOf(state.view) + by) % tabs.length);
    if (!next) return;
    next.click();
    next.focus();
  };
  combination.onchange = () => {
    update({ combination: combination.value || null });
    reread();
  };
  secondOrder.onchange = () => update({ isSecondOrder: secondOrder.checked });
  slider.oninput = showStep;
  part("pause").onclick = () => {
    isPaused = !isPaused;
    animate();
  };
  part("figures").onclick = ({ target }) => {
    const member = target instanceof SVGElement && target.dataset.member;
    if (member) update({ selection: `members/${member}` });
  };
  showView(VIEWS.find((view) => location.hash === `#${view}`) ?? state.view);
  watch(["view"], () => showTabs(tabs));
  watch(["reading", "view"], showCombinations);
  watch(["pane"], showPane);
  watch(["isDragging"], animate);
  watch(["pane", "selection"], showWorking);
  watch(["status", "failure", "reading", "pane"], showStatus);
}

/** @param {HTMLButtonElement[]} tabs */
function showTabs(tabs) {
  tabs.forEach((tab, index) => {
    const isChosen = VIEWS[index] === state.view;
    Object.assign(tab, { ariaSelected: String(isChosen), tabIndex: isChosen ? 0 : -1 });
  });
  document.body.className = state.view;
  for (const control of document.querySelectorAll("[data-view]")) {
    control.toggleAttribute("hidden", control.getAttribute("data-view") !== state.view);
  }
  animate();
}

function showCombinations() {
  if (!state.reading || state.reading.faults.length) return;
  const names = state.reading.combinations;
  part("combination-choice").hidden = names.length < 2;
  offer(combination, names, names.find((name) => name === state.combination) ?? null, "Automatic");
}

function showPane() {
  const { pane } = state;
  showIn("verdict", pane?.verdict);
  showIn("figures", pane?.figures);
  showIn("details", pane?.details);
  // The problem's own warnings stand under its text.
  const caveats = (pane?.warnings ?? []).filter((warning) => !state.reading?.warnings.includes(warning));
  part("caveats").replaceChildren(...caveats.map((caveat) => html("li", { className: "warning" }, ...prose(caveat))));
  const [steps, wasAtEnd] = [pane?.steps.length ?? 0, Number(slider.value) >= Number(slider.max)];
  part("step-choice").hidden = steps === 0;
  slider.max = String(Math.max(steps, 1));
  if (wasAtEnd) slider.value = slider.max;
  showStep();
  animate();
}

function showStep() {
  showIn("step-figure", state.pane?.steps[slider.valueAsNumber - 1]);
  part("step-number").textContent = `${slider.value} of ${slider.max}`;
}

function animate() {
  const moving = part("figures").querySelector("animate")?.closest("svg");
  part("pause").hidden = !moving;
  part("pause").ariaLabel = part("pause").title = isPaused ? "Play" : "Pause";
  // A drag needs all the browser's time, and a shape that keeps still to be compared with the last.
  moving?.[isPaused || state.isDragging ? "pauseAnimations" : "unpauseAnimations"]();
  if (moving?.getCurrentTime()) moving.setCurrentTime(0);
}

/** The working of the selected member, or else of the most used. */
function showWorking() {
  const { table, name } = split(state.selection);
  const members = state.pane?.members ?? [];
  const member = members.find((own) => table === "members" && own.name === name) ?? members.at(0);
  part("working").innerHTML = member?.working ?? "";
  if (member && !member.working) {
    part("working").append(
      html(
        "p",
        {},
        `${member.name} is among the least used. `,
        ...prose("`rotula check --working` gives its working."),
      ),
    );
  }
}

function showStatus() {
  const { status, pane, failure } = state;
  part("results").dataset.status = status;
  part("view").ariaBusy = String(status === "working");
  // While a run is under way the last word stands, so that the page does not jump.
  if (status === "working" && (pane || failure.length)) return;
  const [fault] = shownFaults();
  const reasons = failure.map((own) => html("p", {}, ...located(own)));
  if (fault) reasons.push(html("p", {}, `The text has an error${fault.place ? ` at line ${fault.place.line}` : ""}.`));
  if (failure.some(({ hint }) => hint?.includes("rotula design"))) {
    reasons.push(
      html(
        "p",
        {},
        html("button", { className: "primary", onclick: () => part("design").click() }, "Size the sections"),
      ),
    );
  }
  if (reasons.length === 0) reasons.push(html("p", {}, "Draw some members, hold them with supports, and load them."));
  const heading = html("b", {}, pane ? "Stale: this is the last good result" : "No result");
  part("failure").className = pane ? "stale" : "";
  part("failure").replaceChildren(...(status === "stale" ? [heading, ...reasons] : []));
}
