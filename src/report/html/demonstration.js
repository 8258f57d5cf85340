// The controls and drawings of the live demonstration.

/* global upperBound, lowerBound, capacityOf, valueAt, peaksOf, TOLERANCE */
/* exported demonstrate, inside */

/**
 * @template {Element} T
 * @param {Element} parent
 * @param {string} selector
 * @param {new () => T} type
 */
function inside(parent, selector, type) {
  const element = parent.querySelector(selector);
  if (element instanceof type) return element;
  throw new Error(`the report has no ${selector}`);
}

/** @param {number} value */
function figures(value, digits = 4) {
  return String(Number(value.toPrecision(digits))).replace("-", "−");
}

/**
 * Wires a panel's sliders and buttons to `update`. Values are kept apart from the sliders, because
 * the best ones seldom fall on a step.
 * @param {Element} panel
 * @param {(values: number[]) => void} update
 */
function control(panel, update) {
  const sliders = [...panel.querySelectorAll("input")];
  const values = sliders.map(() => 0);
  const show = () => {
    sliders.forEach((slider, k) => {
      const step = Number(slider.dataset.step);
      const text = figures(Math.abs(values[k]) < 1e-5 * step ? 0 : values[k]);
      slider.valueAsNumber = Math.round(values[k] / step);
      slider.setAttribute("aria-valuetext", text);
      slider.nextElementSibling?.replaceChildren(text);
    });
    update(values);
  };
  /** @param {"start" | "best"} preset */
  const jumpTo = (preset) => {
    sliders.forEach((slider, k) => (values[k] = Number(slider.dataset[preset])));
    show();
  };
  sliders.forEach((slider, k) =>
    slider.addEventListener("input", () => {
      values[k] = slider.valueAsNumber * Number(slider.dataset.step);
      show();
    }),
  );
  inside(panel, ".snap", HTMLButtonElement).addEventListener("click", () => jumpTo("best"));
  inside(panel, ".reset", HTMLButtonElement).addEventListener("click", () => jumpTo("start"));
  jumpTo("start");
}

/**
 * @param {Element} panel
 * @param {string} ink The class of one of the paths that were left blank.
 * @param {string[]} strokes
 */
function draw(panel, ink, strokes) {
  inside(panel, `[data-live].${ink}`, SVGPathElement).setAttribute("d", strokes.join(""));
}

/**
 * Writes a number beside the name of each critical section.
 * @param {Element} panel
 * @param {number[] | null} values
 */
function read(panel, values) {
  const noise = 100 * TOLERANCE * Math.max(...(values ?? []).map(Math.abs));
  panel.querySelectorAll(".readings dd").forEach((cell, k) => {
    cell.textContent = values === null ? "–" : figures(Math.abs(values[k]) > noise ? values[k] : 0);
  });
}

/** @param {number[][]} points */
const polyline = (points) => `M${points.map((point) => point.map((v) => v.toFixed(1))).join("L")}`;
/** @param {number[]} centre */
const dot = ([x, y]) => `${polyline([[x - 5.5, y]])}a5.5 5.5 0 1 0 11 0a5.5 5.5 0 1 0-11 0`;
/** @param {number[]} centre */
const square = ([x, y]) => `${polyline([[x - 5, y - 5]])}h10v10h-10z`;

/**
 * Draws a mix of mechanisms, and gives its bound with the working.
 * @param {Element} panel
 * @param {Numbers} numbers
 * @param {number[]} shares
 * @returns {[number | null, string]}
 */
function showMechanism(panel, numbers, shares) {
  const { amounts, internal, growing, constant, factor } = upperBound(numbers, shares);
  const { reach, members, marks } = numbers.linkwork;
  /** @param {Mover} mover */
  const travel = ({ by }) => [0, 1].map((axis) => by.reduce((sum, step, k) => sum + shares[k] * step[axis], 0));
  const furthest = Math.max(...members.flat().map((mover) => Math.hypot(...travel(mover))));
  const scale = furthest > TOLERANCE * Math.max(...members.flat().flatMap(({ by }) => by.flat().map(Math.abs))) ? reach / furthest : 0;
  /** @param {Mover} mover */
  const place = (mover) => travel(mover).map((step, axis) => mover.at[axis] + scale * step);
  /** @param {boolean} axial */
  const yielding = (axial) => marks.filter((_, k) => amounts[k] !== 0 && numbers.sections[k].axial === axial).map(place);
  draw(panel, "member", members.map((corners) => polyline(corners.map(place))));
  draw(panel, "hinge", yielding(false).map(dot));
  draw(panel, "yielded", yielding(true).map(square));
  read(panel, amounts);

  if (factor === null) return [null, "The loads do no positive work on this motion, so it gives no bound."];
  const held = constant === 0 ? "" : ` ${constant < 0 ? "−" : "+"} ${figures(Math.abs(constant))}`;
  const terms = amounts.flatMap((amount, k) =>
    amount === 0 ? [] : `${figures(capacityOf(numbers.sections[k], amount))}×${figures(Math.abs(amount), 3)}`,
  );
  return [factor, `${figures(growing)}λ${held} = ${terms.join(" + ")} = ${figures(internal)}, so λ ≤ ${figures(factor, 5)}`];
}

/**
 * Draws the diagram with these redundants, and gives its bound with the reason.
 * @param {Element} panel
 * @param {Numbers} numbers
 * @param {number[]} redundants
 * @returns {[number | null, string]}
 */
function showDiagram(panel, numbers, redundants) {
  const { factor, cubics } = lowerBound(numbers, redundants);
  const stations = Array.from({ length: 25 }, (_, k) => k / 24);
  /** @type {(span: Span, t: number, share: number) => number[]} */
  const point = ({ ends: [start, end], offset }, t, share) =>
    [0, 1].map((axis) => start[axis] + t * (end[axis] - start[axis]) + share * offset[axis]);
  const outlines = numbers.spans.map((span, k) =>
    polyline([span.ends[0], ...stations.map((t) => point(span, t, valueAt(cubics[k], t))), span.ends[1]]),
  );
  const atYield = numbers.spans.flatMap((span, k) => {
    const places = cubics[k].slice(1).every((term) => Math.abs(term) < TOLERANCE) ? [0.5] : peaksOf(cubics[k]);
    const peaks = places.filter((t) => {
      const share = valueAt(cubics[k], t);
      return Math.abs(share) / capacityOf(span, share) > 1 - 100 * TOLERANCE;
    });
    return peaks.map((t) => dot(point(span, t, 0)));
  });
  draw(panel, "diagram", outlines);
  draw(panel, "hinge", [...new Set(atYield)]);
  const weights = [1, factor ?? 0, ...redundants];
  const forces = numbers.sections.map((section) => section.forces.reduce((sum, force, k) => sum + weights[k] * force, 0));
  read(panel, factor === null ? null : forces);
  if (factor === null) return [null, "No load factor keeps this diagram within yield, so it gives no bound."];
  return [factor, `With these redundants the diagram stays within yield up to ${figures(factor, 5)}, so λ ≥ ${figures(factor, 5)}`];
}

/** @param {HTMLElement} section */
function demonstrate(section) {
  /** @type {Numbers} */
  const numbers = JSON.parse(inside(section, "script", HTMLScriptElement).text);
  for (const [bound, show] of /** @type {const} */ ([["upper", showMechanism], ["lower", showDiagram]])) {
    const panel = inside(section, `.panel.${bound}`, HTMLElement);
    const output = inside(section, `output.${bound}`, HTMLOutputElement);
    control(panel, (values) => {
      const [factor, working] = show(panel, numbers, values);
      const ratio = factor === null ? (bound === "upper" ? Infinity : 0) : factor / numbers.collapse;
      const isExact = Math.abs(ratio - 1) < 100 * TOLERANCE;
      inside(panel, ".working", HTMLElement).textContent = working;
      output.value = factor === null ? "none" : figures(factor, 5) + (isExact ? " (exact)" : "");
      output.dataset.factor = String(factor ?? "");
      // The scale runs from zero to twice the collapse load factor.
      section.style.setProperty(`--${bound}`, `${50 * Math.min(ratio, 2)}%`);
    });
  }
  section.hidden = false;
}
