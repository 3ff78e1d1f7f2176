/**
 * Balls and ellipsoids, whose point is centre + Bu. It takes Newton steps on
 *
 *     Bᵀbend = λ·u        σ = (1 − ‖u‖²)/2        λ·σ = μ
 *
 * so the compliance is B(I − uuᵀ/(σ + ‖u‖²))Bᵀ/λ. B is chosen symmetric: Σ aaᵀ/‖a‖ over the principal axes.
 */
import { norm, type Vector } from "../../../math/vector.ts";
import { BEND, BEND_STEP, COMPLIANCE, DRIFT, OFFSET, type Regions } from "./nodes.ts";

/** A region's record. */
const NODE = 0;
const B = 1;
const U = 7;
const LAMBDA = 10;
const SIGMA = 11;
const U_STEP = 12;
const LAMBDA_STEP = 15;
const SIGMA_STEP = 16;
/** 1/λ and 1/(σ + ‖u‖²). */
const EASE = 17;
const SHARE = 18;
export const ROUND_STRIDE = 19;

export class Ellipsoids implements Regions {
  degree = 0;
  cost = 0;
  private readonly r: Float64Array;
  private end = 0;

  /** `records` holds zeros, enough for all the regions to come. */
  constructor(records: Float64Array) {
    this.r = records;
  }

  addBall(node: number, radius: number): void {
    const { r, end } = this;
    r[end + NODE] = node;
    r[end + B] = r[end + B + 3] = r[end + B + 5] = radius;
    this.end += ROUND_STRIDE;
    this.degree++;
    this.cost += 5;
  }

  addEllipsoid(node: number, principalAxes: readonly Vector[], d: number): void {
    const { r, end } = this;
    this.addBall(node, 0);
    for (const axis of principalAxes) {
      const length = norm(axis, d);
      for (let j = 0, at = end + B; j < 3; j++) {
        for (let k = j; k < 3; k++, at++) if (k < d) r[at] += (axis[j] * axis[k]) / length;
      }
    }
  }

  centre(_v: Float64Array, mu: number): void {
    for (let at = 0; at < this.end; at += ROUND_STRIDE) {
      this.r[at + SIGMA] = 0.5;
      this.r[at + LAMBDA] = 2 * mu;
    }
  }

  linearise(v: Float64Array): number {
    const { r, end } = this;
    let gap = 0;
    for (let at = 0; at < end; at += ROUND_STRIDE) {
      const node = r[at + NODE] | 0;
      const ease = 1 / r[at + LAMBDA];
      const share = 1 / (r[at + SIGMA] + r[at + U] ** 2 + r[at + U + 1] ** 2 + r[at + U + 2] ** 2);
      r[at + EASE] = ease;
      r[at + SHARE] = share;
      gap += r[at + LAMBDA] * r[at + SIGMA];
      const xx = r[at + B];
      const xy = r[at + B + 1];
      const xz = r[at + B + 2];
      const yy = r[at + B + 3];
      const yz = r[at + B + 4];
      const zz = r[at + B + 5];
      const x = v[node + OFFSET];
      const y = v[node + OFFSET + 1];
      const z = v[node + OFFSET + 2];
      const w = node + COMPLIANCE;
      v[w] = ease * (xx * xx + xy * xy + xz * xz - share * x * x);
      v[w + 1] = ease * (xx * xy + xy * yy + xz * yz - share * x * y);
      v[w + 2] = ease * (xx * xz + xy * yz + xz * zz - share * x * z);
      v[w + 3] = ease * (xy * xy + yy * yy + yz * yz - share * y * y);
      v[w + 4] = ease * (xy * xz + yy * yz + yz * zz - share * y * z);
      v[w + 5] = ease * (xz * xz + yz * yz + zz * zz - share * z * z);
    }
    return gap;
  }

  aim(v: Float64Array, target: number, correction: number): void {
    const { r, end } = this;
    for (let at = 0; at < end; at += ROUND_STRIDE) {
      const node = r[at + NODE] | 0;
      const xx = r[at + B];
      const xy = r[at + B + 1];
      const xz = r[at + B + 2];
      const yy = r[at + B + 3];
      const yz = r[at + B + 4];
      const zz = r[at + B + 5];
      const ux = r[at + U];
      const uy = r[at + U + 1];
      const uz = r[at + U + 2];
      const lambda = r[at + LAMBDA];
      const second = correction * r[at + LAMBDA_STEP];
      let dx = r[at + U_STEP];
      let dy = r[at + U_STEP + 1];
      let dz = r[at + U_STEP + 2];
      const slack = 0.5 * (1 - ux * ux - uy * uy - uz * uz - correction * (dx * dx + dy * dy + dz * dz));
      const bx = v[node + BEND];
      const by = v[node + BEND + 1];
      const bz = v[node + BEND + 2];
      dx = xx * bx + xy * by + xz * bz - lambda * ux - second * dx;
      dy = xy * bx + yy * by + yz * bz - lambda * uy - second * dy;
      dz = xz * bx + yz * by + zz * bz - lambda * uz - second * dz;
      const shortfall = target - lambda * slack - second * r[at + SIGMA_STEP];
      const dLambda = (shortfall + ux * dx + uy * dy + uz * dz) * r[at + SHARE];
      const ease = r[at + EASE];
      dx = r[at + U_STEP] = ease * (dx - dLambda * ux);
      dy = r[at + U_STEP + 1] = ease * (dy - dLambda * uy);
      dz = r[at + U_STEP + 2] = ease * (dz - dLambda * uz);
      r[at + LAMBDA_STEP] = dLambda;
      r[at + SIGMA_STEP] = slack - r[at + SIGMA];
      v[node + DRIFT] = xx * dx + xy * dy + xz * dz;
      v[node + DRIFT + 1] = xy * dx + yy * dy + yz * dz;
      v[node + DRIFT + 2] = xz * dx + yz * dy + zz * dz;
    }
  }

  finish(v: Float64Array): number {
    const { r, end } = this;
    let pressure = 0;
    for (let at = 0; at < end; at += ROUND_STRIDE) {
      const node = r[at + NODE] | 0;
      const bx = v[node + BEND_STEP];
      const by = v[node + BEND_STEP + 1];
      const bz = v[node + BEND_STEP + 2];
      const fx = r[at + B] * bx + r[at + B + 1] * by + r[at + B + 2] * bz;
      const fy = r[at + B + 1] * bx + r[at + B + 3] * by + r[at + B + 4] * bz;
      const fz = r[at + B + 2] * bx + r[at + B + 4] * by + r[at + B + 5] * bz;
      const ux = r[at + U];
      const uy = r[at + U + 1];
      const uz = r[at + U + 2];
      const ease = r[at + EASE];
      const more = (ux * fx + uy * fy + uz * fz) * r[at + SHARE];
      const dx = r[at + U_STEP] + ease * (fx - more * ux);
      const dy = r[at + U_STEP + 1] + ease * (fy - more * uy);
      const dz = r[at + U_STEP + 2] + ease * (fz - more * uz);
      const dLambda = r[at + LAMBDA_STEP] + more;
      const dSigma = r[at + SIGMA_STEP] - (ux * dx + uy * dy + uz * dz);
      r[at + U_STEP] = dx;
      r[at + U_STEP + 1] = dy;
      r[at + U_STEP + 2] = dz;
      r[at + LAMBDA_STEP] = dLambda;
      r[at + SIGMA_STEP] = dSigma;
      if (-dLambda * ease > pressure) pressure = -dLambda * ease;
      if (-dSigma > pressure * r[at + SIGMA]) pressure = -dSigma / r[at + SIGMA];
    }
    return pressure;
  }

  advance(v: Float64Array, alpha: number): void {
    const { r, end } = this;
    for (let at = 0; at < end; at += ROUND_STRIDE) {
      const node = r[at + NODE] | 0;
      const ux = r[at + U] + alpha * r[at + U_STEP];
      const uy = r[at + U + 1] + alpha * r[at + U_STEP + 1];
      const uz = r[at + U + 2] + alpha * r[at + U_STEP + 2];
      r[at + U] = ux;
      r[at + U + 1] = uy;
      r[at + U + 2] = uz;
      r[at + LAMBDA] += alpha * r[at + LAMBDA_STEP];
      r[at + SIGMA] += alpha * r[at + SIGMA_STEP];
      v[node + OFFSET] = r[at + B] * ux + r[at + B + 1] * uy + r[at + B + 2] * uz;
      v[node + OFFSET + 1] = r[at + B + 1] * ux + r[at + B + 3] * uy + r[at + B + 4] * uz;
      v[node + OFFSET + 2] = r[at + B + 2] * ux + r[at + B + 4] * uy + r[at + B + 5] * uz;
    }
  }

  confine(v: Float64Array): void {
    const { r, end } = this;
    for (let at = 0; at < end; at += ROUND_STRIDE) {
      const squared = r[at + U] ** 2 + r[at + U + 1] ** 2 + r[at + U + 2] ** 2;
      if (squared <= 1) continue;
      const node = r[at + NODE] | 0;
      const share = 1 / Math.sqrt(squared);
      for (let k = 0; k < 3; k++) {
        r[at + U + k] *= share;
        v[node + OFFSET + k] *= share;
      }
    }
  }
}
