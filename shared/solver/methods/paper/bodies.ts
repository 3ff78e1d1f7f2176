/** The methods' one view of a region: its closest point, its box, and convex bodies that hold its boundary. */

import { MAX_DIMENSION } from "../../../input.ts";
import { distance, largestMagnitude, ULP, type Vector } from "../../math/vector.ts";
import type { Chain } from "../../problem/chain.ts";
import { Box } from "../../regions/box.ts";
import { Oracle } from "../../regions/oracle.ts";
import { Polyline } from "../../regions/polyline.ts";
import { Segment } from "../../regions/segment.ts";
import type { Shape } from "../../regions/shape.ts";
import { partsOf } from "../../regions/union.ts";

/** The paper's problem: both ends are given. */
export interface FixedChain<S extends Shape = Shape> extends Chain<S> {
  readonly start: Vector;
  readonly end: Vector;
}

const low = new Float64Array(MAX_DIMENSION);
const high = new Float64Array(MAX_DIMENSION);
/** The boxes that are slow to find. */
const boxes = new WeakMap<Shape, Box>();

export function boxOf(shape: Shape): Box {
  const known = boxes.get(shape);
  if (known) return known;
  shape.bounds(low, high);
  const min: number[] = [];
  const max: number[] = [];
  for (let k = 0; k < shape.dimension; k++) {
    min.push(low[k]);
    max.push(high[k]);
  }
  const box = new Box(min, max);
  if (shape.cost > 100) boxes.set(shape, box);
  return box;
}

/** No two points of the shape are further apart. */
export function diameterOf(shape: Shape): number {
  const { min, max, dimension } = boxOf(shape);
  return distance(min, max, dimension);
}

/** How far rounding may put a computed point of the shape from the true one. */
export function blurOf(shape: Shape): number {
  const { min, max, dimension } = boxOf(shape);
  return 8 * dimension * ULP * Math.max(largestMagnitude(min), largestMagnitude(max));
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
  return shape.conic || shape instanceof Oracle;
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
  if (part instanceof Polyline || part instanceof Segment) return [part.vertices];
  const contours = part.dimension === 2 ? part.boundary() : [];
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
