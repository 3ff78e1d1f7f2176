import { MAX_DIMENSION } from "../../input.ts";
import { distance, ULP } from "../math/vector.ts";
import { Box } from "./box.ts";
import { type ConvexShape, isConic, type Shape } from "./shape.ts";

const min = new Float64Array(MAX_DIMENSION);
const max = new Float64Array(MAX_DIMENSION);

/** A distance too small to count near a shape: a share of its size, and some roundings of its coordinates. */
export function negligibleNear(
  shape: Shape,
  shareOfSize: number,
  roundings: number,
  dimension: number,
  isRough = false,
): number {
  shape.bounds(min, max, isRough);
  let magnitude = 0;
  for (let k = 0; k < dimension; k++) magnitude = Math.max(magnitude, -min[k], max[k]);
  return shareOfSize * distance(min, max, dimension) + roundings * ULP * magnitude;
}

/** No two points of a shape are further apart. */
export function diameterOf(shape: Shape): number {
  return negligibleNear(shape, 1, 0, shape.dimension);
}

/** As `diameterOf`, but for an intersection it may be many times too large. */
export function roughSize(shape: Shape): number {
  return negligibleNear(shape, 1, 0, shape.dimension, true);
}

export function boxOf(shape: Shape): Box {
  const low: number[] = [];
  const high: number[] = [];
  shape.bounds(min, max);
  for (let k = 0; k < shape.dimension; k++) {
    low.push(min[k]);
    high.push(max[k]);
  }
  return new Box(low, high);
}

export function centerOf({ min, max }: Box): number[] {
  return Array.from(min, (low, k) => (low + max[k]) / 2);
}

/** A convex shape that holds this one: itself, its hull if that is known, or its box. */
export function enclosure(shape: Shape): ConvexShape {
  return isConic(shape) ? shape : (shape.enclosure?.() ?? boxOf(shape));
}
