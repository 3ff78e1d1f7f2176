/** The walls of polygons in runs, each with its bounds, and the lines that they are held against. */
import { charge } from "../../budget/meter.ts";
import type { Vector } from "../../math/vector.ts";
import { type Bounds, boundsOf, distanceBetween, gapBetween, side, type Xy } from "../plane.ts";

const RUN = 32;

/** A run of a ring's walls. */
export interface Run {
  readonly points: readonly number[];
  readonly bounds: Bounds;
}

export function runsOf(rings: readonly Vector[]): Run[] {
  const runs: Run[] = [];
  for (const ring of rings) {
    for (let first = 0; first < ring.length; first += 2 * RUN) {
      const points: number[] = [];
      for (let at = first; at <= Math.min(first + 2 * RUN, ring.length); at += 2)
        points.push(ring[at % ring.length], ring[(at + 1) % ring.length]);
      runs.push({ points, bounds: boundsOf(points) });
    }
  }
  return runs;
}

/** The line through p and q. Positions on it are distances from p. */
export class Line {
  readonly p: Xy;
  readonly q: Xy;
  readonly length: number;

  constructor(p: Xy, q: Xy) {
    this.p = p;
    this.q = q;
    this.length = Math.hypot(q.x - p.x, q.y - p.y);
  }

  aside(x: number, y: number): number {
    // Taken about p, so that its rounding does not grow as the line gets shorter.
    return side(this.q.x, this.q.y, x, y, this.p.x, this.p.y) / this.length;
  }

  along(x: number, y: number): number {
    const { p, q } = this;
    return ((x - p.x) * (q.x - p.x) + (y - p.y) * (q.y - p.y)) / this.length;
  }

  misses([left, low, right, high]: Bounds, margin: number): boolean {
    const sides = [
      this.aside(left, low),
      this.aside(right, low),
      this.aside(left, high),
      this.aside(right, high),
    ];
    return Math.min(...sides) > margin || Math.max(...sides) < -margin;
  }
}

/** The walls that come nearer than `distance` to the segment pq. */
export function wallsNear(runs: readonly Run[], p: Xy, q: Xy, distance: number): [Xy, Xy][] {
  const near: [Xy, Xy][] = [];
  const own = boundsOf([p.x, p.y, q.x, q.y]);
  charge(4 + runs.length);
  for (const { points, bounds } of runs) {
    if (gapBetween(bounds, own) > distance) continue;
    charge(3 * points.length);
    for (let at = 2; at < points.length; at += 2) {
      const a = { x: points[at - 2], y: points[at - 1] };
      const b = { x: points[at], y: points[at + 1] };
      if (distanceBetween(a, b, p, q) < distance) near.push([a, b]);
    }
  }
  return near;
}
