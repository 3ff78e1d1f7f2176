/**
 * Finds a point strictly inside a set of constraints. A set with no inside, such as a square's side given by
 * two opposite halfspaces, is first rewritten within the flat that holds it.
 */
import { errorAt, type TouringError } from "../../error.ts";
import { MAX_DIMENSION } from "../../input.ts";
import { charge } from "../budget/meter.ts";
import { type ActiveSet, activeSet } from "../math/active-set.ts";
import {
  BLUR,
  type Constraint,
  CURVATURE,
  centre,
  EXTRAS,
  excess,
  OFFSET,
  rowsAbout,
} from "../math/barrier.ts";
import { zeros } from "../math/slab.ts";
import { solveUpper, triangulate } from "../math/triangular.ts";
import { distance, dot, norm, ULP, type Vector } from "../math/vector.ts";
import type { Frame } from "./shape.ts";

export const ZERO: Float64Array = new Float64Array(MAX_DIMENSION);

const factor = new Float64Array((MAX_DIMENSION + 1) ** 2);
const solution = new Float64Array(MAX_DIMENSION + 1);

/** Unit normals that differ by less than this are taken to be parallel. */
const PARALLEL = 1e-12;
const MAX_TRIALS = 200;

export function emptyError(): TouringError {
  return errorAt("empty_region", "", "no point is in all of its balls and halfspaces; loosen or remove one");
}

/** origin + Σ uⱼ·axes[j]. */
export function combine(origin: Vector, axes: readonly Vector[], u: Vector): number[] {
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

export function rowsOf({ origin, axes, constraints }: Frame, about: Vector = ZERO): Float64Array {
  return rowsAbout(constraints, axes.length, about, norm(origin, origin.length) + norm(about, axes.length));
}

/** The part of a frame on the flat through its origin across a unit normal. Only rounding has the origin outside. */
function flatten({ origin, axes, constraints }: Frame, normal: Vector): Frame {
  const rank = axes.length;
  // A reflection that takes the first axis to the normal takes the others into the flat.
  const mirror = Array.from(normal, (x, k) => x + (k === 0 ? Math.sign(x) || 1 : 0));
  const scale = 2 / dot(mirror, mirror, rank);
  const within = mirror.slice(1).map((m, j) => mirror.map((x, k) => Number(k === j + 1) - scale * x * m));
  const rounding = 4 * ULP * norm(origin, origin.length);
  charge(rank * (200 + constraints.length * (10 + rank / 2)));
  const kept = constraints.flatMap(({ isBall, vector, scalar }): Constraint[] => {
    const along = within.map((axis) => dot(axis, vector, rank));
    if (isBall) {
      const height = dot(normal, vector, rank);
      const radius =
        height === 0
          ? scalar
          : Math.sqrt(Math.max((scalar - height) * (scalar + height), (ULP * scalar) ** 2));
      return [{ isBall, vector: along, scalar: Math.max(radius, norm(along, rank - 1)) }];
    }
    const size = norm(along, rank - 1);
    // Where a plane that nearly holds the flat cuts it is blurred by rounding, and the set gets the benefit.
    const loosened = Math.max(0, scalar) + (size < 0.01 ? rounding : 0);
    return size < PARALLEL ? [] : [{ isBall, vector: along.map((x) => x / size), scalar: loosened / size }];
  });
  const zero = new Float64Array(origin.length);
  return { origin, axes: within.map((axis) => combine(zero, axes, axis)), constraints: kept };
}

/**
 * A distance from the origin that holds the set, if the origin is in it; Infinity if it is open. With no ball, it
 * lies in its greatest offset times {normal·u ≤ 1}, which is bounded exactly if the set is, and is never thin.
 */
export function plainReach({ axes, constraints }: Frame): number {
  const rank = axes.length;
  let reach = Infinity;
  let widest = 0;
  for (const { isBall, vector, scalar } of constraints) {
    if (isBall) reach = Math.min(reach, distance(vector, ZERO, rank) + scalar);
    else widest = Math.max(widest, Math.abs(scalar));
  }
  if (reach < Infinity) return reach;
  const v = new Float64Array(rank);
  const unit = constraints.map(({ isBall, vector }) => ({ isBall, vector, scalar: 1 }));
  const spread = centre(rowsAbout(unit, rank, ZERO, 0), rank, v, charge) + norm(v, rank);
  return spread < Infinity && norm(v, rank) < 1 / PARALLEL ? widest * spread : Infinity;
}

/**
 * A guess that is mostly well inside, and spares the search: the mean of the balls' centres or, with no ball, the
 * point nearest to all the planes by least squares. Nothing if it is not inside.
 */
export function likelyInside(constraints: readonly Constraint[], d: number): Float64Array | undefined {
  const guess = zeros(d);
  let balls = 0;
  for (const { isBall, vector } of constraints) {
    if (!isBall) continue;
    balls++;
    for (let k = 0; k < d; k++) guess[k] += (vector[k] - guess[k]) / balls;
  }
  if (balls === 0) {
    const rows = zeros(constraints.length * (d + 1));
    constraints.forEach(({ vector, scalar }, i) => {
      for (let k = 0; k < d; k++) rows[i * (d + 1) + k] = vector[k];
      rows[i * (d + 1) + d] = scalar;
    });
    charge(constraints.length * (1 + (d * d) / 10));
    triangulate(rows, constraints.length, d + 1, factor, 0);
    // The column of offsets enters with the weight −1.
    factor[d * (d + 2)] = -1;
    solution.fill(0)[d] = 1;
    solveUpper(factor, 0, solution, d + 1);
    for (let k = 0; k < d; k++) guess[k] = solution[k];
  }
  return constraints.every((constraint) => excess(constraint, guess, d) < 0) ? guess : undefined;
}

interface Sounding {
  readonly point: Float64Array;
  /** If the set has no inside: the constraints that hold it flat, the one that weighs most first. */
  readonly binding?: readonly number[];
  /** Proven, to within the rounding of the rows. The point is then only near to them all. */
  readonly isEmpty?: boolean;
}

/**
 * The weighted mean of the rows that blocked a search is a row that the set meets too. Returns how deep inside it a
 * point can be, and the rounding of that. With no ball among them, their normals cancel to rounding.
 */
function depthAllowed(
  rows: Float64Array,
  rank: number,
  { active, multipliers, count }: ActiveSet,
): [number, number] {
  const mean = new Float64Array(rank + EXTRAS);
  let total = 0;
  for (let i = 0; i < count; i++) total += multipliers[i];
  for (let i = 0; i < count; i++) {
    for (let k = 0; k < mean.length; k++) mean[k] += (multipliers[i] / total) * rows[active[i] + k];
  }
  const curvature = mean[rank + CURVATURE];
  return [mean[rank + OFFSET] + (curvature && dot(mean, mean, rank) / (2 * curvature)), mean[rank + BLUR]];
}

/**
 * A point that is about half as far inside all the rows as any is. It looks for one at some depth. If that is
 * blocked, the multipliers bound the greatest depth, and half of that is tried.
 */
export function deepPoint(rows: Float64Array, rank: number): Sounding {
  const stride = rank + EXTRAS;
  let largest = 0;
  let curvature = 0;
  let isInside = true;
  for (let at = rank; at < rows.length; at += stride) {
    largest = Math.max(largest, Math.abs(rows[at + OFFSET]));
    curvature = Math.max(curvature, rows[at + CURVATURE]);
    isInside &&= rows[at + OFFSET] > 1e3 * rows[at + BLUR];
  }
  if (isInside) return { point: new Float64Array(rank) };
  // A point must be inside by more than rounding.
  const firm = zeros(rows.length);
  firm.set(rows);
  for (let at = rank; at < rows.length; at += stride) firm[at + OFFSET] -= rows[at + BLUR];
  const search = activeSet();
  let depth = Math.min(largest || 1, 0.125 / curvature);
  let binding: number[] | undefined;
  let pull: Float64Array = ZERO;
  let isEmpty = false;
  for (let trial = 0; trial < MAX_TRIALS; trial++) {
    const outcome = search.minimise(binding ? rows : firm, rank, pull, 1, depth, charge);
    if (outcome === "optimal") return { point: search.u.slice(0, rank), binding, isEmpty };
    const [allowed, rounding] = outcome === "blocked" ? depthAllowed(rows, rank, search) : [depth, 0];
    isEmpty ||= outcome === "blocked" && allowed < -16 * rounding;
    if (!binding && allowed > 2 * rounding) {
      depth = Math.min(depth, allowed - rounding) / 2;
      continue;
    }
    depth = 2 * Math.min(0, depth, allowed) - (binding ? rounding / 4 : 0);
    if (binding) continue;
    const { active, multipliers, count, u } = search;
    const heaviest = [...active.keys()].slice(0, count).sort((i, j) => multipliers[j] - multipliers[i]);
    binding = heaviest
      .filter((i) => multipliers[i] > 1e-4 * multipliers[heaviest[0]])
      .map((i) => active[i] / stride);
    // Where balls touch, rounding leaves a wide, thin lens. The search goes on from its middle.
    if (binding.some((k) => rows[k * stride + rank + CURVATURE] > 0)) pull = u.map((x) => -x);
  }
  const message = "double precision cannot tell whether its balls and halfspaces share a point; loosen one";
  throw errorAt("out_of_range", "", message);
}

/** The same set, in a frame whose origin meets every constraint strictly. */
export function withInterior(frame: Frame): Frame {
  const { axes, constraints } = frame;
  if (axes.length === 0) return frame;
  const depths = deepPoint(rowsOf(frame), axes.length);
  if (depths.isEmpty) throw emptyError();
  const centred = recentre(frame, depths.point);
  const binding = depths.binding?.map((k) => constraints[k]);
  if (!binding) return centred;
  // A ball that others touch from outside leaves a single point.
  if (binding.some(({ isBall }) => isBall)) return { origin: centred.origin, axes: [], constraints: [] };
  return withInterior(flatten(centred, binding[0].vector));
}
