/**
 * Between circles with nearly one centre every direction nearly ties, which straight rays show only with countless
 * cells. The triangle inequality shows it at once: no leg from a circle of radius r about c to a point q is shorter
 * than |d(c, q) − r|. Let q be on a circle of radius s about o, with e = d(o, c) ≤ s/16. Then
 *
 *     0  ≤  d(c, q) − (s − (c − o)·(q − o)/s)  ≤  e²/2(s − e)
 *
 * in the plane. On a surface with a greatest curvature of k, each side may be out by e·(sk)².
 */
import { ALONG, COST, leastAgainst, ray } from "./affine.ts";
import { C, chordBetween, HALF, N, SLACK, THICK, U } from "./box.ts";
import type { Circle } from "./outline.ts";

/** It helps where the radius is so many times the offset of the centres. */
const NEAR = 16;

export function areConcentric(a: Circle | undefined, b: Circle | undefined): boolean {
  return (
    a !== undefined &&
    b !== undefined &&
    NEAR * chordBetween(a.center, 0, 0, b.center) < Math.max(a.radius, b.radius)
  );
}

/** The rays from one circle to another that has nearly its centre. */
export class Radial {
  private readonly isOutward: boolean;
  private readonly large: Circle;
  private readonly small: Circle;
  private readonly offset: number;
  private readonly error: number;

  constructor(from: Circle, to: Circle, curvature: number) {
    this.isOutward = to.radius >= from.radius;
    this.large = this.isOutward ? to : from;
    this.small = this.isOutward ? from : to;
    this.offset = chordBetween(from.center, 0, 0, to.center);
    this.error = this.offset * (this.large.radius * curvature) ** 2;
  }

  /** Takes the place of the last ray, from box a to box b, if it is the better. */
  cast(boxes: Float64Array, a: number, b: number, side: number): void {
    // It forgets where in a it begins, which must cost no more than the boxes' thickness does.
    if (Math.abs(boxes[a + side + ALONG]) * boxes[a + HALF] > 4 * (boxes[a + THICK] + boxes[b + THICK]))
      return;
    const { isOutward, offset } = this;
    const { center, radius } = this.large;
    const at = isOutward ? b : a;
    let gap = radius - this.small.radius;
    let along = 0;
    let across = 0;
    for (let k = 0; k < 3 && offset > 0; k++) {
      const slope = (center[k] - this.small.center[k]) / radius;
      gap += slope * (boxes[at + C + k] - center[k]);
      along += slope * boxes[at + U + k];
      across += slope * boxes[at + N + k];
    }
    const sign = gap < 0 ? -1 : 1;
    if (gap < 0) gap = -gap - (offset * offset) / (2 * (radius - offset));
    const leaving = isOutward ? 0 : -sign;
    const arriving = isOutward ? sign : 0;
    const least = leastAgainst(boxes, a, side, leaving * along, leaving * across);
    const cost = least + gap - this.error - (boxes[at + SLACK] * offset) / radius;
    const gain =
      boxes[b + HALF] * (Math.abs(ray[0]) - Math.abs(arriving * along)) +
      boxes[b + THICK] * (Math.abs(ray[1]) - Math.abs(arriving * across));
    if (!(cost + gain > ray[COST])) return;
    ray[0] = arriving * along;
    ray[1] = arriving * across;
    ray[COST] = cost;
  }
}
