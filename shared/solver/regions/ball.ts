import { type Fields, type Reading, readPoint, readRadius } from "../../input.ts";
import { distance, ULP, type Vector } from "../math/vector.ts";
import { type Contour, circularArc, contourAlong, contourThrough, TURN } from "./boundary.ts";
import type { ConicForm, ConvexShape, Shell } from "./shape.ts";

/** A solid ball. A point is a ball of radius 0. */
export class Ball implements ConvexShape {
  readonly conic = true;
  readonly kind = "ball";
  readonly center: Vector;
  readonly radius: number;

  constructor(center: Vector, radius: number) {
    this.center = center;
    this.radius = radius;
  }

  get dimension(): number {
    return this.center.length;
  }

  get cost(): number {
    return this.dimension;
  }

  get innerRadius(): number {
    return 0;
  }

  get shell(): Shell {
    return this;
  }

  closest(point: Float64Array, out: Float64Array): void {
    const { center, radius, dimension } = this;
    const away = distance(point, center, dimension);
    for (let k = 0; k < dimension; k++) {
      out[k] = away <= radius ? point[k] : center[k] + (radius / away) * (point[k] - center[k]);
    }
  }

  support(z: Float64Array, origin: Float64Array): number {
    const { center, radius, dimension } = this;
    let value = 0;
    let magnitude = 0;
    let squared = 0;
    for (let k = 0; k < dimension; k++) {
      const term = z[k] * (center[k] - origin[k]);
      value += term;
      magnitude += Math.abs(term);
      squared += z[k] * z[k];
    }
    const reach = radius * Math.sqrt(squared);
    return value - reach - (dimension + 2) * ULP * (magnitude + reach);
  }

  bounds(min: Float64Array, max: Float64Array): void {
    for (let k = 0; k < this.dimension; k++) {
      min[k] = this.center[k] - this.radius;
      max[k] = this.center[k] + this.radius;
    }
  }

  boundary(): Contour[] {
    const { center, radius } = this;
    return [
      radius > 0
        ? contourAlong("outline", center, circularArc(radius, 0, TURN))
        : contourThrough("line", center),
    ];
  }

  form(): ConicForm {
    return this;
  }
}

export function readBall(fields: Fields, reading: Reading): Ball {
  return new Ball(readPoint(fields.center, "center", reading), readRadius(fields.radius, "radius"));
}

export function readPointRegion(fields: Fields, reading: Reading): Ball {
  return new Ball(readPoint(fields.at, "at", reading), 0);
}
