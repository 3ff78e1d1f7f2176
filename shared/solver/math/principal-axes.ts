import { doubles } from "./doubles.ts";
import { triangulate } from "./triangular.ts";
import { dot, norm, ULP, type Vector } from "./vector.ts";

/** Turns two vectors within their plane until they are perpendicular. False if they already were. */
function makePerpendicular(a: Float64Array, b: Float64Array, d: number): boolean {
  const overlap = dot(a, b, d);
  if (Math.abs(overlap) <= 2 * ULP * norm(a, d) * norm(b, d)) return false;
  const ratio = (dot(b, b, d) - dot(a, a, d)) / (2 * overlap);
  const tan = (ratio < 0 ? -1 : 1) / (Math.abs(ratio) + Math.hypot(1, ratio));
  const cos = 1 / Math.sqrt(1 + tan * tan);
  for (let k = 0; k < d; k++) {
    const first = a[k];
    a[k] = cos * (first - tan * b[k]);
    b[k] = cos * (tan * first + b[k]);
  }
  return true;
}

/**
 * At most d perpendicular vectors that span the same ellipsoid as `axes`, by one-sided Jacobi rotations.
 * Those no longer than `negligible` times the longest are left out.
 */
export function principalAxes(axes: readonly Vector[], d: number, negligible: number): Float64Array[] {
  const factor = doubles(d * d);
  const given = doubles(axes.length * d);
  for (let at = 0; at < given.length; at++) given[at] = axes[Math.floor(at / d)][at % d];
  triangulate(given, axes.length, d, factor);
  const rows = Array.from({ length: d }, (_, i) => Float64Array.from(factor.slice(i * d, (i + 1) * d)));
  for (let sweep = 0, turned = true; turned && sweep < 30; sweep++) {
    turned = false;
    for (let i = 0; i < d; i++) {
      for (let j = i + 1; j < d; j++) turned = makePerpendicular(rows[i], rows[j], d) || turned;
    }
  }
  const longest = Math.max(...rows.map((row) => norm(row, d)));
  return rows.filter((row) => norm(row, d) > negligible * longest);
}
