import { bestOf, type Chain, closes, type Proof, type Settings } from "../../problem/chain.ts";
import type { ConvexShape } from "../../regions/shape.ts";
import { CAUTIOUS, tourInteriorPoint } from "./interior-point/tour.ts";
import { Reoptimiser } from "./reoptimiser.ts";

function isFinal({ length, lowerBound, reason }: Proof, epsilon: number): boolean {
  return closes(length, lowerBound, epsilon) || reason === "budget";
}

/** For the stretches where a tour has gone wrong. */
function solveStretch(chain: Chain<ConvexShape>, settings: Settings): Proof {
  const proof = tourInteriorPoint(chain, settings);
  return isFinal(proof, settings.epsilon) ? proof : tourInteriorPoint(chain, settings, CAUTIOUS);
}

/**
 * A feasible tour with its bound and its directions, whatever the budget, from what a quick search has found.
 * A tour whose bound does not close is reoptimised. Failing that, the interior-point method takes the whole chain.
 */
export function complete(found: Proof | undefined, chain: Chain<ConvexShape>, settings: Settings): Proof {
  let best: Proof | undefined;
  for (let attempt = found ? 0 : 1; attempt < 2; attempt++) {
    const proof = found && attempt === 0 ? found : tourInteriorPoint(chain, settings);
    if (!Number.isFinite(proof.length)) continue;
    if (isFinal(proof, settings.epsilon)) return bestOf(proof, best);
    const reoptimiser = new Reoptimiser(chain, proof.points, proof.directions);
    if (reoptimiser.close(solveStretch, settings)) return reoptimiser.solution();
    best = bestOf(reoptimiser.solution(), best);
  }
  // Too much damping or too stiff a tether stalls some chains, and too little upsets others.
  for (const schedule of [CAUTIOUS, { ...CAUTIOUS, damping: 3e-16, tether: 1e-11 }]) {
    const last = tourInteriorPoint(chain, settings, schedule);
    if (!best || Number.isFinite(last.length)) best = bestOf(last, best);
    if (isFinal(best, settings.epsilon)) break;
  }
  return best as Proof;
}
