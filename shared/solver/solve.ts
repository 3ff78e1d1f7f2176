import type { Input, Problem, SolveOptions, TourResult } from "../schema/types.ts";
import { metered } from "./budget/meter.ts";
import { solveGivenOrder } from "./methods/given-order.ts";
import { solveAmongObstacles } from "./obstacles/solve.ts";
import { solveFreeOrder } from "./order/solve.ts";
import { hasObstacles, readListener, readOptions } from "./problem/options.ts";
import { asRequested } from "./proof/path.ts";
import { metricOf } from "./spaces/metric.ts";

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
