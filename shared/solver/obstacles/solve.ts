import { errorAt } from "../../error.ts";
import type { Problem, SolveOptions, Tour } from "../../schema/types.ts";
import type { Options } from "../problem/options.ts";

export function solveAmongObstacles(
  _problem: Problem,
  _options: Options,
  _onProgress?: SolveOptions["onProgress"],
): Tour {
  throw errorAt("not_supported", "obstacles", "obstacles are not supported");
}
