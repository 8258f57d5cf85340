// The two bars that share the width between the text, the drawing and the results.

import { part } from "./dom.js";

/** In pixels. */
const KEY_STEP = 40;
const LEAST_DRAWING = 300;

export function setUpDividers() {
  for (const divider of document.querySelectorAll("div")) {
    if (!divider.matches(".divider")) continue;
    const side = part(divider.getAttribute("aria-controls") ?? "");
    const sense = side === divider.previousElementSibling ? 1 : -1;
    const describe = () => (divider.ariaValueNow = String(Math.round((100 * side.offsetWidth) / innerWidth)));
    const shift = (/** @type {number} */ by) => {
      const width = side.offsetWidth + Math.min(sense * by, part("board").offsetWidth - LEAST_DRAWING);
      side.style.width = `${Math.max(0, (100 * width) / innerWidth)}vw`;
      describe();
    };
    divider.onpointerdown = (event) => {
      event.preventDefault();
      divider.setPointerCapture(event.pointerId);
    };
    divider.onpointermove = ({ pointerId, clientX }) =>
      divider.hasPointerCapture(pointerId) && shift(clientX - divider.offsetLeft - divider.offsetWidth / 2);
    divider.onkeydown = ({ key }) => shift({ ArrowLeft: -KEY_STEP, ArrowRight: KEY_STEP }[key] ?? 0);
    describe();
  }
}
