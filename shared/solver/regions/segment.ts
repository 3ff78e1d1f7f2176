import { type Fields, type Reading, readPoint } from "../../input.ts";
import { doubles } from "../math/doubles.ts";
import type { Vector } from "../math/vector.ts";
import { Hull } from "./hull.ts";

/** Writes the point nearest to `point` on the segment between the vertices at offsets `from` and `to`. */
export function closestOnSegment(
  vertices: Vector,
  from: number,
  to: number,
  dimension: number,
  point: Vector,
  out: Float64Array,
): void {
  let along = 0;
  let squared = 0;
  for (let k = 0; k < dimension; k++) {
    const edge = vertices[to + k] - vertices[from + k];
    along += edge * (point[k] - vertices[from + k]);
    squared += edge * edge;
  }
  const share = along <= 0 ? 0 : along >= squared ? 1 : along / squared;
  for (let k = 0; k < dimension; k++) {
    out[k] =
      share === 1 ? vertices[to + k] : vertices[from + k] + share * (vertices[to + k] - vertices[from + k]);
  }
}

/** A hull of two vertices. */
export class Segment extends Hull {
  override get cost(): number {
    return this.dimension;
  }

  override closest(point: Float64Array, out: Float64Array): void {
    closestOnSegment(this.vertices, 0, this.dimension, this.dimension, point, out);
  }
}

export function readSegment(fields: Fields, reading: Reading): Segment {
  const from = readPoint(fields.from, "from", reading);
  const to = readPoint(fields.to, "to", reading);
  const vertices = doubles(2 * from.length);
  for (let k = 0; k < from.length; k++) {
    vertices[k] = from[k];
    vertices[from.length + k] = to[k];
  }
  return new Segment(reading.dimension, vertices);
}
