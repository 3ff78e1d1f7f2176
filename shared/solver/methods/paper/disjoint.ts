/**
 * Whether regions are disjoint. Two shapes are apart if some v has v·a > v·b for all their points. The search
 * for v is Gilbert, Johnson and Keerthi's: the shortest vector in a growing hull of differences a − b.
 */

import Flatbush from "flatbush";
import type { Work } from "../../budget/work.ts";
import { nearestInHull } from "../../math/nearest-in-hull.ts";
import { distance, norm } from "../../math/vector.ts";
import type { Box } from "../../regions/box.ts";
import { boxOf, diameterOf } from "../../regions/extent.ts";
import { CALLS_PER_SEARCH, lowestPoint } from "../../regions/lowest-point.ts";
import type { Shape } from "../../regions/shape.ts";
import { partsOf } from "../../regions/union.ts";
import { blurOf, closestTo } from "./bodies.ts";
import { payOrRefuse } from "./budget.ts";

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
  payOrRefuse(work, 40 + a.cost + b.cost);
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
    payOrRefuse(work, 2 * CALLS_PER_SEARCH * (a.cost + b.cost) + d * differences.length);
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

/** Two convex regions that meet, if any do. Their boxes are indexed on the two axes along which they spread most. */
export function findMeeting(shapes: readonly Shape[], work: Work): number[] | undefined {
  const d = shapes[0].dimension;
  payOrRefuse(work, shapes.length * (50 + (d + 8) * Math.log2(shapes.length)));
  const boxes = shapes.map(boxOf);
  const spreads = Array.from(boxes[0].min, (first, k) =>
    boxes.reduce((sum, { min }) => sum + Math.abs(min[k] - first), 0),
  );
  const [x, y = x] = [...spreads.keys()].sort((j, k) => spreads[k] - spreads[j]);
  const index = new Flatbush(boxes.length);
  for (const { min, max } of boxes) index.add(min[x], min[y], max[x], max[y]);
  index.finish();
  for (const [i, { min, max }] of boxes.entries()) {
    const near = index.search(min[x], min[y], max[x], max[y]);
    payOrRefuse(work, d * near.length);
    const other = near.find(
      (j) => j > i && boxesMeet(boxes[i], boxes[j]) && !areApart(shapes[i], shapes[j], work),
    );
    if (other !== undefined) return [i, other];
  }
  return undefined;
}
