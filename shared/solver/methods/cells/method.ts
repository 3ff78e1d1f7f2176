/** Method `cells`: proven tours of regions that are not convex. docs/internals/cells.md tells how. */
import {
  type Chain,
  closes,
  directBound,
  pathLength,
  type Runner,
  type Settings,
  type Solution,
} from "../../problem/chain.ts";
import { enclosure } from "../../regions/extent.ts";
import { type ConvexShape, isConic } from "../../regions/shape.ts";
import { standStill } from "../conic/common-point.ts";
import { solveConvex } from "../conic/method.ts";

import { fold } from "./fold.ts";
import { solveInPlane } from "./plane/solve.ts";
import { pointsOf } from "./space/landing.ts";
import { solveInSpace } from "./space/solve.ts";

/** The bound of convex shapes round the regions, and the tour of the points nearest to theirs. */
function solveLoosely(chain: Chain, settings: Settings): Solution {
  const { dimension, shapes } = chain;
  const { points, lowerBound, reason } = solveConvex({ ...chain, shapes: shapes.map(enclosure) }, settings);
  pointsOf(points, dimension).forEach((point, i) => {
    if (!shapes[i].conic) shapes[i].closest(point, point);
  });
  return { points, length: pathLength(chain, points), lowerBound, reason };
}

function solveByCells(chain: Chain, settings: Settings): Solution {
  if (chain.shapes.every(isConic)) return solveConvex(chain as Chain<ConvexShape>, settings);
  const folded = fold(chain);
  if (folded) return folded.unfold(solveByCells(folded.chain, settings));
  if (chain.dimension !== 2) return solveInSpace(chain, settings);
  const solution = solveInPlane(chain, settings);
  return typeof solution === "string" ? { ...solveLoosely(chain, settings), reason: solution } : solution;
}

/** It takes no oracles. */
export const cells: Runner = {
  name: "cells",
  defaultWork: 4e8,
  run(chain, settings) {
    const solution = solveByCells(chain, settings);
    if (closes(solution.length, solution.lowerBound, settings.epsilon)) return solution;
    const direct = directBound(chain);
    if (direct > solution.lowerBound && !solution.directions) solution.lowerBound = direct;
    const still =
      solution.lowerBound > 0 || solution.reason ? undefined : standStill(chain, solution.points, 1e-11, 100);
    return still ? { points: still, length: 0, lowerBound: 0 } : solution;
  },
};
