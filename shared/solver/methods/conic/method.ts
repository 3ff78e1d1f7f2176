import { errorAt } from "../../../error.ts";
import type { Chain, Proof, Runner, Settings } from "../../problem/chain.ts";
import { type ConvexShape, isConic } from "../../regions/shape.ts";
import type { BallChain } from "./balls/active-list.ts";
import { tourBalls } from "./balls/tour-balls.ts";
import { tourDisks } from "./balls/tour-disks.ts";
import { complete } from "./complete.ts";
import { tourPolygons } from "./polygons/tour.ts";

function isOfBalls(chain: Chain<ConvexShape>): chain is BallChain {
  return chain.shapes.every((shape) => shape.shell !== undefined);
}

/** The quick search for these shapes, if there is one. Its tour is feasible, but its bound may not close. */
function tourByShape(chain: Chain<ConvexShape>, settings: Settings): Proof | undefined {
  if (!isOfBalls(chain)) return tourPolygons(chain, settings);
  return chain.dimension === 2 ? tourDisks(chain, settings) : tourBalls(chain, settings);
}

/** A feasible tour of one or more convex shapes, with its bound and its directions, whatever the budget. */
export function solveConvex(chain: Chain<ConvexShape>, settings: Settings): Proof {
  return complete(tourByShape(chain, settings), chain, settings);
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
