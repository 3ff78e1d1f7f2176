/**
 * Where regions overlap heavily, a tour bends at few of them and meets the rest on its way. Leaving regions out
 * can only shorten a tour, so a bound for the few holds for all, and their tour is the answer if it meets the
 * rest in order. If it does not, some that it missed are put back.
 */
import type { StopReason } from "../../../../schema/types.ts";
import { norm } from "../../../math/vector.ts";
import { closes, type Settings } from "../../../problem/chain.ts";
import { type Block, Blocks } from "./blocks.ts";
import { chordBetween } from "./box.ts";
import { Candidate } from "./candidate.ts";
import type { Outline } from "./outline.ts";
import { polish, ROUGH } from "./polish.ts";
import type { GraphPool } from "./pool.ts";
import { Prices } from "./prices.ts";
import { partOf, passCost } from "./subproblem.ts";

/** Thinning pays from so many regions on, if this share of neighbours overlap, and while no more than that is kept. */
const FEWEST = 24;
const OVERLAPPING = 0.75;
const KEPT = 0.5;

/** A first tour bends far more often than the best, so the search begins with at most this share. */
const KEPT_AT_FIRST = 1 / 8;

export interface SearchResult {
  readonly lowerBound: number;
  readonly reason?: StopReason;
  /** Those of the whole subproblem, if they gave the bound. */
  readonly blocks?: Block[];
}

function overlap({ bounds: a }: Outline, { bounds: b }: Outline): boolean {
  return a[0] <= b[3] && b[0] <= a[3] && a[1] <= b[4] && b[1] <= a[4] && a[2] <= b[5] && b[2] <= a[5];
}

/** The regions at which a tour turns, and its first and last if it has ends. */
function bendsOf(candidate: Candidate): number[] {
  const { geometry, gates } = candidate.subproblem;
  const prices = new Prices(candidate);
  const last = candidate.piece.length - 1;
  return [...candidate.piece.keys()].filter((k) => {
    const bend = prices.bendAt(k);
    geometry.level(candidate.points, 3 * k, bend, 0);
    return norm(bend, 3) > 1e-7 || k === 0 || (gates && k === last);
  });
}

/** Visits the regions between two stops on the leg between them, or else off it. Marks those to put back. */
function thread(candidate: Candidate, from: number, to: number, isKept: Uint8Array): void {
  const { margin } = candidate.subproblem;
  const count = isKept.length;
  let [leader, worst, furthest] = [from, -1, margin];
  for (let region = (from + 1) % count; region !== to; region = (region + 1) % count) {
    const isInside = candidate.holds(region, leader);
    candidate.stay(region, isInside ? leader : to);
    if (isInside) continue;
    if (!candidate.stopAtEntry(region, leader)) {
      candidate.stopNear(region);
      const miss = chordBetween(candidate.points, 3 * region, 3 * to);
      // The fault may be that of the region before, which is not met until too late.
      if (miss > margin && worst < 0) isKept[leader] = 1;
      if (miss > furthest && !isKept[region]) [worst, furthest] = [region, miss];
      if (miss > margin) continue;
    }
    leader = region;
  }
  if (worst >= 0) isKept[worst] = 1;
}

/** Improves a polished tour until it is proven or the search stops. */
export function prove(best: Candidate, settings: Settings, pool: GraphPool): SearchResult {
  const { subproblem } = best;
  const { outlines } = subproblem;
  const { work, epsilon } = settings;
  const count = outlines.length;
  const isKept = new Uint8Array(count);
  const overlaps = outlines.filter((outline, k) => k > 0 && overlap(outline, outlines[k - 1])).length;
  if (count < FEWEST || overlaps < OVERLAPPING * count || new Prices(best).isTangled) isKept.fill(1);
  else {
    const bends = bendsOf(best);
    const stride = Math.ceil(bends.length / (KEPT_AT_FIRST * count));
    for (let k = 0; k < bends.length; k += stride) isKept[bends[k]] = 1;
    isKept[bends[bends.length - 1]] = 1;
  }
  let lowerBound = -Infinity;
  for (let before = 0; ; ) {
    const kept = [...isKept.keys()].filter((region) => isKept[region]);
    if (kept.length > KEPT * count || kept.length === before || !work.spend(8 * passCost(subproblem))) break;
    before = kept.length;
    const few = new Candidate(
      partOf(
        subproblem,
        kept.map((region) => outlines[region]),
      ),
    );
    for (let k = 0; k < kept.length; k++) few.copyStop(k, best, kept[k]);
    few.ensureStop();
    polish(few, ROUGH, work);
    const blocks = new Blocks(few, settings, pool);
    lowerBound = Math.max(lowerBound, blocks.prove());

    const all = new Candidate(subproblem);
    const bends = bendsOf(few);
    for (const k of bends) all.copyStop(kept[k], few, k);
    for (let k = subproblem.gates ? 1 : 0; k < bends.length; k++)
      thread(all, kept[bends.at(k - 1) as number], kept[bends[k]], isKept);
    all.ensureStop();
    polish(all, ROUGH, work);
    if (all.length() < best.length()) best.copy(all);
    if (blocks.reason) return { lowerBound, reason: blocks.reason };
    if (closes(best.length(), lowerBound, 0.95 * epsilon) || best.length() <= subproblem.margin)
      return { lowerBound };
  }
  // A search that runs out of memory may still have found a better tour, which rules out more cells.
  for (;;) {
    const before = best.length();
    const blocks = new Blocks(best, settings, pool);
    lowerBound = Math.max(lowerBound, blocks.prove());
    const { reason } = blocks;
    if (reason !== "memory" || !(best.length() < (1 - epsilon) * before))
      return { lowerBound, reason, blocks: blocks.agreed };
  }
}
