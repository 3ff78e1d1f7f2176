/**
 * The bound behind every convex proof. For any vectors zⱼ of length at most 1, one for each leg, and any
 * points aᵢ, no tour is shorter than
 *
 *     Σⱼ zⱼ·(leg j of a) + Σᵢ min over p in Rᵢ of (z into i − z out of i)·(p − aᵢ)
 *
 * because a leg is no shorter than its part along zⱼ. The aᵢ cancel; near the tour they keep the terms small.
 */
import type { Chain } from "./chain.ts";
import { MAX_DIMENSION } from "./input.ts";
import { ULP, type Vector } from "./math/vector.ts";

const bend = new Float64Array(MAX_DIMENSION);
const anchor = new Float64Array(MAX_DIMENSION);

/** Holds for any `directions` and any shapes, rounding included. The chain has at least one shape. */
export function dualBound(chain: Chain, points: Float64Array, directions: Float64Array): number {
  const { dimension: d, start, end, loop, shapes } = chain;
  const last = shapes.length - 1;
  let sum = 0;
  let magnitude = 0;
  let longest = 1;
  const addLeg = (leg: number, from: Vector, fromAt: number, to: Vector, toAt: number): void => {
    let along = 0;
    let squared = 0;
    for (let k = 0; k < d; k++) {
      const z = directions[leg + k];
      const term = z * (to[toAt + k] - from[fromAt + k]);
      along += term;
      magnitude += Math.abs(term);
      squared += z * z;
    }
    sum += along;
    longest = Math.max(longest, squared);
  };

  if (start) addLeg(0, start, 0, points, 0);
  let into = start ? 0 : loop ? last * d : -1;
  for (let i = 0; i <= last; i++) {
    const out = i < last || end || loop ? (start ? i + 1 : i) * d : -1;
    if (out >= 0) {
      if (i < last) addLeg(out, points, i * d, points, (i + 1) * d);
      else addLeg(out, points, i * d, end ?? points, 0);
    }
    for (let k = 0; k < d; k++) {
      bend[k] = (into < 0 ? 0 : directions[into + k]) - (out < 0 ? 0 : directions[out + k]);
      anchor[k] = points[i * d + k];
    }
    const term = shapes[i].support(bend, anchor);
    sum += term;
    magnitude += Math.abs(term);
    into = out;
  }
  // Dividing by the longest direction makes any of them admissible.
  const bound = (sum - (shapes.length + 2 * d + 8) * ULP * magnitude) / Math.sqrt(longest);
  return bound > 0 ? bound : 0;
}
