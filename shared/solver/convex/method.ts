import { errorAt } from "../../error.ts";
import { tourBalls } from "../balls/tour-balls.ts";
import { type Chain, pathLength, type Runner, type Settings, type Solution } from "../chain.ts";
import { tourDisks } from "../disks/tour-disks.ts";
import { ULP } from "../math/vector.ts";
import { Ball } from "../regions/ball.ts";
import { type ConvexShape, isConic } from "../regions/shape.ts";
import { solveGeneral } from "./general.ts";

/** The tour of a chain with no shapes. */
export function straightLine(chain: Chain): Solution {
  const { start, end, dimension } = chain;
  const points = new Float64Array(0);
  const length = pathLength(chain, points);
  const directions = new Float64Array(start && end ? dimension : 0);
  if (start && end && length > 0) {
    for (let k = 0; k < dimension; k++) directions[k] = (end[k] - start[k]) / length;
  }
  return { points, length, lowerBound: length * (1 - (dimension + 2) * ULP), directions };
}

function isOfBalls(chain: Chain): chain is Chain<Ball> {
  return chain.shapes.every((shape) => shape instanceof Ball);
}

/** Each fast path ends in the same bound, and gives nothing if that does not close. */
function tryFastPaths(chain: Chain<ConvexShape>, settings: Settings): Solution | undefined {
  const { dimension } = chain;
  if (dimension > 3 || !isOfBalls(chain)) return undefined;
  return (dimension === 2 ? tourDisks(chain, settings) : undefined) ?? tourBalls(chain, settings);
}

/** A feasible tour of one or more convex shapes, with its bound and its directions, whatever the budget. */
export function solveConvex(chain: Chain<ConvexShape>, settings: Settings): Solution {
  return tryFastPaths(chain, settings) ?? solveGeneral(chain, settings);
}

export const conic: Runner = {
  name: "conic",
  defaultEpsilon: 1e-6,
  // Its iterations are bounded, so it ends in linear time without a budget.
  defaultWork: Number.MAX_SAFE_INTEGER,
  run(chain, settings) {
    const other = chain.shapes.findIndex((shape) => !isConic(shape));
    if (other >= 0) {
      const message = "method conic takes only convex regions that are not oracles; use method auto";
      throw errorAt("method_not_applicable", `regions[${other}]`, message);
    }
    return solveConvex(chain as Chain<ConvexShape>, settings);
  },
};
