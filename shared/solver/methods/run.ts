/** From a chosen method to a finished tour. It imports no method, so a bundle holds only those it names. */
import { errorAt } from "../../error.ts";
import type { Tour } from "../../schema/types.ts";
import { openBudget } from "../budget/meter.ts";
import { largestMagnitude } from "../math/vector.ts";
import {
  type Chain,
  directBound,
  greedyTour,
  type Proof,
  pathLength,
  type Runner,
  type Settings,
  type Solution,
} from "../problem/chain.ts";
import type { Options } from "../problem/options.ts";
import { toPoints, toTour } from "../proof/status.ts";

export function settingsFor(runner: Runner, { epsilon, maxWork }: Options): Settings {
  return { epsilon, work: openBudget(maxWork ?? runner.defaultWork) };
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
  return { points, length, lowerBound: directBound(chain), directions };
}

export function run(runner: Runner, chain: Chain, settings: Settings): Solution {
  return chain.shapes.length === 0 ? straightLine(chain) : runner.run(chain, settings);
}

/** The square of a length this small is lost, so the tour would pass for one of length 0. */
function refuseUnderflow({ start = [], end = [] }: Chain, { length, points }: Tour): void {
  if (length > 1e-100) return;
  const size = Math.max(largestMagnitude(points.flat()), largestMagnitude(start), largestMagnitude(end));
  if (size > 0 && size < 1e-100) {
    throw errorAt("out_of_range", "", "every coordinate is below 1e-100; use a smaller unit");
  }
}

export function report(
  chain: Chain,
  found: Solution,
  runner: Runner,
  settings: Settings,
  options: Options,
): Tour {
  const { dimension } = chain;
  const tour = toTour(found, dimension, runner.name, settings, directBound(chain), () => greedyTour(chain));
  refuseUnderflow(chain, tour);
  if (options.certificate && found.directions && tour.length === found.length) {
    tour.certificate = { directions: toPoints(found.directions, dimension) };
  }
  return tour;
}

export function tourBy(runner: Runner, chain: Chain, options: Options): Tour {
  const settings = settingsFor(runner, options);
  return report(chain, run(runner, chain, settings), runner, settings, options);
}
