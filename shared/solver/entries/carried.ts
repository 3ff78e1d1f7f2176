/** How the entries that carry only some methods refuse the rest. */
import { errorAt } from "../../error.ts";
import type { Problem } from "../../schema/types.ts";
import { hasObstacles, type Options, readOptions } from "../problem/options.ts";

export function refuse(entry: string, path: string, what: string, cure = ""): never {
  throw errorAt("method_not_applicable", path, `${entry} does not carry ${what}; ${cure}call solve`);
}

/** The options of a problem in a given order with nothing in the way. */
export function readCarried(entry: string, problem: Problem): Options {
  const options = readOptions(problem);
  if (options.order === "free") refuse(entry, "order", "a free order");
  if (problem.fence !== undefined) refuse(entry, "fence", "a fence");
  if (hasObstacles(problem)) refuse(entry, "obstacles", "obstacles");
  return options;
}
