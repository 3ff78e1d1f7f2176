/** Points, segments and boxes of the plane. */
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

export function noBounds(): Bounds {
  return [Infinity, Infinity, -Infinity, -Infinity];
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

/** The bounds of points along the unit vector (dx, dy), and to its left, from an origin. */
export function boundsAlong(points: readonly Xy[], origin: Xy, dx: number, dy: number): Bounds {
  const bounds = noBounds();
  for (const { x, y } of points) {
    const along = dx * (x - origin.x) + dy * (y - origin.y);
    const aside = dx * (y - origin.y) - dy * (x - origin.x);
    bounds[0] = Math.min(bounds[0], along);
    bounds[1] = Math.min(bounds[1], aside);
    bounds[2] = Math.max(bounds[2], along);
    bounds[3] = Math.max(bounds[3], aside);
  }
  return bounds;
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
