/** The search on a surface, from outlines to a proven tour. docs/internals/cells.md has the proof. */
import type { StopReason } from "../../../../schema/types.ts";
import { closes, type Settings } from "../../../problem/chain.ts";
import { bytesAllowed } from "../search.ts";
import { Candidate } from "./candidate.ts";
import type { Geometry } from "./geometry.ts";
import type { Outline } from "./outline.ts";
import { FINE, polish, ROUGH } from "./polish.ts";
import { GraphPool } from "./pool.ts";
import { Prices } from "./prices.ts";
import { SKETCH_SWEEPS, sketch } from "./sketch.ts";
import { passCost, wholeProblem } from "./subproblem.ts";
import { prove, type SearchResult } from "./thinning.ts";

/** A tour of no more regions is cheap to polish and to price whole. */
export const FEW = 32;

export interface SurfaceTour extends SearchResult {
  readonly incumbent: Candidate;
  /** The memory that the outlines leave for a search. */
  readonly room: number;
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
  if (outlines.length <= FEW) {
    const { bound } = new Prices(incumbent);
    if (closes(incumbent.length(), bound, 0.9 * settings.epsilon))
      return { incumbent, lowerBound: bound, blocks: [], room };
  }
  const { lowerBound, reason, blocks } = prove(incumbent, settings, new GraphPool(room));
  polish(incumbent, FINE, work);
  return { incumbent, lowerBound, reason, blocks, room };
}
