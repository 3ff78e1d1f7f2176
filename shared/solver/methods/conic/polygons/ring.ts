/** A ring is the corners of a convex polygon side by side: one, two, or more that turn left. */
import { planeHull } from "../../../math/plane-hull.ts";
import type { Vector } from "../../../math/vector.ts";
import { isConic, type Shape } from "../../../regions/shape.ts";

/** The ring of a plane shape that is a convex polygon, a box, a segment or a point. */
export function ringOf(shape: Shape): Vector | undefined {
  const form = isConic(shape) ? shape.form() : undefined;
  if (form?.kind === "hull") return form.vertices;
  if (form?.kind === "ball") return form.radius === 0 ? form.center : undefined;
  if (form?.kind !== "box") return undefined;
  const { min, max } = form;
  const corners = [min[0], min[1], max[0], min[1], max[0], max[1], min[0], max[1]];
  return min[0] < max[0] && min[1] < max[1] ? corners : planeHull(corners);
}

/** Vertices are known by their offsets. */
export function after(ring: Vector, vertex: number): number {
  return vertex + 2 === ring.length ? 0 : vertex + 2;
}

export function before(ring: Vector, vertex: number): number {
  return (vertex === 0 ? ring.length : vertex) - 2;
}

/** Positive if the point is outside the edge: its height above it, times the length of the edge. */
function height(ring: Vector, from: number, to: number, x: number, y: number): number {
  return (x - ring[from]) * (ring[to + 1] - ring[from + 1]) - (y - ring[from + 1]) * (ring[to] - ring[from]);
}

/** The nearest vertex to `vertex` that is on an edge facing the point at `at`, or -1 if the ring holds it. */
export function facingVertex(ring: Vector, vertex: number, points: Float64Array, at: number): number {
  for (let ahead = vertex, behind = vertex, seen = 0; seen < ring.length; seen += 4) {
    if (height(ring, ahead, after(ring, ahead), points[at], points[at + 1]) > 0) return ahead;
    // Measured from the vertex that is returned, as the walk will do, so that rounding cannot set them at odds.
    if (height(ring, behind, before(ring, behind), points[at], points[at + 1]) < 0) return behind;
    ahead = after(ring, ahead);
    behind = before(ring, behind);
  }
  return -1;
}

/** A guess: the vertex where a path from the middle of `source` to the point at `at` would leave a disk. */
export function likelyExit(ring: Vector, source: Vector, points: Vector, at: number): number {
  const size = ring.length;
  const across = (size >> 2) << 1;
  const sourceAcross = (source.length >> 2) << 1;
  const radiusX = (ring[across] - ring[0]) / 2;
  const radiusY = (ring[across + 1] - ring[1]) / 2;
  const inX = ring[0] + radiusX - (source[0] + source[sourceAcross]) / 2;
  const inY = ring[1] + radiusY - (source[1] + source[sourceAcross + 1]) / 2;
  const outX = points[at] - ring[0] - radiusX;
  const outY = points[at + 1] - ring[1] - radiusY;
  const inLength = Math.sqrt(inX * inX + inY * inY);
  const outLength = Math.sqrt(outX * outX + outY * outY);
  const scale = 1 / (inLength + outLength);
  // From the middle to the chord that skips the disk, then along that chord to the rim.
  const missX = (outX * inLength - inX * outLength) * scale;
  const missY = (outY * inLength - inY * outLength) * scale;
  const room = radiusX * radiusX + radiusY * radiusY - missX * missX - missY * missY;
  const onward = Math.sqrt((room + Math.abs(room)) / 2) * scale;
  const x = missX + onward * (inX + outX);
  const y = missY + onward * (inY + outY);
  return farthestVertex(ring, x, y);
}

/** Climbs towards (x, y) in strides that halve, with no branch to mispredict. */
function farthestVertex(ring: Vector, x: number, y: number): number {
  const size = ring.length;
  let best = 0;
  for (let span = size >> 1; span > 1; ) {
    span = (span + 1) >> 1;
    const ahead = best + 2 * span - (size & -(best + 2 * span >= size));
    const behind = best - 2 * span + (size & -(best < 2 * span));
    const level = x * ring[best] + y * ring[best + 1];
    const rises = +(x * ring[ahead] + y * ring[ahead + 1] > level);
    const falls = +(x * ring[behind] + y * ring[behind + 1] > level);
    best += ((ahead - best) & -rises) | ((behind - best) & -(falls & ~rises));
  }
  return best;
}
