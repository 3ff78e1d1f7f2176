import type { Input, Problem, TourResult } from "../../schema/types.ts";
import { metered } from "../budget/meter.ts";
import { solveOnEarth } from "../methods/cells/earth/solve.ts";
import { asRequested } from "../proof/path.ts";
import { metricOf } from "../spaces/metric.ts";
import { readCarried, refuse } from "./carried.ts";

/**
 * What `solve` gives on the earth. An app that imports only this carries no search for Euclidean regions that
 * are not convex, and none of the paper's methods.
 *
 * @throws TouringError for bad input, and for a problem in Euclidean space.
 */
export function solveEarth(input: Input<Problem>): TourResult {
  const problem = input as Problem;
  const options = readCarried("solveEarth", problem);
  if (options.space === "euclidean")
    refuse("solveEarth", "space", "space euclidean", "give wgs84 or fai-sphere, or ");
  const tour = metered(options.maxWork, () => solveOnEarth(problem, options));
  return asRequested(tour, problem, metricOf(options.space));
}
