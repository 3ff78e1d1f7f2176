/** Points, segments and boxes of the plane. */
import Flatbush from "flatbush";
import { orient2d } from "robust-predicates";
import { ULP, type Vector } from "../math/vector.ts";

export interface Xy {
  readonly x: number;
  readonly y: number;
}

/** The least x and y, then the greatest. */
export type Bounds = [number, number, number, number];

/** Twice the area of the triangle, positive if c is to the left of the line from a to b. Its sign is exact. */
export function side(ax: number, ay: number, bx: number, by: number, cx: number, cy: number): number {
  return orient2d(bx, by, ax, ay, cx, cy);
}

export function hypot(x: number, y: number): number {
  return Math.sqrt(x * x + y * y);
}

export function apart(p: Xy, q: Xy): number {
  return hypot(q.x - p.x, q.y - p.y);
}

/** The distance within which things with such coordinates are taken to touch. */
export function roundingOf(ax: number, ay: number, bx: number, by: number): number {
  return 16 * ULP * Math.max(Math.abs(ax), Math.abs(ay), Math.abs(bx), Math.abs(by));
}

/** The share of the way from a to b at which the segment is nearest to (x, y). */
export function footOn(ax: number, ay: number, bx: number, by: number, x: number, y: number): number {
  const share = ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2);
  return share > 0 ? Math.min(share, 1) : 0;
}

export function distanceToSegment(
  ax: number,
  ay: number,
  bx: number,
  by: number,
  x: number,
  y: number,
): number {
  const share = footOn(ax, ay, bx, by, x, y);
  return hypot(x - ax - share * (bx - ax), y - ay - share * (by - ay));
}

/** The distance between the segments ab and pq. */
export function distanceBetween(a: Xy, b: Xy, p: Xy, q: Xy): number {
  const parts = (u: Xy, v: Xy, r: Xy, s: Xy): boolean =>
    Math.sign(side(u.x, u.y, v.x, v.y, r.x, r.y)) * Math.sign(side(u.x, u.y, v.x, v.y, s.x, s.y)) < 0;
  if (parts(a, b, p, q) && parts(p, q, a, b)) return 0;
  return Math.min(
    distanceToSegment(a.x, a.y, b.x, b.y, p.x, p.y),
    distanceToSegment(a.x, a.y, b.x, b.y, q.x, q.y),
    distanceToSegment(p.x, p.y, q.x, q.y, a.x, a.y),
    distanceToSegment(p.x, p.y, q.x, q.y, b.x, b.y),
  );
}

/** Grows the bounds to hold points whose coordinates lie side by side. Other bounds are two such points. */
export function extend(bounds: Bounds, points: Vector): Bounds {
  for (let at = 0; at < points.length; at += 2) {
    bounds[0] = Math.min(bounds[0], points[at]);
    bounds[1] = Math.min(bounds[1], points[at + 1]);
    bounds[2] = Math.max(bounds[2], points[at]);
    bounds[3] = Math.max(bounds[3], points[at + 1]);
  }
  return bounds;
}

/** Points whose coordinates lie side by side, each moved. */
export function mapped(points: Vector, move: (x: number, y: number) => Xy): number[] {
  const moved: number[] = [];
  for (let at = 0; at < points.length; at += 2) {
    const { x, y } = move(points[at], points[at + 1]);
    moved.push(x, y);
  }
  return moved;
}

export function boundsOf(points: Vector): Bounds {
  return extend([Infinity, Infinity, -Infinity, -Infinity], points);
}

export function diagonalOf(bounds: Bounds): number {
  return hypot(bounds[2] - bounds[0], bounds[3] - bounds[1]);
}

/** The unit vector from p to q, or along x if they are one. */
export function directionOf(p: Xy, q: Xy): Xy {
  const length = apart(p, q);
  return length > 0 ? { x: (q.x - p.x) / length, y: (q.y - p.y) / length } : { x: 1, y: 0 };
}

/** The bounds of points along a unit vector, and to its left, from an origin. */
export function boundsAlong(points: readonly Xy[], origin: Xy, { x: dx, y: dy }: Xy): Bounds {
  const turned: number[] = [];
  for (const { x, y } of points)
    turned.push(dx * (x - origin.x) + dy * (y - origin.y), dx * (y - origin.y) - dy * (x - origin.x));
  return boundsOf(turned);
}

export type BoxSearch = (bounds: Bounds) => number[];

/** Finds which of `count` boxes meet another. */
export function boxSearch(count: number, boundsAt: (k: number) => Bounds): BoxSearch {
  if (count === 0) return () => [];
  const index = new Flatbush(count, 8);
  for (let k = 0; k < count; k++) {
    const bounds = boundsAt(k);
    index.add(bounds[0], bounds[1], bounds[2], bounds[3]);
  }
  index.finish();
  return (bounds) => index.search(bounds[0], bounds[1], bounds[2], bounds[3]);
}

/** The bounds of the segment between two vertices, and of all that is within so many roundings or floors of it. */
export function boundsRound(points: Vector, a: number, b: number, times: number, floor: number): Bounds {
  const [ax, ay, bx, by] = [points[2 * a], points[2 * a + 1], points[2 * b], points[2 * b + 1]];
  const pad = times * Math.max(floor, roundingOf(ax, ay, bx, by));
  return [Math.min(ax, bx) - pad, Math.min(ay, by) - pad, Math.max(ax, bx) + pad, Math.max(ay, by) + pad];
}

export function padded(bounds: Bounds, by: number): Bounds {
  return [bounds[0] - by, bounds[1] - by, bounds[2] + by, bounds[3] + by];
}

export function distanceToBounds(bounds: Bounds, x: number, y: number): number {
  return hypot(Math.max(0, bounds[0] - x, x - bounds[2]), Math.max(0, bounds[1] - y, y - bounds[3]));
}

export function gapBetween(a: Bounds, b: Bounds): number {
  return hypot(Math.max(0, a[0] - b[2], b[0] - a[2]), Math.max(0, a[1] - b[3], b[1] - a[3]));
}
