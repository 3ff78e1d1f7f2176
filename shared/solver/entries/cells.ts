import type { Input, Problem, TourResult } from "../../schema/types.ts";
import { metered } from "../budget/meter.ts";
import { cells } from "../methods/cells/method.ts";
import { conic } from "../methods/conic/method.ts";
import { tourBy } from "../methods/run.ts";
import { asRequested } from "../proof/path.ts";
import { isConic } from "../regions/shape.ts";
import { euclidean } from "../spaces/metric.ts";
import { readCarried, requireEuclidean } from "./carried.ts";
import { readChainWithoutOracles } from "./without-oracles.ts";

/**
 * What `solve` gives in Euclidean space, without oracles and the paper's methods. An app that imports only
 * this carries neither those nor the earth.
 *
 * @throws TouringError for bad input, and for a problem that needs another method.
 */
export function solveCells(input: Input<Problem>): TourResult {
  const problem = input as Problem;
  const options = readCarried("solveCells", problem);
  requireEuclidean("solveCells", options, ["auto", "conic", "cells"]);
  const tour = metered(options.maxWork, () => {
    const chain = readChainWithoutOracles(problem, options.closed);
    const isConvex = options.method === "auto" ? chain.shapes.every(isConic) : options.method === "conic";
    return tourBy(isConvex ? conic : cells, chain, options);
  });
  return asRequested(tour, problem, euclidean);
}
