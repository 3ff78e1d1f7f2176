/**
 * Solves an open tour again after an edit. Its proof is a sum over blocks, and a block's bound rests only on its
 * own regions and its two gates. So the blocks that no edit touched are kept, and each gap is searched between
 * the gates on either side of it.
 */

import type { Work } from "../../../budget/work.ts";
import { closes, type Settings } from "../../../problem/chain.ts";
import { type Block, Blocks, excerpt, gatesOf, SHORTEST } from "./blocks.ts";
import { Candidate, STEPS_ASIDE } from "./candidate.ts";
import type { Outline } from "./outline.ts";
import { FINE, polish, ROUGH } from "./polish.ts";
import { GraphPool } from "./pool.ts";
import { Prices } from "./prices.ts";
import { sketch } from "./sketch.ts";
import { FEW, type SurfaceTour } from "./solve.ts";
import { FREE, type Gate, partOf, type Subproblem, wholeProblem } from "./subproblem.ts";

type Places = ReadonlyMap<Outline, number>;

/** The blocks whose regions still stand in a row, in their new places. */
function intactBlocks(
  { incumbent, blocks = [] }: SurfaceTour,
  outlines: readonly Outline[],
  places: Places,
): Block[] {
  const intact: Block[] = [];
  for (const { first: was, last: wasLast, candidate, bound, isSearched } of blocks) {
    const own = candidate.subproblem.outlines;
    const first = was === 0 ? 0 : (places.get(own[0]) ?? -1);
    const last = first + own.length - 1;
    // Only the tour's own ends are free.
    const keepsEnds =
      (first === 0) === (was === 0) &&
      (last === outlines.length - 1) === (wasLast === incumbent.piece.length - 1);
    const follows = first >= (intact.at(-1)?.last ?? 0);
    if (keepsEnds && follows && own.every((outline, k) => outline === outlines[first + k]))
      intact.push({ first, last, candidate, bound, isSearched });
  }
  return intact;
}

/**
 * A short tour is polished whole from its old stops, so that its points move smoothly with the edits. Prices
 * then bound it between the blocks that took a search.
 */
function repolish(
  earlier: SurfaceTour,
  whole: Subproblem,
  intact: readonly Block[],
  places: Places,
  work: Work,
): SurfaceTour {
  const incumbent = new Candidate(whole);
  const last = whole.outlines.length - 1;
  const old = earlier.incumbent;
  incumbent.piece.fill(STEPS_ASIDE);
  old.subproblem.outlines.forEach((outline, was) => {
    const place = places.get(outline);
    if (place !== undefined) incumbent.copyStop(place, old, was);
  });
  for (let region = 0; region <= last; region++)
    if (incumbent.piece[region] === STEPS_ASIDE) incumbent.stopNear(region, Math.max(0, region - 1));
  incumbent.ensureStop();
  polish(incumbent, FINE, work);

  const blocks = intact.filter((block) => block.isSearched);
  let [lowerBound, first, entry] = [0, 0, FREE];
  const priceUpTo = (end: number, exit: Gate): number =>
    first < end
      ? new Prices(end - first === last ? incumbent : excerpt(incumbent, first, end, entry, exit)).bound
      : 0;
  for (const block of blocks) {
    lowerBound += priceUpTo(block.first, gatesOf(block)[0]) + block.bound;
    [first, entry] = [block.last, gatesOf(block)[1]];
  }
  lowerBound += priceUpTo(last, FREE);
  return { incumbent, lowerBound, blocks, room: earlier.room };
}

/** The regions that did not change must have the outlines that they had. Undefined if no block is left. */
export function mend(
  earlier: SurfaceTour,
  outlines: readonly Outline[],
  settings: Settings,
): SurfaceTour | undefined {
  const { room } = earlier;
  const { epsilon, work } = settings;
  const places = new Map<Outline, number>();
  for (let place = 0; place < outlines.length; place++) places.set(outlines[place], place);
  const intact = intactBlocks(earlier, outlines, places);
  const { geometry } = earlier.incumbent.subproblem;
  geometry.work &&= work;
  const whole = wholeProblem(geometry, outlines, false);
  const isShort = outlines.length <= FEW;
  if (isShort && outlines.length > 0) {
    const tour = repolish(earlier, whole, intact, places, work);
    if (closes(tour.incumbent.length(), tour.lowerBound, 0.95 * epsilon)) return tour;
  }
  if (intact.length === 0) return undefined;
  const incumbent = new Candidate(whole);
  const search = new Blocks(incumbent, settings, new GraphPool(room));
  const blocks: Block[] = [];
  const searchUpTo = (last: number, exit: Gate): void => {
    const before = blocks.at(-1);
    const first = before?.last ?? 0;
    if (first === last) return;
    const gap = sketch(
      partOf(whole, outlines.slice(first, last + 1), [before ? gatesOf(before)[1] : FREE, exit]),
    );
    polish(gap, ROUGH, work);
    for (const block of search.cut(new Prices(gap), first, SHORTEST)) blocks.push(block);
  };
  for (const block of intact) {
    searchUpTo(block.first, gatesOf(block)[0]);
    blocks.push(block);
  }
  searchUpTo(outlines.length - 1, FREE);

  const lowerBound = search.prove(blocks);
  if (isShort || !closes(incumbent.length(), lowerBound, epsilon)) polish(incumbent, FINE, work);
  return { incumbent, lowerBound, reason: search.reason, blocks: search.agreed, room };
}
