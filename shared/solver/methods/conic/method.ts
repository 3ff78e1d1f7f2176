import { errorAt } from "../../../error.ts";
import { bestOf, type Chain, closes, type Proof, type Runner, type Settings } from "../../problem/chain.ts";
import { type ConvexShape, isConic } from "../../regions/shape.ts";
import type { BallChain } from "./balls/active-list.ts";
import { tourBalls } from "./balls/tour-balls.ts";
import { tourDisks } from "./balls/tour-disks.ts";
import { solveGeneral } from "./general/general.ts";
import { tourLowDimensions } from "./low-dimensions/tour.ts";
import { tourPolygons } from "./polygons/tour.ts";
import { Reoptimiser } from "./reoptimiser.ts";

function isOfBalls(chain: Chain<ConvexShape>): chain is BallChain {
  return chain.shapes.every((shape) => shape.shell !== undefined);
}

/** A quick method. It may give nothing, or a feasible tour whose bound does not close. */
type Attempt = (chain: Chain<ConvexShape>, settings: Settings) => Proof | undefined;

const tourByShape: Attempt = (chain, settings) => {
  if (!isOfBalls(chain)) return tourPolygons(chain, settings);
  return chain.dimension === 2 ? tourDisks(chain, settings) : tourBalls(chain, settings);
};

const ATTEMPTS: readonly Attempt[] = [tourByShape, tourLowDimensions];

function isFinal({ length, lowerBound, reason }: Proof, epsilon: number): boolean {
  return closes(length, lowerBound, epsilon) || reason === "budget";
}

/** For the stretches where a quick method has gone wrong. */
function solveSteadily(chain: Chain<ConvexShape>, settings: Settings): Proof {
  const proof = tourLowDimensions(chain, settings);
  return proof && isFinal(proof, settings.epsilon) ? proof : solveGeneral(chain, settings);
}

/**
 * A feasible tour of one or more convex shapes, with its bound and its directions, whatever the budget.
 * The quick methods go first. A tour whose bound does not close is reoptimised. The general one is last.
 */
export function solveConvex(chain: Chain<ConvexShape>, settings: Settings): Proof {
  let best: Proof | undefined;
  for (const attempt of ATTEMPTS) {
    const proof = attempt(chain, settings);
    if (!proof || !Number.isFinite(proof.length)) continue;
    if (isFinal(proof, settings.epsilon)) return bestOf(proof, best);
    const reoptimiser = new Reoptimiser(chain, proof.points, proof.directions);
    if (reoptimiser.close(solveSteadily, settings)) return reoptimiser.solution();
    best = bestOf(reoptimiser.solution(), best);
  }
  return bestOf(solveGeneral(chain, settings), best);
}

export const conic: Runner = {
  name: "conic",
  // Its iterations are bounded, so it ends in linear time without a budget.
  defaultWork: Number.MAX_SAFE_INTEGER,
  run(chain, settings) {
    const other = chain.shapes.findIndex((shape) => !isConic(shape));
    if (other >= 0) {
      const message =
        "method conic takes only convex regions that are not oracles; use solve with method auto";
      throw errorAt("method_not_applicable", `regions[${other}]`, message);
    }
    return solveConvex(chain as Chain<ConvexShape>, settings);
  },
};
