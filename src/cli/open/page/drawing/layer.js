// Gathers all that has one look into one path, which keeps a large frame quick to draw.

import { patch, svg } from "../dom.js";

/** @import { Point } from "../types" */

export class Layer {
  /** @param {string[]} looks class names, from the lowest to the highest */
  constructor(looks) {
    /** @type {Map<string, string>} */
    this.outlines = new Map(looks.map((look) => [look, ""]));
    /** @type {SVGElement[]} */
    this.labels = [];
  }

  /**
   * @param {string} look
   * @param {string} outline
   */
  draw(look, outline) {
    this.outlines.set(look, (this.outlines.get(look) ?? "") + outline);
  }

  /**
   * Writes text that touches `at`, on one side of it.
   * @param {string} look
   * @param {string} text
   * @param {Point} at
   * @param {Point} side
   */
  write(look, text, at, side = { x: 0, y: 0 }) {
    const anchor = side.x > 0.4 ? "start" : side.x < -0.4 ? "end" : "middle";
    this.labels.push(svg("text", { class: look, x: at.x, y: at.y + 7 * side.y, "text-anchor": anchor }, text));
  }

  /** @param {Element} group */
  showIn(group) {
    const paths = [...this.outlines]
      .filter(([, outline]) => outline)
      .map(([look, d]) => svg("path", { class: look, d }));
    patch(group, [...paths, ...this.labels]);
  }
}
