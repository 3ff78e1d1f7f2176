/**
 * Geodesics of up to 500 km as Taylor series in space. The search places thousands of sites on circles, and this
 * is several times as fast as GeographicLib, against which it is tested.
 *
 * With a = 1 and D = diag(1, 1, ρ), a geodesic has x″ = −μ·Dx, where μ = J/q² and q = |Dx|² = 1 + ρ(ρ − 1)·z².
 * J = q·x′ᵀDx′ is constant along it (Joachimsthal). Each array holds the terms of one series at the ray's end.
 */
import type { Earth, Xyz } from "./surface.ts";

const MAX_TERMS = 14;
const [xs, ys, zs, qs, mus] = Array.from({ length: 5 }, () => new Float64Array(MAX_TERMS));

/** How many terms a ray needs. The series converge within 3a, and e⁻³⁹ is below rounding. */
export function termsFor({ a }: Earth, metres: number): number {
  return Math.max(3, Math.ceil(39 / Math.log((3 * a) / metres)) + 1);
}

/** Follows the geodesic that leaves `from` along a unit vector. Returns its end, and its velocity there. */
export function shoot(earth: Earth, from: Xyz, direction: Xyz, metres: number, terms: number): [Xyz, Xyz] {
  const { a, rho } = earth;
  const angle = metres / a;
  xs[0] = from.x / a;
  ys[0] = from.y / a;
  zs[0] = from.z / a;
  xs[1] = direction.x * angle;
  ys[1] = direction.y * angle;
  zs[1] = direction.z * angle;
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
  return [
    { x: from.x + a * x, y: from.y + a * y, z: from.z + a * z },
    { x: vx / angle, y: vy / angle, z: vz / angle },
  ];
}
