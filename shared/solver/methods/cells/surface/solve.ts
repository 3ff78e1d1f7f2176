/** The search on a surface, from outlines to a proven tour. docs/internals/cells.md has the proof. */
import type { StopReason } from "../../../../schema/types.ts";
import { closes, type Settings } from "../../../problem/chain.ts";
import { bytesAllowed } from "../search.ts";
import { type Block, Blocks } from "./blocks.ts";
import { Candidate } from "./candidate.ts";
import type { Geometry } from "./geometry.ts";
import type { Outline } from "./outline.ts";
import { FINE, polish, ROUGH } from "./polish.ts";
import { GraphPool } from "./pool.ts";
import { Prices } from "./prices.ts";
import { SKETCH_SWEEPS, sketch } from "./sketch.ts";
import { passCost, wholeProblem } from "./subproblem.ts";
import { type Bound, bendsOf, thin, withBound } from "./thinning.ts";

/** A tour of no more regions is cheap to polish and to price whole. */
export const FEW = 32;

/** A chain is thinned before it is cut from so many regions on, if this share of neighbours overlap. */
const FEWEST = 24;
const OVERLAPPING = 0.75;
/** Its first tour bends far more often than the best. These shares of its regions are kept at first, and at most. */
const KEPT_AT_FIRST = 1 / 8;
const KEPT = 0.5;

export interface SurfaceTour extends Bound {
  readonly incumbent: Candidate;
  /** Those of the whole subproblem, if they gave the bound. */
  readonly blocks?: Block[];
  /** The memory that the outlines leave for a search. */
  readonly room: number;
}

function overlap({ bounds: a }: Outline, { bounds: b }: Outline): boolean {
  return a[0] <= b[3] && b[0] <= a[3] && a[1] <= b[4] && b[1] <= a[4] && a[2] <= b[5] && b[2] <= a[5];
}

/** The regions to begin with. None if the chain is better cut as it is. */
function firstActive(prices: Prices): number[] {
  const { outlines } = prices.candidate.subproblem;
  const count = outlines.length;
  const overlaps = outlines.filter((outline, k) => k > 0 && overlap(outline, outlines[k - 1])).length;
  if (count < FEWEST || overlaps < OVERLAPPING * count) return [];
  const bends = bendsOf(prices);
  const stride = Math.ceil(bends.length / (KEPT_AT_FIRST * count));
  return bends.filter((_, k) => k % stride === 0 || k === bends.length - 1);
}

/** Improves a polished tour until it is proven or the search stops. */
function prove(incumbent: Candidate, settings: Settings, room: number): SurfaceTour {
  const { epsilon, work } = settings;
  const prices = new Prices(incumbent);
  const count = incumbent.piece.length;
  if (count <= FEW && closes(incumbent.length(), prices.bound, 0.9 * epsilon))
    return { incumbent, lowerBound: prices.bound, blocks: [], room };
  const pool = new GraphPool(room);
  let blocks: Block[] | undefined;
  const byBlocks = (own: Prices): Bound => {
    const { candidate } = own;
    const before = candidate.length();
    const search = new Blocks(candidate, settings, pool);
    const lowerBound = search.prove(own);
    if (candidate === incumbent) blocks = search.agreed;
    // A search that runs out of memory may still have found a better tour, which rules out more cells.
    if (search.reason !== "memory" || !(candidate.length() < (1 - epsilon) * before))
      return { lowerBound, reason: search.reason };
    return withBound(byBlocks(new Prices(candidate)), lowerBound);
  };
  const { lowerBound, reason } = thin(prices, firstActive(prices), KEPT * count, settings, byBlocks);
  polish(incumbent, FINE, work);
  return { incumbent, lowerBound, reason, blocks, room };
}

/** A reason instead, if the regions are too many or too large to begin on. */
export function tourOnSurface<T>(
  geometry: Geometry,
  regions: readonly T[],
  outlineOf: (region: T) => Outline | StopReason,
  isLoop: boolean,
  settings: Settings,
): SurfaceTour | StopReason {
  const { work } = settings;
  const outlines: Outline[] = [];
  let room = bytesAllowed(work);
  const reserve = room / 8;
  for (const region of regions) {
    const outline = outlineOf(region);
    if (typeof outline === "string") return outline;
    room -= outline.bytes;
    if (room < reserve) return "memory";
    outlines.push(outline);
  }
  const subproblem = wholeProblem(geometry, outlines, isLoop);
  if (outlines.length === 0) return { incumbent: new Candidate(subproblem), lowerBound: 0, room };
  if (!work.spend(3 * SKETCH_SWEEPS * passCost(subproblem))) return "budget";
  const incumbent = sketch(subproblem);
  polish(incumbent, ROUGH, work);
  return prove(incumbent, settings, room);
}
