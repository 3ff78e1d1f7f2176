import type { Problem, Tour } from "../../schema/types.ts";
import { conic } from "../methods/conic/method.ts";
import { requireEuclidean, tourBy } from "../methods/run.ts";
import { readOptions } from "../problem/options.ts";
import { readChain } from "../problem/read.ts";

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
