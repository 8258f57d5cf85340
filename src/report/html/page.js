// Brings the page to life. Without it, everything but the demonstration is still there.

/* global demonstrate, inside */

/**
 * Shows a history's figures one at a time.
 * @param {Element} stepper
 */
function stepThrough(stepper) {
  const steps = [...stepper.querySelectorAll("figure")];
  const slider = inside(stepper, "input", HTMLInputElement);
  const show = () => {
    steps.forEach((figure, k) => figure.classList.toggle("waiting", k + 1 !== slider.valueAsNumber));
    slider.setAttribute("aria-valuetext", inside(stepper, "figure:not(.waiting) b", HTMLElement).textContent ?? "");
  };
  for (const [button, by] of /** @type {const} */ ([[".back", -1], [".next", 1]])) {
    inside(stepper, button, HTMLButtonElement).addEventListener("click", () => {
      slider.valueAsNumber += by;
      show();
    });
  }
  slider.addEventListener("input", show);
  inside(stepper, ".controls", HTMLElement).hidden = false;
  show();
}

document.querySelectorAll("section").forEach(demonstrate);
document.querySelectorAll(".stepper").forEach(stepThrough);
// A class's answer and working are printed only if they have been opened.
const folded = /** @type {NodeListOf<HTMLDetailsElement>} */ (document.querySelectorAll("details:not(.answer, .working-out)"));
addEventListener("beforeprint", () => folded.forEach((table) => (table.open = true)));
