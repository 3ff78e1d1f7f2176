import type { Input, Problem, TourResult } from "../../schema/types.ts";
import { metered } from "../budget/meter.ts";
import { conic } from "../methods/conic/method.ts";
import { tourBy } from "../methods/run.ts";
import { asRequested } from "../proof/path.ts";
import { euclidean } from "../spaces/metric.ts";
import { readCarried, requireEuclidean } from "./carried.ts";
import { readChainWithoutOracles } from "./without-oracles.ts";

/**
 * What `solve` gives for convex regions in Euclidean space. An app that imports only this carries no other
 * method, and grows by less than half as much.
 *
 * @throws TouringError for bad input, and for a problem that needs another method.
 */
export function solveConic(input: Input<Problem>): TourResult {
  const problem = input as Problem;
  const options = readCarried("solveConic", problem);
  requireEuclidean("solveConic", options, ["auto", "conic"]);
  const tour = metered(options.maxWork, () =>
    tourBy(conic, readChainWithoutOracles(problem, options.closed), options),
  );
  return asRequested(tour, problem, euclidean);
}
