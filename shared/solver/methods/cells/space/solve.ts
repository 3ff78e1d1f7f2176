/** The search outside the plane, from a first solution to a proven one. */
import { largestMagnitude, ULP } from "../../../math/vector.ts";
import type { Chain, Settings, Solution } from "../../../problem/chain.ts";
import { bytesAllowed, deferred, Search } from "../search.ts";
import { visitedBy } from "../visited.ts";
import { Choices } from "./choices.ts";
import { polish } from "./landing.ts";
import { Trials } from "./trials.ts";

const MAX_POLISHES = 60;

/** Improves on a first solution. */
export function solveInSpace(given: Chain, first: Solution, { epsilon, work }: Settings): Solution {
  const { dimension: d, start, end } = given;
  const [head, tail] = [start ? d : 0, end ? d : 0];
  const chain: Chain = {
    ...given,
    start: undefined,
    end: undefined,
    shapes: visitedBy(given),
  };
  const points = new Float64Array(chain.shapes.length * d);
  points.set(first.points, head);
  if (start) points.set(start);
  if (end) points.set(end, points.length - d);
  const search = new Search(
    epsilon,
    work,
    first.length,
    16 * ULP * largestMagnitude(points),
    bytesAllowed(work),
  );
  const trials = new Trials(chain, points, search);
  search.run([
    deferred(first.lowerBound, () => new Choices(first.lowerBound, trials, [...chain.shapes.keys()])),
  ]);
  const best = trials.best
    ? polish(chain, trials.best, MAX_POLISHES, work)
    : { points: trials.points, length: search.length };
  return {
    points: best.points.slice(head, points.length - tail),
    length: best.length,
    lowerBound: search.lowerBound,
    reason: search.reason,
  };
}
