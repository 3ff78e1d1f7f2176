/** The search outside the plane. */
import { largestMagnitude, ULP } from "../../../math/vector.ts";
import type { Chain, Settings, Solution } from "../../../problem/chain.ts";
import { solveConvex } from "../../conic/method.ts";
import { bytesAllowed, deferred, Search } from "../search.ts";
import { visitedBy } from "../visited.ts";
import { Incumbent } from "./incumbent.ts";
import { land, polish } from "./landing.ts";
import { pieceOf } from "./piece.ts";
import { DiagramRefinement } from "./refinement.ts";

const MAX_POLISHES = 60;

export function solveInSpace(given: Chain, settings: Settings): Solution {
  const { dimension: d, start, end } = given;
  const { epsilon, work } = settings;
  const chain: Chain = { ...given, start: undefined, end: undefined, shapes: visitedBy(given) };
  const pieces = chain.shapes.map(pieceOf);
  const loose = solveConvex(
    { ...chain, shapes: pieces.map(({ shape }) => shape()) },
    { epsilon: epsilon / 64, work },
  );
  const first = land(chain, pieces, loose, work);
  const negligible = 16 * ULP * largestMagnitude(first.points);
  const search = new Search(epsilon, work, first.length, negligible, bytesAllowed(work));
  const incumbent = new Incumbent(chain, first, search);
  search.run([deferred(loose.lowerBound, () => new DiagramRefinement(loose.lowerBound, incumbent, pieces))]);
  const { points, length } =
    search.length > 0 ? polish(chain, incumbent.best, MAX_POLISHES, work) : incumbent.best;
  const { lowerBound, reason } = search;
  return { points: points.slice(start ? d : 0, points.length - (end ? d : 0)), length, lowerBound, reason };
}
