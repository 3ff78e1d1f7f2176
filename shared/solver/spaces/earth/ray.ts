/**
 * Short geodesics as Taylor series in space. The search places thousands of sites on circles, and this is many
 * times as fast as GeographicLib.
 *
 * With a = 1 and D = diag(1, 1, ρ), a geodesic has x″ = −μ·Dx, where μ = J/q² and q = |Dx|² = 1 + ρ(ρ − 1)·z².
 * J = q·x′ᵀDx′ is constant along it (Joachimsthal). Each array holds the terms of one series at the ray's end.
 *
 * The error: for complex s and ρ ≤ 1.00674, while ‖x‖ ≤ 3 we have |q| ≥ 0.938 and J ≤ 1.014, so ‖x″‖ ≤ 1.17·‖x‖.
 * Then ‖x‖ ≤ exp(1.082·|s|) < 3 on the whole disc |s| ≤ 1, and by Cauchy's estimate the n-th term is below 3·sⁿ.
 * The series ends at sⁿ ≤ 1e-17, which leaves out less than 0.3 nm.
 */
import type { LinePosition } from "geographiclib-geodesic";
import {
  chord,
  combine,
  DEGREE,
  type Earth,
  heading,
  inner,
  MEASURE_WORK,
  unit,
  writeXyz,
  type Xyz,
  xyzAt,
} from "./surface.ts";

/** Longer geodesics are left to GeographicLib. */
const LONGEST_RAY = 500e3;
/** Shooting gains a factor of (c/a)² a shot. */
export const LONGEST_SHOT = 100e3;
const MAX_TERMS = 16;
const xs = new Float64Array(MAX_TERMS);
const ys = new Float64Array(MAX_TERMS);
const zs = new Float64Array(MAX_TERMS);
const qs = new Float64Array(MAX_TERMS);
const mus = new Float64Array(MAX_TERMS);
const trial = new Float64Array(6);

/** A ray that ends so near a site, in metres, is taken for the geodesic to it. */
const HIT = 5e-9;
/** How far a point that owes nothing to GeographicLib may be out: `HIT`, 6 nm from its degrees, and rounding. */
export const SERIES_ERROR = 2e-8;

/** A shortest geodesic: its length, and its unit tangents at both ends. */
export interface Geodesic {
  readonly metres: number;
  readonly leaving: Xyz;
  readonly arriving: Xyz;
}

function sumSeries(earth: Earth, from: Xyz, metres: number, ray: Float64Array): void {
  const { a, rho } = earth;
  const angle = metres / a + 1e-100;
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
  // `power` is the size of the next term, but for a factor of 3.
  for (let n = 0, power = angle * angle; n === 0 || power > 1e-17; n++, power *= angle) {
    // From q·μ′ = −2·q′·μ. The terms of μ before its n-th are known, and go into the force in the same pass.
    let square = zs[0] * zs[n];
    let sum = 0;
    let fx = 0;
    let fy = 0;
    let fz = 0;
    for (let k = 0; k < n; k++) {
      const mu = mus[k];
      square += zs[k + 1] * zs[n - k - 1];
      if (k > 0) sum += (2 * n - k) * qs[n - k] * mu;
      fx += mu * xs[n - k];
      fy += mu * ys[n - k];
      fz += mu * zs[n - k];
    }
    if (n > 0) {
      qs[n] = rho * (rho - 1) * square;
      mus[n] = -(sum + 2 * n * qs[n] * mus[0]) / (n * qs[0]);
    }
    fx += mus[n] * xs[0];
    fy += mus[n] * ys[0];
    fz += mus[n] * zs[0];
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

/** Follows a geodesic. `ray` begins with its unit direction at `from`, and becomes its end and its direction there. */
export function shoot(earth: Earth, from: Xyz, metres: number, ray: Float64Array): void {
  if (metres <= LONGEST_RAY) {
    sumSeries(earth, from, metres, ray);
    return;
  }
  const start = earth.siteAt(from);
  const direction = xyzAt(ray, 0);
  const azimuth =
    Math.atan2(inner(direction, heading(start, 90)), inner(direction, heading(start, 0))) / DEGREE;
  const { lon2, lat2, azi2 } = earth.geodesic.Direct(
    start.lat,
    start.lon,
    azimuth,
    metres,
  ) as Required<LinePosition>;
  const end = earth.site(lon2, lat2);
  writeXyz(end, ray, 0);
  writeXyz(heading(end, azi2), ray, 3);
}

export function costOfGeodesic(metres: number): number {
  return metres < LONGEST_SHOT ? MEASURE_WORK / 4 : MEASURE_WORK;
}

/** A short one is found by shooting, and each shot is aimed off by the last one's miss until one hits. */
export function geodesicBetween(earth: Earth, from: Xyz, to: Xyz): Geodesic {
  let miss = combine(1, to, -1, from);
  let aim = combine(0, miss, 0, miss);
  const apart = chord(from, to);
  if (apart < 1e-3) return { metres: apart, leaving: unit(miss), arriving: unit(miss) };
  const up = earth.upAt(from);
  for (let shot = 0; shot < 6 && apart < LONGEST_SHOT; shot++) {
    aim = combine(1, combine(1, aim, 1, miss), -inner(miss, up), up);
    const metres = Math.sqrt(inner(aim, aim));
    const leaving = combine(1 / metres, aim, 0, aim);
    writeXyz(leaving, trial, 0);
    sumSeries(earth, from, metres, trial);
    miss = combine(1, to, -1, xyzAt(trial, 0));
    if (inner(miss, miss) <= HIT * HIT) return { metres, leaving, arriving: xyzAt(trial, 3) };
  }
  const [p, q] = [earth.siteAt(from), earth.siteAt(to)];
  const { s12, azi1, azi2 } = earth.course(p, q);
  return { metres: s12, leaving: heading(p, azi1), arriving: heading(q, azi2) };
}
