/**
 * The bound behind every convex proof. For any vectors zⱼ of length at most 1, one for each leg, and any
 * points aᵢ, no tour is shorter than
 *
 *     Σⱼ zⱼ·(leg j of a) + Σᵢ min over p in Rᵢ of (z into i − z out of i)·(p − aᵢ)
 *
 * because a leg is no shorter than its part along zⱼ. The aᵢ cancel; near the tour they keep the terms small.
 */
import { type Chain, legInto, legOutOf, pathLength, type Solution } from "./chain.ts";
import { MAX_DIMENSION } from "./input.ts";
import { ULP } from "./math/vector.ts";

const bend = new Float64Array(MAX_DIMENSION);
const anchor = new Float64Array(MAX_DIMENSION);

/** The sums of a bound, so that a caller who changes a few regions can add up only those again. */
export class BoundTerms {
  sum = 0;
  /** The sum of the terms' absolute values. */
  magnitude = 0;
  /** The greatest ‖z‖², or 1. */
  longest = 1;

  /** Adds the terms of regions `from` up to `to`. A region has those of the legs that arrive at it. */
  add(chain: Chain, points: Float64Array, directions: Float64Array, from: number, to: number): void {
    const { dimension: d, start, end, shapes } = chain;
    const count = shapes.length;
    let { sum, magnitude, longest } = this;
    for (let i = from; i < to; i++) {
      const into = legInto(chain, i) * d;
      const out = legOutOf(chain, i) * d;
      const tail = (i > 0 ? i - 1 : count - 1) * d;
      let squared = 0;
      let bends = false;
      for (let k = 0; k < d; k++) {
        const z = into < 0 ? 0 : directions[into + k];
        const point = points[i * d + k];
        const term = z * (point - (i === 0 && start ? start[k] : points[tail + k]));
        const change = out < 0 ? z : z - directions[out + k];
        sum += term;
        magnitude += Math.abs(term);
        squared += z * z;
        bend[k] = change;
        anchor[k] = point;
        if (change !== 0) bends = true;
      }
      if (squared > longest) longest = squared;
      if (!bends) continue;
      const term = shapes[i].support(bend, anchor);
      sum += term;
      magnitude += Math.abs(term);
    }
    if (end && to === count) {
      let squared = 0;
      for (let k = 0; k < d; k++) {
        const z = directions[directions.length - d + k];
        const term = z * (end[k] - points[(count - 1) * d + k]);
        sum += term;
        magnitude += Math.abs(term);
        squared += z * z;
      }
      if (squared > longest) longest = squared;
    }
    this.sum = sum;
    this.magnitude = magnitude;
    this.longest = longest;
  }

  /** Less the rounding of the sums. Dividing by the longest direction makes any directions admissible. */
  bound({ dimension, shapes }: Chain): number {
    const rounding = ((shapes.length + 2) * (dimension + 1) + 8) * (ULP / 2) * this.magnitude;
    const bound = (this.sum - rounding) / Math.sqrt(this.longest);
    return bound > 0 ? bound : 0;
  }
}

/** Holds for any `directions` and any shapes, rounding included. The chain has at least one shape. */
export function dualBound(chain: Chain, points: Float64Array, directions: Float64Array): number {
  const terms = new BoundTerms();
  terms.add(chain, points, directions, 0, chain.shapes.length);
  return terms.bound(chain);
}

/** Feasible points with their length, and the bound that the directions prove. */
export function prove(chain: Chain, points: Float64Array, directions: Float64Array): Solution {
  return {
    points,
    length: pathLength(chain, points),
    lowerBound: dualBound(chain, points, directions),
    directions,
  };
}
