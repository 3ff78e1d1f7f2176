/**
 * Affine lower bounds on a cost, over boxes. A bound f(p) = value + g·(p − c) is four numbers within its box,
 * at `BEHIND` or `AHEAD`. For any z of length at most 1, ‖q − p‖ ≥ z·(q − p), so for all p in the box
 *
 *     f(p) + ‖q − p‖  ≥  value + z·(q − c) − half·|(z − g)·u| − thick·|(z − g)·n|
 *
 * which is affine in q. Any z gives a bound. Snell's law gives the z that is exact at one chosen q.
 */
import { HALF, THICK, UX, UY, X, Y } from "./box.ts";

/** After the value come g·u, g·n and √(1 − (g·u)²). */
export const ALONG = 1;
const ACROSS = 2;
const COSINE = 3;

/** Of the last ray: z, where along u it leaves its box, and its bound at the point where it was aimed. */
export const ray: Float64Array = new Float64Array(4);
export const FOOT = 2;
export const COST = 3;

/** Sets the slope of a bound, cut down to a length of 1 at most. */
export function setSlope(boxes: Float64Array, bound: number, along: number, across: number): void {
  const sine = along > -1 ? (along < 1 ? along : 1) : -1;
  const cosine = Math.sqrt(1 - sine * sine);
  boxes[bound + ALONG] = sine;
  boxes[bound + ACROSS] = across > -cosine ? (across < cosine ? across : cosine) : -cosine;
  boxes[bound + COSINE] = cosine;
}

export function slopeX(boxes: Float64Array, at: number, side: number): number {
  return boxes[at + side + ALONG] * boxes[at + UX] - boxes[at + side + ACROSS] * boxes[at + UY];
}

export function slopeY(boxes: Float64Array, at: number, side: number): number {
  return boxes[at + side + ALONG] * boxes[at + UY] + boxes[at + side + ACROSS] * boxes[at + UX];
}

export function valueAt(boxes: Float64Array, at: number, side: number, x: number, y: number): number {
  return (
    boxes[at + side] +
    slopeX(boxes, at, side) * (x - boxes[at + X]) +
    slopeY(boxes, at, side) * (y - boxes[at + Y])
  );
}

/** The least over a box of its bound, less z·(p − c). */
export function leastAgainst(boxes: Float64Array, at: number, side: number, zx: number, zy: number): number {
  const along = zx * boxes[at + UX] + zy * boxes[at + UY] - boxes[at + side + ALONG];
  const across = zy * boxes[at + UX] - zx * boxes[at + UY] - boxes[at + side + ACROSS];
  return boxes[at + side] - boxes[at + HALF] * Math.abs(along) - boxes[at + THICK] * Math.abs(across);
}

/** The ray from a box to (x, y) in a given direction. */
export function castAlong(
  boxes: Float64Array,
  at: number,
  side: number,
  x: number,
  y: number,
  zx: number,
  zy: number,
): void {
  const climbs = zx * boxes[at + UX] + zy * boxes[at + UY] < boxes[at + side + ALONG];
  ray[0] = zx;
  ray[1] = zy;
  ray[FOOT] = climbs ? -boxes[at + HALF] : boxes[at + HALF];
  ray[COST] = leastAgainst(boxes, at, side, zx, zy) + zx * (x - boxes[at + X]) + zy * (y - boxes[at + Y]);
}

/** The cheapest ray from the middle line of a box to (x, y). */
export function cast(boxes: Float64Array, at: number, side: number, x: number, y: number): void {
  const ux = boxes[at + UX];
  const uy = boxes[at + UY];
  const half = boxes[at + HALF];
  const sine = boxes[at + side + ALONG];
  const cosine = boxes[at + side + COSINE];
  const dx = x - boxes[at + X];
  const dy = y - boxes[at + Y];
  const along = dx * ux + dy * uy;
  const across = dy * ux - dx * uy;
  const foot = along * cosine - Math.abs(across) * sine;
  let zu = sine;
  let zn = across < 0 ? -cosine : cosine;
  if (Math.abs(foot) < half * cosine) ray[FOOT] = foot / cosine;
  else {
    const end = (foot === 0 ? along > 0 : foot > 0) ? half : -half;
    const squared = (along - end) * (along - end) + across * across;
    ray[FOOT] = end;
    // From the very end the direction is all rounding, and Snell's is as good.
    if (squared > 1e-8 * half * half + 1e-300) {
      const scale = 1 / Math.sqrt(squared);
      zu = (along - end) * scale;
      zn = across * scale;
    }
  }
  const slack = half * Math.abs(zu - sine) + boxes[at + THICK] * Math.abs(zn - boxes[at + side + ACROSS]);
  ray[0] = zu * ux - zn * uy;
  ray[1] = zu * uy + zn * ux;
  ray[COST] = boxes[at + side] + zu * along + zn * across - slack;
}

/**
 * The ray from box a to the centre of box b. If they are near, no z is good for all of b, and it is aimed
 * where it is most likely to be the cheapest, as b's bound of the round before tells.
 */
export function castBetween(boxes: Float64Array, a: number, b: number, side: number): void {
  const x = boxes[b + X];
  const y = boxes[b + Y];
  const half = boxes[b + HALF];
  cast(boxes, a, side, x, y);
  const dx = boxes[a + X] + ray[FOOT] * boxes[a + UX] - x;
  const dy = boxes[a + Y] + ray[FOOT] * boxes[a + UY] - y;
  if (dx * dx + dy * dy >= 9 * half * half) return;
  const ux = boxes[b + UX];
  const uy = boxes[b + UY];
  const landing =
    dx * ux +
    dy * uy +
    (Math.abs(dy * ux - dx * uy) * boxes[b + side + ALONG]) / (boxes[b + side + COSINE] + 1e-9);
  const along = Math.max(-half, Math.min(half, landing));
  cast(boxes, a, side, x + along * ux, y + along * uy);
  ray[COST] -= along * (ray[0] * ux + ray[1] * uy);
}

/** Lowers the four corner values at `corners[at]` to the last ray's bound, which was aimed at the box's centre. */
export function lowerCorners(boxes: Float64Array, box: number, corners: Float64Array, at: number): void {
  const along = boxes[box + HALF] * (ray[0] * boxes[box + UX] + ray[1] * boxes[box + UY]);
  const across = boxes[box + THICK] * (ray[1] * boxes[box + UX] - ray[0] * boxes[box + UY]);
  const back = ray[COST] - along;
  const front = ray[COST] + along;
  if (back - across < corners[at]) corners[at] = back - across;
  if (back + across < corners[at + 1]) corners[at + 1] = back + across;
  if (front - across < corners[at + 2]) corners[at + 2] = front - across;
  if (front + across < corners[at + 3]) corners[at + 3] = front + across;
}

/** The least of affine bounds is concave, so an affine function that is below it at the corners is a bound too. */
export function fitBound(
  boxes: Float64Array,
  box: number,
  side: number,
  corners: Float64Array,
  at: number,
): void {
  const backRight = corners[at];
  const backLeft = corners[at + 1];
  const frontRight = corners[at + 2];
  const frontLeft = corners[at + 3];
  boxes[box + side] = Infinity;
  if (backRight === Infinity) return;
  const half = boxes[box + HALF];
  const thick = boxes[box + THICK];
  setSlope(
    boxes,
    box + side,
    half > 0 ? (frontRight - backRight + (frontLeft - backLeft)) / (4 * half) : 0,
    thick > 0 ? (backLeft - backRight + (frontLeft - frontRight)) / (4 * thick) : 0,
  );
  const along = half * boxes[box + side + ALONG];
  const across = thick * boxes[box + side + ACROSS];
  const back = Math.min(backRight + across, backLeft - across);
  boxes[box + side] = Math.min(back + along, Math.min(frontRight + across, frontLeft - across) - along);
}
