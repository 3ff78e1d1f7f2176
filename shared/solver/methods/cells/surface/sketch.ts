/** A first tour, with no claim to be the best: each stop in turn moves to suit its neighbours. */
import { Candidate } from "./candidate.ts";
import { chordBetween } from "./geometry.ts";
import type { Subproblem } from "./subproblem.ts";

export const SKETCH_SWEEPS = 3;

function place(candidate: Candidate, region: number, before: number, after: number): void {
  const { points } = candidate;
  const outline = candidate.subproblem.outlines[region];
  const at = 3 * region;
  candidate.stay(region, after);
  if (candidate.stopAtEntry(region, before)) return;
  let best = 0;
  let least = Infinity;
  for (let piece = 0; piece < outline.count; piece++) {
    outline.pointAt(piece, 0, points, at);
    const length = chordBetween(points, 3 * before, at) + chordBetween(points, at, 3 * after);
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
  for (let sweep = 0; sweep < SKETCH_SWEEPS; sweep++) {
    for (let region = 0; region <= last; region++) {
      const before = region > 0 ? region - 1 : gates ? Math.min(1, last) : last;
      const after = region < last ? region + 1 : gates ? Math.max(0, last - 1) : 0;
      if (region > 0 && candidate.holds(region, before)) candidate.stay(region, before);
      else place(candidate, region, before, after);
    }
  }
  return candidate;
}
