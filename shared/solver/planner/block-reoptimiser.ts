/** Keeps the outlines and the blocks of an open tour on a surface, to mend it after an edit. */
import type { StopReason } from "../../schema/types.ts";
import { Work } from "../budget/work.ts";
import { mend } from "../methods/cells/surface/mend.ts";
import type { Outline } from "../methods/cells/surface/outline.ts";
import type { SurfaceTour } from "../methods/cells/surface/solve.ts";
import { closes, type Settings } from "../problem/chain.ts";

/** The edited problem. A region that has not changed is the same object as before. */
interface Edited<T> {
  readonly regions: readonly object[];
  outlineOf(place: number, work: Work): Outline | StopReason;
  conclude(tour: SurfaceTour): T;
}

export class BlockReoptimiser {
  private last: SurfaceTour;
  private readonly outlines = new WeakMap<object, Outline>();
  /** What the search from nothing took. */
  private readonly coldWork: number;

  constructor(tour: SurfaceTour, regions: readonly object[], coldWork: number) {
    this.last = tour;
    this.coldWork = coldWork;
    for (const [place, outline] of tour.incumbent.subproblem.outlines.entries())
      this.outlines.set(regions[place], outline);
  }

  private mend({ regions, outlineOf }: Edited<unknown>, settings: Settings): SurfaceTour | undefined {
    const outlines: Outline[] = [];
    for (const region of regions) {
      const known = this.outlines.get(region);
      const outline = known ?? outlineOf(outlines.length, settings.work);
      if (typeof outline === "string") return undefined;
      if (!known) this.outlines.set(region, outline);
      outlines.push(outline);
    }
    return mend(this.last, outlines, settings);
  }

  /** A proven tour, or nothing. It leaves enough work for a search from nothing. */
  close<T extends { length: number; lowerBound: number }>(
    edited: Edited<T>,
    { epsilon, work }: Settings,
  ): T | undefined {
    const allowed = new Work(Math.min(2 * this.coldWork, work.left - 2 * this.coldWork));
    const tour = allowed.limit > 0 ? this.mend(edited, { epsilon, work: allowed }) : undefined;
    work.spend(allowed.used);
    if (!tour || tour.reason) return undefined;
    const solution = edited.conclude(tour);
    if (!closes(solution.length, solution.lowerBound, epsilon)) return undefined;
    this.last = tour;
    return solution;
  }
}
