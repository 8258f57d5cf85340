// Points, and round numbers.

import { state } from "../state.js";

/** @import { Member, Node, Pair, Point } from "../types" */

/** @type {(a: Point, b: Point, times?: number) => Point} */
export const plus = (a, b, times = 1) => ({ x: a.x + times * b.x, y: a.y + times * b.y });
/** @type {(a: Point, b: Point) => Point} */
export const minus = (a, b) => plus(a, b, -1);
/** @type {(a: Point, b: Point) => number} */
export const dot = (a, b) => a.x * b.x + a.y * b.y;
/** @type {(a: Point, b: Point) => number} */
export const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);
/** @type {(a: Point, b: Point, share: number) => Point} */
export const between = (a, b, share) => plus(a, minus(b, a), share);
/** @type {(from: Point, to: Point) => Point} */
export const direction = (from, to) => plus({ x: 0, y: 0 }, minus(to, from), 1 / (distance(from, to) || 1));
/** A quarter turn anticlockwise, on the screen. @type {(way: Point) => Point} */
export const leftOf = ({ x, y }) => ({ x: y, y: -x });
/** One of the frame's directions, on the screen. @type {(way: Pair) => Point} */
export const onScreen = ([x, y]) => ({ x, y: -y });

/** Where a node is drawn, which during a drag is ahead of the text. @type {(node: Node) => Point} */
export const placeOf = (node) => (state.held?.name === node.name ? state.held : node);
/** @type {(member: Member) => number} */
export const length = ({ from, to }) => distance(from, to);
/** @type {(member: Member, at: number) => Point} */
export const along = (member, at) => between(placeOf(member.from), placeOf(member.to), at / (length(member) || 1));

/**
 * How far from `a` to `b` the point nearest to `point` is, from 0 to 1.
 * @type {(point: Point, a: Point, b: Point) => number}
 */
export function shareAlong(point, a, b) {
  const chord = minus(b, a);
  return Math.min(1, Math.max(0, dot(minus(point, a), chord) / (dot(chord, chord) || 1)));
}

/** @type {(point: Point, a: Point, b: Point) => number} */
export const distanceToLine = (point, a, b) => distance(point, between(a, b, shareAlong(point, a, b)));

/** Without the dust of binary fractions. @type {(value: number, figures?: number) => number} */
export const tidy = (value, figures = 12) => Number(value.toPrecision(figures)) + 0;
/** @type {(value: number, step: number) => number} */
export const rounded = (value, step) => tidy(Math.round(value / step) * step);
/** @type {(value: number) => string} */
export const written = (value) => String(tidy(value, 4)).replace("-", "−");

/**
 * The least of 1, 5, 10, 50 and so on, up or down, that is at least `size`.
 * @param {number} size
 */
export function roundStep(size) {
  const power = 10 ** Math.floor(Math.log10(size));
  return tidy(power * ([1, 5].find((times) => times * power >= size) ?? 10));
}
