import { errorAt } from "../../error.ts";
import type { Problem, Tour } from "../../schema/types.ts";
import { solveOnEarth } from "../methods/cells/earth/solve.ts";
import { readOptions } from "../problem/options.ts";

/**
 * What `solve` gives on the earth. An app that imports only this carries no search for Euclidean regions that
 * are not convex, and none of the paper's methods.
 *
 * @throws TouringError for bad input, and for a problem in Euclidean space.
 */
export function solveEarth(problem: Problem): Tour {
  const options = readOptions(problem);
  if (options.space === "euclidean") {
    throw errorAt(
      "method_not_applicable",
      "space",
      "solveEarth needs space wgs84 or fai-sphere; give one, or call solve",
    );
  }
  return solveOnEarth(problem, options);
}
