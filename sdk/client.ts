import type { BatchResult } from "../shared/schema/service-types.ts";
import type { Input, Problem, TourResult } from "../shared/schema/types.ts";
import { bindRoutes, type RouteMethods } from "./generated.ts";
import { type SolveManyOptions, solveMany } from "./solve-many.ts";
import { type SolveParallelOptions, solveParallel } from "./solve-parallel.ts";
import { type ClientOptions, createTransport } from "./transport.ts";

export interface Client extends RouteMethods {
  /**
   * Solves any number of problems over concurrent batch requests, and returns their results in order.
   * A bad problem gets an `error` of its own. If a request fails for good, the call throws.
   */
  solveMany(problems: Iterable<Input<Problem>>, options?: SolveManyOptions): Promise<BatchResult[]>;
  /**
   * Searches for the order of one problem over concurrent requests, and returns the best tour with the best bound.
   * It throws only if no request gives a tour.
   */
  solveParallel(problem: Input<Problem>, options?: SolveParallelOptions): Promise<TourResult>;
}

/** A client of the service. Every failure of its methods is a `TouringError`. */
export function createClient(options: ClientOptions): Client {
  const methods = bindRoutes(createTransport(options));
  return {
    ...methods,
    solveMany: (problems, manyOptions) => solveMany(methods, problems, manyOptions),
    solveParallel: (problem, parallelOptions) => solveParallel(methods, problem, parallelOptions),
  };
}
