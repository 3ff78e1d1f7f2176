/** The search in the plane, from a chain to a solution. */
import type { StopReason } from "../../../../schema/types.ts";
import { copyPoint, type Vector } from "../../../math/vector.ts";
import { type Chain, pathLength, type Settings, type Solution } from "../../../problem/chain.ts";
import { Intersection } from "../../../regions/intersection.ts";
import { partsOf } from "../../../regions/union.ts";
import { type SurfaceTour, tourOnSurface } from "../surface/solve.ts";
import { visitedBy } from "../visited.ts";
import { PLANE } from "./geometry.ts";
import { trace } from "./trace.ts";

/** With what a planner needs to solve again. Outlines are relative to the origin. */
export type PlaneSolution = Solution & { findings?: { origin: Vector; tour: SurfaceTour } };

export function solutionOf(
  chain: Chain,
  origin: Vector,
  { incumbent, lowerBound, reason }: SurfaceTour,
): Solution {
  const points = new Float64Array(2 * chain.shapes.length);
  const point = new Float64Array(2);
  const skipped = chain.start ? 3 : 0;
  const isCoarse = incumbent.subproblem.margin > (1e-11 * incumbent.length()) / incumbent.piece.length;
  chain.shapes.forEach((shape, i) => {
    point[0] = origin[0] + incumbent.points[skipped + 3 * i];
    point[1] = origin[1] + incumbent.points[skipped + 3 * i + 1];
    // Beside a vast region, the shared origin may be too coarse for a small one. And rounding moves the corner of a thin lens far.
    if (isCoarse || partsOf(shape).some((part) => part instanceof Intersection)) shape.closest(point, point);
    copyPoint(point, 0, points, 2 * i, 2);
  });
  return { points, length: pathLength(chain, points), lowerBound, reason };
}

/** A reason instead, if the chain is too large to begin on. */
export function solveInPlane(chain: Chain, settings: Settings): PlaneSolution | StopReason {
  const visited = visitedBy(chain);
  const origin = new Float64Array(2);
  visited[0].closest(origin, origin);
  const tour = tourOnSurface(
    PLANE,
    visited,
    (shape) => trace(shape, origin, settings.work),
    chain.loop,
    settings,
  );
  if (typeof tour === "string") return tour;
  return { ...solutionOf(chain, origin, tour), findings: tour.blocks && { origin, tour } };
}
