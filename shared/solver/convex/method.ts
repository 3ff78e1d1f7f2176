import { errorAt } from "../../error.ts";
import { tourBalls } from "../balls/tour-balls.ts";
import { type Chain, closes, type Proof, pathLength, type Runner, type Settings } from "../chain.ts";
import { tourDisks } from "../disks/tour-disks.ts";
import { ULP } from "../math/vector.ts";
import { tourPolygons } from "../polygons/tour.ts";
import { Ball } from "../regions/ball.ts";
import { type ConvexShape, isConic } from "../regions/shape.ts";
import { solveGeneral } from "./general.ts";
import { Mender } from "./mender.ts";

/** The tour of a chain with no shapes. */
export function straightLine(chain: Chain): Proof {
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

/** By an interior-point method: the unrolled one if it serves, and else the general one. */
function solveSteadily(chain: Chain<ConvexShape>, settings: Settings): Proof {
  const isOpenInSpace = chain.dimension <= 3 && !chain.loop;
  return (isOpenInSpace && isOfBalls(chain) && tourBalls(chain, settings)) || solveGeneral(chain, settings);
}

/**
 * A feasible tour of one or more convex shapes, with its bound and its directions, whatever the budget.
 * In the plane a fast path goes first. If its bound does not close, it is mended or set aside.
 */
export function solveConvex(chain: Chain<ConvexShape>, settings: Settings): Proof {
  if (chain.dimension !== 2) return solveSteadily(chain, settings);
  const first = isOfBalls(chain)
    ? tourDisks(chain, settings)
    : (tourPolygons(chain, settings) as Proof | undefined);
  if (!first) return solveSteadily(chain, settings);
  if (closes(first.length, first.lowerBound, settings.epsilon) || first.reason === "budget") return first;
  const mender = new Mender(chain, first.points, first.directions);
  if (mender.close(solveSteadily, settings)) return mender.solution();
  return bestOf(solveSteadily(chain, settings), mender.solution());
}

/** The shorter tour with the higher bound. */
function bestOf(last: Proof, other: Proof): Proof {
  const { points, length } = other.length < last.length ? other : last;
  const { lowerBound, directions } = other.lowerBound > last.lowerBound ? other : last;
  return { points, length, lowerBound, directions, reason: last.reason };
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
