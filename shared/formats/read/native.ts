/** Our own JSON. Its fields are checked here and its geometry by `solve`. */

import { readEach, readObject } from "../../input.ts";
import type { JsonProblem, JsonRegion } from "../../schema/types.ts";
import { isObject } from "../../schema/untrusted.ts";
import { readOptions, readRegionType } from "../../solver/geometry.ts";
import type { Context, Task } from "./context.ts";

export function checkRegion(region: unknown): JsonRegion {
  readRegionType(readObject(region, ""));
  return region as JsonRegion;
}

/** A problem, or an object that holds one as `problem`, such as the service's answer for a file. */
export function readNative(json: unknown, context: Context): Task {
  const root = readObject(json, "");
  const wrapped = root.regions === undefined && isObject(root.problem);
  if (wrapped) context.warn('Only the "problem" field of the file is read.');
  const problem = wrapped ? readObject(root.problem, "problem") : root;
  readOptions(problem);
  readEach(problem.regions, "regions", 0, checkRegion);
  if (problem.obstacles !== undefined) readEach(problem.obstacles, "obstacles", 0, checkRegion);
  return { problem: problem as unknown as JsonProblem };
}
