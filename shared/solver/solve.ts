import { errorAt } from "../error.ts";
import type { Problem, Tour } from "../schema/types.ts";
import { cells } from "./cells/method.ts";
import type { Chain, Runner, Settings, Solution } from "./chain.ts";
import { conic, straightLine } from "./convex/method.ts";
import { solveOnEarth } from "./earth/solve.ts";
import { largestMagnitude } from "./math/vector.ts";
import { methodForOracles, PAPER_METHODS } from "./paper/methods.ts";
import { type Options, readChain, readOptions } from "./problem.ts";
import { isConic } from "./regions/shape.ts";
import { toPoints, toTour } from "./tour.ts";
import { Work } from "./work.ts";

export function chooseRunner(chain: Chain, { method, epsilon }: Options): Runner {
  if (method === "conic") return conic;
  if (method === "cells") return cells;
  if (method !== "auto") return PAPER_METHODS[method];
  return chain.shapes.every(isConic) ? conic : (methodForOracles(chain, epsilon) ?? cells);
}

export function settingsFor(runner: Runner, options: Options): Settings {
  return {
    epsilon: options.epsilon ?? runner.defaultEpsilon,
    work: new Work(options.maxWork ?? runner.defaultWork),
  };
}

export function run(runner: Runner, chain: Chain, settings: Settings): Solution {
  return chain.shapes.length === 0 ? straightLine(chain) : runner.run(chain, settings);
}

/** The square of a length this small is lost, so the tour would pass for one of length 0. */
function refuseUnderflow({ start = [], end = [] }: Chain, { length, points }: Solution): void {
  if (length > 1e-100) return;
  const size = Math.max(largestMagnitude(points), largestMagnitude(start), largestMagnitude(end));

  if (size > 0 && size < 1e-100)
    throw errorAt("out_of_range", "", "every coordinate is below 1e-100; use a smaller unit");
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

/**
 * The shortest path that visits the regions in order, with a proven lower bound.
 * It changes nothing it is given, and the same problem always gives the same tour.
 *
 * @throws TouringError for bad input, with the path of the fault.
 */
export function solve(problem: Problem): Tour {
  const options = readOptions(problem);
  if (options.space !== "euclidean") return solveOnEarth(problem, options);
  const chain = readChain(problem, options.closed);
  const runner = chooseRunner(chain, options);
  const settings = settingsFor(runner, options);
  return report(chain, run(runner, chain, settings), runner, settings, options);
}
