/**
 * Affine lower bounds on a cost, over boxes. A bound f = value + g·(s, t) is four numbers within its box, at
 * `BEHIND` or `AHEAD`. A ray (legs.ts) is such a bound on the cost of coming by one leg.
 */
import { C, coordinate, dotAt, HALF, N, SLACK, THICK, U } from "./box.ts";

/** After the value come g₁, g₂ and g₁/√(1 − g₁²), the tangent of the angle at which the cheapest way leaves the box. */
export const ALONG = 1;
export const ACROSS = 2;
export const TANGENT = 3;

/** The last ray. Its first two numbers are its slopes along u and n of the box in which it lands. */
export const ray: Float64Array = new Float64Array(4);
/** The s at which it leaves its box, and its bound at the centre of the other. */
export const FOOT = 2;
export const COST = 3;

/** Sets the slope of a bound, cut down to a length of 1 at most. */
export function setSlope(boxes: Float64Array, bound: number, along: number, across: number): void {
  const sine = along > -1 ? (along < 1 ? along : 1) : -1;
  const cosine = Math.sqrt(1 - sine * sine);
  boxes[bound + ALONG] = sine;
  boxes[bound + ACROSS] = across > -cosine ? (across < cosine ? across : cosine) : -cosine;
  boxes[bound + TANGENT] = sine / (cosine + 1e-9);
}

/** Gives a bound the slope in space that it has in another box. */
export function copySlope(
  boxes: Float64Array,
  at: number,
  side: number,
  old: Float64Array,
  from: number,
): void {
  const along = old[from + side + ALONG];
  const across = old[from + side + ACROSS];
  setSlope(
    boxes,
    at + side,
    along * dotAt(old, from + U, boxes, at + U) + across * dotAt(old, from + N, boxes, at + U),
    along * dotAt(old, from + U, boxes, at + N) + across * dotAt(old, from + N, boxes, at + N),
  );
}

export function valueAt(
  boxes: Float64Array,
  at: number,
  side: number,
  points: Float64Array,
  p: number,
): number {
  return (
    boxes[at + side] +
    boxes[at + side + ALONG] * coordinate(boxes, at, U, points, p) +
    boxes[at + side + ACROSS] * coordinate(boxes, at, N, points, p)
  );
}

/** The least over a box of its bound, less along·s + across·t. */
export function leastAgainst(
  boxes: Float64Array,
  at: number,
  side: number,
  along: number,
  across: number,
): number {
  return (
    boxes[at + side] -
    boxes[at + HALF] * Math.abs(along - boxes[at + side + ALONG]) -
    boxes[at + THICK] * Math.abs(across - boxes[at + side + ACROSS])
  );
}

/** The least over a box of its bound, less v·(p − c). */
export function leastTilted(boxes: Float64Array, at: number, side: number, v: Float64Array): number {
  const slack = boxes[at + SLACK] && boxes[at + SLACK] * Math.sqrt(dotAt(v, 0, v, 0));
  return leastAgainst(boxes, at, side, dotAt(v, 0, boxes, at + U), dotAt(v, 0, boxes, at + N)) - slack;
}

/** Strikes a box with a ray that has the slope w, and so far its cost at a point. */
export function strike(
  boxes: Float64Array,
  at: number,
  w: Float64Array,
  wAt: number,
  points: Float64Array,
  p: number,
): void {
  ray[0] = dotAt(w, wAt, boxes, at + U);
  ray[1] = dotAt(w, wAt, boxes, at + N);
  ray[COST] -= boxes[at + SLACK] * Math.sqrt(dotAt(w, wAt, w, wAt));
  for (let k = 0; k < 3; k++) ray[COST] += w[wAt + k] * (boxes[at + C + k] - points[p + k]);
}

/** The least, over the box where the last ray landed, of the ray plus the box's own bound. */
export function leastWithRay(boxes: Float64Array, at: number, side: number): number {
  return ray[COST] + leastAgainst(boxes, at, side, -ray[0], -ray[1]);
}

/** Lowers the four corner values at `corners[at]` to the last ray, which landed in the box. */
export function lowerCorners(boxes: Float64Array, box: number, corners: Float64Array, at: number): void {
  const along = boxes[box + HALF] * ray[0];
  const across = boxes[box + THICK] * ray[1];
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
