/**
 * Newton steps on each leg's equations:
 *
 *     displacement = t·z        s = (1 − ‖z‖²)/2        t·s = μ
 */
import {
  BEND,
  type Nodes,
  OFFSET,
  ORIGIN,
  S,
  S_STEP,
  STRETCH,
  STRIDE,
  T,
  T_STEP,
  Z,
  Z_STEP,
} from "./nodes.ts";

function displacement(v: Float64Array, at: number, to: number, k: number): number {
  return v[to + ORIGIN + k] - v[at + ORIGIN + k] + (v[to + OFFSET + k] - v[at + OFFSET + k]);
}

/** Sets each t to the leg's length, and returns their sum. */
export function measureLegs({ v, last, lastLeg }: Nodes): number {
  let total = 0;
  for (let at = 0; at <= lastLeg; at += STRIDE) {
    let squared = 0;
    for (let k = 0; k < 3; k++) {
      v[at + Z + k] = displacement(v, at, at < last ? at + STRIDE : 0, k);
      squared += v[at + Z + k] * v[at + Z + k];
    }
    v[at + T] = Math.sqrt(squared);
    total += v[at + T];
  }
  return total;
}

/** Solves the measured legs' equations for this μ. */
export function centreLegs(nodes: Nodes, mu: number): void {
  const { v, lastLeg } = nodes;
  for (let at = 0; at <= lastLeg; at += STRIDE) {
    const t = mu + Math.sqrt(mu * mu + v[at + T] * v[at + T]);
    v[at + T] = t;
    v[at + S] = mu / t;
    for (let k = 0; k < 3; k++) v[at + Z + k] /= t;
  }
}

/** Writes each BEND, and returns Σ t·s. The last node's z is 0 unless it closes a loop. */
export function lineariseLegs({ v, last }: Nodes): number {
  let gap = 0;
  for (let at = 0, before = last; at <= last; before = at, at += STRIDE) {
    v[at + BEND] = v[at + Z] - v[before + Z];
    v[at + BEND + 1] = v[at + Z + 1] - v[before + Z + 1];
    v[at + BEND + 2] = v[at + Z + 2] - v[before + Z + 2];
    gap += v[at + T] * v[at + S];
  }
  return gap;
}

/** Writes STRETCH, and the steps of t and s for Δz = 0. */
export function aimLegs({ v, last, lastLeg }: Nodes, target: number, correction: number): void {
  for (let at = 0; at <= lastLeg; at += STRIDE) {
    const to = at < last ? at + STRIDE : 0;
    const zx = v[at + Z];
    const zy = v[at + Z + 1];
    const zz = v[at + Z + 2];
    const dx = v[at + Z_STEP];
    const dy = v[at + Z_STEP + 1];
    const dz = v[at + Z_STEP + 2];
    const t = v[at + T];
    const second = correction * v[at + T_STEP];
    const slack = 0.5 * (1 - zx * zx - zy * zy - zz * zz - correction * (dx * dx + dy * dy + dz * dz));
    const dt = (target - t * slack - second * v[at + S_STEP]) / v[at + S];
    v[at + T_STEP] = dt;
    v[at + S_STEP] = slack - v[at + S];
    v[at + STRETCH] = (t + dt) * zx + second * dx - displacement(v, at, to, 0);
    v[at + STRETCH + 1] = (t + dt) * zy + second * dy - displacement(v, at, to, 1);
    v[at + STRETCH + 2] = (t + dt) * zz + second * dz - displacement(v, at, to, 2);
  }
}

/** Adds the answer to Δz, and returns the reciprocal of the longest step that keeps t and s positive. */
export function finishLegs({ v, lastLeg }: Nodes): number {
  let pressure = 0;
  for (let at = 0; at <= lastLeg; at += STRIDE) {
    const outward =
      v[at + Z] * v[at + Z_STEP] + v[at + Z + 1] * v[at + Z_STEP + 1] + v[at + Z + 2] * v[at + Z_STEP + 2];
    const t = v[at + T];
    const s = v[at + S];
    const dt = v[at + T_STEP] + (t * outward) / s;
    const ds = v[at + S_STEP] - outward;
    v[at + T_STEP] = dt;
    v[at + S_STEP] = ds;
    if (-dt > pressure * t) pressure = -dt / t;
    if (-ds > pressure * s) pressure = -ds / s;
  }
  return pressure;
}

/** Takes the step, and returns Σ t. */
export function advanceLegs({ v, lastLeg }: Nodes, alpha: number): number {
  let length = 0;
  for (let at = 0; at <= lastLeg; at += STRIDE) {
    v[at + Z] += alpha * v[at + Z_STEP];
    v[at + Z + 1] += alpha * v[at + Z_STEP + 1];
    v[at + Z + 2] += alpha * v[at + Z_STEP + 2];
    v[at + T] += alpha * v[at + T_STEP];
    v[at + S] += alpha * v[at + S_STEP];
    length += v[at + T];
  }
  return length;
}
