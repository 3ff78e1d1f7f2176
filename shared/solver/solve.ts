import type { Method, Problem, Tour } from "../schema/types.ts";
import { solveOnEarth } from "./methods/cells/earth/solve.ts";
import { cells } from "./methods/cells/method.ts";
import { conic } from "./methods/conic/method.ts";
import { oracles, PAPER_METHODS } from "./methods/paper/methods.ts";
import { tourBy } from "./methods/run.ts";
import type { Chain, Runner } from "./problem/chain.ts";
import { readOptions } from "./problem/options.ts";
import { readChain } from "./problem/read.ts";
import { holdsOracle } from "./regions/oracle.ts";
import { isConic } from "./regions/shape.ts";

export function chooseRunner({ shapes }: Chain, method: Method): Runner {
  if (method === "conic") return conic;
  if (method === "cells") return cells;
  if (method !== "auto") return PAPER_METHODS[method];
  if (shapes.every(isConic)) return conic;
  return shapes.some(holdsOracle) ? oracles : cells;
}

/**
 * The shortest path that visits the regions in order, with a proven lower bound.
 * It changes nothing it is given, and the same problem always gives the same tour.
 *
 * @throws TouringError for bad input, with the path of the fault.
 */
export function solve(problem: Problem): Tour {
  const options = readOptions(problem);
  if (options.space !== "euclidean") return solveOnEarth(problem, options);
  const chain = readChain(problem, options.closed);
  return tourBy(chooseRunner(chain, options.method), chain, options);
}
