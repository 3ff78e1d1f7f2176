import { orient2d } from "robust-predicates";
import { type Fields, type Reading, readPoints } from "../../input.ts";
import { chargeInput } from "../budget/meter.ts";
import { planeHull, turn } from "../math/plane-hull.ts";
import { distanceAt, largestMagnitude, ULP, type Vector } from "../math/vector.ts";
import { Ball } from "./ball.ts";
import { Hull } from "./hull.ts";
import { closestOnSegment, Segment } from "./segment.ts";
import type { ConvexShape } from "./shape.ts";

/** Worked out once: V8 would load an imported constant at every vertex. */
const ROUNDING = 3 * ULP;

const candidate = new Float64Array(2);

/** Three or more corners, counterclockwise, each a true left turn. */
export class ConvexPolygon extends Hull {
  override get cost(): number {
    return this.vertices.length / 2;
  }

  override support(z: Float64Array, origin: Float64Array): number {
    const { vertices } = this;
    const zX = z[0];
    const zY = z[1];
    // A tour that passes straight through asks about no direction at all.
    if (zX === 0 && zY === 0) return 0;
    const originX = origin[0];
    const originY = origin[1];
    let least = Infinity;
    for (let at = 0; at < vertices.length; at += 2) {
      const x = zX * (vertices[at] - originX);
      const y = zY * (vertices[at + 1] - originY);
      const value = x + y - ROUNDING * (Math.abs(x) + Math.abs(y));
      if (value < least) least = value;
    }
    return least;
  }

  override closest(point: Float64Array, out: Float64Array): void {
    const { vertices } = this;
    let bestX = point[0];
    let bestY = point[1];
    let outside = false;
    for (let from = vertices.length - 2, to = 0; to < vertices.length; from = to, to += 2) {
      // Only an edge that faces the point can hold the answer. The test must be exact: of two edges nearly in
      // line, rounding could keep the far one alone.
      if (
        orient2d(vertices[from], vertices[from + 1], vertices[to], vertices[to + 1], point[0], point[1]) <= 0
      )
        continue;
      closestOnSegment(vertices, from, to, 2, point, candidate);
      // ‖c − p‖² − ‖b − p‖² as (c − b)·(c + b − 2p), which keeps its digits for a distant p.
      const gain =
        (candidate[0] - bestX) * (candidate[0] - point[0] + (bestX - point[0])) +
        (candidate[1] - bestY) * (candidate[1] - point[1] + (bestY - point[1]));
      if (!outside || gain < 0) {
        outside = true;
        bestX = candidate[0];
        bestY = candidate[1];
      }
    }
    out[0] = bestX;
    out[1] = bestY;
  }
}

/** The simplest shape that is the hull of these vertices. */
export function hullOf(dimension: number, vertices: Vector): ConvexShape {
  const corners = dimension === 2 ? planeHull(vertices) : vertices;
  if (corners.length === dimension) return new Ball(corners, 0);
  if (corners.length === 2 * dimension) return new Segment(dimension, corners);
  return dimension === 2 ? new ConvexPolygon(2, corners) : new Hull(dimension, corners);
}

export function readHull(fields: Fields, reading: Reading): ConvexShape {
  const vertices = readPoints(fields.points, "points", 1, reading);
  chargeInput(vertices.length * (reading.dimension === 2 ? Math.log2(vertices.length) : 1));
  return hullOf(reading.dimension, vertices);
}

/** Whether the first few corners plainly turn both ways, which spares most dented rings a convex hull. */
function beginsDented(ring: Vector): boolean {
  let turns = 0;
  for (let at = 0; at < Math.min(12, ring.length - 4); at += 2) {
    const dx = ring[at + 4] - ring[at];
    const dy = ring[at + 5] - ring[at + 1];
    const area = (ring[at + 2] - ring[at]) * dy - (ring[at + 3] - ring[at + 1]) * dx;
    const span = Math.abs(dx) + Math.abs(dy);
    if (Math.abs(area) > 1e-9 * span * (span + Math.abs(ring[at]) + Math.abs(ring[at + 1])))
      turns |= area > 0 ? 1 : 2;
  }
  return turns === 3;
}

function measure(ring: Vector): { area: number; perimeter: number } {
  let area = 0;
  let perimeter = 0;
  for (let from = ring.length - 2, to = 0; to < ring.length; from = to, to += 2) {
    area += turn(ring, 0, from, to) / 2;
    perimeter += distanceAt(ring, from, ring, to, 2);
  }
  return { area: Math.abs(area), perimeter };
}

/** The convex shape that a ring of three or more vertices outlines, up to rounding, if there is one. */
export function asConvex(ring: Vector): ConvexShape | undefined {
  if (beginsDented(ring)) return undefined;
  // Repeated and collinear vertices: a dent would take area from the hull, and a crack would add length.
  chargeInput(ring.length * Math.log2(ring.length));
  const hull = hullOf(2, ring);
  if (!(hull instanceof ConvexPolygon)) return hull;
  const outer = measure(hull.vertices);
  const own = measure(ring);
  const rounding = 8 * ULP * (largestMagnitude(ring) + outer.perimeter);
  const fills = outer.area - own.area <= rounding * outer.perimeter;
  const isFlat = 4 * outer.area <= rounding * outer.perimeter;
  return isFlat || (fills && own.perimeter - outer.perimeter <= rounding * ring.length) ? hull : undefined;
}
