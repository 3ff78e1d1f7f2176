import { orient2d } from "robust-predicates";
import type { Vector } from "./vector.ts";

/** Positive if the points at offsets a, b and c turn counterclockwise. Its sign is exact. */
export function turn(points: Vector, a: number, b: number, c: number): number {
  // The library's y axis points down.
  return -orient2d(points[a], points[a + 1], points[b], points[b + 1], points[c], points[c + 1]);
}

/** The corners of the convex hull, counterclockwise, by Andrew's monotone chain. One or two if it is flat. */
export function planeHull(points: Vector): number[] {
  const order: number[] = [];
  for (let at = 0; at < points.length; at += 2) order.push(at);
  order.sort((a, b) => points[a] - points[b] || points[a + 1] - points[b + 1]);
  const first = order[0];
  const last = order[order.length - 1];
  if (points[first] === points[last] && points[first + 1] === points[last + 1]) {
    return [points[first], points[first + 1]];
  }
  const corners: number[] = [];
  let top = 0;
  for (let side = 0; side < 2; side++) {
    const base = top;
    for (const at of order) {
      while (top >= base + 2 && turn(points, corners[top - 2], corners[top - 1], at) <= 0) top--;
      corners[top++] = at;
    }
    top--;
    order.reverse();
  }
  const hull: number[] = [];
  for (let k = 0; k < top; k++) hull.push(points[corners[k]], points[corners[k] + 1]);
  return hull;
}
