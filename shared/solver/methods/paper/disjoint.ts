/**
 * Whether regions are disjoint. Two shapes are apart if some v has v·a > v·b for all their points. The search
 * for v is Gilbert, Johnson and Keerthi's: the shortest vector in a growing hull of differences a − b.
 */

import type { Work } from "../../budget/work.ts";
import { nearestInHull } from "../../math/nearest-in-hull.ts";
import { distance, norm } from "../../math/vector.ts";
import type { Box } from "../../regions/box.ts";
import { CALLS_PER_SEARCH, lowestPoint } from "../../regions/lowest-point.ts";
import type { Shape } from "../../regions/shape.ts";
import { partsOf } from "../../regions/union.ts";
import { blurOf, boxOf, closestTo, diameterOf } from "./bodies.ts";
import { charge } from "./budget.ts";

/** Unions with more pairs of parts than this are compared only as wholes. */
const MOST_PAIRS = 256;

export function boxesMeet(a: Box, b: Box, margin = 0): boolean {
  for (let k = 0; k < a.dimension; k++) {
    if (a.min[k] > b.max[k] + margin || b.min[k] > a.max[k] + margin) return false;
  }
  return true;
}

/** True only if it is proven. Balls may touch. */
export function areApart(a: Shape, b: Shape, work: Work): boolean {
  const d = a.dimension;
  charge(work, 40);
  const blur = blurOf(a) + blurOf(b);
  if (a.shell?.innerRadius === 0 && b.shell?.innerRadius === 0) {
    return distance(a.shell.center, b.shell.center, d) >= a.shell.radius + b.shell.radius - blur / 4;
  }
  if (!boxesMeet(boxOf(a), boxOf(b))) return true;
  let onA = closestTo(a, closestTo(b, boxOf(a).min));
  let onB = closestTo(b, onA);
  const differences: number[] = [];
  const v = new Float64Array(d);
  for (let round = 0; round < 32 * d; round++) {
    charge(work, 2 * CALLS_PER_SEARCH * (a.cost + b.cost) + d * differences.length);
    differences.push(...onA.map((x, k) => x - onB[k]));
    nearestInHull(differences, d, new Float64Array(d), v);
    if (norm(v, d) <= blur) break;
    const back = v.map((x) => -x);
    if (a.support(v, onA) + b.support(back, onA) > 0) return true;
    onA = lowestPoint(a, v, onA, diameterOf(a)).point;
    onB = lowestPoint(b, back, onB, diameterOf(b)).point;
  }
  return false;
}

/** Whether each region is apart from the next, which is all that a tour through boundaries needs. */
export function neighboursAreApart(shapes: readonly Shape[], work: Work): boolean {
  return shapes.slice(1).every((shape, i) => {
    const own = partsOf(shape);
    const before = partsOf(shapes[i]);
    if (own.length * before.length > MOST_PAIRS) return areApart(shapes[i], shape, work);
    return own.every((part) => before.every((other) => areApart(other, part, work)));
  });
}

/**
 * Two convex regions that meet, if any do. It halves the regions by their centres again and again, and compares
 * two halves only while their boxes meet. A range of `order` is a half, and `boxes` holds a least and a greatest
 * value for each axis: of region i in slot i, and of the range whose middle is m in slot n + m.
 */
export function findMeeting(shapes: readonly Shape[], work: Work): number[] | undefined {
  const n = shapes.length;
  const width = 2 * shapes[0].dimension;
  charge(work, n * (50 + Math.log2(n) ** 2 + width * Math.log2(n)));
  const order = Array.from(shapes.keys());
  const boxes = new Float64Array(2 * n * width);
  for (const [i, shape] of shapes.entries()) {
    const { min, max } = boxOf(shape);
    for (let k = 0; 2 * k < width; k++) boxes.set([min[k], max[k]], i * width + 2 * k);
  }
  const boxAt = (from: number, to: number): number =>
    width * (to - from === 1 ? order[from] : n + ((from + to) >> 1));
  const centreOf = (region: number, at: number): number =>
    boxes[region * width + at] + boxes[region * width + at + 1];

  const across = (from: number, to: number, otherFrom: number, otherTo: number): number[] | undefined => {
    if (to - from < otherTo - otherFrom) return across(otherFrom, otherTo, from, to);
    charge(work, width);
    const a = boxAt(from, to);
    const b = boxAt(otherFrom, otherTo);
    for (let at = 0; at < width; at += 2) {
      if (boxes[a + at] > boxes[b + at + 1] || boxes[b + at] > boxes[a + at + 1]) return undefined;
    }
    const middle = (from + to) >> 1;
    if (middle > from)
      return across(from, middle, otherFrom, otherTo) ?? across(middle, to, otherFrom, otherTo);
    const pair = [order[from], order[otherFrom]].sort((i, j) => i - j);
    return areApart(shapes[pair[0]], shapes[pair[1]], work) ? undefined : pair;
  };

  const among = (from: number, to: number): number[] | undefined => {
    if (to - from < 2) return undefined;
    const range = order.slice(from, to);
    const spreads = Array.from({ length: width / 2 }, (_, k) =>
      range.reduce((sum, i) => sum + Math.abs(centreOf(i, 2 * k) - centreOf(range[0], 2 * k)), 0),
    );
    const widest = 2 * spreads.indexOf(Math.max(...spreads));
    range.sort((i, j) => centreOf(i, widest) - centreOf(j, widest));
    for (let k = from; k < to; k++) order[k] = range[k - from];
    const middle = (from + to) >> 1;
    const found = among(from, middle) ?? among(middle, to);
    for (let at = 0; at < width; at++) {
      const extreme = at % 2 === 0 ? Math.min : Math.max;
      boxes[boxAt(from, to) + at] = extreme(boxes[boxAt(from, middle) + at], boxes[boxAt(middle, to) + at]);
    }
    return found ?? across(from, middle, middle, to);
  };
  return among(0, n);
}
