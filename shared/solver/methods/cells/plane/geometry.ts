/** The plane z = 0, where ‖q − p‖ ≥ z·(q − p) for any z of length at most 1. */
import {
  ALONG,
  COSINE,
  COST,
  FOOT,
  footOf,
  isAtFoot,
  landing,
  leastAgainst,
  ray,
} from "../surface/affine.ts";
import { C, chordBetween, HALF, U } from "../surface/box.ts";
import type { Geometry } from "../surface/geometry.ts";

/** The cheapest ray from a box to the point that `ray` begins with. That becomes its direction z. */
function castToPoint(boxes: Float64Array, at: number, side: number): void {
  const ux = boxes[at + U];
  const uy = boxes[at + U + 1];
  const dx = ray[0] - boxes[at + C];
  const dy = ray[1] - boxes[at + C + 1];
  const along = dx * ux + dy * uy;
  const across = dy * ux - dx * uy;
  const foot = footOf(boxes, at, side, along, across);
  const squared = (along - foot) * (along - foot) + across * across;
  let zu = boxes[at + side + ALONG];
  let zn = across < 0 ? -boxes[at + side + COSINE] : boxes[at + side + COSINE];
  if (Math.abs(foot) === boxes[at + HALF] && !isAtFoot(boxes, at, squared)) {
    const scale = 1 / Math.sqrt(squared);
    zu = (along - foot) * scale;
    zn = across * scale;
  }
  ray[0] = zu * ux - zn * uy;
  ray[1] = zu * uy + zn * ux;
  ray[FOOT] = foot;
  ray[COST] = leastAgainst(boxes, at, side, zu, zn) + zu * along + zn * across;
}

export const PLANE: Geometry = {
  excess: () => 0,
  level: () => {},
  lowestWithin: () => Infinity,

  minorant(points, a, b, _from, _to, out) {
    const length = chordBetween(points, a, b);
    for (let k = 0; k < 3; k++) out[k] = out[3 + k] = (points[b + k] - points[a + k]) / length;
    return length;
  },

  aim(boxes, a, side, points, at) {
    ray[0] = points[at];
    ray[1] = points[at + 1];
    castToPoint(boxes, a, side);
  },

  cast(boxes, a, b, side) {
    const x = boxes[b + C];
    const y = boxes[b + C + 1];
    const ux = boxes[b + U];
    const uy = boxes[b + U + 1];
    ray[0] = x;
    ray[1] = y;
    castToPoint(boxes, a, side);
    const dx = boxes[a + C] + ray[FOOT] * boxes[a + U] - x;
    const dy = boxes[a + C + 1] + ray[FOOT] * boxes[a + U + 1] - y;
    const s = landing(boxes, b, side, dx * ux + dy * uy, dy * ux - dx * uy);
    if (s !== 0) {
      ray[0] = x + s * ux;
      ray[1] = y + s * uy;
      castToPoint(boxes, a, side);
    }
    const rise = ray[0] * ux + ray[1] * uy;
    ray[1] = ray[1] * ux - ray[0] * uy;
    ray[0] = rise;
    ray[COST] -= s * rise;
  },
};
