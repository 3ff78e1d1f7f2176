/** Chooses the method for regions in a given order, with nothing in the way. */
import { errorAt } from "../../error.ts";
import type { Method, Problem, Tour } from "../../schema/types.ts";
import type { Chain, Runner } from "../problem/chain.ts";
import type { Options } from "../problem/options.ts";
import { readChain } from "../problem/read.ts";
import { holdsOracle } from "../regions/oracle.ts";
import { isConic } from "../regions/shape.ts";
import { solveOnEarth } from "./cells/earth/solve.ts";
import { cells } from "./cells/method.ts";
import { conic } from "./conic/method.ts";
import { oracles, PAPER_METHODS } from "./paper/methods.ts";
import { tourBy } from "./run.ts";

export function chooseRunner({ shapes }: Chain, method: Method): Runner {
  if (method === "conic") return conic;
  if (method === "cells") {
    const oracle = shapes.findIndex(holdsOracle);
    if (oracle < 0) return cells;
    const message = "method cells takes no oracles; use solve with method auto or unions";
    throw errorAt("method_not_applicable", `regions[${oracle}]`, message);
  }
  if (method !== "auto") return PAPER_METHODS[method];
  if (shapes.every(isConic)) return conic;
  return shapes.some(holdsOracle) ? oracles : cells;
}

export function solveGivenOrder(problem: Problem, options: Options): Tour {
  if (options.space !== "euclidean") return solveOnEarth(problem, options);
  const chain = readChain(problem, options.closed);
  return tourBy(chooseRunner(chain, options.method), chain, options);
}
