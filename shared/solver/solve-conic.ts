import type { Problem, Tour } from "../schema/types.ts";
import { conic } from "./convex/method.ts";
import { readChain, readOptions } from "./problem.ts";
import { requireEuclidean, tourBy } from "./run.ts";

/**
 * What `solve` gives for convex regions in Euclidean space. An app that imports only this carries no other
 * method, and grows by less than half as much.
 *
 * @throws TouringError for bad input, and for a problem that needs another method.
 */
export function solveConic(problem: Problem): Tour {
  const options = readOptions(problem);
  requireEuclidean("solveConic", options, ["auto", "conic"]);
  return tourBy(conic, readChain(problem, options.closed), options);
}
