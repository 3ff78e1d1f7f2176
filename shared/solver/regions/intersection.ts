import { errorAt } from "../../error.ts";
import {
  type Fields,
  MAX_DIMENSION,
  type Reading,
  readEach,
  readNumber,
  readObject,
  readPoint,
  refuseUnknownFields,
} from "../../input.ts";
import { Barrier, type Constraint, excess } from "../math/barrier.ts";
import { solveUpper } from "../math/triangular.ts";
import { distance, dot, identity, norm, ULP, type Vector } from "../math/vector.ts";
import { Ball, readBall } from "./ball.ts";
import { emptyError, type Frame, isBounded, nearestToPlanes, recentre, withInterior } from "./interior.ts";
import type { ConicForm, ConvexShape } from "./shape.ts";

const ZERO = new Float64Array(MAX_DIMENSION);
const offset = new Float64Array(MAX_DIMENSION);
const local = new Float64Array(MAX_DIMENSION);

/** Balls and halfspaces, in a frame whose origin is their analytic centre. */
export class Intersection implements ConvexShape {
  readonly conic = true;
  readonly dimension: number;
  readonly cost: number;
  /** At full rank its axes are those of the problem. */
  readonly frame: Frame;
  readonly rank: number;
  /** No point of the set is further than this from the frame's origin. */
  private readonly reach: number;
  /** Bounded, and far thicker than the rounding of its constraints. Only then do quick ways agree with the careful ones. */
  readonly isPlump: boolean;

  /** The origin of `inside` meets every constraint strictly. */
  constructor(inside: Frame) {
    const rank = inside.axes.length;
    const count = inside.constraints.length;
    const barrier = new Barrier(inside.constraints, rank, false);
    const isCentred = barrier.centre(1);
    this.dimension = inside.origin.length;
    this.cost = 40 * (count + rank) * (3 + (rank * rank) / 5);
    this.rank = rank;
    this.frame = recentre(inside, barrier.v);
    // The set lies within count + 2√count times the Hessian's unit ellipsoid at the centre. Twice that
    // allows for a centre that is only near.
    let squared = 0;
    for (const column of identity(rank)) {
      local.set(column);
      solveUpper(barrier.factor, 0, local, rank);
      squared += dot(local, local, rank);
    }
    this.reach = this.frame.constraints.reduce(
      (least, { isBall, vector, scalar }) => (isBall ? Math.min(least, norm(vector, rank) + scalar) : least),
      2 * (count + 2 * Math.sqrt(count)) * Math.sqrt(squared),
    );

    this.isPlump =
      isCentred &&
      this.frame.constraints.every(
        (one) => -excess(one, ZERO, rank) > 1e-4 * Math.max(this.reach, one.isBall ? one.scalar : 0),
      );
  }

  closest(point: Float64Array, out: Float64Array): void {
    const { dimension, rank, reach } = this;
    const { origin, axes, constraints } = this.frame;
    for (let k = 0; k < dimension; k++) offset[k] = point[k] - origin[k];
    for (let j = 0; j < rank; j++) local[j] = dot(axes[j], offset, dimension);
    let u: Float64Array = local;
    const outside = constraints.some((constraint) => excess(constraint, local, rank) > 0);
    if (!outside && rank === dimension) {
      for (let k = 0; k < dimension; k++) out[k] = point[k];
      return;
    }
    if (outside) {
      const barrier = new Barrier(constraints, rank, false);
      u = barrier.v;
      barrier.target = local;
      // A slack is μ over its multiplier, and the multipliers add up to about the distance.
      const isDone = (mu: number): boolean => mu < ULP * norm(u, rank) * distance(u, local, rank);
      barrier.follow(reach * norm(local, rank), isDone);
    }
    for (let k = 0; k < dimension; k++) {
      let sum = 0;
      for (let j = 0; j < rank; j++) sum += u[j] * axes[j][k];
      out[k] = origin[k] + sum;
    }
  }

  support(z: Float64Array, from: Float64Array, isRough = false): number {
    const { dimension, rank, reach } = this;
    const { origin, axes, constraints } = this.frame;
    const barrier = new Barrier(constraints, rank, false);
    for (let k = 0; k < dimension; k++) offset[k] = origin[k] - from[k];
    for (let j = 0; j < rank; j++) barrier.c[j] = dot(axes[j], z, dimension);
    const rounding = (dimension + 2) * ULP * norm(z, dimension) * norm(offset, dimension);
    const atOrigin = dot(z, offset, dimension);
    const scale = reach * norm(barrier.c, rank);
    if (scale === 0) return atOrigin - rounding;
    const rough = isRough && this.isPlump ? this.roughLeast(barrier, scale, -atOrigin) : undefined;
    return atOrigin + (rough ?? this.least(barrier, scale)) - rounding;
  }

  /** A bound on c·u, as near as rounding allows. `scale` is the most that |c·u| can be. */
  private least(barrier: Barrier, scale: number): number {
    let least = -scale;
    barrier.moveTo(ZERO);
    barrier.follow(scale, (mu) => {
      // In a thin lens the slacks reach rounding early, and any level may be the last.
      least = Math.max(least, this.provenBy(barrier));
      return mu < 1e-16 * scale;
    });
    return least;
  }

  /** The same to within a third of its depth below the tour's point, which is at −`offset` and has c·u = `height`. */
  private roughLeast(barrier: Barrier, scale: number, height: number): number | undefined {
    const { dimension, rank } = this;
    // `verify` works out `least`, so this gives up more than that may lose to rounding.
    const conceded = 1e-12 * scale;
    let found: number | undefined;
    // The point is close to the answer, and a little way in from it is close to the barrier's path.
    for (let j = 0; j < rank; j++) local[j] = (1e-7 - 1) * dot(this.frame.axes[j], offset, dimension);
    if (!barrier.moveTo(local)) return undefined;
    barrier.follow(barrier.level(), (mu) => {
      const bound = this.provenBy(barrier) - conceded;
      if (dot(barrier.c, barrier.v, rank) - bound < (height - bound) / 4) found = bound;
      return found !== undefined || mu < conceded;
    });
    return found;
  }

  /**
   * Each constraint lies above its tangent plane at v, so for any multipliers λ ≥ 0 and any u in the set,
   * c·u ≥ c·v + Σ λₖgₖ(v) + (c + Σ λₖ∇gₖ(v))·(u − v) + ½Σ (λₖ/radiusₖ)‖u − v‖².
   */
  private provenBy(barrier: Barrier): number {
    barrier.balance();
    const { v, c, multipliers } = barrier;
    const { rank } = this;
    const { constraints } = this.frame;
    const size = norm(v, rank);
    let value = dot(c, v, rank);
    let magnitude = norm(c, rank) * size;
    let curvature = 0;
    local.set(c);
    constraints.forEach((constraint, k) => {
      const { isBall, vector, scalar } = constraint;
      value += multipliers[k] * excess(constraint, v, rank);
      magnitude += multipliers[k] * (size + Math.abs(scalar));
      if (isBall) curvature += multipliers[k] / scalar;
      for (let j = 0; j < rank; j++)
        local[j] += multipliers[k] * (isBall ? (v[j] - vector[j]) / scalar : vector[j]);
    });
    const imbalance = norm(local, rank);
    const loss =
      imbalance * Math.min(this.reach + size, curvature > 0 ? imbalance / (2 * curvature) : Infinity);
    const bound = value - loss - (rank + 4) * ULP * magnitude;
    return Number.isNaN(bound) ? -Infinity : bound;
  }

  bounds(min: Float64Array, max: Float64Array): void {
    const origin = Float64Array.from(this.frame.origin);
    const z = new Float64Array(this.dimension);
    for (let k = 0; k < this.dimension; k++) {
      z[k] = 1;
      min[k] = origin[k] + this.support(z, origin);
      z[k] = -1;
      max[k] = origin[k] - this.support(z, origin);
      z[k] = 0;
    }
  }

  form(): ConicForm {
    const { origin, axes, constraints } = this.frame;
    const rows = (balls: boolean): number[] =>
      constraints.flatMap(({ isBall, vector, scalar }) => (isBall === balls ? [...vector, scalar] : []));
    const flatAxes = axes.flatMap((axis) => Array.from(axis));
    return { origin, rank: this.rank, axes: flatAxes, halfspaces: rows(false), balls: rows(true) };
  }
}

function readBallConstraint(value: unknown, reading: Reading): Constraint {
  const fields = readObject(value, "");
  refuseUnknownFields(fields, ["center", "radius"]);
  const { center, radius } = readBall(fields, reading);
  return { isBall: true, vector: center as number[], scalar: radius };
}

function readHalfspace(value: unknown, reading: Reading): Constraint {
  const fields = readObject(value, "");
  refuseUnknownFields(fields, ["normal", "offset"]);
  const normal = readPoint(fields.normal, "normal", reading);
  const size = Math.hypot(...normal);
  if (size === 0) throw errorAt("invalid_input", "normal", "give a normal that is not all zeros");
  const scalar = readNumber(readNumber(fields.offset, "offset") / size, "offset");
  return { isBall: false, vector: normal.map((x) => x / size), scalar };
}

/** The only point that the set can hold, if it does. */
function onlyPoint(at: Vector, constraints: readonly Constraint[]): Ball {
  const d = at.length;
  for (const { isBall, vector, scalar } of constraints) {
    const beyond = (isBall ? distance(at, vector, d) : dot(vector, at, d)) - scalar;
    if (beyond > 16 * ULP * (norm(at, d) + Math.abs(scalar))) throw emptyError();
  }
  return new Ball(at, 0);
}

export function readIntersection(fields: Fields, reading: Reading): ConvexShape {
  const { balls: givenBalls = [], halfspaces: givenHalfspaces = [] } = fields;
  const balls = readEach(givenBalls, "balls", 0, (ball) => readBallConstraint(ball, reading));
  const halfspaces = readEach(givenHalfspaces, "halfspaces", 0, (one) => readHalfspace(one, reading));
  const constraints = [...balls, ...halfspaces];
  const axes = identity(reading.dimension);
  const given: Frame = { origin: new Float64Array(reading.dimension), axes, constraints };
  const smallest = balls.reduce((least, ball) => (ball.scalar < least.scalar ? ball : least), balls[0]);
  // The square of a smaller radius would be lost.
  if (smallest && smallest.scalar < 1e-140) return onlyPoint(smallest.vector, constraints);
  // Mostly this point is inside, which spares the searches for an open direction and for an inside.
  const guess = recentre(given, smallest?.vector ?? nearestToPlanes(halfspaces, axes.length));
  const isInside =
    constraints.length > 0 && guess.constraints.every((one) => excess(one, ZERO, axes.length) < 0);
  const quick = isInside ? new Intersection(guess) : undefined;
  if (quick?.isPlump) return quick;
  if (constraints.length === 0 || !isBounded(given)) {
    throw errorAt(
      "unbounded_region",
      "",
      "its halfspaces leave a direction open; add a ball or more halfspaces",
    );
  }
  const frame = withInterior(smallest ? guess : given);
  return frame.axes.length === 0 ? new Ball(frame.origin, 0) : new Intersection(frame);
}
