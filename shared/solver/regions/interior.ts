/**
 * Finds a point strictly inside a set of constraints. A set with no inside, such as a square's side given by
 * two opposite halfspaces, is first rewritten within the flat that holds it.
 */
import { errorAt, type TouringError } from "../../error.ts";
import { Barrier, type Constraint, excess } from "../math/barrier.ts";
import { principalAxes } from "../math/principal-axes.ts";
import { zeros } from "../math/slab.ts";
import { solveUpper, triangulate } from "../math/triangular.ts";
import { copyPoint, distance, dot, identity, norm, ULP, type Vector } from "../math/vector.ts";

/** The points origin + Σ uₖ·axes[k] whose u meets the constraints. The axes are orthonormal. */
export interface Frame {
  readonly origin: Vector;
  readonly axes: readonly Vector[];
  readonly constraints: readonly Constraint[];
}

/** Unit normals that differ by less than this are taken to be parallel. */
const PARALLEL = 1e-12;

export function emptyError(): TouringError {
  return errorAt("empty_region", "", "no point is in all of its balls and halfspaces; loosen or remove one");
}

/** origin + Σ uⱼ·axes[j]. */
function combine(origin: Vector, axes: readonly Vector[], u: Vector): number[] {
  const point: number[] = [];
  for (let k = 0; k < origin.length; k++) {
    let sum = 0;
    for (let j = 0; j < axes.length; j++) sum += u[j] * axes[j][k];
    point.push(origin[k] + sum);
  }
  return point;
}

/** The same frame, with u as its origin. */
export function recentre({ origin, axes, constraints }: Frame, u: Vector): Frame {
  const moved = constraints.map((constraint) => {
    const { isBall, vector, scalar } = constraint;
    return isBall
      ? { isBall, vector: vector.map((x, k) => x - u[k]), scalar }
      : { isBall, vector, scalar: -excess(constraint, u, axes.length) };
  });
  return { origin: combine(origin, axes, u), axes, constraints: moved };
}

/** The part of a frame on the flat through its origin along the orthonormal `within`. */
function restrict({ origin, axes, constraints }: Frame, within: readonly Vector[]): Frame {
  const rank = axes.length;
  const kept = constraints.flatMap(({ isBall, vector, scalar }): Constraint[] => {
    const along = within.map((axis) => dot(axis, vector, rank));
    if (!isBall) {
      const size = norm(along, within.length);
      return size < PARALLEL ? [] : [{ isBall, vector: along.map((x) => x / size), scalar: scalar / size }];
    }
    const height = distance(vector, combine(new Float64Array(rank), within, along), rank);
    const squared = Math.max((scalar - height) * (scalar + height), (ULP * scalar) ** 2);
    return [{ isBall, vector: along, scalar: height === 0 ? scalar : Math.sqrt(squared) }];
  });
  const zero = new Float64Array(origin.length);
  return { origin, axes: within.map((axis) => combine(zero, axes, axis)), constraints: kept };
}

/** An orthonormal basis of the directions perpendicular to all the normals. */
function complement(normals: readonly Vector[], rank: number): number[][] {
  const unit = (axis: Vector): number[] => Array.from(axis, (x) => x / norm(axis, rank));
  const spanned = principalAxes(normals, rank, PARALLEL).map(unit);
  if (spanned.length === rank) return [];
  const projector = identity(rank).map((row, i) =>
    row.map((x, k) => x - spanned.reduce((sum, axis) => sum + axis[i] * axis[k], 0)),
  );
  return principalAxes(projector, rank, 0.5).map(unit);
}

/** With no ball, the set is bounded exactly if {normal·u ≤ 1} is, and then its barrier has a minimiser. */
export function isBounded({ axes, constraints }: Frame): boolean {
  if (constraints.some(({ isBall }) => isBall)) return true;
  const normals = constraints.map(({ vector }) => vector);
  if (principalAxes(normals, axes.length, PARALLEL).length < axes.length) return false;
  const shifted = constraints.map((constraint) => ({ ...constraint, scalar: 1 }));
  const barrier = new Barrier(shifted, axes.length, false);
  return barrier.centre(1) && norm(barrier.v, axes.length) < 1 / PARALLEL;
}

/** The point that fits all the halfspaces' planes by least squares: near their set, wherever that is. */
export function nearestToPlanes(halfspaces: readonly Constraint[], rank: number): Float64Array {
  const size = rank + 1;
  const rows = zeros(halfspaces.length * size);
  halfspaces.forEach(({ vector, scalar }, k) => {
    copyPoint(vector, 0, rows, k * size, rank);
    rows[k * size + rank] = -scalar;
  });
  const factor = zeros(size * size);
  triangulate(rows, halfspaces.length, size, factor, 0);
  const point = zeros(size);
  point[rank] = factor[size * size - 1] = 1;
  solveUpper(factor, 0, point, size);
  return point;
}

/**
 * The same set, in a frame whose origin meets every constraint strictly. It looks for the least s with all
 * gₖ(u) ≤ s: below 0 the set has an inside, above 0 it is empty, and at 0 the multipliers name the flat.
 */
export function withInterior(frame: Frame): Frame {
  const { origin, axes, constraints } = frame;
  const rank = axes.length;
  if (rank === 0) return frame;
  const barrier = new Barrier(constraints, rank, true);
  const { v, multipliers } = barrier;
  const worst = (): number =>
    constraints.reduce((most, one) => Math.max(most, excess(one, v, rank)), -Infinity);
  const scale = constraints.reduce(
    (most, one) => Math.max(most, Math.abs(excess(one, v, rank)), one.scalar),
    0,
  );
  if (scale === 0) return restrict(frame, []);
  const rounding = (): number =>
    4 *
    ULP *
    constraints.reduce((sum, { scalar }, k) => sum + multipliers[k] * Math.abs(scalar), norm(v, rank));

  barrier.c[rank] = 1;
  v[rank] = worst() + scale;
  const tight = new Float64Array(constraints.length);
  barrier.follow(scale, (mu) => {
    tight.set(multipliers);
    return -worst() > 1e3 * rounding() || mu < Math.max(rounding() / 4, 1e-30 * scale);
  });
  multipliers.set(tight);

  const depth = -worst();
  const centred = recentre(frame, v);
  if (depth > rounding()) return centred;
  if (-depth > 16 * (rounding() + ULP * norm(origin, origin.length) + 1e-29 * scale)) {
    throw emptyError();
  }
  const binding = constraints.filter((_, k) => tight[k] > 1e-4 / constraints.length);
  // A ball that others touch from outside leaves a single point.
  if (binding.length === 0 || binding.some(({ isBall }) => isBall)) return restrict(centred, []);
  const normals = binding.map(({ vector }) => vector);
  return withInterior(restrict(centred, complement(normals, rank)));
}
