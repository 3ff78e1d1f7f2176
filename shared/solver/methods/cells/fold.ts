/**
 * Balls and spheres whose centres, with the ends of the path, span only k dimensions pose a problem in k + 1.
 * Keep a point's coordinates in that span and its distance from it: that lengthens no leg and keeps the point
 * in its region. So a ring or a sphere of equally good tours, which no search could cover, becomes one tour.
 */

import { dot, identity, largestMagnitude, norm, ULP, type Vector } from "../../math/vector.ts";
import { type Chain, pathLength, type Solution } from "../../problem/chain.ts";
import { Ball } from "../../regions/ball.ts";
import { Segment } from "../../regions/segment.ts";
import type { Shape, Shell } from "../../regions/shape.ts";
import { Sphere } from "../../regions/sphere.ts";
import { partsOf, Union } from "../../regions/union.ts";

export interface Fold {
  readonly chain: Chain;
  unfold(solution: Solution): Solution;
}

/** What is left of a vector without its parts along an orthonormal basis. Twice, for accuracy. */
function residual(vector: number[], basis: readonly number[][]): number[] {
  for (const axis of [...basis, ...basis]) {
    const along = dot(axis, vector, vector.length);
    for (let k = 0; k < vector.length; k++) vector[k] -= along * axis[k];
  }
  return vector;
}

function unit(vector: number[]): number[] {
  const size = norm(vector, vector.length);
  return vector.map((value) => value / size);
}

/** Undefined unless the chain folds into fewer dimensions. */
export function fold(chain: Chain): Fold | undefined {
  const { dimension: d, start, end, loop, shapes } = chain;
  if (d === 1 || !shapes.every((shape) => partsOf(shape).every((part) => part.shell))) return undefined;
  const centers = shapes.flatMap((shape) => partsOf(shape).map((part) => (part.shell as Shell).center));
  const origin = centers[0];
  const offsetOf = (point: Vector): number[] => Array.from(point, (value, k) => value - origin[k]);
  const basis: number[][] = [];
  let stray = 0;
  for (const point of [start ?? origin, end ?? origin].concat(centers)) {
    const offset = offsetOf(point);
    const rounding = 4 * d * ULP * largestMagnitude(offset);
    const away = norm(residual(offset, basis), d);
    if (away <= rounding + 4 * ULP * largestMagnitude(point)) stray = Math.max(stray, away + rounding);
    else if (basis.push(unit(offset)) === d - 1) return undefined;
  }

  const place = (point: Vector): number[] => [...basis.map((axis) => dot(axis, offsetOf(point), d)), 0];
  const foldPart = (part: Shape): Shape => {
    const { center, innerRadius, radius } = part.shell as Shell;
    if (basis.length === 0) return new Segment(1, [innerRadius, radius]);
    // Only in the plane is a shell thick, and the plane folds only onto a line.
    return new (innerRadius === 0 ? Ball : Sphere)(place(center), radius);
  };
  const folded = shapes.map((shape) => {
    const parts = partsOf(shape).map(foldPart);
    return parts.length > 1 ? new Union(parts) : parts[0];
  });
  const others = identity(d).map((axis) => residual([...axis], basis));
  const axes = [...basis, unit(others.reduce((a, b) => (norm(b, d) > norm(a, d) ? b : a)))];
  return {
    chain: {
      dimension: axes.length,
      start: start && place(start),
      end: end && place(end),
      loop,
      shapes: folded,
    },
    unfold({ points: flat, lowerBound, reason }): Solution {
      const points = new Float64Array(shapes.length * d);
      const point = new Float64Array(d);
      shapes.forEach((shape, i) => {
        for (let k = 0; k < d; k++)
          point[k] = origin[k] + axes.reduce((sum, axis, j) => sum + flat[i * axes.length + j] * axis[k], 0);
        shape.closest(point, point);
        points.set(point, i * d);
      });
      // Moving a region into the span changes each of its two legs by no more than the move.
      const proven = lowerBound * (1 - 4 * d * ULP) - 2 * (shapes.length + 1) * stray;
      return { points, length: pathLength(chain, points), lowerBound: proven, reason };
    },
  };
}
