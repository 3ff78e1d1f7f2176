import { type Fields, MAX_DIMENSION, type Reading, readEach, readPoint } from "../../input.ts";
import { chargeInput } from "../budget/meter.ts";
import { principalAxes } from "../math/principal-axes.ts";
import { copyPoint, dot, norm, ULP, type Vector } from "../math/vector.ts";
import { type Contour, contourAlong, contourThrough, TURN } from "./boundary.ts";
import type { ConicForm, ConvexShape } from "./shape.ts";

const offset = new Float64Array(MAX_DIMENSION);
const pulls = new Float64Array(MAX_DIMENSION);
const squares = new Float64Array(MAX_DIMENSION);

export class Ellipsoid implements ConvexShape {
  readonly conic = true;
  readonly dimension: number;
  readonly cost: number;
  readonly center: Vector;
  /** As given: the bound rests on these. */
  private readonly axes: readonly Vector[];
  private found: readonly Float64Array[] | undefined;

  constructor(center: Vector, axes: readonly Vector[]) {
    const d = center.length;
    this.dimension = d;
    this.cost = d * (axes.length + 8);
    this.center = center;
    this.axes = axes;
  }

  /** Perpendicular, and none of length 0. They cost as much as a whole solve, which mostly does without. */
  private get principal(): readonly Float64Array[] {
    this.found ??= principalAxes(this.axes, this.dimension, 4 * ULP);
    return this.found;
  }

  /** uₖ = aₖ·(p − c) / (‖aₖ‖² + t), with the least t ≥ 0 for which ‖u‖ ≤ 1. */
  closest(point: Float64Array, out: Float64Array): void {
    const { center, principal, dimension } = this;
    for (let k = 0; k < dimension; k++) offset[k] = point[k] - center[k];
    for (let j = 0; j < principal.length; j++) {
      pulls[j] = dot(principal[j], offset, dimension);
      squares[j] = dot(principal[j], principal[j], dimension);
    }
    let t = 0;
    let size = 0;
    // 1/‖u‖ is concave in t, so Newton's steps rise to the root without passing it.
    for (let step = 0; step < 100; step++) {
      let squared = 0;
      let slope = 0;
      for (let j = 0; j < principal.length; j++) {
        const u = pulls[j] / (squares[j] + t);
        squared += u * u;
        slope += (u * u) / (squares[j] + t);
      }
      size = Math.sqrt(squared);
      if (size <= 1 + 4 * ULP) break;
      t += ((size - 1) * squared) / slope;
    }
    if (t === 0 && principal.length === dimension) {
      copyPoint(point, 0, out, 0, dimension);
      return;
    }
    offset.fill(0);
    for (let j = 0; j < principal.length; j++) {
      const u = pulls[j] / (squares[j] + t) / Math.max(1, size);
      for (let k = 0; k < dimension; k++) offset[k] += u * principal[j][k];
    }
    for (let k = 0; k < dimension; k++) out[k] = center[k] + offset[k];
  }

  support(z: Float64Array, origin: Float64Array): number {
    const { center, axes, dimension } = this;
    for (let k = 0; k < dimension; k++) offset[k] = center[k] - origin[k];
    let squared = 0;
    let extent = norm(offset, dimension);
    for (const axis of axes) {
      squared += dot(axis, z, dimension) ** 2;
      extent += norm(axis, dimension);
    }
    const rounding = (dimension + axes.length + 2) * ULP * extent * norm(z, dimension);
    return dot(z, offset, dimension) - Math.sqrt(squared) - rounding;
  }

  bounds(min: Float64Array, max: Float64Array): void {
    for (let k = 0; k < this.dimension; k++) {
      const reach = Math.sqrt(this.axes.reduce((sum, axis) => sum + axis[k] ** 2, 0));
      min[k] = this.center[k] - reach;
      max[k] = this.center[k] + reach;
    }
  }

  boundary(): Contour[] {
    const { center, principal } = this;
    if (principal.length === 0) return [contourThrough("line", center)];
    const [[ax, ay], b] = principal;
    if (!b) return [{ role: "line", center, vertices: [-ax, -ay, ax, ay] }];
    const sign = ax * b[1] < ay * b[0] ? -1 : 1;
    const arc = { x: 0, y: 0, ax, ay, bx: sign * b[0], by: sign * b[1], from: 0, sweep: TURN };
    return [contourAlong("outline", center, arc)];
  }

  form(): ConicForm {
    return { kind: "ellipsoid", center: this.center, axes: this.axes };
  }
}

export function readEllipsoid(fields: Fields, reading: Reading): Ellipsoid {
  const center = readPoint(fields.center, "center", reading);
  const axes = readEach(fields.axes, "axes", 0, (axis) => readPoint(axis, "", reading));
  const d = center.length;
  // Making the axes perpendicular.
  chargeInput(30 + d * d * (2 + Math.min(d, axes.length) + axes.length / 8));
  return new Ellipsoid(center, axes);
}
