import type { Problem, Tour } from "../../schema/types.ts";
import { cells } from "../methods/cells/method.ts";
import { conic } from "../methods/conic/method.ts";
import { requireEuclidean, tourBy } from "../methods/run.ts";
import { readOptions } from "../problem/options.ts";
import { readChain } from "../problem/read.ts";
import { isConic } from "../regions/shape.ts";

/**
 * What `solve` gives in Euclidean space, without oracles and the paper's methods. An app that imports only
 * this carries neither those nor the earth.
 *
 * @throws TouringError for bad input, and for a problem that needs another method.
 */
export function solveCells(problem: Problem): Tour {
  const options = readOptions(problem);
  requireEuclidean("solveCells", options, ["auto", "conic", "cells"]);
  const chain = readChain(problem, options.closed);
  const isConvex = options.method === "auto" ? chain.shapes.every(isConic) : options.method === "conic";
  return tourBy(isConvex ? conic : cells, chain, options);
}
