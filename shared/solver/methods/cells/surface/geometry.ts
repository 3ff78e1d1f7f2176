/**
 * The distances of the surface that the search runs on. A point is three numbers of an array, and is known
 * by the offset of its first: the plane is z = 0, and the earth is an ellipsoid in space. So no leg is shorter
 * than its chord, and a linear function of points means the same on both.
 */
import type { Work } from "../../../budget/work.ts";
import type { Outline } from "./outline.ts";

export interface Geometry {
  /** Pays for distances, where they are dear. */
  work?: Work;
  /** No leg is shorter than the arc of this curvature over its chord. From a `long` chord on, that may be too short. */
  readonly leastCurvature: number;
  readonly long: number;
  /** How much longer a leg is than its chord. Writes any gradient of that at a, and then at b. */
  excess(points: Float64Array, a: number, b: number, gradient: Float64Array): number;
  /**
   * A minorant of the distance: d(p, q) ≥ value + w·(q − b) − v·(p − a), for p in the region of a and q in that
   * of b. Returns the value, and writes v and then w.
   */
  minorant(points: Float64Array, a: number, b: number, from: Outline, to: Outline, out: Float64Array): number;
  /** Raises the last ray, from box a to box b, if a dearer minorant is worth its cost. */
  recast?(boxes: Float64Array, a: number, b: number, side: number): void;
  /** Keeps the part of a vector that lies along the surface at a point, cut down to a length of 1. */
  level(points: Float64Array, at: number, vector: Float64Array, vectorAt: number): void;
  /** The least of v·(p − the point) on the whole surface, if it has one and regions `first` to `last` hold that p. Else Infinity. */
  lowestWithin(
    outlines: readonly Outline[],
    first: number,
    last: number,
    v: Float64Array,
    points: Float64Array,
    at: number,
  ): number;
}
