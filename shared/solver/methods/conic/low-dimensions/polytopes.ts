/**
 * Hulls of vertices, as in convex/hull-bodies.ts: the point is Σ θₖvₖ, the price of θₖ is −bend·vₖ less a
 * constant, and with Dₖ = θₖ/priceₖ the compliance is Σ Dₖ(vₖ − v̄)(vₖ − v̄)ᵀ. Vertices are held relative to
 * their mean, which is the node's origin.
 */
import type { Vector } from "../../../math/vector.ts";
import { BEND, BEND_STEP, COMPLIANCE, DRIFT, OFFSET, ORIGIN, type Regions } from "./nodes.ts";

/** A hull's record, which those of its vertices follow. */
const NODE = 0;
const END = 1;
/** The share of μ that each of its pairs is steered to. At a full share, many vertices would outweigh a leg. */
const WEIGHT = 2;
/** v̄, and 1/ΣD. */
const MEAN = 3;
const OVER_TOTAL = 6;
export const HULL_STRIDE = 7;

/** A vertex's record begins with its coordinates. */
const THETA = 3;
const PRICE = 4;
const THETA_STEP = 5;
const PRICE_STEP = 6;
const OVER_PRICE = 7;
export const VERTEX_STRIDE = 8;

export class Polytopes implements Regions {
  degree = 0;
  cost = 0;
  private readonly r: Float64Array;
  private end = 0;

  /** `records` holds zeros, enough for all the regions to come. */
  constructor(records: Float64Array) {
    this.r = records;
  }

  add(v: Float64Array, node: number, vertices: Vector, d: number): void {
    const { r, end: hull } = this;
    const count = vertices.length / d;
    const first = hull + HULL_STRIDE;
    this.end = first + count * VERTEX_STRIDE;
    r[hull + NODE] = node;
    r[hull + END] = this.end;
    r[hull + WEIGHT] = 1 / Math.sqrt(count);
    this.degree += count * r[hull + WEIGHT];
    this.cost += 2 + 3 * count;
    for (let k = 0; k < d; k++) {
      let sum = 0;
      for (let j = 0; j < count; j++) sum += vertices[j * d + k] - vertices[k];
      const origin = vertices[k] + sum / count;
      v[node + ORIGIN + k] = origin;
      for (let j = 0; j < count; j++) r[first + j * VERTEX_STRIDE + k] = vertices[j * d + k] - origin;
    }
    for (let at = first; at < this.end; at += VERTEX_STRIDE) r[at + THETA] = 1 / count;
  }

  centre(v: Float64Array, mu: number): void {
    const { r } = this;
    for (let hull = 0, end = 0; hull < this.end; hull = end) {
      end = r[hull + END] | 0;
      const bend = (r[hull + NODE] | 0) + BEND;
      let least = Infinity;
      for (let at = hull + HULL_STRIDE; at < end; at += VERTEX_STRIDE) {
        r[at + PRICE] = -(v[bend] * r[at] + v[bend + 1] * r[at + 1] + v[bend + 2] * r[at + 2]);
        least = Math.min(least, r[at + PRICE]);
      }
      for (let at = hull + HULL_STRIDE; at < end; at += VERTEX_STRIDE) {
        r[at + PRICE] += (mu * r[hull + WEIGHT]) / r[at + THETA] - least;
      }
    }
  }

  linearise(v: Float64Array): number {
    const { r } = this;
    let gap = 0;
    for (let hull = 0, end = 0; hull < this.end; hull = end) {
      end = r[hull + END] | 0;
      let total = 0;
      let meanX = 0;
      let meanY = 0;
      let meanZ = 0;
      for (let at = hull + HULL_STRIDE; at < end; at += VERTEX_STRIDE) {
        r[at + OVER_PRICE] = 1 / r[at + PRICE];
        const ease = r[at + THETA] * r[at + OVER_PRICE];
        gap += r[at + THETA] * r[at + PRICE];
        total += ease;
        meanX += ease * r[at];
        meanY += ease * r[at + 1];
        meanZ += ease * r[at + 2];
      }
      const over = 1 / total;
      r[hull + OVER_TOTAL] = over;
      r[hull + MEAN] = meanX *= over;
      r[hull + MEAN + 1] = meanY *= over;
      r[hull + MEAN + 2] = meanZ *= over;
      let xx = 0;
      let xy = 0;
      let xz = 0;
      let yy = 0;
      let yz = 0;
      let zz = 0;
      for (let at = hull + HULL_STRIDE; at < end; at += VERTEX_STRIDE) {
        const ease = r[at + THETA] * r[at + OVER_PRICE];
        const x = r[at] - meanX;
        const y = r[at + 1] - meanY;
        const z = r[at + 2] - meanZ;
        xx += ease * x * x;
        xy += ease * x * y;
        xz += ease * x * z;
        yy += ease * y * y;
        yz += ease * y * z;
        zz += ease * z * z;
      }
      const w = (r[hull + NODE] | 0) + COMPLIANCE;
      v[w] = xx;
      v[w + 1] = xy;
      v[w + 2] = xz;
      v[w + 3] = yy;
      v[w + 4] = yz;
      v[w + 5] = zz;
    }
    return gap;
  }

  /** Leaves in each THETA_STEP what it would be at a fixed price, and in the first PRICE_STEP the shift of all. */
  aim(v: Float64Array, target: number, correction: number): void {
    const { r } = this;
    for (let hull = 0, end = 0; hull < this.end; hull = end) {
      end = r[hull + END] | 0;
      const product = target * r[hull + WEIGHT];
      let excess = 0;
      let x = 0;
      let y = 0;
      let z = 0;
      for (let at = hull + HULL_STRIDE; at < end; at += VERTEX_STRIDE) {
        const step =
          (product - correction * r[at + THETA_STEP] * r[at + PRICE_STEP]) * r[at + OVER_PRICE] -
          r[at + THETA];
        r[at + THETA_STEP] = step;
        excess += step;
        x += step * r[at];
        y += step * r[at + 1];
        z += step * r[at + 2];
      }
      r[hull + HULL_STRIDE + PRICE_STEP] = excess * r[hull + OVER_TOTAL];
      const drift = (r[hull + NODE] | 0) + DRIFT;
      v[drift] = x - excess * r[hull + MEAN];
      v[drift + 1] = y - excess * r[hull + MEAN + 1];
      v[drift + 2] = z - excess * r[hull + MEAN + 2];
    }
  }

  finish(v: Float64Array): number {
    const { r } = this;
    let pressure = 0;
    for (let hull = 0, end = 0; hull < this.end; hull = end) {
      end = r[hull + END] | 0;
      const bend = (r[hull + NODE] | 0) + BEND_STEP;
      const bx = v[bend];
      const by = v[bend + 1];
      const bz = v[bend + 2];
      const meanX = r[hull + MEAN];
      const meanY = r[hull + MEAN + 1];
      const meanZ = r[hull + MEAN + 2];
      const shift = r[hull + HULL_STRIDE + PRICE_STEP];
      for (let at = hull + HULL_STRIDE; at < end; at += VERTEX_STRIDE) {
        const dPrice = shift - bx * (r[at] - meanX) - by * (r[at + 1] - meanY) - bz * (r[at + 2] - meanZ);
        const rise = dPrice * r[at + OVER_PRICE];
        const theta = r[at + THETA];
        const dTheta = r[at + THETA_STEP] - theta * rise;
        r[at + PRICE_STEP] = dPrice;
        r[at + THETA_STEP] = dTheta;
        if (-rise > pressure) pressure = -rise;
        if (-dTheta > pressure * theta) pressure = -dTheta / theta;
      }
    }
    return pressure;
  }

  advance(v: Float64Array, alpha: number): void {
    const { r } = this;
    for (let hull = 0, end = 0; hull < this.end; hull = end) {
      end = r[hull + END] | 0;
      let total = 0;
      let x = 0;
      let y = 0;
      let z = 0;
      for (let at = hull + HULL_STRIDE; at < end; at += VERTEX_STRIDE) {
        const theta = r[at + THETA] + alpha * r[at + THETA_STEP];
        r[at + THETA] = theta;
        r[at + PRICE] += alpha * r[at + PRICE_STEP];
        total += theta;
        x += theta * r[at];
        y += theta * r[at + 1];
        z += theta * r[at + 2];
      }
      // Rounding lets the weights' sum wander from 1.
      const offset = (r[hull + NODE] | 0) + OFFSET;
      v[offset] = x / total;
      v[offset + 1] = y / total;
      v[offset + 2] = z / total;
    }
  }
}
