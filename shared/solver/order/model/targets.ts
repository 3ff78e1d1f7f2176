/** The point x of a region that makes |a − x| + |x − b| least: the one thing that the search asks of a region. */

import { MAX_DIMENSION } from "../../../input.ts";
import { copyPoint, distanceAt } from "../../math/vector.ts";
import type { Shape } from "../../regions/shape.ts";
import { Secant } from "./secant.ts";

export interface Target {
  /** The work of `visit`. */
  readonly cost: number;
  /**
   * Writes x, and gives the sum. `a`, `b` and `out` are offsets in `points`, and `out` is neither of the others.
   * Only if `isEnclosed` may the whole leg lie within the region.
   */
  visit(points: Float64Array, a: number, b: number, out: number, isEnclosed: boolean): number;
}

const probe = new Float64Array(MAX_DIMENSION);

/** Straight edges, and perhaps the area within them. Turned about an edge into one plane, the path is straight. */
export class EdgeTarget implements Target {
  readonly cost: number;
  private readonly dimension: number;
  /** For each edge its first vertex, its unit direction and its length. */
  private readonly edges: Float64Array;
  private readonly contains: ((point: Float64Array) => boolean) | undefined;

  /** Each line holds its vertices side by side. That of a ring ends with its first. */
  constructor(dimension: number, lines: readonly ArrayLike<number>[], contains?: EdgeTarget["contains"]) {
    const edges: number[] = [];
    for (const line of lines) {
      for (let at = 0; at + dimension < line.length; at += dimension) {
        const length = distanceAt(line, at, line, at + dimension, dimension);
        for (let k = 0; k < dimension; k++) edges.push(line[at + k]);
        for (let k = 0; k < dimension; k++)
          edges.push((line[at + dimension + k] - line[at + k]) / length || 0);
        edges.push(length);
      }
    }
    this.dimension = dimension;
    this.edges = Float64Array.from(edges);
    this.contains = contains;
    this.cost = 2 + edges.length / 5;
  }

  visit(points: Float64Array, a: number, b: number, out: number, isEnclosed: boolean): number {
    const { dimension: d, edges } = this;
    let least = Infinity;
    let bestAt = 0;
    let bestAlong = 0;
    for (let at = 0; at < edges.length; at += 2 * d + 1) {
      let alongA = 0;
      let alongB = 0;
      for (let k = 0; k < d; k++) {
        alongA += (points[a + k] - edges[at + k]) * edges[at + d + k];
        alongB += (points[b + k] - edges[at + k]) * edges[at + d + k];
      }
      let squaredA = 0;
      let squaredB = 0;
      for (let k = 0; k < d; k++) {
        squaredA += (points[a + k] - edges[at + k] - alongA * edges[at + d + k]) ** 2;
        squaredB += (points[b + k] - edges[at + k] - alongB * edges[at + d + k]) ** 2;
      }
      const heightA = Math.sqrt(squaredA);
      const heights = heightA + Math.sqrt(squaredB);
      if (heights * heights + (alongB - alongA) ** 2 >= least * least) continue;
      const crossing = heights > 0 ? alongA + ((alongB - alongA) * heightA) / heights : alongA;
      const along = Math.max(0, Math.min(edges[at + 2 * d], crossing));
      const sum = Math.sqrt(squaredA + (along - alongA) ** 2) + Math.sqrt(squaredB + (along - alongB) ** 2);
      if (sum < least) {
        least = sum;
        bestAt = at;
        bestAlong = along;
      }
    }
    const direct = distanceAt(points, a, points, b, d);
    if (this.contains && least > direct * (1 + 1e-12) && isEnclosed) {
      copyPoint(points, a, probe, 0, d);
      if (this.contains(probe)) {
        copyPoint(points, a, points, out, d);
        return direct;
      }
    }
    for (let k = 0; k < d; k++) points[out + k] = edges[bestAt + k] + bestAlong * edges[bestAt + d + k];
    return least;
  }
}

const nearest = new Float64Array(MAX_DIMENSION);

const secant = new Secant();
const SECANT_STEPS = 7;

/**
 * Any shape, by its closest points. The normal at x halves the angle axb, so it meets the leg at the share
 * t = |a − x| / (|a − x| + |x − b|), and x is the closest point to that place. The secant method finds t.
 */
export class ClosestTarget implements Target {
  readonly cost: number;
  private readonly shape: Shape;
  /** Where t begins. A shape that is not convex may have several best points. */
  private readonly starts: readonly number[];

  constructor(shape: Shape) {
    this.shape = shape;
    this.starts = shape.conic ? [0.5] : [0.5, 0, 1];
    this.cost = this.starts.length * SECANT_STEPS * (2 + shape.cost / 2);
  }

  visit(points: Float64Array, a: number, b: number, out: number): number {
    const { shape } = this;
    const d = shape.dimension;
    let least = Infinity;
    for (let t of this.starts) {
      for (let step = 0; step < SECANT_STEPS; step++) {
        for (let k = 0; k < d; k++) probe[k] = points[a + k] + t * (points[b + k] - points[a + k]);
        shape.closest(probe, nearest);
        const first = distanceAt(points, a, nearest, 0, d);
        const sum = first + distanceAt(points, b, nearest, 0, d);
        if (sum < least) {
          least = sum;
          copyPoint(nearest, 0, points, out, d);
        }
        const error = t - first / sum;
        if (!(Math.abs(error) > 1e-7)) break;
        t = secant.next(step, t, error);
      }
    }
    return least;
  }
}

/** The best of several. */
export class AnyTarget implements Target {
  readonly cost: number;
  private readonly dimension: number;
  private readonly parts: readonly Target[];
  private readonly best: Float64Array;

  constructor(dimension: number, parts: readonly Target[]) {
    this.dimension = dimension;
    this.parts = parts;
    this.best = new Float64Array(dimension);
    this.cost = parts.reduce((sum, part) => sum + part.cost, 0);
  }

  visit(points: Float64Array, a: number, b: number, out: number, isEnclosed: boolean): number {
    let least = Infinity;
    for (const part of this.parts) {
      const sum = part.visit(points, a, b, out, isEnclosed);
      if (sum >= least) continue;
      least = sum;
      copyPoint(points, out, this.best, 0, this.dimension);
    }
    copyPoint(this.best, 0, points, out, this.dimension);
    return least;
  }
}
