import { expected } from "../input.ts";
import type { Input, Problem, SolveOptions, TourResult } from "../schema/types.ts";
import { isObject } from "../schema/untrusted.ts";
import { metered } from "./budget/meter.ts";
import { solveGivenOrder } from "./methods/given-order.ts";
import { solveAmongObstacles } from "./obstacles/solve.ts";
import { solveFreeOrder } from "./order/solve.ts";
import { hasObstacles, readOptions } from "./problem/options.ts";
import { asRequested } from "./proof/path.ts";
import { metricOf } from "./spaces/metric.ts";

/** As a callback, `solve` is handed an index or a key after the problem. */
function readListener(second: unknown): SolveOptions["onProgress"] {
  const onProgress = isObject(second) ? second.onProgress : undefined;
  if (onProgress !== undefined && typeof onProgress !== "function")
    throw expected("onProgress", "a function", onProgress);
  return onProgress as SolveOptions["onProgress"];
}

/**
 * The shortest path that visits the regions, with a proven lower bound.
 * It changes nothing it is given, and the same problem always gives the same tour.
 *
 * @throws TouringError for bad input, with the path of the fault.
 */
export function solve(problem: Input<Problem>, options: SolveOptions | undefined): TourResult;
export function solve(problem: Input<Problem>): TourResult;
export function solve(input: Input<Problem>, second?: unknown): TourResult {
  const problem = input as Problem;
  const options = readOptions(problem);
  const onProgress = readListener(second);
  const tour = metered(options.maxWork, () => {
    if (hasObstacles(problem)) return solveAmongObstacles(problem, options, onProgress);
    return options.order === "free"
      ? solveFreeOrder(problem, options, onProgress)
      : solveGivenOrder(problem, options);
  });
  return asRequested(tour, problem, metricOf(options.space));
}
