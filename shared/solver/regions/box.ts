import { errorAt } from "../../error.ts";
import { type Fields, type Reading, readPoint } from "../../input.ts";
import { planeHull } from "../math/plane-hull.ts";
import { copyPoint, ULP, type Vector } from "../math/vector.ts";
import { type Contour, contourThrough } from "./boundary.ts";
import type { ConicForm, ConvexShape } from "./shape.ts";

export class Box implements ConvexShape {
  readonly conic = true;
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
    return [contourThrough("outline", planeHull(this.corners()))];
  }

  /** All 2ᵈ of them, side by side. */
  corners(): number[] {
    const corners: number[] = [];
    for (let corner = 0; corner < 2 ** this.dimension; corner++) {
      for (let k = 0; k < this.dimension; k++) corners.push(corner & (1 << k) ? this.max[k] : this.min[k]);
    }
    return corners;
  }

  form(): ConicForm {
    const { min, max, dimension } = this;
    const origin = Array.from(min, (low, k) => low + (max[k] - low) / 2);
    const sides = [...origin.keys()].filter((k) => min[k] < origin[k] && origin[k] < max[k]);
    const rank = sides.length;
    const axes = new Array<number>(rank * dimension).fill(0);
    const halfspaces = new Array<number>(2 * rank * (rank + 1)).fill(0);
    sides.forEach((k, axis) => {
      const half = origin[k] - min[k];
      const row = 2 * axis * (rank + 1);
      axes[axis * dimension + k] = half;
      halfspaces[row + axis] = -1;
      halfspaces[row + rank] = 1;
      halfspaces[row + rank + 1 + axis] = 1;
      halfspaces[row + 2 * rank + 1] = (max[k] - origin[k]) / half;
    });
    return { origin, rank, axes, halfspaces, balls: [] };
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
