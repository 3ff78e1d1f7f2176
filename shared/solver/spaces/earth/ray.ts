/**
 * Short geodesics as Taylor series in space. The search places thousands of sites on circles, and this is many
 * times as fast as GeographicLib.
 *
 * With a = 1 and D = diag(1, 1, ρ), a geodesic has x″ = −μ·Dx, where μ = J/q² and q = |Dx|² = 1 + ρ(ρ − 1)·z².
 * J = q·x′ᵀDx′ is constant along it (Joachimsthal). Each array holds the terms of one series at the ray's end.
 *
 * The error: for complex s and ρ ≤ 1.0068, while ‖x‖ ≤ 3 we have |q| ≥ 0.938 and J ≤ 1.014, so ‖x″‖ ≤ 1.17·‖x‖.
 * Then ‖x‖ ≤ exp(1.082·|s|) < 3 on the whole disc |s| ≤ 1, and by Cauchy's estimate the n-th term is below 3·sⁿ.
 * The series ends at sⁿ ≤ e⁻³⁹, which leaves out less than 0.3 nm.
 */
import type { Earth, Xyz } from "./surface.ts";

export const LONGEST_RAY = 500e3;
const MAX_TERMS = 16;
const [xs, ys, zs, qs, mus] = Array.from({ length: 5 }, () => new Float64Array(MAX_TERMS));

export function termsFor({ a }: Earth, metres: number): number {
  return Math.max(3, Math.ceil(39 / Math.log(a / metres)));
}

/** Follows a geodesic. `ray` begins with its unit direction at `from`, and becomes its end and its direction there. */
export function shoot(earth: Earth, from: Xyz, metres: number, terms: number, ray: Float64Array): void {
  const { a, rho } = earth;
  const angle = metres / a;
  xs[0] = from.x / a;
  ys[0] = from.y / a;
  zs[0] = from.z / a;
  xs[1] = ray[0] * angle;
  ys[1] = ray[1] * angle;
  zs[1] = ray[2] * angle;
  qs[0] = 1 + rho * (rho - 1) * zs[0] * zs[0];
  mus[0] = (angle * angle + (rho - 1) * zs[1] * zs[1]) / qs[0];
  let x = xs[1];
  let y = ys[1];
  let z = zs[1];
  let vx = x;
  let vy = y;
  let vz = z;
  for (let n = 0; n + 2 < terms; n++) {
    if (n > 0) {
      let square = 0;
      for (let k = 0; k <= n; k++) square += zs[k] * zs[n - k];
      qs[n] = rho * (rho - 1) * square;
      // From q·μ′ = −2·q′·μ.
      let sum = 0;
      for (let k = 1; k <= n; k++) sum += (n + k) * qs[k] * mus[n - k];
      mus[n] = -sum / (n * qs[0]);
    }
    let fx = 0;
    let fy = 0;
    let fz = 0;
    for (let k = 0; k <= n; k++) {
      fx += mus[k] * xs[n - k];
      fy += mus[k] * ys[n - k];
      fz += mus[k] * zs[n - k];
    }
    const m = n + 2;
    const scale = -1 / (m * (m - 1));
    xs[m] = scale * fx;
    ys[m] = scale * fy;
    zs[m] = scale * rho * fz;
    x += xs[m];
    y += ys[m];
    z += zs[m];
    vx += m * xs[m];
    vy += m * ys[m];
    vz += m * zs[m];
  }
  ray[0] = from.x + a * x;
  ray[1] = from.y + a * y;
  ray[2] = from.z + a * z;
  ray[3] = vx / angle;
  ray[4] = vy / angle;
  ray[5] = vz / angle;
}
