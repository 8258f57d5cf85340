// The two bound theorems, as sums of multiples of the numbers that demonstration.rs provides.

/* exported upperBound, lowerBound, capacityOf, valueAt, peaksOf, TOLERANCE */

/**
 * @typedef {[number, number]} Pixel
 * @typedef {{at: Pixel, by: Pixel[]}} Mover
 * @typedef {{ends: [Pixel, Pixel], offset: Pixel, capacities: number[], cubics: number[][]}} Span
 * @typedef {object} Numbers
 * @property {number} collapse
 * @property {{capacities: number[], axial: boolean, forces: number[]}[]} sections
 * @property {{amounts: [number, number][], growing: number, constant: number}[]} mechanisms
 * @property {{reach: number, members: Mover[][], marks: Mover[]}} linkwork
 * @property {Span[]} spans
 */

/** Smaller shares are rounding. It is below the last figure that the page shows. */
const TOLERANCE = 1e-7;

/**
 * The strength that goes with the sign of a force, or of a deformation.
 * @param {{capacities: number[]}} place
 * @param {number} force
 */
function capacityOf({ capacities }, force) {
  return capacities[force < 0 ? 0 : 1];
}

/**
 * Virtual work on a mix of the independent mechanisms. `factor` is null if it gives no bound.
 * @param {Numbers} numbers
 * @param {number[]} shares
 */
function upperBound({ sections, mechanisms }, shares) {
  const sums = sections.map(() => 0);
  let [growing, constant, gross] = [0, 0, 0];
  mechanisms.forEach((mechanism, k) => {
    for (const [section, amount] of mechanism.amounts) sums[section] += shares[k] * amount;
    growing += shares[k] * mechanism.growing;
    constant += shares[k] * mechanism.constant;
    gross += Math.abs(shares[k] * mechanism.growing);
  });
  const works = sums.map((amount, k) => capacityOf(sections[k], amount) * Math.abs(amount));
  const internal = works.reduce((sum, work) => sum + work, 0);
  const amounts = sums.map((amount, k) => (works[k] > TOLERANCE * internal ? amount : 0));
  const factor = growing > TOLERANCE * gross ? (internal - constant) / growing : null;
  return { amounts, internal, growing, constant, factor };
}

/**
 * @param {number[]} cubic Lowest power first.
 * @param {number} t
 */
function valueAt(cubic, t) {
  return cubic.reduceRight((sum, coefficient) => sum * t + coefficient, 0);
}

/**
 * Every point of [0, 1] at which a cubic can be largest or smallest.
 * @param {number[]} cubic
 */
function peaksOf([, c, b, a]) {
  // This form of the roots loses nothing as the cubic term vanishes.
  const half = -(b + (b < 0 ? -1 : 1) * Math.sqrt(b * b - 3 * a * c));
  return [0, 1, ...[c / half, half / (3 * a)].filter((t) => t > 0 && t < 1)];
}

/**
 * The highest load factor that is within yield everywhere with the redundants held fixed, and each
 * span's cubic there. If there is none, `factor` is null and the cubics are the last that were tried.
 *
 * It starts far too high and steps down to where the worst section is just at yield. The worst
 * share is convex in the factor, so no step passes the answer.
 * @param {Numbers} numbers
 * @param {number[]} redundants
 */
function lowerBound({ spans, collapse }, redundants) {
  /** @param {number} factor */
  const cubicsAt = (factor) => {
    const weights = [1, factor, ...redundants];
    return spans.map(({ cubics }) =>
      [0, 1, 2, 3].map((power) => cubics.reduce((sum, cubic, k) => sum + weights[k] * cubic[power], 0)),
    );
  };
  let factor = 1000 * collapse;
  for (let round = 0; round < 200 && factor >= 0; round++) {
    const cubics = cubicsAt(factor);
    const peaks = cubics.flatMap((cubic, span) =>
      peaksOf(cubic).map((t) => ({ span, t, share: valueAt(cubic, t) / capacityOf(spans[span], valueAt(cubic, t)) })),
    );
    const worst = peaks.reduce((a, b) => (Math.abs(b.share) > Math.abs(a.share) ? b : a));
    const excess = Math.abs(worst.share) - 1;
    if (excess <= TOLERANCE) return { factor, cubics };
    const span = spans[worst.span];
    const slope = (Math.sign(worst.share) * valueAt(span.cubics[1], worst.t)) / capacityOf(span, worst.share);
    if (slope * collapse <= TOLERANCE) break;
    factor -= excess / slope;
  }
  return { factor: null, cubics: cubicsAt(Math.min(Math.max(factor, 0), collapse)) };
}
