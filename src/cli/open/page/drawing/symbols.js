// Outlines for the drawing, in pixels.

import { between, direction, distance, leftOf, onScreen, plus } from "./geometry.js";

/** @import { Point, Support } from "../types" */

export const COUPLE_RADIUS = 19;

/** @type {(point: Point) => string} */
const pixel = ({ x, y }) => `${Math.round(x * 10) / 10} ${Math.round(y * 10) / 10}`;
/** @type {(...points: Point[]) => string} */
export const through = (...points) => `M${points.map(pixel).join("L")}`;
/** @type {(centre: Point, radius: number) => string} */
export const circle = (centre, radius) =>
  `M${pixel({ x: centre.x - radius, y: centre.y })}a${radius} ${radius} 0 1 0 ${2 * radius} 0a${radius} ${radius} 0 1 0 ${-2 * radius} 0`;

/** @type {(tail: Point, head: Point, size: number) => string} */
export function arrow(tail, head, size) {
  if (distance(tail, head) < size) return "";
  const way = direction(tail, head);
  const neck = plus(head, way, -size);
  return `${through(tail, neck)}${through(head, plus(neck, leftOf(way), size / 3), plus(neck, leftOf(way), -size / 3))}Z`;
}

/**
 * A row of arrows between two lines.
 * @type {(tails: Point[], heads: Point[]) => string}
 */
export function comb(tails, heads) {
  const count = Math.min(200, Math.max(1, Math.round(distance(heads[0], heads[1]) / 24)));
  const tooth = (/** @type {number} */ share) =>
    arrow(between(tails[0], tails[1], share), between(heads[0], heads[1], share), 6);
  return Array.from({ length: count + 1 }, (_, index) => tooth(index / count)).join("");
}

/**
 * Three quarters of a circle, and the head of its arrow.
 * @type {(centre: Point, isAnticlockwise: boolean) => { curve: string, head: string }}
 */
export function couple(centre, isAnticlockwise) {
  const [sense, radius] = [isAnticlockwise ? 1 : -1, COUPLE_RADIUS];
  const [start, end] = [plus(centre, { x: 0, y: radius }), plus(centre, { x: -sense * radius, y: 0 })];
  const curve = `M${pixel(start)}A${radius} ${radius} 0 1 ${isAnticlockwise ? 0 : 1} ${pixel(end)}`;
  return { curve, head: arrow(plus(end, { x: 0, y: -1 }), plus(end, { x: 0, y: 9 }), 9) };
}

/**
 * @param {Point} at
 * @param {Support} support
 * @param {Point} away the direction away from the node's members
 * @param {number} size
 */
export function ground(at, { holds: [x, y, turning], axis }, away, size) {
  const own = onScreen(axis);
  const facing = (/** @type {Point} */ way) =>
    plus({ x: 0, y: 0 }, way, way.x * away.x + way.y * away.y < -0.9 ? -1 : 1);
  const isWall = turning && x && y && Math.abs(away.x) > 0.9;
  const down = isWall
    ? { x: Math.sign(away.x), y: 0 }
    : facing(x && !y ? plus({ x: 0, y: 0 }, own, -1) : plus({ x: 0, y: 0 }, leftOf(own), -1));
  const point = (/** @type {number} */ side, /** @type {number} */ depth) =>
    plus(plus(at, leftOf(down), side * size), down, depth * size);
  let [outline, depth] = turning
    ? [through(point(-1, 0), point(1, 0)), 0]
    : [`${through(at, point(-0.7, 1.1), point(0.7, 1.1))}Z`, 1.1];
  if (!(x && y)) {
    outline += circle(point(-0.4, depth + 0.22), 0.2 * size) + circle(point(0.4, depth + 0.22), 0.2 * size);
    depth += 0.45;
  }
  const hatching = [-0.6, -0.2, 0.2, 0.6, 1].map((side) => through(point(side, depth), point(side - 0.4, depth + 0.5)));
  return outline + through(point(-1, depth), point(1, depth)) + hatching.join("");
}
