/**
 * Where regions overlap, a point that lies in the regions after its own serves them too, and goes on to its
 * successor: the first later region that does not hold it.
 */

import type { Work } from "../../budget/work.ts";
import { copyPoint, distance } from "../../math/vector.ts";
import { blurOf, type FixedChain } from "./bodies.ts";

/**
 * A point this share of δ outside a region counts as in it. That can only lower the bound, whereas a point
 * deep inside that an inexact oracle moved a little would raise it.
 */
export const NEGLIGIBLE = 1e-3;

/** The successor of each of a region's points. The start is region −1. */
export type Successors = (region: number, points: Float64Array) => Int32Array;

export interface Overlap {
  readonly successors: Successors;
  /** Shared by the passes of one run: how deep the regions overlap shows only by trying. */
  readonly learnt: { costPerPoint: number };
}

/** Asks each region in turn for its closest point. A point within `tolerance` counts as in the region. */
export function successorsByOracle(
  { dimension: d, shapes }: FixedChain,
  tolerance: number,
  work: Work,
): Successors {
  const margins = shapes.map((shape) => tolerance + blurOf(shape));
  const point = new Float64Array(d);
  const nearest = new Float64Array(d);
  return (region, points) => {
    const successors = new Int32Array(points.length / d);
    for (let k = 0; k < successors.length; k++) {
      copyPoint(points, k * d, point, 0, d);
      let next = region + 1;
      for (; next < shapes.length; next++) {
        work.pay(shapes[next].cost + d);
        shapes[next].closest(point, nearest);
        if (distance(point, nearest, d) > margins[next]) break;
      }
      successors[k] = next;
    }
    return successors;
  };
}
