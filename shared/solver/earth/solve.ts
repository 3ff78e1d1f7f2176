import { errorAt } from "../../error.ts";
import type { Problem, Tour } from "../../schema/types.ts";
import type { Options } from "../problem.ts";

export function solveOnEarth(_problem: Problem, options: Options): Tour {
  throw errorAt("not_supported", "space", `${options.space} is not supported`);
}
