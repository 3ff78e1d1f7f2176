/**
 * The bound behind every convex proof. For any vectors zⱼ of length at most 1, one for each leg, and any
 * points aᵢ, no tour is shorter than
 *
 *     Σⱼ zⱼ·(leg j of a) + Σᵢ min over p in Rᵢ of (z into i − z out of i)·(p − aᵢ)
 *
 * because a leg is no shorter than its part along zⱼ. The aᵢ cancel; near the tour they keep the terms small.
 */

import { MAX_DIMENSION } from "../../input.ts";
import { distanceAt, ULP } from "../math/vector.ts";
import { type Chain, legInto, legOutOf, type Proof } from "../problem/chain.ts";

const bend = new Float64Array(MAX_DIMENSION);
const anchor = new Float64Array(MAX_DIMENSION);

/** The length and the bound of a run of regions. Parts add up, so a change needs only its own recounted. */
export class PartialBound {
  private length = 0;
  private sum = 0;
  /** The sum of the terms' absolute values. */
  private magnitude = 0;
  /** The greatest ‖z‖², or 1. */
  private longest = 1;

  get gap(): number {
    return this.length - this.sum;
  }

  /** Counts regions `from` up to `to`. Each has the leg that arrives at it, and the last also the end's. */
  count(chain: Chain, points: Float64Array, directions: Float64Array, from: number, to: number): void {
    const { dimension: d, start, end, shapes } = chain;
    const count = shapes.length;
    let length = 0;
    let sum = 0;
    let magnitude = 0;
    let longest = 1;
    for (let i = from; i < to; i++) {
      const into = legInto(chain, i) * d;
      const out = legOutOf(chain, i) * d;
      const tail = (i > 0 ? i - 1 : count - 1) * d;
      let legSquared = 0;
      let squared = 0;
      let bends = false;
      for (let k = 0; k < d; k++) {
        const z = into < 0 ? 0 : directions[into + k];
        const point = points[i * d + k];
        const leg = point - (i === 0 && start ? start[k] : points[tail + k]);
        const change = out < 0 ? z : z - directions[out + k];
        sum += z * leg;
        magnitude += Math.abs(z * leg);
        legSquared += leg * leg;
        squared += z * z;
        bend[k] = change;
        anchor[k] = point;
        if (change !== 0) bends = true;
      }
      if (into >= 0) length += Math.sqrt(legSquared);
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
      length += distanceAt(points, (count - 1) * d, end, 0, d);
      if (squared > longest) longest = squared;
    }
    this.length = length;
    this.sum = sum;
    this.magnitude = magnitude;
    this.longest = longest;
  }

  add(other: PartialBound): void {
    this.length += other.length;
    this.sum += other.sum;
    this.magnitude += other.magnitude;
    if (other.longest > this.longest) this.longest = other.longest;
  }

  /** For the terms of a whole chain. Dividing by the longest direction makes any directions admissible. */
  proof({ dimension, shapes }: Chain, points: Float64Array, directions: Float64Array): Proof {
    const rounding = ((shapes.length + 2) * (dimension + 1) + 8) * (ULP / 2) * this.magnitude;
    const bound = (this.sum - rounding) / Math.sqrt(this.longest);
    return { points, length: this.length, lowerBound: bound > 0 ? bound : 0, directions };
  }
}

/** The length of the points, and the bound that the directions prove. The chain has at least one shape. */
export function prove(chain: Chain, points: Float64Array, directions: Float64Array): Proof {
  const whole = new PartialBound();
  whole.count(chain, points, directions, 0, chain.shapes.length);
  return whole.proof(chain, points, directions);
}

/** The best bound that the directions give, whatever they and the points are. Rounding is included. */
export function dualBound(chain: Chain, points: Float64Array, directions: Float64Array): number {
  return prove(chain, points, directions).lowerBound;
}
