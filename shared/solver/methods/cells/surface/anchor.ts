/**
 * Where a tour with no fixed start may be taken to begin. Move its first point along it, taking along each
 * point that it meets, until it is on the boundary of one of their regions. It is still inside the others.
 */
import type { Work } from "../../../budget/work.ts";
import { BOX } from "./box.ts";
import { OUTSIDE, placeOf } from "./enclosure.ts";
import type { Outline } from "./outline.ts";
import type { Subproblem } from "./subproblem.ts";

/** Longer runs of overlapping regions are not told apart. */
const LONGEST_RUN = 16;

const box = new Float64Array(BOX);
const shared = new Float64Array(6);

/** How many regions, from `first` on in steps of `step`, may be that one; `most` at most. */
export function openings(
  { outlines, margin }: Subproblem,
  first: number,
  step: number,
  most: number,
): number {
  const total = outlines.length;
  let outline = outlines[first];
  shared.set(outline.bounds);
  let count = 1;
  for (; count < Math.min(total, most) && outline.solid > 0; count++) {
    outline = outlines[(first + step * count + total) % total];
    for (let k = 0; k < 3; k++) {
      shared[k] = Math.max(shared[k], outline.bounds[k]);
      shared[3 + k] = Math.min(shared[3 + k], outline.bounds[3 + k]);
      if (shared[k] > shared[3 + k] + margin) return count;
    }
  }
  return count;
}

function avoids(outline: Outline, other: Outline, margin: number): boolean {
  for (let piece = 0; piece < outline.count; piece++) {
    outline.enclosePart(box, 0, piece, 0, 1);
    if (placeOf(box, 0, other, margin) !== OUTSIDE) return false;
  }
  return true;
}

/** A loop begins on `region` or one of those before it, `count` in all. Small and few are best. */
export function chooseAnchor(subproblem: Subproblem, work: Work): { region: number; count: number } {
  const { outlines, margin } = subproblem;
  const costs = outlines.map(
    (outline, k) => outline.diameter * openings(subproblem, k, -1, LONGEST_RUN) ** 2,
  );
  const region = costs.reduce((best, cost, k) => (cost < costs[best] ? k : best), 0);
  const count = openings(subproblem, region, -1, Infinity);
  // Regions whose boxes overlap may still be apart.
  for (let k = 0; k < outlines.length && count > 2; k++) {
    const [own, before] = [outlines[k], outlines.at(k - 1) as Outline];
    const cost = 6 * own.count * before.cost + 6 * before.count * own.cost;
    if (cost > work.left / (4 * outlines.length) || !work.spend(cost)) continue;
    if (avoids(own, before, margin) && avoids(before, own, margin)) return { region: k, count: 1 };
  }
  return { region, count };
}
