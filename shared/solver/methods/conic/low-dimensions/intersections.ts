/**
 * Intersections that have an inside, whose point is origin + u. Each constraint, a ball or a halfspace, is
 * g = ½q‖u‖² + n·u − b ≤ 0, with the gradient a = q·u + n. It takes Newton steps on
 *
 *     bend = Σ λ·a        σ = −g        λ·σ = μ
 *
 * so the compliance is the inverse of Σ λ·(q·I + aaᵀ/σ).
 */
import { type Constraint, excess } from "../../../math/barrier.ts";
import { invert, rowTimes } from "./elimination.ts";
import { BEND, BEND_STEP, COMPLIANCE, DRIFT, OFFSET, type Regions } from "./nodes.ts";

/** A region's record, which those of its constraints follow. */
const NODE = 0;
const END = 1;
const U_STEP = 2;
export const CUT_STRIDE = 5;

/** A constraint's record begins with a. */
const N = 3;
const Q = 6;
const B = 7;
/** −g, which σ reaches only as the steps grow full. */
const ROOM = 8;
const LAMBDA = 9;
const SIGMA = 10;
const LAMBDA_STEP = 11;
const SIGMA_STEP = 12;
export const CONSTRAINT_STRIDE = 13;

const ZERO = new Float64Array(3);
const force = new Float64Array(3);

function dotAt(a: Float64Array, aAt: number, b: Float64Array, bAt: number): number {
  return a[aAt] * b[bAt] + a[aAt + 1] * b[bAt + 1] + a[aAt + 2] * b[bAt + 2];
}

export class Intersections implements Regions {
  degree = 0;
  cost = 0;
  private readonly r: Float64Array;
  private readonly dimension: number;
  private end = 0;

  /** `records` holds zeros, enough for all the regions to come. */
  constructor(records: Float64Array, dimension: number) {
    this.r = records;
    this.dimension = dimension;
  }

  /** u = 0 meets the constraints strictly. */
  add(node: number, constraints: readonly Constraint[]): void {
    const { r, dimension: d, end: cut } = this;
    let at = cut + CUT_STRIDE;
    for (const constraint of constraints) {
      const { isBall, vector, scalar } = constraint;
      for (let k = 0; k < d; k++) r[at + N + k] = isBall ? -vector[k] / scalar : vector[k];
      r[at + Q] = isBall ? 1 / scalar : 0;
      r[at + SIGMA] = r[at + B] = -excess(constraint, ZERO, d);
      at += CONSTRAINT_STRIDE;
    }
    r[cut + NODE] = node;
    r[cut + END] = this.end = at;
    this.degree += constraints.length;
    this.cost += 4 + 4 * constraints.length;
  }

  centre(_v: Float64Array, mu: number): void {
    const { r } = this;
    for (let cut = 0, end = 0; cut < this.end; cut = end) {
      end = r[cut + END] | 0;
      for (let at = cut + CUT_STRIDE; at < end; at += CONSTRAINT_STRIDE) r[at + LAMBDA] = mu / r[at + SIGMA];
    }
  }

  linearise(v: Float64Array): number {
    const { r, dimension } = this;
    let gap = 0;
    for (let cut = 0, end = 0; cut < this.end; cut = end) {
      end = r[cut + END] | 0;
      const u = (r[cut + NODE] | 0) + OFFSET;
      const w = u - OFFSET + COMPLIANCE;
      const squared = dotAt(v, u, v, u);
      // Nothing pulls along an axis that the problem lacks, so any stiffness will do there.
      v[w] = v[w + 1] = v[w + 2] = v[w + 4] = 0;
      v[w + 3] = dimension < 2 ? 1 : 0;
      v[w + 5] = dimension < 3 ? 1 : 0;
      for (let at = cut + CUT_STRIDE; at < end; at += CONSTRAINT_STRIDE) {
        const q = r[at + Q];
        const x = q * v[u] + r[at + N];
        const y = q * v[u + 1] + r[at + N + 1];
        const z = q * v[u + 2] + r[at + N + 2];
        r[at] = x;
        r[at + 1] = y;
        r[at + 2] = z;
        r[at + ROOM] = r[at + B] - dotAt(r, at + N, v, u) - 0.5 * q * squared;
        const lambda = r[at + LAMBDA];
        const stiffness = lambda / r[at + SIGMA];
        gap += lambda * r[at + SIGMA];
        v[w] += stiffness * x * x + lambda * q;
        v[w + 1] += stiffness * x * y;
        v[w + 2] += stiffness * x * z;
        v[w + 3] += stiffness * y * y + lambda * q;
        v[w + 4] += stiffness * y * z;
        v[w + 5] += stiffness * z * z + lambda * q;
      }
      invert(v, w);
    }
    return gap;
  }

  /** Leaves the steps of λ and σ as they would be for Δu = 0. */
  aim(v: Float64Array, target: number, correction: number): void {
    const { r } = this;
    for (let cut = 0, end = 0; cut < this.end; cut = end) {
      end = r[cut + END] | 0;
      const node = r[cut + NODE] | 0;
      const step = cut + U_STEP;
      const bow = 0.5 * correction * dotAt(r, step, r, step);
      let x = v[node + BEND];
      let y = v[node + BEND + 1];
      let z = v[node + BEND + 2];
      for (let at = cut + CUT_STRIDE; at < end; at += CONSTRAINT_STRIDE) {
        const second = correction * r[at + LAMBDA_STEP];
        const room = r[at + ROOM] - bow * r[at + Q];
        const dLambda = (target - r[at + LAMBDA] * room - second * r[at + SIGMA_STEP]) / r[at + SIGMA];
        const lambda = r[at + LAMBDA] + dLambda;
        r[at + LAMBDA_STEP] = dLambda;
        r[at + SIGMA_STEP] = room - r[at + SIGMA];
        x -= lambda * r[at] + second * r[at + Q] * r[step];
        y -= lambda * r[at + 1] + second * r[at + Q] * r[step + 1];
        z -= lambda * r[at + 2] + second * r[at + Q] * r[step + 2];
      }
      force[0] = x;
      force[1] = y;
      force[2] = z;
      for (let k = 0; k < 3; k++) v[node + DRIFT + k] = rowTimes(v, node + COMPLIANCE, k, force, 0);
    }
  }

  finish(v: Float64Array): number {
    const { r } = this;
    let pressure = 0;
    for (let cut = 0, end = 0; cut < this.end; cut = end) {
      end = r[cut + END] | 0;
      const node = r[cut + NODE] | 0;
      for (let k = 0; k < 3; k++) {
        r[cut + U_STEP + k] = v[node + DRIFT + k] + rowTimes(v, node + COMPLIANCE, k, v, node + BEND_STEP);
      }
      for (let at = cut + CUT_STRIDE; at < end; at += CONSTRAINT_STRIDE) {
        const approach = dotAt(r, at, r, cut + U_STEP);
        r[at + LAMBDA_STEP] += (approach * r[at + LAMBDA]) / r[at + SIGMA];
        r[at + SIGMA_STEP] -= approach;
        if (-r[at + LAMBDA_STEP] > pressure * r[at + LAMBDA])
          pressure = -r[at + LAMBDA_STEP] / r[at + LAMBDA];
        if (-r[at + SIGMA_STEP] > pressure * r[at + SIGMA]) pressure = -r[at + SIGMA_STEP] / r[at + SIGMA];
      }
    }
    return pressure;
  }

  advance(v: Float64Array, alpha: number): void {
    const { r } = this;
    for (let cut = 0, end = 0; cut < this.end; cut = end) {
      end = r[cut + END] | 0;
      for (let k = 0; k < 3; k++) v[(r[cut + NODE] | 0) + OFFSET + k] += alpha * r[cut + U_STEP + k];
      for (let at = cut + CUT_STRIDE; at < end; at += CONSTRAINT_STRIDE) {
        r[at + LAMBDA] += alpha * r[at + LAMBDA_STEP];
        r[at + SIGMA] += alpha * r[at + SIGMA_STEP];
      }
    }
  }

  /** Draws each point that has strayed back towards its origin, to where g(share·u) = 0. */
  confine(v: Float64Array): void {
    const { r } = this;
    for (let cut = 0, end = 0; cut < this.end; cut = end) {
      end = r[cut + END] | 0;
      const u = (r[cut + NODE] | 0) + OFFSET;
      let most = 1;
      for (let at = cut + CUT_STRIDE; at < end; at += CONSTRAINT_STRIDE) {
        const along = dotAt(r, at + N, v, u);
        const root = Math.sqrt(along * along + 2 * r[at + Q] * r[at + B] * dotAt(v, u, v, u));
        most = Math.max(most, (along + root) / (2 * r[at + B]));
      }
      for (let k = 0; k < 3; k++) v[u + k] /= most;
    }
  }
}
