/** Takes a tour to the bottom of its basin, so that its points owe nothing to the cells that found it. */

import type { Work } from "../../../budget/work.ts";
import { ULP } from "../../../math/vector.ts";
import { Candidate, STEPS_ASIDE } from "./candidate.ts";
import { Newton } from "./newton.ts";
import { passCost } from "./subproblem.ts";

const MAX_ATTEMPTS = 6;

/** How far the stops of a new tour, and of one that is nearly right, are from their places, in legs. */
export const ROUGH = 1e-2;
export const FINE = 1e-4;

/**
 * Moves each stop back to where its leg first enters its region, which never lengthens a tour. Of all the
 * places where a straight stretch meets a region, that makes it the first. Returns whether a stop came or went.
 */
function enterEarly(candidate: Candidate): boolean {
  const { piece, subproblem } = candidate;
  const count = piece.length;
  const first = piece.findIndex((value) => value >= 0);
  let stops = piece.reduce((sum, value) => sum + Number(value >= 0), 0);
  let changed = false;
  // In a loop the second lap mends what the first did to the regions that it began with.
  for (let k = first + 1; k < (subproblem.gates ? count : first + 2 * count); k++) {
    const region = k % count;
    const before = (k - 1) % count;
    const wasStop = piece[region] >= 0;
    const coincides = candidate.coincide(region, before);
    const stays = coincides || candidate.holds(region, before);
    // A stop that lies on the one before may be all that keeps that one from leaving the region.
    if (wasStop && (coincides || (stays && stops === 1))) continue;
    if (stays) candidate.stay(region, before);
    else if (!candidate.stopAtEntry(region, before) && !wasStop) candidate.stopNear(region);
    if (stays !== wasStop) continue;
    stops += stays ? -1 : 1;
    changed = true;
  }
  return changed;
}

/** Improves `best` in place. `blur` is ROUGH or FINE. A tour that is longer, or not a number, is never kept. */
export function polish(best: Candidate, blur: number, work: Work): void {
  const { outlines, margin } = best.subproblem;
  const cost = 100 + 4 * passCost(best.subproblem);
  const candidate = new Candidate(best.subproblem);
  candidate.copy(best);
  let shortest = best.length();
  for (let attempt = 0, again = true; again && attempt < MAX_ATTEMPTS && work.spend(cost); attempt++) {
    new Newton(candidate).run(blur, work);
    candidate.fill();
    again = false;
    for (let region = 0; region < outlines.length; region++) {
      if (candidate.piece[region] !== STEPS_ASIDE) continue;
      candidate.stopNear(region);
      again = true;
    }
    again = enterEarly(candidate) || again;
    const length = candidate.length();
    // Stops that come and go by turns gain nothing.
    if (attempt > 0 && !(length < shortest - 1e-9 * Math.abs(length))) again = false;
    if (!(length <= shortest + Math.min(margin, 1e-3 * shortest) + 16 * ULP * shortest)) continue;
    shortest = length;
    best.copy(candidate);
  }
}
