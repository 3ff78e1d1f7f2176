/** From a chosen method to a finished tour. It imports no method, so a bundle holds only those it names. */
import { errorAt } from "../../error.ts";
import type { Method, Tour } from "../../schema/types.ts";
import { defaultEpsilon } from "../../schema/vocabulary.ts";
import { Work } from "../budget/work.ts";
import { largestMagnitude, ULP } from "../math/vector.ts";
import {
  type Chain,
  type Proof,
  pathLength,
  type Runner,
  type Settings,
  type Solution,
} from "../problem/chain.ts";
import type { Options } from "../problem/options.ts";
import { toPoints, toTour } from "../proof/status.ts";

/** For the entries that carry only some methods. */
export function requireEuclidean(
  entry: string,
  { space, method }: Options,
  carried: readonly Method[],
): void {
  if (space !== "euclidean") {
    throw errorAt("method_not_applicable", "space", `${entry} needs euclidean space; call solve`);
  }
  if (!carried.includes(method)) {
    throw errorAt("method_not_applicable", "method", `${entry} does not carry method ${method}; call solve`);
  }
}

export function settingsFor(runner: Runner, options: Options): Settings {
  return {
    epsilon: options.epsilon ?? defaultEpsilon(options.space, options.method),
    work: new Work(options.maxWork ?? runner.defaultWork),
  };
}

/** The tour of a chain with no shapes. */
function straightLine(chain: Chain): Proof {
  const { start, end, dimension } = chain;
  const points = new Float64Array(0);
  const length = pathLength(chain, points);
  const directions = new Float64Array(start && end ? dimension : 0);
  if (start && end && length > 0) {
    for (let k = 0; k < dimension; k++) directions[k] = (end[k] - start[k]) / length;
  }
  return { points, length, lowerBound: length * (1 - (dimension + 2) * ULP), directions };
}

export function run(runner: Runner, chain: Chain, settings: Settings): Solution {
  return chain.shapes.length === 0 ? straightLine(chain) : runner.run(chain, settings);
}

/** The square of a length this small is lost, so the tour would pass for one of length 0. */
function refuseUnderflow({ start = [], end = [] }: Chain, { length, points }: Solution): void {
  if (length > 1e-100) return;
  const size = Math.max(largestMagnitude(points), largestMagnitude(start), largestMagnitude(end));
  if (size > 0 && size < 1e-100) {
    throw errorAt("out_of_range", "", "every coordinate is below 1e-100; use a smaller unit");
  }
}

export function report(
  chain: Chain,
  solution: Solution,
  runner: Runner,
  settings: Settings,
  options: Options,
): Tour {
  refuseUnderflow(chain, solution);
  const tour = toTour(solution, chain.dimension, runner.name, settings);
  if (options.certificate && solution.directions) {
    tour.certificate = { directions: toPoints(solution.directions, chain.dimension) };
  }
  return tour;
}

export function tourBy(runner: Runner, chain: Chain, options: Options): Tour {
  const settings = settingsFor(runner, options);
  return report(chain, run(runner, chain, settings), runner, settings, options);
}
