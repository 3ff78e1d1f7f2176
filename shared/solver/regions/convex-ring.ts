/**
 * Reading is a fifth of the time that convex polygons take, so this checks the numbers, copies them and tests the
 * turns in one pass. It gives nothing at any doubt, and the plain way then finds the shape or names the fault.
 */

import { isPair } from "../../input.ts";
import { MAX_MAGNITUDE } from "../../schema/untrusted.ts";
import { ULP } from "../math/vector.ts";

/** A turn is certain beyond this share of its first product. */
const ROUNDING = 8 * ULP;

/** The first `count` points side by side, if they turn left at each and go round once. */
function leftTurning(points: unknown[], count: number): number[] | undefined {
  const before = points[count - 2];
  const last = points[count - 1];
  if (!isPair(before) || !isPair(last)) return undefined;
  const ring = new Array<number>(2 * count);
  let x = last[0];
  let y = last[1];
  let inX = x - before[0];
  let inY = y - before[1];
  let size = 0;
  let peaks = 0;
  for (let i = 0; i < count; i++) {
    const point = points[i];
    // `isPair`, written out: through the call, this loop is measurably slower.
    if (!Array.isArray(point) || point.length !== 2) return undefined;
    const nextX = point[0];
    const nextY = point[1];
    if (typeof nextX !== "number" || typeof nextY !== "number") return undefined;
    const outX = nextX - x;
    const outY = nextY - y;
    const left = inX * outY;
    if (!(left - inY * outX > ROUNDING * Math.abs(left))) return undefined;
    peaks += +(inX > 0) & +(outX <= 0);
    x = nextX;
    y = nextY;
    inX = outX;
    inY = outY;
    ring[2 * i] = x;
    ring[2 * i + 1] = y;
    size += Math.abs(x) + Math.abs(y);
  }
  return peaks === 1 && size <= MAX_MAGNITUDE ? ring : undefined;
}

/** The corners, counterclockwise, of a plane ring that is plainly convex. It may repeat its first point. */
export function readConvexRing(points: unknown): number[] | undefined {
  if (!Array.isArray(points) || points.length < 3) return undefined;
  const first = points[0];
  const last = points[points.length - 1];
  if (!isPair(first) || !isPair(last)) return undefined;
  const repeats = first[0] === last[0] && first[1] === last[1];
  const count = points.length - (repeats ? 1 : 0);
  return leftTurning(points, count) ?? leftTurning(points.slice().reverse(), count);
}
