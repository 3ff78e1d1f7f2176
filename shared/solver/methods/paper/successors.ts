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

/** The successor of each of a region's points, or nothing if the budget ran out. The start is region −1. */
export type Successors = (region: number, points: Float64Array) => Int32Array | undefined;

export interface Overlap {
  readonly successors: Successors;
  /** Shared by the passes of one run: how deep the regions overlap shows only by trying. */
  readonly learnt: { costPerPoint: number };
}

/** Points on their way to one region, with the lengths of their paths and their numbers. */
export interface Batch {
  readonly points: Float64Array;
  readonly lengths: Float64Array;
  readonly numbers: Int32Array;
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
        if (!work.spend(shapes[next].cost + d)) return undefined;
        shapes[next].closest(point, nearest);
        if (distance(point, nearest, d) > margins[next]) break;
      }
      successors[k] = next;
    }
    return successors;
  };
}

/** For each region, a linked list of the points that wait for it. Slot 0 is the start, whose number is −1. */
export class Queues {
  private readonly dimension: number;
  private readonly points: Float64Array;
  private readonly lengths: Float64Array;
  private readonly links: Int32Array;
  private readonly heads: Int32Array;
  private readonly counts: Int32Array;

  constructor({ dimension, shapes }: FixedChain, slots: number) {
    this.dimension = dimension;
    this.points = new Float64Array(slots * dimension);
    this.lengths = new Float64Array(slots);
    this.links = new Int32Array(slots);
    this.heads = new Int32Array(shapes.length + 1);
    this.counts = new Int32Array(shapes.length + 1);
  }

  add({ points, lengths, numbers }: Batch, successors: Int32Array): void {
    const d = this.dimension;
    for (let k = 0; k < numbers.length; k++) {
      const slot = numbers[k] + 1;
      copyPoint(points, k * d, this.points, slot * d, d);
      this.lengths[slot] = lengths[k];
      this.links[slot] = this.heads[successors[k]];
      this.heads[successors[k]] = slot;
      this.counts[successors[k]]++;
    }
  }

  take(region: number): Batch {
    const d = this.dimension;
    const count = this.counts[region];
    const points = new Float64Array(count * d);
    const lengths = new Float64Array(count);
    const numbers = new Int32Array(count);
    for (let k = 0, slot = this.heads[region]; k < count; k++, slot = this.links[slot]) {
      copyPoint(this.points, slot * d, points, k * d, d);
      lengths[k] = this.lengths[slot];
      numbers[k] = slot - 1;
    }
    return { points, lengths, numbers };
  }
}
