/**
 * Whether regions are disjoint. Two shapes are apart if some v has v·a > v·b for all their points. The search
 * for v is Gilbert, Johnson and Keerthi's: the shortest vector in a growing hull of differences a − b.
 */
import Flatbush from "flatbush";
import { nearestInHull } from "../math/nearest-in-hull.ts";
import { distance, norm } from "../math/vector.ts";
import { Ball } from "../regions/ball.ts";
import type { Box } from "../regions/box.ts";
import { CALLS_PER_SEARCH, lowestPoint } from "../regions/lowest-point.ts";
import type { Shape } from "../regions/shape.ts";
import { partsOf } from "../regions/union.ts";
import type { Work } from "../work.ts";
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
  if (a instanceof Ball && b instanceof Ball) {
    return distance(a.center, b.center, d) >= a.radius + b.radius - blur / 4;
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

/** Two convex regions that meet, if any do. Only those whose boxes meet on the two longest axes are tried. */
export function findMeeting(shapes: readonly Shape[], work: Work): [number, number] | undefined {
  charge(work, 300 * shapes.length);
  const corner = boxOf(shapes[0]).min;
  const spreads = Array.from(corner, (low, k) =>
    shapes.reduce((sum, shape) => sum + Math.abs(boxOf(shape).min[k] - low), 0),
  );
  const [x, y = x] = [...spreads.keys()].sort((j, k) => spreads[k] - spreads[j]);
  const shadowOf = (shape: Shape): [number, number, number, number] => {
    const { min, max } = boxOf(shape);
    return [min[x], min[y], max[x], max[y]];
  };
  const index = new Flatbush(shapes.length);
  for (const shape of shapes) index.add(...shadowOf(shape));
  index.finish();
  for (const [i, shape] of shapes.entries()) {
    const near = index.search(...shadowOf(shape)).sort((j, k) => j - k);
    const other = near.find((j) => j > i && !areApart(shape, shapes[j], work));
    if (other !== undefined) return [i, other];
  }
  return undefined;
}
