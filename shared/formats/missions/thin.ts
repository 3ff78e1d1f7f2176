/**
 * Fewer turns to fly. A tour rounds a curve in dozens of turns that may be centimetres apart, and each would be a
 * waypoint. Two turns to the same side, by the angles a and b at the ends of an edge of length d, become one where
 * the edges before and after them meet. That moves the path away from what it rounds, and lengthens it by
 *
 *   d·(sin a + sin b − sin(a + b)) / sin(a + b).
 */
import type { Point, Problem } from "../../schema/types.ts";
import { DEGREE, surfaceOf, wrapDegrees } from "../surface.ts";
import { breachOf } from "./breach.ts";

/** All merges together may add this share of the length, or these metres if that is more. */
const SHARE = 1e-5;
const METRES = 0.04;

/** @param legs Each with both its ends, which stay where they are. */
export function withFewerTurns(legs: Point[][], problem: Problem, length: number): Point[][] {
  if (legs.every((leg) => leg.length < 4)) return legs;
  const { bearing, distance, move } = surfaceOf(problem.space);
  const merge = ([before, p, q, after]: Point[]): { at: Point; cost: number } | undefined => {
    const heading = bearing(p, before) + 180;
    const a = wrapDegrees(bearing(p, q) - heading) * DEGREE;
    const b = wrapDegrees(bearing(q, after) - bearing(q, p) - 180) * DEGREE;
    if (!(a * b > 0) || Math.abs(a + b) > Math.PI / 2) return undefined;
    const scale = distance(p, q) / Math.sin(a + b);
    return {
      at: move(p, heading, scale * Math.sin(b)),
      cost: scale * (Math.sin(a) + Math.sin(b) - Math.sin(a + b)),
    };
  };
  let allowance = Math.max(METRES, SHARE * length);
  let thinned = legs;
  // The cheapest merges go first.
  for (let most = allowance / 2 ** 12; most <= allowance; most *= 2) {
    thinned = thinned.map((leg) => {
      const kept = [leg[0]];
      for (let i = 1; i < leg.length; i++) {
        const merged =
          i + 2 < leg.length ? merge([kept[kept.length - 1], ...leg.slice(i, i + 3)]) : undefined;
        if (merged && merged.cost <= Math.min(most, allowance)) {
          allowance -= merged.cost;
          kept.push(merged.at);
          i++;
        } else kept.push(leg[i]);
      }
      return kept;
    });
  }
  // Moving away from one zone can lead into another.
  return breachOf(
    thinned.flatMap((leg, k) => (k === 0 ? leg : leg.slice(1))),
    problem,
  )
    ? legs
    : thinned;
}
