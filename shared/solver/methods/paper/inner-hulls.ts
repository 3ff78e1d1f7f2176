/**
 * Convex regions, some of them oracles: `polygonal` made adaptive, in any dimension.
 *
 * Each oracle is replaced by the hull of some of its points, so a tour of the hulls is a tour of the regions.
 * Its leg directions, put to the true bodies, give the dual bound. Where that falls short, the body has a point
 * lower along the tour's bend than any in its hull, and the hull gains it.
 */

import type { Work } from "../../budget/work.ts";
import { dot, type Vector } from "../../math/vector.ts";
import {
  type Chain,
  closes,
  greedyTour,
  legInto,
  legOutOf,
  type Settings,
  type Solution,
} from "../../problem/chain.ts";
import { dualBound, prove } from "../../proof/bound.ts";
import { hullOf } from "../../regions/convex-polygon.ts";
import { boxOf, centerOf, diameterOf } from "../../regions/extent.ts";
import { CALLS_PER_SEARCH, lowestPoint } from "../../regions/lowest-point.ts";
import type { ConvexShape, Shape } from "../../regions/shape.ts";
import { standStill } from "../conic/common-point.ts";
import { solveConvex } from "../conic/method.ts";
import { closestTo } from "./bodies.ts";

/** Rounds in a row that may fail to narrow the gap by a tenth, for each dimension. */
const PATIENCE = 6;
const MOST_SWEEPS = 64;
/** A common point may miss a region by this share of its size, since the stand-ins are no more exact. */
const TOUCHING = 1e-12;

/** Ends a refinement when its gap has closed, or has stopped narrowing. */
export class Progress {
  /** (length − lowerBound) / length of the last tour seen. */
  gap = 1;
  private readonly patience: number;
  private idle = 0;
  private mark = Infinity;

  constructor(dimension: number) {
    this.patience = PATIENCE * dimension;
  }

  continues({ length, lowerBound }: Solution, epsilon: number): boolean {
    this.gap = 1 - lowerBound / length;
    if (length - lowerBound < 0.9 * this.mark) [this.mark, this.idle] = [length - lowerBound, 0];
    return !closes(length, lowerBound, epsilon) && this.idle++ < this.patience;
  }
}

/** The point nearest to `points` in each shape. */
function projectOn({ dimension: d, shapes }: Chain, points: Float64Array): Float64Array {
  const projected = new Float64Array(points.length);
  for (const [i, shape] of shapes.entries())
    projected.set(closestTo(shape, points.subarray(i * d, (i + 1) * d)), i * d);
  return projected;
}

/** A tour of length 0, if projecting on each region in turn leads to a common point. No bound could prove it. */
export function stillTourNear(chain: Chain, points: Float64Array, work: Work): Solution | undefined {
  const cost = chain.shapes.reduce((sum, shape) => sum + 2 * shape.cost, 0);
  const sweeps = chain.start || chain.end ? 0 : MOST_SWEEPS;
  const still = work.spend((1 + sweeps) * cost) && standStill(chain, points, TOUCHING, sweeps);
  return still ? { points: still, length: 0, lowerBound: 0 } : undefined;
}

/** The direction into region i less the direction out of it: the gradient of the length at its point. */
export function bendAt(chain: Chain, directions: Float64Array, i: number): number[] {
  const d = chain.dimension;
  const along = (leg: number, k: number): number => (leg < 0 ? 0 : directions[leg * d + k]);
  return Array.from({ length: d }, (_, k) => along(legInto(chain, i), k) - along(legOutOf(chain, i), k));
}

function hullOfPoints(points: readonly Vector[]): ConvexShape {
  return hullOf(
    points[0].length,
    points.flatMap((point) => Array.from(point)),
  );
}

class InnerHull {
  shape: ConvexShape;
  private readonly body: Shape;
  private readonly diameter: number;
  private vertices: Vector[];

  constructor(body: Shape, near: Vector) {
    this.diameter = diameterOf(body);
    const centre = centerOf(boxOf(body));
    const faces = centre.flatMap((x, k) => [-1, 1].map((sign) => centre.with(k, x + sign * this.diameter)));
    this.body = body;
    this.vertices = [near, ...faces.map((query) => closestTo(body, query))];
    this.shape = hullOfPoints(this.vertices);
  }

  /** Adds points if the body reaches more than `tolerance` lower along `bend` than the tour's point. */
  grow(point: Float64Array, bend: number[], leg: number, tolerance: number): void {
    const { body } = this;
    const d = body.dimension;
    const lowest = lowestPoint(body, bend, point, this.diameter);
    if (-lowest.bound <= tolerance) return;
    const height = (vertex: Vector): number => dot(bend, vertex, d);
    const kept = this.vertices.sort((a, b) => height(a) - height(b)).slice(0, 6 * d + 8);
    // The lowest point overshoots on a body that is flat or large. A gradient step does not.
    const step = closestTo(
      body,
      point.map((x, k) => x - leg * bend[k]),
    );
    this.vertices = [...kept, point.slice(), lowest.point, step];
    this.shape = hullOfPoints(this.vertices);
  }
}

/** `needsHull` holds for the oracles, and may for other convex shapes. */
export function tourInnerHulls(
  chain: Chain,
  { epsilon, work }: Settings,
  needsHull = (shape: Shape): boolean => !shape.conic,
): Solution {
  const { dimension: d, shapes } = chain;
  const pointOf = (points: Float64Array, i: number): Float64Array => points.subarray(i * d, (i + 1) * d);
  const roundCost = shapes.reduce(
    (sum, shape) => sum + (needsHull(shape) ? 3 * CALLS_PER_SEARCH * shape.cost + 300 * d : 4 * shape.cost),
    0,
  );
  let best = greedyTour(chain);
  if (best.length === 0) return best;
  if (!work.spend(roundCost)) return { ...best, reason: "budget" };
  const hulls = shapes.map((shape, i) => needsHull(shape) && new InnerHull(shape, pointOf(best.points, i)));

  for (const progress = new Progress(d); progress.continues(best, epsilon); ) {
    if (!work.spend(roundCost)) return { ...best, reason: "budget" };
    const inner = {
      ...chain,
      shapes: hulls.map((hull, i) => (hull ? hull.shape : (shapes[i] as ConvexShape))),
    };
    const tour = solveConvex(inner, { epsilon: Math.max(epsilon / 256, progress.gap / 1000), work });
    const points = projectOn(chain, tour.points);
    const { directions } = tour;
    const { length, lowerBound } = prove(chain, points, directions);
    const still = lowerBound === 0 && stillTourNear(chain, points, work);
    if (still) return still;
    if (length < best.length) best = { ...best, points, length };
    if (lowerBound > best.lowerBound) best = { ...best, lowerBound, directions };
    // An oracle's support depends a little on where its search starts, and `verify` starts at the tour's points.
    if (best.directions && (best.points === points) !== (best.directions === directions)) {
      best.lowerBound = dualBound(chain, best.points, best.directions);
    }
    if (closes(best.length, best.lowerBound, epsilon)) break;
    if (tour.reason === "budget") return { ...best, reason: "budget" };

    const tolerance = (length - lowerBound) / (16 * shapes.length);
    for (const [i, hull] of hulls.entries()) {
      if (hull)
        hull.grow(pointOf(points, i), bendAt(chain, directions, i), length / (shapes.length + 1), tolerance);
    }
  }
  return best;
}
