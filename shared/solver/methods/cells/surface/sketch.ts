/** A first tour, with no claim to be the best: each stop in turn moves to suit its neighbours. */

import { copyPoint } from "../../../math/vector.ts";
import { chordBetween } from "./box.ts";
import { Candidate } from "./candidate.ts";
import type { Subproblem } from "./subproblem.ts";

export const SKETCH_SWEEPS = 4;

const old = new Float64Array(3);

/** Stops on the way between two other regions' points, or else at the corner that is least out of the way. */
export function place(candidate: Candidate, region: number, before: number, after: number): void {
  const { points } = candidate;
  const { vertices, starts } = candidate.subproblem.outlines[region];
  candidate.stay(region, after);
  if (candidate.stopAtEntry(region, before)) return;
  let best = 0;
  let least = Infinity;
  for (let piece = 0; piece < starts.length; piece++) {
    const there = chordBetween(vertices, starts[piece], 3 * before, points);
    const length = there < least ? there + chordBetween(vertices, starts[piece], 3 * after, points) : least;
    if (length >= least) continue;
    least = length;
    best = piece;
  }
  candidate.stop(region, best, 0);
}

export function sketch(subproblem: Subproblem): Candidate {
  const { outlines, gates } = subproblem;
  const candidate = new Candidate(subproblem);
  const last = outlines.length - 1;
  outlines.forEach(({ bounds }, region) => {
    for (let k = 0; k < 3; k++) candidate.points[3 * region + k] = (bounds[k] + bounds[3 + k]) / 2;
  });
  const isSettled = new Uint8Array(outlines.length);
  for (let sweep = 0; sweep < SKETCH_SWEEPS; sweep++) {
    for (let region = 0; region <= last; region++) {
      if (isSettled[region]) continue;
      isSettled[region] = 1;
      copyPoint(candidate.points, 3 * region, old, 0, 3);
      const before = region > 0 ? region - 1 : gates ? Math.min(1, last) : last;
      const after = region < last ? region + 1 : gates ? Math.max(0, last - 1) : 0;
      if (region > 0 && candidate.holds(region, before)) candidate.stay(region, before);
      else place(candidate, region, before, after);
      if (chordBetween(candidate.points, 3 * region, 0, old) > 0) isSettled[before] = isSettled[after] = 0;
    }
  }
  return candidate;
}
