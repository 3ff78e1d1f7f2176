/**
 * Solves for the legs' Z_STEP. All that lies before a leg gives way to it like one spring of compliance P.
 * With C = t(I + zzᵀ/s) the leg's own compliance, W that of the node it reaches, and Q = P + C:
 *
 *     Δz = (Q + W)⁻¹·(misfit) + F·Δz next        F = (Q + W)⁻¹W        P next = QF
 *
 * Nothing is subtracted, so a stiff spring is not lost beside a soft one. A loop is solved as an open chain
 * whose ends feel the closing leg's Δz, and then for that Δz.
 */
import {
  BEND_STEP,
  COMPLIANCE,
  DRIFT,
  FOLLOW,
  INVERSE,
  type Nodes,
  S,
  STRETCH,
  STRIDE,
  T,
  Z,
  Z_STEP,
} from "./nodes.ts";

const ZERO = new Float64Array(3);
const closing = new Float64Array(3);
const opening = new Float64Array(3);
const matrix = new Float64Array(9);

/** Inverts the symmetric matrix at `at`, through LDLᵀ: cofactors would lose twice the digits. */
export function invert(v: Float64Array, at: number): void {
  const xy = v[at + 1];
  const xz = v[at + 2];
  const d0 = 1 / v[at];
  const l1 = xy * d0;
  const l2 = xz * d0;
  const d1 = 1 / (v[at + 3] - l1 * xy);
  const rest = v[at + 4] - l1 * xz;
  const l3 = rest * d1;
  const izz = 1 / (v[at + 5] - l2 * xz - l3 * rest);
  const iyz = -l3 * izz;
  const iyy = d1 - l3 * iyz;
  const ixz = -l1 * iyz - l2 * izz;
  const ixy = -l1 * iyy - l2 * iyz;
  v[at] = d0 - l1 * ixy - l2 * ixz;
  v[at + 1] = ixy;
  v[at + 2] = ixz;
  v[at + 3] = iyy;
  v[at + 4] = iyz;
  v[at + 5] = izz;
}

function factorOpen({ v, last }: Nodes): void {
  let qxx = v[COMPLIANCE];
  let qxy = v[COMPLIANCE + 1];
  let qxz = v[COMPLIANCE + 2];
  let qyy = v[COMPLIANCE + 3];
  let qyz = v[COMPLIANCE + 4];
  let qzz = v[COMPLIANCE + 5];
  for (let at = 0; at < last; at += STRIDE) {
    const zx = v[at + Z];
    const zy = v[at + Z + 1];
    const zz = v[at + Z + 2];
    const t = v[at + T];
    const slide = t / v[at + S];
    qxx += t + slide * zx * zx;
    qxy += slide * zx * zy;
    qxz += slide * zx * zz;
    qyy += t + slide * zy * zy;
    qyz += slide * zy * zz;
    qzz += t + slide * zz * zz;

    const w = at + STRIDE + COMPLIANCE;
    const wxx = v[w];
    const wxy = v[w + 1];
    const wxz = v[w + 2];
    const wyy = v[w + 3];
    const wyz = v[w + 4];
    const wzz = v[w + 5];
    const i = at + INVERSE;
    v[i] = qxx + wxx;
    v[i + 1] = qxy + wxy;
    v[i + 2] = qxz + wxz;
    v[i + 3] = qyy + wyy;
    v[i + 4] = qyz + wyz;
    v[i + 5] = qzz + wzz;
    invert(v, i);
    const ixx = v[i];
    const ixy = v[i + 1];
    const ixz = v[i + 2];
    const iyy = v[i + 3];
    const iyz = v[i + 4];
    const izz = v[i + 5];

    const fxx = ixx * wxx + ixy * wxy + ixz * wxz;
    const fxy = ixx * wxy + ixy * wyy + ixz * wyz;
    const fxz = ixx * wxz + ixy * wyz + ixz * wzz;
    const fyx = ixy * wxx + iyy * wxy + iyz * wxz;
    const fyy = ixy * wxy + iyy * wyy + iyz * wyz;
    const fyz = ixy * wxz + iyy * wyz + iyz * wzz;
    const fzx = ixz * wxx + iyz * wxy + izz * wxz;
    const fzy = ixz * wxy + iyz * wyy + izz * wyz;
    const fzz = ixz * wxz + iyz * wyz + izz * wzz;
    const f = at + FOLLOW;
    v[f] = fxx;
    v[f + 1] = fxy;
    v[f + 2] = fxz;
    v[f + 3] = fyx;
    v[f + 4] = fyy;
    v[f + 5] = fyz;
    v[f + 6] = fzx;
    v[f + 7] = fzy;
    v[f + 8] = fzz;

    const pxx = qxx * fxx + qxy * fyx + qxz * fzx;
    const pxy = qxx * fxy + qxy * fyy + qxz * fzy;
    const pxz = qxx * fxz + qxy * fyz + qxz * fzz;
    const pyy = qxy * fxy + qyy * fyy + qyz * fzy;
    const pyz = qxy * fxz + qyy * fyz + qyz * fzz;
    qzz = qxz * fxz + qyz * fyz + qzz * fzz;
    qxx = pxx;
    qxy = pxy;
    qxz = pxz;
    qyy = pyy;
    qyz = pyz;
  }
}

/** Row k of the symmetric matrix at `at`, times the vector at `xAt`. */
export function rowTimes(v: Float64Array, at: number, k: number, x: Float64Array, xAt: number): number {
  const second = k === 0 ? 1 : k + 2;
  const third = k === 0 ? 2 : k + 3;
  return v[at + k] * x[xAt] + v[at + second] * x[xAt + 1] + v[at + third] * x[xAt + 2];
}

/** Solves the open chain with `outer` as the Δz at both its ends. With a `load` of 0 nothing else acts on it. */
function sweep({ v, last }: Nodes, load: number, outer: Float64Array): void {
  let x = load * v[DRIFT] - rowTimes(v, COMPLIANCE, 0, outer, 0);
  let y = load * v[DRIFT + 1] - rowTimes(v, COMPLIANCE, 1, outer, 0);
  let z = load * v[DRIFT + 2] - rowTimes(v, COMPLIANCE, 2, outer, 0);
  for (let at = 0; at < last; at += STRIDE) {
    const driftX = load * v[at + STRIDE + DRIFT];
    const driftY = load * v[at + STRIDE + DRIFT + 1];
    const driftZ = load * v[at + STRIDE + DRIFT + 2];
    const mx = driftX - load * v[at + STRETCH] - x;
    const my = driftY - load * v[at + STRETCH + 1] - y;
    const mz = driftZ - load * v[at + STRETCH + 2] - z;
    const i = at + INVERSE;
    const f = at + FOLLOW;
    v[at + Z_STEP] = v[i] * mx + v[i + 1] * my + v[i + 2] * mz;
    v[at + Z_STEP + 1] = v[i + 1] * mx + v[i + 3] * my + v[i + 4] * mz;
    v[at + Z_STEP + 2] = v[i + 2] * mx + v[i + 4] * my + v[i + 5] * mz;
    x = driftX - (v[f] * mx + v[f + 3] * my + v[f + 6] * mz);
    y = driftY - (v[f + 1] * mx + v[f + 4] * my + v[f + 7] * mz);
    z = driftZ - (v[f + 2] * mx + v[f + 5] * my + v[f + 8] * mz);
  }
  x = v[last + Z_STEP] = outer[0];
  y = v[last + Z_STEP + 1] = outer[1];
  z = v[last + Z_STEP + 2] = outer[2];
  for (let at = last - STRIDE; at >= 0; at -= STRIDE) {
    const f = at + FOLLOW;
    const dx = v[at + Z_STEP] + v[f] * x + v[f + 1] * y + v[f + 2] * z;
    const dy = v[at + Z_STEP + 1] + v[f + 3] * x + v[f + 4] * y + v[f + 5] * z;
    const dz = v[at + Z_STEP + 2] + v[f + 6] * x + v[f + 7] * y + v[f + 8] * z;
    v[at + STRIDE + BEND_STEP] = x - dx;
    v[at + STRIDE + BEND_STEP + 1] = y - dy;
    v[at + STRIDE + BEND_STEP + 2] = z - dz;
    x = v[at + Z_STEP] = dx;
    y = v[at + Z_STEP + 1] = dy;
    z = v[at + Z_STEP + 2] = dz;
  }
  v[BEND_STEP] = x - outer[0];
  v[BEND_STEP + 1] = y - outer[1];
  v[BEND_STEP + 2] = z - outer[2];
}

/** By how much the last sweep's bends move the first node away from the last, along axis k. */
function openingAlong({ v, last }: Nodes, k: number): number {
  return rowTimes(v, COMPLIANCE, k, v, BEND_STEP) - rowTimes(v, last + COMPLIANCE, k, v, last + BEND_STEP);
}

export function factor(nodes: Nodes): void {
  const { v, last, lastLeg } = nodes;
  factorOpen(nodes);
  if (lastLeg < last) return;
  // The closing leg's compliance in series with that of the whole chain.
  for (let j = 0; j < 3; j++) {
    closing.fill(0)[j] = 1;
    sweep(nodes, 0, closing);
    for (let k = 0; k < 3; k++) {
      const own = v[last + T] * (closing[k] + (v[last + Z + j] * v[last + Z + k]) / v[last + S]);
      matrix[3 * j + k] = own - openingAlong(nodes, k);
    }
  }
  for (let j = 0, at = last + INVERSE; j < 3; j++) for (let k = j; k < 3; k++) v[at++] = matrix[3 * j + k];
  invert(v, last + INVERSE);
}

/** Writes every Z_STEP and BEND_STEP. */
export function solveSteps(nodes: Nodes): void {
  const { v, last, lastLeg } = nodes;
  sweep(nodes, 1, ZERO);
  if (lastLeg < last) return;
  for (let k = 0; k < 3; k++) {
    opening[k] = v[DRIFT + k] - v[last + DRIFT + k] + openingAlong(nodes, k) - v[last + STRETCH + k];
  }
  for (let k = 0; k < 3; k++) closing[k] = rowTimes(v, last + INVERSE, k, opening, 0);
  sweep(nodes, 1, closing);
}
