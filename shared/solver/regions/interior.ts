/**
 * Finds a point strictly inside a set of constraints. A set with no inside, such as a square's side given by
 * two opposite halfspaces, is first rewritten within the flat that holds it.
 */
import { errorAt } from "../../error.ts";
import { MAX_DIMENSION } from "../../input.ts";
import { charge } from "../budget/meter.ts";
import { type ActiveSet, activeSet } from "../math/active-set.ts";
import { centre } from "../math/barrier.ts";
import { BLUR, type Constraint, CURVATURE, EXTRAS, excessAt, OFFSET } from "../math/constraint-rows.ts";
import { dot, doubles, norm } from "../math/doubles.ts";
import { reusable } from "../math/reuse.ts";
import { solveUpper, triangulate } from "../math/triangular.ts";
import { ULP } from "../math/vector.ts";
import type { Frame } from "./shape.ts";

const factor = doubles((MAX_DIMENSION + 1) ** 2);
const scratch = reusable(doubles);

/** Unit normals that differ by less than this are taken to be parallel. */
const PARALLEL = 1e-12;
const MAX_TRIALS = 200;

/** origin + Σ uⱼ·axes[j]. */
export function pointInFrame(origin: readonly number[], axes: Frame["axes"], u: readonly number[]): number[] {
  const point = doubles(origin.length);
  for (let k = 0; k < origin.length; k++) {
    for (let j = 0; j < axes.length; j++) point[k] += u[j] * axes[j][k];
    point[k] += origin[k];
  }
  return point;
}

/** Whether the origin meets every row with more than `depth` to spare. */
export function isInside({ axes, rows }: Frame, depth = 0): boolean {
  for (let at = axes.length; at < rows.length; at += axes.length + EXTRAS)
    if (!(rows[at + OFFSET] > depth)) return false;
  return true;
}

/** The same frame, with u as its origin. */
export function recentre({ origin, axes, rows, thickness }: Frame, u: number[]): Frame {
  const rank = axes.length;
  const size = norm(u, rank);
  const moved = rows.slice();
  for (let row = 0, at = rank; row < rows.length; row += rank + EXTRAS, at = row + rank) {
    const curvature = rows[at + CURVATURE];
    for (let j = 0; j < rank; j++) moved[row + j] += curvature * u[j];
    moved[at + OFFSET] = -excessAt(rows, row, rank, u, (size * size) / 2);
    moved[at + BLUR] +=
      ULP * Math.min(size, Math.abs(rows[at + OFFSET])) +
      (rank / 2 + 2) * ULP * size * (1 + curvature * size);
  }
  const rounding = Math.min(size, ULP * (norm(origin, origin.length) + rank * size));
  return { origin: pointInFrame(origin, axes, u), axes, rows: moved, thickness: thickness + rounding };
}

/** The origin alone, for a set that lies within `width` of it. */
export function pointOf({ origin, thickness }: Frame, width: number): Frame {
  return { origin, axes: [], rows: doubles(0), thickness: thickness + width };
}

/**
 * The part of a frame on the flat through its origin across a unit normal. The set is within `height` of that flat,
 * and only rounding has the origin outside it.
 */
function flatten({ origin, axes, rows, thickness }: Frame, normal: number[], height: number): Frame {
  const rank = axes.length;
  // A reflection that takes the first axis to the normal takes the others into the flat.
  const mirror = normal.slice();
  mirror[0] += Math.sign(mirror[0]) || 1;
  const scale = 2 / dot(mirror, mirror, rank);
  charge(rank * 200 + 2 * rows.length);
  const kept = doubles(0);
  for (let at = rank; at < rows.length; at += rank + EXTRAS) {
    const a = rows.slice(at - rank, at);
    const along = a.slice(1);
    const share = scale * dot(mirror, a, rank);
    for (let j = 1; j < rank; j++) along[j - 1] -= share * mirror[j];
    const curvature = rows[at + CURVATURE];
    const offset = Math.max(0, rows[at + OFFSET]);
    const blur = rows[at + BLUR] + height * Math.abs(dot(normal, a, rank));
    const size = Math.sqrt(dot(along, along, rank - 1) + 2 * curvature * (offset + blur));
    if (size < PARALLEL && curvature === 0) continue;
    // Where a plane that nearly holds the flat cuts it is blurred by rounding, and the set gets the benefit.
    const isGrazing = size < 0.01 && curvature === 0;
    const room = (offset + (isGrazing ? blur : 0)) / size;
    kept.push(
      ...along.map((x) => x / size),
      curvature / size,
      room,
      isGrazing ? blur + ULP * room : blur / size,
    );
  }
  const across = pointInFrame(doubles(origin.length), axes, mirror);
  const within = axes.slice(1).map((axis, j) => {
    const turned = axis.slice();
    for (let k = 0; k < turned.length; k++) turned[k] -= scale * mirror[j + 1] * across[k];
    return turned;
  });
  return { origin, axes: within, rows: kept, thickness: thickness + height };
}

/**
 * A distance from the origin that holds the set, if the origin is in it; Infinity if it is open. With no ball, it
 * lies in its greatest offset times {normal·u ≤ 1}, which is bounded exactly if the set is, and is never thin.
 */
export function plainReach(rows: number[], rank: number): number {
  const unit = rows.slice();
  let curvature = 0;
  let widest = 0;
  for (let at = rank; at < rows.length; at += rank + EXTRAS) {
    curvature = Math.max(curvature, rows[at + CURVATURE]);
    widest = Math.max(widest, Math.abs(rows[at + OFFSET]));
    unit[at + OFFSET] = 1;
  }
  if (curvature > 0) return 2 / curvature;
  const v = doubles(rank);
  const spread = centre(unit, rank, v, charge) + norm(v, rank);
  return spread < Infinity && norm(v, rank) < 1 / PARALLEL ? widest * spread : Infinity;
}

/**
 * A guess that is mostly well inside, and spares the search: the mean of the balls' centres or, with no ball, the
 * point nearest to all the planes by least squares. The balls come first among the constraints.
 */
export function likelyInside(constraints: readonly Constraint[], d: number): number[] {
  const guess = doubles(d);
  let balls = 0;
  for (; constraints[balls]?.isBall; balls++) {
    for (let k = 0; k < d; k++) guess[k] += (constraints[balls].vector[k] - guess[k]) / (balls + 1);
  }
  if (balls > 0) return guess;
  const rows = scratch((constraints.length + 1) * (d + 1));
  for (let i = 0, at = 0; i < constraints.length; i++) {
    const { vector, scalar, size } = constraints[i];
    for (let k = 0; k < d; k++) rows[at++] = vector[k] / size;
    rows[at++] = scalar / size;
  }
  charge(constraints.length * (1 + (d * d) / 10));
  triangulate(rows, constraints.length, d + 1, factor);
  // The column of offsets enters with the weight −1.
  factor[d * (d + 2)] = -1;
  for (let k = 0; k <= d; k++) rows[k] = +(k === d);
  solveUpper(factor, rows, d + 1);
  for (let k = 0; k < d; k++) guess[k] = rows[k];
  return guess;
}

/** The weighted mean of the rows that blocked a search, which is a row that the set meets too. */
interface MeanRow {
  readonly row: number[];
  /** How deep inside it a point can be. With no ball among the rows, their normals cancel to rounding. */
  readonly depth: number;
  /** Where the row that weighs most begins, and its weight. */
  readonly heaviest: number;
  readonly weight: number;
  readonly hasBall: boolean;
}

interface Sounding {
  readonly point: number[];
  /** If the set has no inside: the rows that hold it flat. */
  readonly binding?: MeanRow;
  /** By how much the rows are proven to miss each other, beyond their rounding. The point is only near to them all. */
  readonly miss: number;
}

function meanRow(rows: number[], rank: number, { active, multipliers, count }: ActiveSet): MeanRow {
  const row = doubles(rank + EXTRAS);
  const weights = multipliers.slice(0, count);
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const most = Math.max(...weights);
  for (let i = 0; i < count; i++) {
    for (let k = 0; k < row.length; k++) row[k] += (weights[i] / total) * rows[active[i] + k];
  }
  const curvature = row[rank + CURVATURE];
  return {
    row,
    depth: row[rank + OFFSET] + (curvature && dot(row, row, rank) / (2 * curvature)),
    heaviest: active[weights.indexOf(most)],
    weight: most / total,
    hasBall: weights.some((weight, i) => weight > 1e-4 * most && rows[active[i] + rank + CURVATURE] > 0),
  };
}

/**
 * A point that is about half as far inside all the rows as any is. It looks for one at some depth. If that is
 * blocked, the multipliers bound the greatest depth, and half of that is tried.
 */
export function deepPoint(rows: number[], rank: number): Sounding {
  let largest = 0;
  let curvature = 0;
  let isInside = true;
  for (let at = rank; at < rows.length; at += rank + EXTRAS) {
    largest = Math.max(largest, Math.abs(rows[at + OFFSET]));
    curvature = Math.max(curvature, rows[at + CURVATURE]);
    isInside &&= rows[at + OFFSET] > 1e3 * rows[at + BLUR];
  }
  if (isInside) return { point: doubles(rank), miss: 0 };
  // A point must be inside by more than rounding.
  const firm = rows.slice();
  for (let at = rank; at < rows.length; at += rank + EXTRAS) firm[at + OFFSET] -= rows[at + BLUR];
  const search = activeSet();
  const pull = doubles(rank);
  let depth = Math.min(largest || 1, 0.125 / curvature);
  let binding: MeanRow | undefined;
  let miss = 0;
  for (let trial = 0; trial < MAX_TRIALS; trial++) {
    const outcome = search.minimise(binding ? rows : firm, rank, pull, 1, depth, charge);
    if (outcome === "optimal") return { point: search.u.slice(0, rank), binding, miss };
    const mean = outcome === "blocked" ? meanRow(rows, rank, search) : undefined;
    const allowed = mean?.depth ?? depth;
    const rounding = (mean ?? binding)?.row[rank + BLUR] ?? 0;
    if (mean) miss = Math.max(miss, -allowed - 16 * rounding);
    // A block that allows more than was asked is itself down to rounding.
    if (!binding && allowed > 2 * rounding && allowed < 2 * (depth + rounding)) {
      depth = Math.min(depth, allowed - rounding) / 2;
      continue;
    }
    depth = 2 * Math.min(0, depth, allowed) - (binding ? rounding / 4 : 0);
    // Where balls touch, rounding leaves a wide, thin lens. The search goes on from its middle.
    if (!binding && mean?.hasBall) for (let j = 0; j < rank; j++) pull[j] = -search.u[j];
    binding ??= mean;
  }
  const message = "double precision cannot tell whether its balls and halfspaces share a point; loosen one";
  throw errorAt("out_of_range", "", message);
}

/**
 * The same set, in a frame whose origin meets every row strictly. Where balls touch, that is a point whose thickness
 * is the width of their lens. Nothing if the rows miss each other by more than their rounding and `tolerance`.
 */
export function withInterior(frame: Frame, tolerance = 0): Frame | undefined {
  const rank = frame.axes.length;
  if (rank === 0) return pointOf(frame, 0);
  const { point, binding, miss } = deepPoint(frame.rows, rank);
  if (miss > tolerance) return undefined;
  const centred = recentre(frame, point);
  // A long way there may have rounded off all the depth.
  if (!binding) return isInside(centred) ? centred : withInterior(centred, tolerance);
  const { row, depth, heaviest, weight, hasBall } = binding;
  const room = depth + row[rank + BLUR];
  if (hasBall) {
    // The mean row is a ball that holds the set. Each part of its a is good to a rounding.
    const radius = 1 / row[rank + CURVATURE];
    const squared = 2 * radius * (room + 4 * ULP * radius * norm(row, rank));
    const away = Math.hypot(...point.map((x, j) => x + radius * row[j]));
    const width = squared > 0 ? Math.sqrt(squared) + away + ULP * radius : 0;
    return pointOf(centred, width);
  }
  // No other row is ever above its blur, so the heaviest is never far below 0.
  const at = heaviest + rank;
  const height = Math.abs(centred.rows[at + OFFSET]) + centred.rows[at + BLUR] + Math.max(0, room) / weight;
  return withInterior(flatten(centred, frame.rows.slice(heaviest, at), height), tolerance);
}
