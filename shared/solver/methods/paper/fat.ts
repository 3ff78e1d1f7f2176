/**
 * Disjoint convex fat bodies. With groups of constant size, each subchain gets a constant approximation D in
 * constant time. Between the subchain's pinned bodies a shortest tour is no longer than D + detour, so it stays in
 * a window of length l = D + 2·detour, and by packing the windows add up to O(optimum). An error in proportion
 * to l at each body then takes a number of points that depends on ε alone.
 */

import type { Work } from "../../budget/work.ts";
import type { Settings, Solution } from "../../problem/chain.ts";
import type { FixedChain } from "./bodies.ts";
import { Bracket, less } from "./bracket.ts";
import { requireMemory, requireWork } from "./budget.ts";
import { type LayerSource, tourSamples } from "./dynamic-program.ts";
import { cutIntoSubchains, joinSubchains } from "./groups.ts";
import { polygonalPass, tourPolygonal } from "./polygonal.ts";
import { sampleUniformly, type Window } from "./sampler.ts";
import { disjointStep, pseudoApproximation, tourUnions } from "./unions.ts";

const GROUP_SIZE = 4;

interface WindowTour {
  readonly bracket: Bracket;
  /** For each region, a window that holds its point of a shortest tour. */
  readonly windows: Window[];
  /** Each region's share of the slack. */
  readonly shares: number[];
}

/** Finds the windows, and tours points sampled in them to within epsilon. */
function tourWindows(chain: FixedChain, epsilon: number, work: Work): WindowTour {
  requireMemory(400 * chain.shapes.length);
  const bracket = new Bracket(chain, work);
  const subchains = cutIntoSubchains(chain, GROUP_SIZE);
  const tours = subchains.map((subchain) =>
    new Bracket(subchain.chain, work).search(pseudoApproximation(subchain.chain, true, work)),
  );
  bracket.offer(joinSubchains(chain, subchains, tours));

  const windows = subchains.flatMap(({ chain: { start, end, shapes }, detour }, p) => {
    const length = tours[p].length + 2 * detour;
    const window = { from: start, to: end, length: length + tours[p].rounding(length) };
    return new Array<Window>(shapes.length + 1).fill(window);
  });
  // That one was for the end.
  windows.pop();
  const total = windows.reduce((sum, { length }) => sum + length, 0);
  const shares = windows.map(({ length }) => length / total);

  bracket.tighten((_, slack) => {
    const layers: LayerSource = (i) =>
      sampleUniformly([chain.shapes[i]], windows[i], (shares[i] * slack) / 2, work);
    return less(slack, tourSamples(chain, layers, disjointStep(chain), work));
  }, epsilon);
  return { bracket, windows, shares };
}

export function tourFat(chain: FixedChain, { epsilon, work }: Settings): Solution {
  return tourWindows(chain, epsilon, work).bracket;
}

/** The same windows and shares, with a polygon of O(ε^-½) vertices in place of O(1/ε) points. */
export function tourFatPolygonal(chain: FixedChain, { epsilon, work }: Settings): Solution {
  const { bracket, windows, shares } = tourWindows(chain, 1, work);
  const pass = polygonalPass(chain, true, work, (i) => ({ window: windows[i], share: shares[i] }));
  return bracket.tighten(pass, epsilon);
}

/**
 * The grouping lemma. Pinning adds at most the detours, so the bounds of the subchains, less the detours, bound the
 * whole. Groups start at 1/ε bodies and grow until the detours fit in half of ε, which by packing is at O(1/ε).
 */
export function tourGrouped(chain: FixedChain, { epsilon, work }: Settings): Solution {
  const { bracket } = tourWindows(chain, 1, work);
  const allowed = (0.48 * epsilon * bracket.lowerBound) / (1 + epsilon / 2);
  const inner = chain.dimension === 2 ? tourPolygonal : tourUnions;
  for (let size = Math.ceil(1 / epsilon); ; size = Math.ceil(1.5 * size)) {
    const subchains = cutIntoSubchains(chain, size);
    const detours = subchains.reduce((sum, { detour }) => sum + detour, 0);
    if (detours > allowed) continue;
    const before = work.used;
    const tours = subchains.map((subchain, p) => {
      // The first subchain tells what the others will cost.
      if (p === 1)
        requireWork(work, ((work.used - before) * (chain.shapes.length - subchain.first)) / subchain.first);
      return inner(subchain.chain, { epsilon: epsilon / 2, work });
    });
    bracket.offer(joinSubchains(chain, subchains, tours));
    bracket.prove(tours.reduce((sum, { lowerBound }) => sum + lowerBound, -detours));
    bracket.reason ??= tours.find((tour) => tour.reason)?.reason;
    return bracket;
  }
}
