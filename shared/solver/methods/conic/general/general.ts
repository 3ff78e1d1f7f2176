/** Runs the interior-point method until its tour is proven, and keeps the best tour and the best bound. */

import { bestOf, type Chain, closes, legCount, type Proof, type Settings } from "../../../problem/chain.ts";
import { prove } from "../../../proof/bound.ts";
import type { ConvexShape } from "../../../regions/shape.ts";
import { standStill } from "../common-point.ts";
import { InteriorPoint } from "./interior-point.ts";

const MAX_ITERATIONS = 200;

/** Near the end, so many checks in a row that hardly narrow the gap mean that rounding has taken over. */
const PATIENCE = 4;

export function solveGeneral(chain: Chain<ConvexShape>, { epsilon, work }: Settings): Proof {
  const { dimension, shapes } = chain;
  const method = new InteriorPoint(chain);
  const points = new Float64Array(shapes.length * dimension);
  const directions = new Float64Array(legCount(chain) * dimension);
  const current = (): Proof => {
    method.write(points, directions);
    return prove(chain, points.slice(), directions.slice());
  };
  let best = current();
  const initialLength = best.length;
  const checkCost = shapes.reduce((sum, shape) => sum + shape.cost + dimension, 0);

  const tryStandingStill = (shareOfSize: number, sweeps: number): void => {
    const still = best.length > 0 && best.lowerBound === 0 && standStill(chain, points, shareOfSize, sweeps);
    if (still) best = { ...best, points: still, length: 0 };
  };
  const check = (): void => {
    const latest = current();
    if (Number.isFinite(latest.length)) best = bestOf(best, latest);
    tryStandingStill(0, 1);
  };

  tryStandingStill(0, 0);
  let idleChecks = 0;
  for (let iteration = 0; !closes(best.length, best.lowerBound, epsilon); iteration++) {
    if (!work.spend(method.cost + checkCost)) {
      check();
      return { ...best, reason: "budget" };
    }
    if (iteration === MAX_ITERATIONS || idleChecks === PATIENCE || !method.step()) {
      check();
      tryStandingStill(1e-13, 100);
      break;
    }
    const length = method.length();
    if (method.gap > 8 * epsilon * length && length > 1e-2 * initialLength) continue;
    const before = best.length - best.lowerBound;
    check();
    const after = best.length - best.lowerBound;
    idleChecks = after > 0.9 * before && method.gap < 0.1 * after ? idleChecks + 1 : 0;
  }
  return best;
}
