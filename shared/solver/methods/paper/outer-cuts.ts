/**
 * Oracles among regions that are not convex. Each oracle is replaced by a polytope that holds it, so the bound
 * that `cells` proves for the polytopes holds for the regions. Its tour picks a part of each union, and inner
 * hulls find the best true tour of those parts. The polytopes are then cut at both tours.
 */

import { dot, identity, norm, type Vector } from "../../math/vector.ts";
import { type Chain, greedyTour, type Settings, type Solution } from "../../problem/chain.ts";
import { Ball } from "../../regions/ball.ts";
import { boxOf, diameterOf } from "../../regions/extent.ts";
import { readIntersection } from "../../regions/intersection.ts";
import { CALLS_PER_SEARCH, lowestPoint } from "../../regions/lowest-point.ts";
import type { Shape } from "../../regions/shape.ts";
import { partsOf, Union } from "../../regions/union.ts";
import { cells } from "../cells/method.ts";
import { blurOf, closestTo, distanceTo, isConvex } from "./bodies.ts";
import { bendAt, Progress, stillTourNear, tourInnerHulls } from "./inner-hulls.ts";

class OuterPolytope {
  private readonly body: Shape;
  /** Each holds the body, and means normal·x ≤ offset. */
  private readonly halfspaces: { normal: readonly number[]; offset: number }[];

  constructor(body: Shape) {
    const { min, max } = boxOf(body);
    this.body = body;
    this.halfspaces = identity(body.dimension).flatMap((axis, k) => [
      { normal: axis, offset: max[k] },
      { normal: axis.map((x) => -x), offset: -min[k] },
    ]);
  }

  /** About the work of `widened`. */
  get cost(): number {
    return 500 * this.halfspaces.length * this.body.dimension;
  }

  /** The margin covers the rounding of the offsets, and gives a flat body an inside. */
  widened(margin: number): Shape {
    const { body } = this;
    const room = margin + 16 * blurOf(body);
    const halfspaces = this.halfspaces.map(({ normal, offset }) => ({ normal, offset: offset + room }));
    return readIntersection({ halfspaces }, { dimension: body.dimension });
  }

  /** Adds the plane that touches the body where it is lowest along z. The search starts at `near`. */
  cut(z: Vector, near: Vector): void {
    const { body } = this;
    const d = body.dimension;
    const size = norm(z, d);
    if (size === 0) return;
    const down = Array.from(z, (x) => x / size);
    const normal = down.map((x) => -x);
    if (this.halfspaces.some((known) => known.normal.every((x, k) => Math.abs(x - normal[k]) < 1e-12)))
      return;
    const { bound } = lowestPoint(body, down, near, diameterOf(body));
    this.halfspaces.push({ normal, offset: dot(normal, near, d) - bound });
  }
}

function nearestOf(parts: readonly Shape[], point: Vector): number {
  const distances = parts.map((part) => distanceTo(part, point));
  return distances.reduce((best, away, j) => (away < distances[best] ? j : best), 0);
}

export function tourOuterCuts(chain: Chain, { epsilon, work }: Settings): Solution {
  const { dimension: d, shapes } = chain;
  const pointOf = ({ points }: Solution, i: number): Float64Array => points.subarray(i * d, (i + 1) * d);
  const parts = shapes.map(partsOf);
  const polytopes = parts.map((own) => own.map((part) => part.isOracle === true && new OuterPolytope(part)));
  const costOf = (part: Shape, polytope: OuterPolytope | false): number =>
    polytope ? polytope.cost + 3 * CALLS_PER_SEARCH * part.cost : 3 * part.cost;
  let best = greedyTour(chain);

  for (const progress = new Progress(d); progress.continues(best, epsilon); ) {
    const cost = parts.reduce(
      (sum, own, i) => own.reduce((more, part, j) => more + costOf(part, polytopes[i][j]), sum),
      0,
    );
    if (!work.spend(cost)) return { ...best, reason: "budget" };
    const accuracy = Math.max(epsilon / 2, progress.gap / 30);
    const margin = (accuracy * best.length) / (32 * shapes.length);
    const outerParts = parts.map((own, i) =>
      own.map((part, j) => (polytopes[i][j] ? polytopes[i][j].widened(margin) : part)),
    );
    const outer = { ...chain, shapes: outerParts.map((own) => (own.length > 1 ? new Union(own) : own[0])) };
    const relaxed = cells.run(outer, { epsilon: accuracy, work });
    const still = relaxed.lowerBound === 0 && stillTourNear(chain, relaxed.points, work);
    if (still) return still;

    const choices = outerParts.map((own, i) => nearestOf(own, pointOf(relaxed, i)));
    const picked = choices.map((j, i) =>
      isConvex(parts[i][j]) ? parts[i][j] : new Ball(pointOf(relaxed, i), 0),
    );
    const tour = tourInnerHulls({ ...chain, shapes: picked }, { epsilon: accuracy / 16, work });
    const { points, length } = tour.length < best.length ? tour : best;
    best = {
      points,
      length,
      lowerBound: Math.max(best.lowerBound, relaxed.lowerBound),
      reason: relaxed.reason,
    };
    // A search that ran out of memory may fit once the polytopes are cut.
    if (relaxed.reason === "budget") break;

    for (const [i, j] of choices.entries()) {
      const polytope = polytopes[i][j];
      if (!polytope) continue;
      const outside = pointOf(relaxed, i);
      const nearest = closestTo(parts[i][j], outside);
      polytope.cut(
        nearest.map((x, k) => x - outside[k]),
        nearest,
      );
      if (tour.directions) polytope.cut(bendAt(chain, tour.directions, i), pointOf(tour, i));
    }
  }
  return best;
}
