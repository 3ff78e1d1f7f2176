/**
 * Between circles with nearly one centre every direction nearly ties, which straight rays show only with countless
 * cells. The triangle inequality shows it at once: no leg from a circle of radius r about c to a point q is shorter
 * than |d(c, q) − r|. Let q be on a circle of radius s about o, with e = d(o, c) ≤ s/16. Then
 *
 *     0  ≤  d(c, q) − (s − (c − o)·(q − o)/s)  ≤  e²/2(s − e)
 *
 * in the plane. On a surface with a greatest curvature of k, each side may be out by e·(sk)².
 */
import { ALONG, COST, land, leastTilted, ray } from "./affine.ts";
import { C, chordBetween, HALF, THICK } from "./box.ts";
import type { Circle } from "./outline.ts";

/** It helps where the radius is so many times the offset of the centres. */
const NEAR = 16;

const kept = new Float64Array(4);
const slope = new Float64Array(3);
const none = new Float64Array(3);

export function areConcentric(a: Circle | undefined, b: Circle | undefined): boolean {
  return (
    a !== undefined &&
    b !== undefined &&
    NEAR * chordBetween(a.center, 0, 0, b.center) < Math.max(a.radius, b.radius)
  );
}

function leastOfRay(boxes: Float64Array, at: number): number {
  return ray[COST] - boxes[at + HALF] * Math.abs(ray[0]) - boxes[at + THICK] * Math.abs(ray[1]);
}

/** Takes the place of the last ray, from box a on one circle to box b on the other, if it is the better. */
export function castRadially(
  boxes: Float64Array,
  a: number,
  b: number,
  side: number,
  from: Circle,
  to: Circle,
  curvature: number,
): void {
  // It forgets where in a it begins, which must cost no more than the boxes' thickness does.
  if (Math.abs(boxes[a + side + ALONG]) * boxes[a + HALF] > 4 * (boxes[a + THICK] + boxes[b + THICK])) return;
  const isOutward = to.radius >= from.radius;
  const large = isOutward ? to : from;
  const small = isOutward ? from : to;
  const at = isOutward ? b : a;
  const s = large.radius;
  const e = chordBetween(large.center, 0, 0, small.center);
  let gap = s - small.radius;
  for (let k = 0; k < 3; k++) {
    slope[k] = (large.center[k] - small.center[k]) / s;
    gap += slope[k] * (boxes[at + C + k] - large.center[k]);
  }
  const sign = gap < 0 ? -1 : 1;
  if (gap < 0) gap = -gap - (e * e) / (2 * (s - e));
  gap -= e * (s * curvature) ** 2;
  for (let k = 0; k < 3; k++) slope[k] *= isOutward ? sign : -sign;
  const before = leastOfRay(boxes, b);
  for (let k = 0; k < 4; k++) kept[k] = ray[k];
  ray[COST] = gap + leastTilted(boxes, a, side, isOutward ? none : slope);
  land(boxes, b, isOutward ? slope : none, 0, boxes, b + C);
  if (!(leastOfRay(boxes, b) > before)) for (let k = 0; k < 4; k++) ray[k] = kept[k];
}
