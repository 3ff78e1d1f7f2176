import type { BatchResult } from "../shared/schema/service-types.ts";
import type { Problem } from "../shared/schema/types.ts";
import { bindRoutes, type RouteMethods } from "./generated.ts";
import { type SolveManyOptions, solveMany } from "./solve-many.ts";
import { type ClientOptions, createTransport } from "./transport.ts";

export interface Client extends RouteMethods {
  /**
   * Solves any number of problems over concurrent batch requests, and returns their results in order.
   * A bad problem gets an `error` of its own. If a request fails for good, the call throws.
   */
  solveMany(problems: Iterable<Problem>, options?: SolveManyOptions): Promise<BatchResult[]>;
}

/** A client of the service. Every failure of its methods is a `TouringError`. */
export function createClient(options: ClientOptions): Client {
  const methods = bindRoutes(createTransport(options));
  return { ...methods, solveMany: (problems, manyOptions) => solveMany(methods, problems, manyOptions) };
}
