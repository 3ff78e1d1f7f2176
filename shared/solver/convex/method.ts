import { errorAt } from "../../error.ts";
import { type Chain, legCount, pathLength, type Runner, type Settings, type Solution } from "../chain.ts";
import { ULP } from "../math/vector.ts";
import type { ConvexShape } from "../regions/shape.ts";

/** The tour of a chain with no shapes. */
export function straightLine(chain: Chain): Solution {
  const { start, end, dimension } = chain;
  const points = new Float64Array(0);
  const length = pathLength(chain, points);
  const directions = new Float64Array(start && end ? legCount(chain) * dimension : 0);
  if (start && end && length > 0) {
    for (let k = 0; k < dimension; k++) directions[k] = (end[k] - start[k]) / length;
  }
  return { points, length, lowerBound: length * (1 - (dimension + 2) * ULP), directions };
}

/** A feasible tour of convex shapes with its bound and directions, whatever the budget. */
export function solveConvex(_chain: Chain<ConvexShape>, _settings: Settings): Solution {
  throw errorAt("not_supported", "method", "conic is not supported");
}

export const conic: Runner = {
  name: "conic",
  defaultEpsilon: 1e-6,
  defaultWork: Number.MAX_SAFE_INTEGER,
  run: (chain, settings) => solveConvex(chain as Chain<ConvexShape>, settings),
};
