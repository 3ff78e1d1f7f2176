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
import { charge, chargeInput } from "../budget/meter.ts";
import { type ActiveSet, activeSet } from "../math/active-set.ts";
import {
  BLUR,
  type Constraint,
  CURVATURE,
  centre,
  EXTRAS,
  excessAt,
  OFFSET,
  rowsAbout,
} from "../math/barrier.ts";
import * as typed from "../math/typed.ts";
import { copyPoint, distance, dot, identity, norm, ULP, type Vector } from "../math/vector.ts";
import { Ball, readBall } from "./ball.ts";
import type { Contour } from "./boundary.ts";
import {
  combine,
  deepPoint,
  emptyError,
  likelyInside,
  plainReach,
  recentre,
  rowsOf,
  withInterior,
  ZERO,
} from "./interior.ts";
import { contourOf } from "./intersection-contour.ts";
import type { ConicForm, ConvexShape, Frame, IntersectionForm } from "./shape.ts";

const offset = new Float64Array(MAX_DIMENSION);
const local = new Float64Array(MAX_DIMENSION);

/** Balls and halfspaces, in a frame whose origin is near their analytic centre. */
export class Intersection implements ConvexShape {
  readonly conic = true;
  readonly kind = "intersection";
  readonly dimension: number;
  /** Of a typical search. Each also charges the meter for the steps that it takes. */
  readonly cost: number;
  readonly frame: IntersectionForm["frame"];
  readonly rank: number;
  readonly isPlump: boolean;
  readonly rows: Float64Array;
  /** No point of the set is further than this from the frame's origin. */
  private readonly reach: number;
  /** The length of the frame's origin. */
  private readonly moved: number;
  /** The least and then the greatest coordinates, once they have been asked for. */
  private box: Float64Array | undefined;

  /** Moves the origin to the point `inside` of the given frame. The set is proven to be within `reach` of that. */
  constructor(given: Frame, inside: Vector, reach: number) {
    const { axes, constraints } = given;
    const rank = axes.length;
    const frame = { origin: combine(given.origin, axes, inside), axes };
    this.moved = norm(frame.origin, frame.origin.length);
    const rows = rowsAbout(constraints, rank, inside, this.moved);
    let thinness = 0;
    let blur = 0;
    let least = reach < Infinity ? reach : plainReach(recentre(given, inside));
    for (let at = rank; at < rows.length; at += rank + EXTRAS) {
      const radius = rows[at + CURVATURE] > 0 ? 1 / rows[at + CURVATURE] : 0;
      if (radius > 0) least = Math.min(least, 2 * radius);
      blur = Math.max(blur, rows[at + BLUR] / Math.abs(rows[at + OFFSET]));
    }
    for (let at = rank; at < rows.length; at += rank + EXTRAS) {
      const size = rows[at + CURVATURE] > 0 ? Math.max(least, 1 / rows[at + CURVATURE]) : least;
      thinness = Math.max(thinness, size / Math.max(0, rows[at + OFFSET]));
    }
    this.dimension = frame.origin.length;
    this.cost = 20 + rows.length / 4;
    this.frame = frame;
    this.rank = rank;
    this.rows = rows;
    // By convexity, loosening each constraint by a share of its slack enlarges the set by no more than that share.
    this.reach = least * (1 + 2 * blur);
    this.isPlump = reach < Infinity && thinness < 1e4 && blur < 1e-2;
  }

  /** Sets `local` to a vector's parts along the axes, times a sign. */
  #toLocal(vector: Float64Array, sign: number): void {
    const { dimension, rank, frame } = this;
    for (let j = 0; j < rank; j++) {
      local[j] = sign * (rank === dimension ? vector[j] : dot(frame.axes[j], vector, dimension));
    }
  }

  /** Whether `local` meets every constraint to within its rounding. At the tip of a needle, that is a long way. */
  #holdsLocal(rounding: number): boolean {
    const { rows, rank } = this;
    const half = typed.dot(local, local, rank) / 2;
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
  #minimise(weight: number, growth: number): ActiveSet {
    const search = activeSet();
    for (let trial = 0; trial < 10; trial++) {
      const margin = trial && -ULP * this.reach * 8 ** (trial - 3);
      const outcome = search.minimise(this.rows, this.rank, local, weight * growth ** trial, margin, charge);
      if (outcome === "optimal") return search;
    }
    throw errorAt("internal", "", "an intersection was lost to rounding; please report this problem");
  }

  closest(point: Float64Array, out: Float64Array): void {
    const { dimension, rank } = this;
    const { origin, axes } = this.frame;
    for (let k = 0; k < dimension; k++) offset[k] = point[k] - origin[k];
    this.#toLocal(offset, 1);
    let u: Float64Array = local;
    if (!this.#holdsLocal(2 * ULP * (this.moved + typed.norm(local, rank)))) {
      this.#toLocal(offset, -1);
      u = this.#minimise(1, 1).u;
    } else if (rank === dimension) {
      copyPoint(point, 0, out, 0, dimension);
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
    const { origin } = this.frame;
    for (let k = 0; k < dimension; k++) offset[k] = origin[k] - from[k];
    const size = typed.norm(z, dimension);
    // The frame may have been moved more than once, and its origin rounded each time.
    const atOrigin =
      typed.dot(z, offset, dimension) -
      ULP * size * ((dimension + 2) * typed.norm(offset, dimension) + this.moved);
    this.#toLocal(z, 1);
    const slope = typed.norm(local, rank);
    if (slope === 0) return atOrigin;
    for (let j = 0; j < rank; j++) local[j] /= slope;
    // The lowest point is the one closest to a point very far below.
    const proven = this.#minimise(1e-14 / reach, 30).lowest(local, reach);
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
    return [contourOf(this.frame, this.rows, this.reach)];
  }

  form(): ConicForm {
    return this;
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
  let squared = 0;
  for (let k = 0; k < normal.length; k++) squared += normal[k] * normal[k];
  const size = squared > 1e-280 ? Math.sqrt(squared) : Math.hypot(...normal);
  if (size === 0) throw errorAt("invalid_input", "normal", "give a normal that is not all zeros");
  const scalar = readNumber(readNumber(fields.offset, "offset") / size, "offset");
  const vector = normal.slice();
  for (let k = 0; k < vector.length; k++) vector[k] /= size;
  return { isBall: false, vector, scalar };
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

/** The set about its analytic centre, from a point strictly inside: `inside`, counted from `about`. */
function centred(frame: Frame, about: Vector, rows: Float64Array, inside: Float64Array): Intersection {
  const reach = centre(rows, inside.length, inside, charge);
  for (let k = 0; k < inside.length; k++) inside[k] += about[k];
  return new Intersection(frame, inside, reach + ULP * typed.norm(inside, inside.length));
}

export function readIntersection(fields: Fields, reading: Reading): ConvexShape {
  const { balls: givenBalls = [], halfspaces: givenHalfspaces = [] } = fields;
  const balls = readEach(givenBalls, "balls", 0, (ball) => readBallConstraint(ball, reading));
  const halfspaces = readEach(givenHalfspaces, "halfspaces", 0, (one) => readHalfspace(one, reading));
  const constraints = balls.concat(halfspaces);
  const { dimension } = reading;
  chargeInput(20 + constraints.length * (8 + dimension), 300 * (constraints.length + 8) * (dimension + 1));
  const given: Frame = { origin: new Array(dimension).fill(0), axes: identity(dimension), constraints };
  const smallest = balls.reduce((least, ball) => (ball.scalar < least.scalar ? ball : least), balls[0]);
  // The square of a smaller radius would be lost.
  if (smallest && smallest.scalar < 1e-140) return onlyPoint(smallest.vector, constraints);
  const about = likelyInside(constraints, dimension) ?? smallest?.vector ?? ZERO;
  const rows = rowsOf(given, about);
  const depths = deepPoint(rows, dimension);
  const quick =
    constraints.length > 0 && !depths.binding ? centred(given, about, rows, depths.point.slice()) : undefined;
  if (quick?.isPlump) return quick;
  if (constraints.length === 0 || plainReach(given) === Infinity) {
    const message = "its halfspaces leave a direction open; add a ball or more halfspaces";
    throw errorAt("unbounded_region", "", message);
  }
  // A thin set may hold no point that the coordinates can name, so the search goes on from one beside it.
  const frame = withInterior(
    recentre(
      given,
      depths.point.map((x, k) => x + about[k]),
    ),
  );
  const rank = frame.axes.length;
  return rank === 0 ? new Ball(frame.origin, 0) : centred(frame, ZERO, rowsOf(frame), new Float64Array(rank));
}
