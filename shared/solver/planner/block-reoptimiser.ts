/** Keeps the outlines and the blocks of a plane path whose regions are not convex, to mend it after an edit. */

import { Work } from "../budget/work.ts";
import { type Findings, solutionOf } from "../methods/cells/plane/solve.ts";
import { trace } from "../methods/cells/plane/trace.ts";
import { mend } from "../methods/cells/surface/mend.ts";
import type { Outline } from "../methods/cells/surface/outline.ts";
import { visitedBy } from "../methods/cells/visited.ts";
import { type Chain, closes, type Settings, type Solution } from "../problem/chain.ts";
import { holdsOracle } from "../regions/oracle.ts";
import { isConic } from "../regions/shape.ts";

/** The ends become shapes anew each time, so those are known by their coordinates' array. */
function keysOf({ start, shapes, end }: Chain): object[] {
  return [...(start ? [start] : []), ...shapes, ...(end ? [end] : [])];
}

export class BlockReoptimiser {
  private findings: Findings;
  private readonly outlines = new WeakMap<object, Outline>();
  /** What the search from nothing took. */
  private readonly coldWork: number;

  constructor(findings: Findings, coldWork: number) {
    this.findings = findings;
    this.coldWork = coldWork;
    const { outlines } = findings.tour.incumbent.subproblem;
    for (const [place, key] of keysOf(findings.chain).entries()) this.outlines.set(key, outlines[place]);
  }

  private mend(chain: Chain, settings: Settings): Solution | undefined {
    const { origin } = this.findings;
    const visited = visitedBy(chain);
    const outlines: Outline[] = [];
    for (const key of keysOf(chain)) {
      const known = this.outlines.get(key);
      const outline = known ?? trace(visited[outlines.length], origin, settings.work);
      if (typeof outline === "string") return undefined;
      if (!known) this.outlines.set(key, outline);
      outlines.push(outline);
    }
    const tour = mend(this.findings.tour, outlines, settings);
    if (!tour || tour.reason) return undefined;
    const solution = solutionOf(chain, origin, tour);
    if (!closes(solution.length, solution.lowerBound, settings.epsilon)) return undefined;
    this.findings = { chain, origin, tour };
    return solution;
  }

  /** A proven tour of the edited chain, or nothing. It leaves enough work for a search from nothing. */
  close(chain: Chain, { epsilon, work }: Settings): Solution | undefined {
    const allowed = new Work(Math.min(this.coldWork, work.left - 2 * this.coldWork));
    // A chain that has become convex owes its caller a certificate.
    const applies =
      allowed.limit > 0 && !chain.loop && !chain.shapes.every(isConic) && !chain.shapes.some(holdsOracle);
    const solution = applies ? this.mend(chain, { epsilon, work: allowed }) : undefined;
    work.spend(allowed.used);
    return solution;
  }
}
