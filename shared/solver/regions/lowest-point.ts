/**
 * The support function of a convex body, from its closest points alone.
 *
 * For a unit z, a point p and a stride t, let p′ be the closest point to p − t·z. The body lies behind the
 * plane through p′ with the normal p − t·z − p′, so for any x in it
 *
 *     z·x ≥ z·p′ − ‖p − p′‖·diameter / t
 *
 * Repeating the step takes p to the lowest point and the last term to 0. One long stride would do as well, but
 * a closest point is only good to the rounding of its query, so the stride grows only while progress is slow.
 */
import { norm, ULP, type Vector } from "../math/vector.ts";
import type { Shape } from "./shape.ts";

/** About how many closest points one search takes. */
export const CALLS_PER_SEARCH = 10;

export interface Lowest {
  /** A point of the body at which z·x is nearly least. */
  readonly point: Float64Array;
  /** No greater than z·(x − origin) for any x in the body. */
  readonly bound: number;
}

/** The search starts at `origin`. No two points of the body are more than `diameter` apart. */
export function lowestPoint(body: Shape, z: Vector, origin: Vector, diameter: number): Lowest {
  const d = body.dimension;
  // Both are copied first: a caller's function may solve another problem, and so change shared buffers.
  const from = Array.from({ length: d }, (_, k) => origin[k]);
  const size = norm(z, d);
  const unit = from.map((_, k) => z[k] / size);
  const point = new Float64Array(from);
  const query = new Float64Array(d);
  body.closest(point, point);
  if (size === 0) return { point, bound: 0 };

  let bound = -Infinity;
  let lastLoss = Infinity;
  for (let step = 0, diameters = 16; step < 24 && diameters < 1e8; step++) {
    const stride = diameters * diameter + 1024 * ULP * norm(point, d) + 1e-150;
    for (let k = 0; k < d; k++) query[k] = point[k] - stride * unit[k];
    body.closest(query, point);
    let height = 0;
    let tilt = 0;
    for (let k = 0; k < d; k++) {
      height += unit[k] * (point[k] - from[k]);
      tilt += (unit[k] + (query[k] - point[k]) / stride) ** 2;
    }
    const loss = Math.sqrt(tilt) * diameter;
    const rounding = (d + 4) * ULP * (norm(query, d) + stride + norm(from, d));
    bound = Math.max(bound, height - loss - rounding);
    if (loss <= rounding) break;
    if (loss > lastLoss / 8) diameters *= 16;
    lastLoss = loss;
  }
  return { point, bound: size * bound };
}
