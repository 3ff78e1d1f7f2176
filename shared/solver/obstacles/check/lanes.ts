/**
 * Where a line is inside polygons. A lane is the line moved sideways: by nothing at all but counted as just to its left
 * or its right, which exact signs decide, or by an allowance for rounding. An edge enters an obstacle where every lane
 * is forbidden. So it may run along a wall, but not along one that two obstacles share.
 */
import { charge } from "../../budget/meter.ts";
import type { Vector } from "../../math/vector.ts";
import { type Bounds, distanceBetween, extend, noBounds, side, type Xy } from "../plane.ts";

/** The lanes, as multiples of the allowance to the left. */
const OFFSETS = [0, 0, 1, -1, 1 / 16, -1 / 16];
export const LANES: number = OFFSETS.length;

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
      runs.push({ points, bounds: extend(noBounds(), points) });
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
    return side(this.p.x, this.p.y, this.q.x, this.q.y, x, y) / this.length;
  }

  along(x: number, y: number): number {
    const { p, q } = this;
    return ((x - p.x) * (q.x - p.x) + (y - p.y) * (q.y - p.y)) / this.length;
  }

  private misses([left, low, right, high]: Bounds, margin: number): boolean {
    const sides = [
      this.aside(left, low),
      this.aside(right, low),
      this.aside(left, high),
      this.aside(right, high),
    ];
    return Math.min(...sides) > margin || Math.max(...sides) < -margin;
  }

  /** For each lane the positions, in order, at which it enters and leaves a polygon. */
  crossings(runs: readonly Run[], allowance: number): number[][] {
    const lanes = OFFSETS.map((): number[] => []);
    charge(10 + 3 * runs.length);
    for (const { points, bounds } of runs) {
      if (this.misses(bounds, 2 * allowance)) continue;
      charge(points.length);
      let before = this.aside(points[0], points[1]);
      for (let at = 2; at < points.length; at += 2) {
        const after = this.aside(points[at], points[at + 1]);
        for (let lane = 0; lane < LANES; lane++) {
          const a = before - OFFSETS[lane] * allowance;
          const b = after - OFFSETS[lane] * allowance;
          if (lane === 1 ? a < 0 === b < 0 : a > 0 === b > 0) continue;
          const from = this.along(points[at - 2], points[at - 1]);
          const to = this.along(points[at], points[at + 1]);
          lanes[lane].push(b === 0 ? to : from + (a / (a - b)) * (to - from));
        }
        before = after;
      }
    }
    return lanes.map((positions) => positions.sort((a, b) => a - b));
  }
}

/** The walls that come nearer than `distance` to the segment pq. */
export function wallsNear(runs: readonly Run[], p: Xy, q: Xy, distance: number): [Xy, Xy][] {
  const near: [Xy, Xy][] = [];
  const own = extend(noBounds(), [p.x, p.y, q.x, q.y]);
  charge(4 + runs.length);
  for (const { points, bounds } of runs) {
    if (Math.max(bounds[0] - own[2], own[0] - bounds[2], bounds[1] - own[3], own[1] - bounds[3]) > distance)
      continue;
    charge(3 * points.length);
    for (let at = 2; at < points.length; at += 2) {
      const a = { x: points[at - 2], y: points[at - 1] };
      const b = { x: points[at], y: points[at + 1] };
      if (distanceBetween(a, b, p, q) < distance) near.push([a, b]);
    }
  }
  return near;
}

/** Where one lane enters or leaves one polygon or disk. */
export interface Crossing {
  readonly position: number;
  readonly lane: number;
  readonly isFence: boolean;
  /** 1 on entering, -1 on leaving. */
  readonly step: number;
}

/** The stretches on which every lane is in an obstacle, or outside the fence if there is one. */
export function forbiddenStretches(crossings: Crossing[], isFenced: boolean): [number, number][] {
  const inObstacles = OFFSETS.map(() => 0);
  const inFence = OFFSETS.map((): number => (isFenced ? 0 : 1));
  const stretches: [number, number][] = [];
  let since = isFenced ? -Infinity : undefined;
  charge(4 * crossings.length);
  crossings.sort((a, b) => a.position - b.position || 0);
  crossings.forEach(({ position, lane, isFence, step }, k) => {
    (isFence ? inFence : inObstacles)[lane] += step;
    if (crossings[k + 1]?.position === position) return;
    const isForbidden = inObstacles.every((depth, other) => depth > 0 || inFence[other] <= 0);
    if (!isForbidden && since !== undefined) stretches.push([since, position]);
    since = isForbidden ? (since ?? position) : undefined;
  });
  if (since !== undefined) stretches.push([since, Infinity]);
  return stretches;
}
