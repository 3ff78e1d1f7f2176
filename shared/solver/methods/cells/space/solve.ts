/**
 * The search outside the plane. It can branch on the patches of spheres. Or it can split them within one diagram,
 * eagerly or not, and leave out the regions that the incumbent only crosses. Each way is far the quickest for some
 * problems, so they take turns, and hand on the incumbent and the bound.
 */
import { largestMagnitude, ULP } from "../../../math/vector.ts";
import type { Chain, Settings, Solution } from "../../../problem/chain.ts";
import { partsOf } from "../../../regions/union.ts";
import { bytesAllowed, deferred, type Relaxation, Search } from "../search.ts";
import { visitedBy } from "../visited.ts";
import { Choices } from "./choices.ts";
import { Family } from "./family.ts";
import { polish } from "./landing.ts";
import { piecesOf } from "./piece.ts";
import { bending } from "./thinning.ts";
import { Trials } from "./trials.ts";

const MAX_POLISHES = 60;

/** The work that each way gets for up to 20 parts. It gets four times as much on its next turn. */
const WAYS = [
  { branches: true, isEager: false, allowance: 5e6 },
  { branches: false, isEager: true, allowance: 16e6 },
  { branches: false, isEager: false, allowance: 6e6 },
];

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
  const negligible = 16 * ULP * largestMagnitude(points);
  const begin = (length: number): Search => new Search(epsilon, work, length, negligible, bytesAllowed(work));
  const trials = new Trials(chain, points, begin(first.length));
  const parts = chain.shapes.flatMap(partsOf);
  const ways = parts.some((part) => !part.conic && part.shell) ? WAYS : WAYS.slice(0, 2);
  let { lowerBound } = first;
  for (let attempt = 0; ; attempt++) {
    const { branches, isEager, allowance } = ways[attempt % ways.length];
    const search = begin(trials.search.length);
    const bound = lowerBound;
    trials.search = search;
    trials.isEager = isEager;
    trials.deadline =
      work.used + allowance * Math.max(1, parts.length / 20) * 4 ** Math.floor(attempt / ways.length);
    const build = (): Relaxation =>
      branches
        ? new Family(chain.shapes.map(piecesOf), bound, trials)
        : new Choices(bound, trials, bending(chain, trials.points, search.length));
    search.run([deferred(bound, build)]);
    lowerBound = search.lowerBound;
    if (lowerBound >= search.cutoff) break;
    // A way that ran out of memory or of precision would do so again, but the others get their chance.
    if (search.reason === "budget" ? work.used <= trials.deadline : attempt >= ways.length - 1) break;
  }
  const { length, reason } = trials.search;
  const best = trials.best
    ? polish(chain, trials.best, MAX_POLISHES, work)
    : { points: trials.points, length };
  return {
    points: best.points.slice(head, points.length - tail),
    length: best.length,
    lowerBound,
    reason,
  };
}
