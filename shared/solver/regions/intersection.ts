import { errorAt, type TouringError } from "../../error.ts";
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
import { charge, chargeInput } from "../budget/meter.ts";
import { type ActiveSet, activeSet } from "../math/active-set.ts";
import { centre } from "../math/barrier.ts";
import {
  BLUR,
  type Constraint,
  CURVATURE,
  EXTRAS,
  excessAt,
  OFFSET,
  preciseRowsAbout,
  rowsAbout,
} from "../math/constraint-rows.ts";
import { dot, doubles, identity, norm } from "../math/doubles.ts";
import { distance, ULP } from "../math/vector.ts";
import { Ball, readBall } from "./ball.ts";
import type { Contour } from "./boundary.ts";
import {
  deepPoint,
  isInside,
  likelyInside,
  plainReach,
  pointInFrame,
  pointOf,
  recentre,
  withInterior,
} from "./interior.ts";
import { contourOf } from "./intersection-contour.ts";
import type { ConicForm, ConvexShape, Frame } from "./shape.ts";

const vector = doubles(MAX_DIMENSION);
const local = doubles(MAX_DIMENSION);
const near = doubles(MAX_DIMENSION);

/** Balls and halfspaces, in a frame whose origin is near their analytic centre. */
export class Intersection implements ConvexShape {
  readonly conic = true;
  readonly kind = "intersection";
  readonly dimension: number;
  /** Of a typical search. Each also charges the meter for the steps that it takes. */
  readonly cost: number;
  readonly frame: Frame;
  readonly rank: number;
  readonly isPlump: boolean;
  /** No point of the set is further than this from the frame's origin. */
  readonly reach: number;
  /** A search is good to a rounding of this: the reach, or the radius of the smallest ball. */
  readonly scale: number;
  /** The length of the frame's origin. */
  private readonly moved: number;
  /** The least and then the greatest coordinates, once they have been asked for. */
  private box: Float64Array | undefined;

  /** The set is proven to be within `reach` of the frame's origin. */
  constructor(frame: Frame, reach: number) {
    const { rows } = frame;
    const rank = frame.axes.length;
    this.moved = norm(frame.origin, frame.origin.length);
    let thinness = 0;
    let blur = 0;
    let curvature = 0;
    for (let at = rank; at < rows.length; at += rank + EXTRAS) {
      curvature = Math.max(curvature, rows[at + CURVATURE]);
      blur = Math.max(blur, rows[at + BLUR] / Math.abs(rows[at + OFFSET]));
    }
    const least = reach < Infinity ? Math.min(reach, 2 / curvature) : plainReach(rows, rank);
    for (let at = rank; at < rows.length; at += rank + EXTRAS) {
      const size = rows[at + CURVATURE] > 0 ? Math.max(least, 1 / rows[at + CURVATURE]) : least;
      thinness = Math.max(thinness, size / Math.max(0, rows[at + OFFSET]));
    }
    this.dimension = frame.origin.length;
    this.cost = 20 + rows.length / 4;
    this.frame = frame;
    this.rank = rank;
    // By convexity, loosening each constraint by a share of its slack enlarges the set by no more than that share.
    this.reach = least * (1 + 2 * blur) + frame.thickness;
    this.scale = Math.max(this.reach, curvature && 1 / curvature);
    this.isPlump = reach < Infinity && thinness < 1e4 && blur < 1e-2;
  }

  /** Writes the parts of `vector` along the axes, times a sign. */
  private toLocal(out: number[], sign: number): void {
    const { dimension, rank, frame } = this;
    for (let j = 0; j < rank; j++)
      out[j] = sign * (rank === dimension ? vector[j] : dot(frame.axes[j], vector, dimension));
  }

  /** Whether `local` meets every constraint to within its rounding. At the tip of a needle, that is a long way. */
  private holdsLocal(rounding: number): boolean {
    const { rank } = this;
    const { rows } = this.frame;
    const half = dot(local, local, rank) / 2;
    charge(2 + rows.length / 10);
    for (let row = 0; row < rows.length; row += rank + EXTRAS) {
      if (!(excessAt(rows, row, rank, local, half) <= 2 * rows[row + rank + BLUR] + rounding)) return false;
    }
    return true;
  }

  /**
   * Minimises local·u + ½·weight·‖u‖². The set is not empty, so only rounding can keep the search from an end.
   * Then the constraints are loosened a little, and a weight that rounding hid is raised.
   */
  private minimise(weight: number, growth: number, guess?: number[]): ActiveSet {
    const { rows } = this.frame;
    const search = activeSet();
    for (let trial = 0; trial < 10; trial++) {
      const margin = trial && -ULP * this.scale * 8 ** (trial - 3);
      const start = trial === 0 ? guess : undefined;
      const raised = weight * growth ** trial;
      const outcome = search.minimise(rows, this.rank, local, raised, margin, charge, start);
      if (outcome === "optimal") return search;
    }
    throw errorAt("internal", "", "an intersection was lost to rounding; please report this problem");
  }

  closest(point: Float64Array, out: Float64Array): void {
    const { dimension, rank } = this;
    const { origin, axes } = this.frame;
    for (let k = 0; k < dimension; k++) vector[k] = point[k] - origin[k];
    this.toLocal(local, 1);
    let u = local;
    if (!this.holdsLocal(2 * ULP * (this.moved + 2 * norm(local, rank)))) {
      this.toLocal(local, -1);
      u = this.minimise(1, 1).u;
    } else if (rank === dimension) {
      for (let k = 0; k < dimension; k++) out[k] = point[k];
      return;
    }
    for (let k = 0; k < dimension; k++) {
      let sum = 0;
      for (let j = 0; j < rank; j++) sum += u[j] * axes[j][k];
      out[k] = origin[k] + sum;
    }
  }

  support(z: Float64Array, from: Float64Array): number {
    const { dimension, rank, reach } = this;
    const { origin, thickness } = this.frame;
    let height = 0;
    for (let k = 0; k < dimension; k++) {
      vector[k] = from[k] - origin[k];
      height -= z[k] * vector[k];
    }
    const rounding = (dimension + 2) * ULP * norm(vector, dimension);
    this.toLocal(near, 1);
    for (let k = 0; k < dimension; k++) vector[k] = z[k];
    const atOrigin = height - norm(vector, dimension) * (rounding + thickness);
    this.toLocal(local, 1);
    const slope = norm(local, rank);
    if (slope === 0) return atOrigin;
    for (let j = 0; j < rank; j++) local[j] /= slope;
    // The lowest point is the one closest to a point very far below. A bound is mostly measured from beside it.
    const proven = this.minimise(1e-14 / reach, 30, near).lowest(local, reach);
    return atOrigin + slope * (proven > -reach ? proven : -reach);
  }

  bounds(min: Float64Array, max: Float64Array, isRough = false): void {
    const { dimension: d, frame, reach } = this;
    if (!this.box && !isRough) {
      const origin = Float64Array.from(frame.origin);
      this.box = new Float64Array(2 * d).map((_, side) => {
        const sign = side < d ? 1 : -1;
        const z = new Float64Array(d).fill(sign, side % d, (side % d) + 1);
        return origin[side % d] + sign * this.support(z, origin);
      });
    }
    for (let k = 0; k < d; k++) {
      min[k] = isRough || !this.box ? frame.origin[k] - reach : this.box[k];
      max[k] = isRough || !this.box ? frame.origin[k] + reach : this.box[d + k];
    }
  }

  boundary(): Contour[] {
    const [min, max] = [new Float64Array(2), new Float64Array(2)];
    this.bounds(min, max);
    // A side's direction is rounded too, which moves the far tip of a needle.
    return [contourOf(this.frame, this.reach, ULP * distance(min, max, 2))];
  }

  form(): ConicForm {
    return this.rank > 0 ? this : { kind: "ball", center: this.frame.origin.slice(), radius: 0 };
  }
}

function readBallConstraint(value: unknown, reading: Reading): Constraint {
  const fields = readObject(value, "");
  refuseUnknownFields(fields, ["center", "radius"]);
  const { center, radius } = readBall(fields, reading);
  return { isBall: true, vector: center as number[], scalar: radius, size: radius };
}

function readHalfspace(value: unknown, reading: Reading): Constraint {
  const fields = readObject(value, "");
  refuseUnknownFields(fields, ["normal", "offset"]);
  const normal = readPoint(fields.normal, "normal", reading);
  let squared = 0;
  for (let k = 0; k < normal.length; k++) squared += normal[k] * normal[k];
  const size = squared > 1e-280 ? Math.sqrt(squared) : Math.hypot(...normal);
  if (size === 0) throw errorAt("invalid_input", "normal", "give a normal that is not all zeros");
  const scalar = readNumber(fields.offset, "offset");
  readNumber(scalar / size, "offset");
  return { isBall: false, vector: normal, scalar, size };
}

function emptyError(): TouringError {
  return errorAt("empty_region", "", "no point is in all of its balls and halfspaces; loosen or remove one");
}

function frameAbout(constraints: readonly Constraint[], origin: number[]): Frame {
  const rows = rowsAbout(constraints, origin, norm(origin, origin.length));
  return { origin, axes: identity(origin.length), rows, thickness: 0 };
}

/** The only point that the set can hold, if it does. */
function onlyPoint(at: readonly number[], constraints: readonly Constraint[]): Ball {
  const d = at.length;
  for (const { isBall, vector, scalar, size } of constraints) {
    const limit = isBall ? scalar : scalar / size;
    const beyond =
      (isBall ? distance(at, vector, d) : at.reduce((sum, x, k) => sum + x * vector[k], 0) / size) - limit;
    if (beyond > 16 * ULP * (Math.hypot(...at) + Math.abs(limit))) throw emptyError();
  }
  return new Ball(at, 0);
}

/**
 * For a set that is flat or thin, from a point beside it: it may hold none that the coordinates can name.
 * `radius` is that of its smallest ball.
 */
function thinIntersection(
  constraints: readonly Constraint[],
  beside: number[],
  radius: number,
): Intersection {
  charge(4 * constraints.length * (8 + beside.length));
  // Balls that were meant to touch may miss by the rounding of their centres.
  let frame = withInterior(frameAbout(constraints, beside), 4 * ULP * norm(beside, beside.length));
  if (!frame) throw emptyError();
  if (frame.axes.length === 0 && frame.thickness > 0) {
    // Balls that overlap by a rounding share a lens as wide as its square root. Twice the precision tells how wide.
    const { origin } = frame;
    const rows = preciseRowsAbout(constraints, origin, Math.min(frame.thickness, ULP * radius));
    // A set that is empty by less than a rounding is still taken as the point, and any bound holds for it.
    const precise = withInterior({ origin, axes: identity(origin.length), rows, thickness: 0 });
    frame = precise ?? { ...frame, thickness: 0 };
  }
  const middle = doubles(frame.axes.length);
  const reach = centre(frame.rows, middle.length, middle, charge);
  const shape = new Intersection(recentre(frame, middle), reach);
  const { origin, axes } = shape.frame;
  // The coordinates could not tell the points of a speck apart.
  if (shape.reach < 64 * ULP * (norm(origin, origin.length) + shape.scale))
    return new Intersection(pointOf(shape.frame, shape.reach), 0);
  if (axes.length < origin.length) return shape;
  // The tip of a needle moves a long way with the rounding of its sides, so they are worked out afresh.
  const afresh = { origin, axes, rows: preciseRowsAbout(constraints, origin, 0), thickness: 0 };
  return isInside(afresh) ? new Intersection(afresh, shape.reach) : shape;
}

export function readIntersection(fields: Fields, reading: Reading): ConvexShape {
  const { balls: givenBalls = [], halfspaces: givenHalfspaces = [] } = fields;
  const balls = readEach(givenBalls, "balls", 0, (ball) => readBallConstraint(ball, reading));
  const halfspaces = readEach(givenHalfspaces, "halfspaces", 0, (one) => readHalfspace(one, reading));
  const constraints = balls.concat(halfspaces);
  const { dimension } = reading;
  chargeInput(20 + constraints.length * (8 + dimension), 300 * (constraints.length + 8) * (dimension + 1));
  const smallest = balls.reduce((least, ball) => (ball.scalar < least.scalar ? ball : least), balls[0]);
  // The square of a smaller radius would be lost.
  if (smallest && smallest.scalar < 1e-140) return onlyPoint(smallest.vector, constraints);
  let given = frameAbout(constraints, likelyInside(constraints, dimension));
  if (!isInside(given))
    given = frameAbout(constraints, smallest ? likelyInside([smallest], dimension) : doubles(dimension));
  // If a ball bounds the set, a guess that is deep in it will serve as its centre.
  const deep =
    smallest && isInside(given, smallest.scalar / 4)
      ? new Intersection(given, 2 * smallest.scalar)
      : undefined;
  if (deep?.isPlump) return deep;
  const { point, binding } = deepPoint(given.rows, dimension);
  if (constraints.length > 0 && !binding) {
    const middle = point.slice();
    const reach = centre(given.rows, dimension, middle, charge);
    const origin = pointInFrame(given.origin, given.axes, middle);
    const quick = new Intersection(frameAbout(constraints, origin), reach + ULP * norm(origin, dimension));
    if (quick.isPlump) return quick;
  }
  if (constraints.length === 0 || plainReach(given.rows, dimension) === Infinity) {
    const message = "its halfspaces leave a direction open; add a ball or more halfspaces";
    throw errorAt("unbounded_region", "", message);
  }
  return thinIntersection(
    constraints,
    pointInFrame(given.origin, given.axes, point),
    smallest?.scalar ?? Infinity,
  );
}
