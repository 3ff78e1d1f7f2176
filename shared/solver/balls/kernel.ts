/**
 * An interior-point method for an open chain of balls, unrolled for three dimensions. Node i has the point
 * cᵢ + rᵢuᵢ, and leg i joins it to the next. It takes Newton steps on
 *
 *     leg:   displacement = t·z          s = (1 − ‖z‖²)/2        t·s = μ
 *     ball:  z out − z in = λ·u          σ = (1 − ‖u‖²)/2        r·λ·σ = μ
 *
 * and keeps only t, s, λ and σ positive. That needs no square roots and no cone scaling, and gives up the
 * guarantee of convergence that the general method has. In the points' moves the system is a chain of springs:
 *
 *     leg:   K = (I − zzᵀ/(s + ‖z‖²))/t                ball:  (λ/r)(I + uuᵀ/σ)
 *
 * With A the stiffness at a node of all that lies before it, the next node feels A(A + K)⁻¹K.
 */

/** A node's record: its ball, the leg that leaves it, their steps, and its part of the factor. */
export const CENTER = 0;
export const RADIUS = 3;
export const U = 4;
export const LAMBDA = 7;
export const SIGMA = 8;
export const Z = 9;
export const T = 12;
export const S = 13;
/** From a pair's numbers to their steps. */
const STEP = 10;
/** The leg's displacement, less the second-order term; the pulls on Δt and Δλ; the residuals of s and σ. */
const SPAN = 24;
const PULL_T = 27;
const PULL_LAMBDA = 28;
const RESIDUAL_S = 29;
const RESIDUAL_SIGMA = 30;
/** The node's move if the next one stood still. */
const MOVE = 31;
/** (A + K)⁻¹ as xx, xy, xz, yy, yz, zz, then (A + K)⁻¹K by rows. */
const INVERSE = 34;
const FOLLOW = 40;
export const STRIDE = 49;

/** Factors the system, and returns the sum of the complementary products. `last` is the last node's record. */
export function factor(v: Float64Array, last: number): number {
  let gap = 0;
  let axx = 0;
  let axy = 0;
  let axz = 0;
  let ayy = 0;
  let ayz = 0;
  let azz = 0;
  for (let at = 0; at <= last; at += STRIDE) {
    const ux = v[at + U];
    const uy = v[at + U + 1];
    const uz = v[at + U + 2];
    const round = v[at + LAMBDA] / v[at + RADIUS];
    const radial = round / v[at + SIGMA];
    axx += round + radial * ux * ux;
    axy += radial * ux * uy;
    axz += radial * ux * uz;
    ayy += round + radial * uy * uy;
    ayz += radial * uy * uz;
    azz += round + radial * uz * uz;
    gap += v[at + RADIUS] * v[at + LAMBDA] * v[at + SIGMA];

    const zx = v[at + Z];
    const zy = v[at + Z + 1];
    const zz = v[at + Z + 2];
    const taut = at < last ? 1 / v[at + T] : 0;
    const give = taut / (v[at + S] + zx * zx + zy * zy + zz * zz);
    if (at < last) gap += v[at + T] * v[at + S];
    const xx = axx + (taut - give * zx * zx);
    const xy = axy - give * zx * zy;
    const xz = axz - give * zx * zz;
    const yy = ayy + (taut - give * zy * zy);
    const yz = ayz - give * zy * zz;
    const zzSum = azz + (taut - give * zz * zz);

    // The inverse through LDLᵀ: cofactors would lose twice the digits.
    const d0 = 1 / xx;
    const l1 = xy * d0;
    const l2 = xz * d0;
    const d1 = 1 / (yy - l1 * xy);
    const rest = yz - l1 * xz;
    const l3 = rest * d1;
    const izz = 1 / (zzSum - l2 * xz - l3 * rest);
    const iyz = -l3 * izz;
    const iyy = d1 - l3 * iyz;
    const ixz = -l1 * iyz - l2 * izz;
    const ixy = -l1 * iyy - l2 * iyz;
    const ixx = d0 - l1 * ixy - l2 * ixz;
    v[at + INVERSE] = ixx;
    v[at + INVERSE + 1] = ixy;
    v[at + INVERSE + 2] = ixz;
    v[at + INVERSE + 3] = iyy;
    v[at + INVERSE + 4] = iyz;
    v[at + INVERSE + 5] = izz;

    const wx = give * (ixx * zx + ixy * zy + ixz * zz);
    const wy = give * (ixy * zx + iyy * zy + iyz * zz);
    const wz = give * (ixz * zx + iyz * zy + izz * zz);
    const fxx = taut * ixx - wx * zx;
    const fxy = taut * ixy - wx * zy;
    const fxz = taut * ixz - wx * zz;
    const fyx = taut * ixy - wy * zx;
    const fyy = taut * iyy - wy * zy;
    const fyz = taut * iyz - wy * zz;
    const fzx = taut * ixz - wz * zx;
    const fzy = taut * iyz - wz * zy;
    const fzz = taut * izz - wz * zz;
    v[at + FOLLOW] = fxx;
    v[at + FOLLOW + 1] = fxy;
    v[at + FOLLOW + 2] = fxz;
    v[at + FOLLOW + 3] = fyx;
    v[at + FOLLOW + 4] = fyy;
    v[at + FOLLOW + 5] = fyz;
    v[at + FOLLOW + 6] = fzx;
    v[at + FOLLOW + 7] = fzy;
    v[at + FOLLOW + 8] = fzz;

    const nextXX = axx * fxx + axy * fyx + axz * fzx;
    const nextXY = axx * fxy + axy * fyy + axz * fzy;
    const nextXZ = axx * fxz + axy * fyz + axz * fzz;
    const nextYY = axy * fxy + ayy * fyy + ayz * fzy;
    const nextYZ = axy * fxz + ayy * fyz + ayz * fzz;
    azz = axz * fxz + ayz * fyz + azz * fzz;
    axx = nextXX;
    axy = nextXY;
    axz = nextXZ;
    ayy = nextYY;
    ayz = nextYZ;
  }
  return gap;
}

/** Carries the forces down the chain. `correction` weighs the second-order terms of the step before. */
export function forward(v: Float64Array, last: number, target: number, correction: number): void {
  let fx = 0;
  let fy = 0;
  let fz = 0;
  for (let at = 0; at <= last; at += STRIDE) {
    const radius = v[at + RADIUS];
    const ux = v[at + U];
    const uy = v[at + U + 1];
    const uz = v[at + U + 2];
    const dux = v[at + STEP + U];
    const duy = v[at + STEP + U + 1];
    const duz = v[at + STEP + U + 2];
    const lambda = v[at + LAMBDA];
    const dLambda = correction * v[at + STEP + LAMBDA];
    const sigma = 0.5 * (1 - ux * ux - uy * uy - uz * uz - correction * (dux * dux + duy * duy + duz * duz));
    const pullLambda = (target / radius - lambda * sigma - dLambda * v[at + STEP + SIGMA]) / v[at + SIGMA];
    v[at + RESIDUAL_SIGMA] = sigma - v[at + SIGMA];
    v[at + PULL_LAMBDA] = pullLambda;
    fx -= (lambda + pullLambda) * ux + dLambda * dux;
    fy -= (lambda + pullLambda) * uy + dLambda * duy;
    fz -= (lambda + pullLambda) * uz + dLambda * duz;

    // y is the leg's next direction if neither end moved.
    let yx = 0;
    let yy = 0;
    let yz = 0;
    if (at < last) {
      const to = at + STRIDE;
      const zx = v[at + Z];
      const zy = v[at + Z + 1];
      const zz = v[at + Z + 2];
      const dzx = v[at + STEP + Z];
      const dzy = v[at + STEP + Z + 1];
      const dzz = v[at + STEP + Z + 2];
      const t = v[at + T];
      const dt = correction * v[at + STEP + T];
      const far = v[to + RADIUS];
      const spanX = v[to + CENTER] - v[at + CENTER] + far * v[to + U] - radius * ux - dt * dzx;
      const spanY = v[to + CENTER + 1] - v[at + CENTER + 1] + far * v[to + U + 1] - radius * uy - dt * dzy;
      const spanZ = v[to + CENTER + 2] - v[at + CENTER + 2] + far * v[to + U + 2] - radius * uz - dt * dzz;
      const squared = zx * zx + zy * zy + zz * zz;
      const s = 0.5 * (1 - squared - correction * (dzx * dzx + dzy * dzy + dzz * dzz));
      const along = zx * spanX + zy * spanY + zz * spanZ - t * squared;
      const pullT = (target - t * s - dt * v[at + STEP + S] + along) / (v[at + S] + squared);
      v[at + SPAN] = spanX;
      v[at + SPAN + 1] = spanY;
      v[at + SPAN + 2] = spanZ;
      v[at + RESIDUAL_S] = s - v[at + S];
      v[at + PULL_T] = pullT;
      const taut = 1 / t;
      yx = (spanX - pullT * zx) * taut;
      yy = (spanY - pullT * zy) * taut;
      yz = (spanZ - pullT * zz) * taut;
    }
    const gx = fx + yx;
    const gy = fy + yy;
    const gz = fz + yz;
    v[at + MOVE] = v[at + INVERSE] * gx + v[at + INVERSE + 1] * gy + v[at + INVERSE + 2] * gz;
    v[at + MOVE + 1] = v[at + INVERSE + 1] * gx + v[at + INVERSE + 3] * gy + v[at + INVERSE + 4] * gz;
    v[at + MOVE + 2] = v[at + INVERSE + 2] * gx + v[at + INVERSE + 4] * gy + v[at + INVERSE + 5] * gz;
    fx = v[at + FOLLOW] * gx + v[at + FOLLOW + 3] * gy + v[at + FOLLOW + 6] * gz - yx;
    fy = v[at + FOLLOW + 1] * gx + v[at + FOLLOW + 4] * gy + v[at + FOLLOW + 7] * gz - yy;
    fz = v[at + FOLLOW + 2] * gx + v[at + FOLLOW + 5] * gy + v[at + FOLLOW + 8] * gz - yz;
  }
}

/** Carries the moves back up the chain, and returns the reciprocal of the longest step that stays positive. */
export function backward(v: Float64Array, last: number): number {
  let pressure = 0;
  let nextX = 0;
  let nextY = 0;
  let nextZ = 0;
  for (let at = last; at >= 0; at -= STRIDE) {
    const f = at + FOLLOW;
    const x = v[at + MOVE] + v[f] * nextX + v[f + 1] * nextY + v[f + 2] * nextZ;
    const y = v[at + MOVE + 1] + v[f + 3] * nextX + v[f + 4] * nextY + v[f + 5] * nextZ;
    const z = v[at + MOVE + 2] + v[f + 6] * nextX + v[f + 7] * nextY + v[f + 8] * nextZ;
    const overRadius = 1 / v[at + RADIUS];
    const outward = (v[at + U] * x + v[at + U + 1] * y + v[at + U + 2] * z) * overRadius;
    const overSigma = 1 / v[at + SIGMA];
    const dLambda = v[at + PULL_LAMBDA] + v[at + LAMBDA] * outward * overSigma;
    const dSigma = v[at + RESIDUAL_SIGMA] - outward;
    v[at + STEP + U] = x * overRadius;
    v[at + STEP + U + 1] = y * overRadius;
    v[at + STEP + U + 2] = z * overRadius;
    v[at + STEP + LAMBDA] = dLambda;
    v[at + STEP + SIGMA] = dSigma;
    if (-dSigma * overSigma > pressure) pressure = -dSigma * overSigma;
    if (-dLambda > pressure * v[at + LAMBDA]) pressure = -dLambda / v[at + LAMBDA];

    if (at < last) {
      const zx = v[at + Z];
      const zy = v[at + Z + 1];
      const zz = v[at + Z + 2];
      const stretch = zx * (nextX - x) + zy * (nextY - y) + zz * (nextZ - z);
      const dt = v[at + PULL_T] + stretch / (v[at + S] + zx * zx + zy * zy + zz * zz);
      const taut = 1 / v[at + T];
      const dzx = (v[at + SPAN] + (nextX - x) - dt * zx) * taut - zx;
      const dzy = (v[at + SPAN + 1] + (nextY - y) - dt * zy) * taut - zy;
      const dzz = (v[at + SPAN + 2] + (nextZ - z) - dt * zz) * taut - zz;
      const ds = v[at + RESIDUAL_S] - (zx * dzx + zy * dzy + zz * dzz);
      v[at + STEP + Z] = dzx;
      v[at + STEP + Z + 1] = dzy;
      v[at + STEP + Z + 2] = dzz;
      v[at + STEP + T] = dt;
      v[at + STEP + S] = ds;
      if (-dt * taut > pressure) pressure = -dt * taut;
      if (-ds > pressure * v[at + S]) pressure = -ds / v[at + S];
    }
    nextX = x;
    nextY = y;
    nextZ = z;
  }
  return pressure;
}

/** Takes the step, and returns the sum of the legs' lengths t. */
export function advance(v: Float64Array, last: number, alpha: number): number {
  let length = 0;
  for (let at = 0; at <= last; at += STRIDE) {
    for (let k = at + U; k <= at + S; k++) v[k] += alpha * v[k + STEP];
    if (at < last) length += v[at + T];
  }
  return length;
}
