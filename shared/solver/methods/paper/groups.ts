/**
 * Cuts a chain of disjoint fat bodies into groups, and pins the smallest body of each to one point. By the
 * packing lemma a tour of s such bodies is Ω(s) times as long as the smallest is wide.
 */

import { distance, type Vector } from "../../math/vector.ts";
import { boxOf, centerOf, diameterOf } from "../../regions/extent.ts";
import { closestTo, type FixedChain } from "./bodies.ts";

/** The path from one pin to the next. The start and the end are pins too. */
export interface Subchain {
  readonly chain: FixedChain;
  /** The place in the whole chain of its first region. The one after its last is pinned to its end. */
  readonly first: number;
  /** The most that pinning both its ends adds to its length. */
  readonly detour: number;
}

export function cutIntoSubchains(chain: FixedChain, groupSize: number): Subchain[] {
  const { shapes, dimension } = chain;
  const subchains: Subchain[] = [];
  let last = { region: -1, at: chain.start, reach: 0 };
  const pin = (region: number, at: Vector, reach: number): void => {
    const first = last.region + 1;
    const between = { ...chain, start: last.at, end: at, shapes: shapes.slice(first, region) };
    subchains.push({ chain: between, first, detour: last.reach + reach });
    last = { region, at, reach };
  };
  // The first group holds the start and the last holds the end, and nothing is smaller than those.
  for (let from = groupSize - 1; from + groupSize <= shapes.length; from += groupSize) {
    const sizes = shapes.slice(from, from + groupSize).map(diameterOf);
    const smallest = sizes.reduce((best, size, i) => (size < sizes[best] ? i : best), 0);
    const centre = centerOf(boxOf(shapes[from + smallest]));
    const at = closestTo(shapes[from + smallest], centre);
    pin(from + smallest, at, sizes[smallest] / 2 + distance(at, centre, dimension));
  }
  pin(shapes.length, chain.end, 0);
  return subchains;
}

/** The points of the whole chain, from the points of each subchain. */
export function joinSubchains(
  { shapes, dimension }: FixedChain,
  subchains: Subchain[],
  tours: { points: Float64Array }[],
): Float64Array {
  const points = new Float64Array(shapes.length * dimension);
  for (const [p, { chain, first }] of subchains.entries()) {
    if (first > 0) points.set(chain.start, (first - 1) * dimension);
    points.set(tours[p].points, first * dimension);
  }
  return points;
}
