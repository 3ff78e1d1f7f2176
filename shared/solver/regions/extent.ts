import { MAX_DIMENSION } from "../../input.ts";
import { distance, ULP } from "../math/vector.ts";
import type { Shape } from "./shape.ts";

const min = new Float64Array(MAX_DIMENSION);
const max = new Float64Array(MAX_DIMENSION);

/** A distance too small to count near a shape: a share of its size, and some roundings of its coordinates. */
export function negligibleNear(
  shape: Shape,
  shareOfSize: number,
  roundings: number,
  dimension: number,
): number {
  shape.bounds(min, max);
  let magnitude = 0;
  for (let k = 0; k < dimension; k++) magnitude = Math.max(magnitude, -min[k], max[k]);
  return shareOfSize * distance(min, max, dimension) + roundings * ULP * magnitude;
}
