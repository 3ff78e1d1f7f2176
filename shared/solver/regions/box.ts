import { errorAt } from "../../error.ts";
import { type Fields, type Reading, readPoint } from "../../input.ts";
import { planeHull } from "../math/plane-hull.ts";
import { copyPoint, ULP, type Vector } from "../math/vector.ts";
import { type Contour, contourThrough } from "./boundary.ts";
import type { ConicForm, ConvexShape } from "./shape.ts";

export class Box implements ConvexShape {
  readonly conic = true;
  readonly kind = "box";
  readonly dimension: number;
  readonly cost: number;
  readonly min: Vector;
  readonly max: Vector;

  constructor(min: Vector, max: Vector) {
    this.dimension = min.length;
    this.cost = min.length;
    this.min = min;
    this.max = max;
  }

  closest(point: Float64Array, out: Float64Array): void {
    for (let k = 0; k < this.dimension; k++) out[k] = Math.min(this.max[k], Math.max(this.min[k], point[k]));
  }

  support(z: Float64Array, origin: Float64Array): number {
    let value = 0;
    let magnitude = 0;
    for (let k = 0; k < this.dimension; k++) {
      const term = z[k] * ((z[k] > 0 ? this.min[k] : this.max[k]) - origin[k]);
      value += term;
      magnitude += Math.abs(term);
    }
    return value - (this.dimension + 1) * ULP * magnitude;
  }

  bounds(min: Float64Array, max: Float64Array): void {
    copyPoint(this.min, 0, min, 0, this.dimension);
    copyPoint(this.max, 0, max, 0, this.dimension);
  }

  boundary(): Contour[] {
    const { min, max } = this;
    return [
      contourThrough("outline", planeHull([min[0], min[1], max[0], min[1], max[0], max[1], min[0], max[1]])),
    ];
  }

  form(): ConicForm {
    return this;
  }
}

export function readBox(fields: Fields, reading: Reading): Box {
  const min = readPoint(fields.min, "min", reading);
  const max = readPoint(fields.max, "max", reading);
  const k = min.findIndex((low, axis) => low > max[axis]);
  if (k >= 0)
    throw errorAt("inverted_box", `min[${k}]`, `${min[k]} is above max[${k}], ${max[k]}; swap them`);
  return new Box(min, max);
}
