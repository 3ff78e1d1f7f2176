/**
 * A tour bends at some regions and meets the rest on its way. Leaving regions out can only shorten a tour, so a
 * bound for the few holds for all, and their tour is the answer if it meets the rest in order. If it does not,
 * some that it missed are put back.
 */
import type { StopReason } from "../../../../schema/types.ts";
import { norm } from "../../../math/vector.ts";
import type { Settings } from "../../../problem/chain.ts";
import { cutoffFor } from "../search.ts";
import { chordBetween } from "./box.ts";
import { Candidate, STAYS } from "./candidate.ts";
import { polish, ROUGH } from "./polish.ts";
import { Prices } from "./prices.ts";
import { place } from "./sketch.ts";
import { partOf, passCost, type Subproblem } from "./subproblem.ts";

export interface Bound {
  readonly lowerBound: number;
  readonly reason?: StopReason;
}

export function withBound({ lowerBound, reason }: Bound, earlier: number): Bound {
  return { lowerBound: Math.max(lowerBound, earlier), reason };
}

/** The regions at which a tour turns by more than an angle, and its first and last if it has ends. */
export function bendsOf(prices: Prices, angle = 1e-7): number[] {
  const { points, subproblem } = prices.candidate;
  const last = subproblem.outlines.length - 1;
  const bends: number[] = [];
  for (let k = 0; k <= last; k++) {
    const bend = prices.bendAt(k);
    subproblem.geometry.level(points, 3 * k, bend, 0);
    if (norm(bend, 3) > angle || k === 0 || (subproblem.gates && k === last)) bends.push(k);
  }
  return bends;
}

/** Visits the regions between two stops on the leg between them, or else off it. Marks those to put back. */
function thread(candidate: Candidate, from: number, to: number, isKept: Uint8Array): void {
  const { points, piece } = candidate;
  const count = isKept.length;
  const apart = (a: number, b: number): number => chordBetween(points, 3 * a, 3 * b);
  let [leader, suspect, worst, longest] = [from, from, -1, -Infinity];
  for (let region = (from + 1) % count; region !== to; region = (region + 1) % count) {
    candidate.follow(region, leader);
    if (piece[region] === STAYS) continue;
    candidate.stay(region, to);
    if (!candidate.stopAtEntry(region, leader)) {
      candidate.stopNear(region);
      if (!candidate.coincide(region, to)) {
        place(candidate, region, leader, to);
        const detour = apart(leader, region) + apart(region, to) - apart(leader, to);
        // The fault may be that of an earlier region, which is not met until too late.
        if (worst < 0) isKept[suspect] = 1;
        if (detour > longest && !isKept[region]) [worst, longest] = [region, detour];
        continue;
      }
    }
    leader = region;
    if (!isKept[region]) suspect = region;
  }
  if (worst >= 0) isKept[worst] = 1;
}

/** The tour of all regions that follows a tour of the kept ones. Marks those to put back. */
function threaded(few: Prices, kept: readonly number[], whole: Subproblem, isKept: Uint8Array): Candidate {
  const all = new Candidate(whole);
  const bends = bendsOf(few);
  for (const k of bends) all.copyStop(kept[k], few.candidate, k);
  for (let k = whole.gates ? 1 : 0; k < bends.length; k++)
    thread(all, kept[bends.at(k - 1) as number], kept[bends[k]], isKept);
  all.ensureStop();
  return all;
}

/** Improves the tour that the prices are of, and bounds its subproblem. It may give up once `isFutile` says so. */
export type Prover = (prices: Prices, isFutile?: () => boolean) => Bound;

/** Improves a polished tour by searches of its `active` regions, and of more, up to `most` of them; then of the whole. */
export function thin(
  prices: Prices,
  active: readonly number[],
  most: number,
  { epsilon, work }: Settings,
  prove: Prover,
): Bound {
  const best = prices.candidate;
  const { subproblem } = best;
  const isKept = new Uint8Array(subproblem.outlines.length);
  for (const region of active) isKept[region] = 1;
  const keptNow = (): number[] => [...isKept.keys()].filter((region) => isKept[region]);
  const given = best.length();
  let lowerBound = -Infinity;
  for (let kept = active, before = 0; kept.length <= most && kept.length > before; kept = keptNow()) {
    if (!work.spend(8 * passCost(subproblem))) break;
    before = kept.length;
    const outlines = kept.map((region) => subproblem.outlines[region]);
    const few = new Candidate(partOf(subproblem, outlines));
    for (let k = 0; k < kept.length; k++) few.copyStop(k, best, kept[k]);
    few.ensureStop();
    polish(few, ROUGH, work);
    const own = new Prices(few);
    /** Whether the few have a shorter tour that misses more regions. One that misses none is the new best. */
    const needsMore = (): boolean => {
      const length = best.length();
      if (few.length() < length - 0.02 * epsilon * Math.abs(length) && work.spend(4 * passCost(subproblem))) {
        const all = threaded(own, kept, subproblem, isKept);
        if (all.length() < length) best.copy(all);
      }
      return keptNow().length > before;
    };
    if (needsMore()) continue;
    const found = prove(own, needsMore);
    lowerBound = Math.max(lowerBound, found.lowerBound);
    own.update();
    const isShort = needsMore();
    const length = best.length();
    if (lowerBound >= cutoffFor(length, 1.05 * epsilon) || Math.abs(length) <= subproblem.margin)
      return { lowerBound };
    if (found.reason && !isShort) return { lowerBound, reason: found.reason };
  }
  if (best.length() < given) {
    polish(best, ROUGH, work);
    prices.update();
  }
  return withBound(prove(prices), lowerBound);
}
