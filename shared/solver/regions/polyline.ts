import { type Fields, MAX_DIMENSION, type Reading, readPoints } from "../../input.ts";
import { copyPoint, type Vector } from "../math/vector.ts";
import { type Contour, contourThrough } from "./boundary.ts";
import { hullOf } from "./convex-polygon.ts";
import { Hull } from "./hull.ts";
import { closestOnSegment, Segment } from "./segment.ts";
import type { ConvexShape, Shape } from "./shape.ts";

const candidate = new Float64Array(MAX_DIMENSION);
const nearest = new Float64Array(MAX_DIMENSION);

/** Whether a is nearer to p than b is. ‖a − p‖² − ‖b − p‖² as (a − b)·(a + b − 2p) keeps its digits. */
export function isNearer(a: Vector, b: Vector, p: Vector, dimension: number): boolean {
  let gain = 0;
  for (let k = 0; k < dimension; k++) gain += (a[k] - b[k]) * (a[k] - p[k] + (b[k] - p[k]));
  return gain < 0;
}

/** Writes the point nearest to `point` on any of the lines, which are rings if `closed`. */
export function closestOnLines(
  lines: readonly Vector[],
  closed: boolean,
  dimension: number,
  point: Float64Array,
  out: Float64Array,
): void {
  copyPoint(lines[0], 0, nearest, 0, dimension);
  for (const line of lines) {
    for (
      let from = closed ? line.length - dimension : 0, to = 0;
      to < line.length;
      from = to, to += dimension
    ) {
      closestOnSegment(line, from, to, dimension, point, candidate);
      if (isNearer(candidate, nearest, point, dimension)) copyPoint(candidate, 0, nearest, 0, dimension);
    }
  }
  copyPoint(nearest, 0, out, 0, dimension);
}

/** The line through three or more vertices whose coordinates lie side by side. */
export class Polyline implements Shape {
  readonly conic: boolean = false;
  readonly dimension: number;
  readonly cost: number;
  readonly vertices: Vector;
  private readonly hull: Hull;

  constructor(dimension: number, vertices: Vector) {
    this.dimension = dimension;
    this.cost = vertices.length;
    this.vertices = vertices;
    this.hull = new Hull(dimension, vertices);
  }

  closest(point: Float64Array, out: Float64Array): void {
    closestOnLines([this.vertices], false, this.dimension, point, out);
  }

  support(z: Float64Array, origin: Float64Array): number {
    return this.hull.support(z, origin);
  }

  bounds(min: Float64Array, max: Float64Array): void {
    this.hull.bounds(min, max);
  }

  boundary(): Contour[] {
    return [contourThrough("line", this.vertices)];
  }

  enclosure(): ConvexShape {
    return hullOf(this.dimension, this.vertices);
  }
}

export function readPolyline(fields: Fields, reading: Reading): Shape {
  const vertices = readPoints(fields.vertices, "vertices", 2, reading);
  const { dimension } = reading;
  return vertices.length === 2 * dimension
    ? new Segment(dimension, vertices)
    : new Polyline(dimension, vertices);
}
