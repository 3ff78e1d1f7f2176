import { nearestInHull } from "../math/nearest-in-hull.ts";
import { ULP, type Vector } from "../math/vector.ts";
import { type Contour, contourThrough } from "./boundary.ts";
import type { ConicForm, ConvexShape } from "./shape.ts";

/** The convex hull of vertices whose coordinates lie side by side. */
export class Hull implements ConvexShape {
  readonly conic = true;
  readonly kind = "hull";
  readonly dimension: number;
  readonly vertices: Vector;

  constructor(dimension: number, vertices: Vector) {
    this.dimension = dimension;
    this.vertices = vertices;
  }

  get cost(): number {
    return this.vertices.length * (0.5 + this.dimension / 8) + this.dimension ** 3 / 4;
  }

  closest(point: Float64Array, out: Float64Array): void {
    nearestInHull(this.vertices, this.dimension, point, out);
  }

  support(z: Float64Array, origin: Float64Array): number {
    const { vertices, dimension } = this;
    let least = Infinity;
    for (let at = 0; at < vertices.length; at += dimension) {
      let value = 0;
      let magnitude = 0;
      for (let k = 0; k < dimension; k++) {
        const term = z[k] * (vertices[at + k] - origin[k]);
        value += term;
        magnitude += Math.abs(term);
      }
      value -= (dimension + 1) * ULP * magnitude;
      if (value < least) least = value;
    }
    return least;
  }

  bounds(min: Float64Array, max: Float64Array): void {
    const { vertices, dimension } = this;
    for (let k = 0; k < dimension; k++) {
      min[k] = Infinity;
      max[k] = -Infinity;
      for (let at = k; at < vertices.length; at += dimension) {
        min[k] = Math.min(min[k], vertices[at]);
        max[k] = Math.max(max[k], vertices[at]);
      }
    }
  }

  /** In the plane, `hullOf` has put the vertices in order. */
  boundary(): Contour[] {
    return [contourThrough("outline", this.vertices)];
  }

  form(): ConicForm {
    return this;
  }
}
