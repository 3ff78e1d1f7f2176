/** The methods' one view of a region: its closest point, and convex bodies that hold its boundary. */

import { distance, type Vector } from "../../math/vector.ts";
import type { Chain } from "../../problem/chain.ts";
import { negligibleNear } from "../../regions/extent.ts";
import { Segment } from "../../regions/segment.ts";
import type { Shape } from "../../regions/shape.ts";
import { partsOf } from "../../regions/union.ts";

/** The paper's problem: both ends are given. */
export interface FixedChain<S extends Shape = Shape> extends Chain<S> {
  readonly start: Vector;
  readonly end: Vector;
}

/** How far rounding may put a computed point of the shape from the true one. */
export function blurOf(shape: Shape): number {
  return negligibleNear(shape, 0, 8 * shape.dimension, shape.dimension);
}

export function closestTo(shape: Shape, point: Vector): Float64Array {
  const nearest = new Float64Array(point);
  shape.closest(nearest, nearest);
  return nearest;
}

export function distanceTo(shape: Shape, point: Vector): number {
  return distance(closestTo(shape, point), point, point.length);
}

export function isConvex(shape: Shape): boolean {
  return shape.conic || shape.isOracle === true;
}

/** Whether the shape is a union of convex bodies. */
export function hasBodies(shape: Shape): boolean {
  return partsOf(shape).every((part) => isConvex(part) || linesOf(part));
}

/** Convex bodies within a shape that `hasBodies`, whose boundaries hold its own. */
export function bodiesOf(shape: Shape): Shape[] {
  return partsOf(shape).flatMap((part): Shape[] => (isConvex(part) ? [part] : edgesOf(part)));
}

/** The outlines of a part with straight sides. A ring ends with its first vertex again. */
export function linesOf(part: Shape): Vector[] | undefined {
  const contours = part.dimension === 2 || !part.conic ? part.boundary() : [];
  if (contours.length === 0 || !contours.every(({ isGiven }) => isGiven)) return undefined;
  return contours.map(({ role, vertices }) =>
    role === "line" && vertices.length > 2 ? vertices : [...Array.from(vertices), vertices[0], vertices[1]],
  );
}

export function edgesOf(shape: Shape): Segment[] {
  const { dimension } = shape;
  const edges: Segment[] = [];
  for (const line of partsOf(shape).flatMap((part) => linesOf(part) ?? [])) {
    for (let at = 0; at + dimension < line.length; at += dimension) {
      edges.push(new Segment(dimension, Array.prototype.slice.call(line, at, at + 2 * dimension)));
    }
  }
  return edges;
}
