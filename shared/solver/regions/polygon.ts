import { type Fields, readEach, readPoints, requirePlane } from "../../input.ts";
import { copyPoint, type Vector } from "../math/vector.ts";
import { type Contour, contourThrough } from "./boundary.ts";
import { asConvex, ConvexPolygon, hullOf } from "./convex-polygon.ts";
import { readConvexRing } from "./convex-ring.ts";
import { Hull } from "./hull.ts";
import { closestOnLines } from "./polyline.ts";
import { checkRings } from "./rings.ts";
import type { ConvexShape, Shape, ShapeReading } from "./shape.ts";

/** A solid polygon that has a dent or a hole. */
export class Polygon implements Shape {
  declare readonly cost: number;
  /** The outline, then the holes, as given: in either winding, and perhaps with repeated vertices. */
  declare readonly rings: readonly Vector[];

  constructor(rings: readonly Vector[]) {
    this.cost = rings.reduce((sum, ring) => sum + ring.length, 0);
    this.rings = rings;
  }

  get dimension(): number {
    return 2;
  }

  get conic(): boolean {
    return false;
  }

  /** Counts the edges that a ray to the right crosses. Within rounding of an edge, either answer may come. */
  contains(x: number, y: number): boolean {
    let inside = false;
    for (const ring of this.rings) {
      for (let from = ring.length - 2, to = 0; to < ring.length; from = to, to += 2) {
        const fromY = ring[from + 1] - y;
        const toY = ring[to + 1] - y;
        if (fromY > 0 === toY > 0) continue;
        if ((ring[from] - x) * toY > (ring[to] - x) * fromY === toY > 0) inside = !inside;
      }
    }
    return inside;
  }

  closest(point: Float64Array, out: Float64Array): void {
    if (this.contains(point[0], point[1])) copyPoint(point, 0, out, 0, 2);
    else closestOnLines(this.rings, true, 2, point, out);
  }

  support(z: Float64Array, origin: Float64Array): number {
    return new Hull(2, this.rings[0]).support(z, origin);
  }

  bounds(min: Float64Array, max: Float64Array): void {
    new Hull(2, this.rings[0]).bounds(min, max);
  }

  boundary(): Contour[] {
    return this.rings.map((ring, k) => contourThrough(k === 0 ? "outline" : "hole", ring));
  }

  enclosure(): ConvexShape {
    return hullOf(2, this.rings[0]);
  }
}

export function readPolygon(fields: Fields, reading: ShapeReading): Shape {
  const { vertices, holes } = fields;
  const isWhole = holes === undefined || (Array.isArray(holes) && holes.length === 0);
  const maySimplify = isWhole && !reading.isVerbatim;
  const corners = maySimplify && (reading.dimension || 2) === 2 && readConvexRing(vertices);
  if (corners) {
    reading.dimension = 2;
    return new ConvexPolygon(2, corners);
  }
  const outline = readPoints(vertices, "vertices", 3, reading);
  requirePlane("polygon", reading);
  const convex = maySimplify && asConvex(outline);
  if (convex) return convex;
  const rings = isWhole
    ? [outline]
    : [outline, ...readEach(holes, "holes", 0, (hole) => readPoints(hole, "", 3, reading))];
  if (!reading.isVerbatim) checkRings(rings);
  return new Polygon(rings);
}
