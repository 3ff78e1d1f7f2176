/** A convex body known by the caller's closest-point function, whose every answer is checked. */

import { errorAt, type TouringError, within } from "../../error.ts";
import {
  describe,
  expected,
  type Fields,
  MAX_DIMENSION,
  type Reading,
  readNumber,
  readRadius,
} from "../../input.ts";
import { distance, largestMagnitude, ULP, type Vector } from "../math/vector.ts";
import type { Contour } from "./boundary.ts";
import { Box } from "./box.ts";
import { lowestPoint } from "./lowest-point.ts";
import type { Shape } from "./shape.ts";
import { partsOf } from "./union.ts";

/** A body that reaches this far is taken to be unbounded. */
const MAX_REACH = 1e45;
/** A function is at fault if it is wrong by this share of the body's size. */
const PLAINLY = 1e-4;

function along(d: number, axis: number, amount: number): Float64Array {
  return new Float64Array(d).fill(amount, axis, axis + 1);
}

/** What is wrong with an answer, if anything. */
function faultOf(answer: unknown, d: number): TouringError | undefined {
  if (!Array.isArray(answer) && !ArrayBuffer.isView(answer)) {
    return errorAt("invalid_input", "", `returned ${describe(answer)}; return an array of ${d} coordinates`);
  }
  const point = answer as number[];
  if (point.length !== d) {
    return errorAt("dimension_mismatch", "", `returned ${point.length} coordinates; return ${d}`);
  }
  for (let k = 0; k < d; k++) {
    if (Number.isFinite(point[k])) continue;
    return errorAt(
      "not_finite",
      "",
      `returned ${describe(point[k])} as coordinate ${k}; return finite numbers`,
    );
  }
  return undefined;
}

class Oracle implements Shape {
  readonly conic: boolean = false;
  readonly isOracle = true;
  /** A guess, since the function is the caller's. */
  readonly cost: number = 20;
  readonly fatness: number | undefined;
  /** The last error that this oracle threw, by which `withOraclePath` finds it. */
  fault: TouringError | undefined;
  private readonly innerRadius: number | undefined;
  private readonly ask: (point: number[]) => unknown;
  /** Shared with the other regions of the problem. */
  readonly reading: Reading;
  private box: Box | undefined;

  constructor(ask: (point: number[]) => unknown, reading: Reading, innerRadius?: number, fatness?: number) {
    this.ask = ask;
    this.reading = reading;
    this.innerRadius = innerRadius;
    this.fatness = fatness;
  }

  /** A later region may be the first to tell it. */
  get dimension(): number {
    return this.reading.dimension;
  }

  get extent(): Box {
    this.box ??= this.survey();
    return this.box;
  }

  closest(point: Float64Array, out: Float64Array): void {
    const d = this.dimension;
    const query: number[] = [];
    for (let k = 0; k < d; k++) query.push(point[k]);
    let answer: unknown;
    try {
      answer = this.ask(query);
    } catch (cause) {
      const said = cause instanceof Error ? cause.message : describe(cause);
      this.refuse(
        errorAt("invalid_input", "", `threw "${said}"; return a point for every query`),
        point,
        cause,
      );
    }
    const fault = faultOf(answer, d);
    if (fault) this.refuse(fault, point);
    for (let k = 0; k < d; k++) out[k] = (answer as number[])[k];
  }

  support(z: Float64Array, origin: Float64Array): number {
    const { min, max } = this.extent;
    return lowestPoint(this, z, origin, distance(min, max, this.dimension)).bound;
  }

  bounds(min: Float64Array, max: Float64Array): void {
    this.extent.bounds(min, max);
  }

  boundary(): Contour[] {
    return [];
  }

  /** Whether the function gives a point for a query of this many coordinates. */
  answersIn(d: number): boolean {
    try {
      return !faultOf(this.ask(new Array(d).fill(Math.SQRT1_2)), d);
    } catch {
      return false;
    }
  }

  private refuse({ code, message }: TouringError, query: Vector, cause?: unknown): never {
    const told = `for [${Array.from(query).slice(0, this.dimension).join(", ")}] it ${message}`;
    this.fail(errorAt(code, "closest", told, cause));
  }

  private fail(error: TouringError): never {
    this.fault = error;
    throw error;
  }

  /**
   * Queries a stride away along each axis, with longer strides until the answers are a small part of one. The
   * planes behind them then nearly face the axes, and close a box no more than twice as wide as they reach.
   */
  private survey(): Box {
    const d = this.dimension;
    // Not the origin, which is where a function that divides by the distance from a centre would fail.
    const seed = Float64Array.from({ length: d }, (_, k) => 1e-30 * (k + 1));
    this.closest(seed, seed);
    // A shorter stride could be lost in the function's own rounding, and make any body look like a point.
    let stride = Math.max(1, 1e-3 * largestMagnitude(seed));
    for (;;) {
      const queries = Array.from({ length: 2 * d }, (_, face) =>
        along(d, face % d, face < d ? -stride : stride).map((step, k) => seed[k] + step),
      );
      for (const query of queries) this.closest(query, query);
      const reach = Math.max(...queries.map((answer) => distance(answer, seed, d)));
      if (16 * d * reach <= stride)
        return this.enclose(queries, 4 * Math.sqrt(d) * reach + 64 * ULP * stride);
      if (reach > MAX_REACH) {
        const message = `its answers reach beyond ${MAX_REACH}, so the body has no end; clip it to a box or a ball`;
        this.fail(errorAt("unbounded_region", "closest", message));
      }
      stride = 256 * d * reach;
    }
  }

  /** The box of a body, from its points nearest to far queries on each side. */
  private enclose(extremes: Float64Array[], diameter: number): Box {
    const d = this.dimension;
    const sides = extremes.map((point, face) => {
      const sign = face < d ? 1 : -1;
      return point[face % d] + sign * lowestPoint(this, along(d, face % d, sign), point, diameter).bound;
    });
    const middle = extremes[0].map((_, k) => extremes.reduce((sum, point) => sum + point[k], 0) / (2 * d));
    const nearest = new Float64Array(d);
    this.closest(middle, nearest);
    const tolerance = PLAINLY * diameter + 1024 * ULP * largestMagnitude(middle);
    const widths = sides.slice(0, d).map((low, k) => sides[d + k] - low);
    if (distance(middle, nearest, d) > tolerance || Math.min(...widths) < -tolerance) {
      const message = `returned [${nearest.join(", ")}], which no solid convex body would; return the closest point, and a point inside as it is`;
      this.refuse(errorAt("invalid_input", "", message), middle);
    }
    const { innerRadius = 0, fatness } = this;
    const narrowest = Math.min(...widths) / 2;
    const widest = Math.max(...widths) / 2;
    if (innerRadius > narrowest + tolerance) {
      this.fail(expected("innerRadius", `${narrowest} or less, to fit in the body`, innerRadius));
    }
    if (innerRadius > 0 && fatness && innerRadius * fatness < widest - tolerance) {
      this.fail(expected("fatness", `${widest / innerRadius} or more, to hold the body`, fatness));
    }
    return new Box(
      sides.slice(0, d),
      sides.slice(d).map((high, k) => Math.max(high, sides[k])),
    );
  }
}

export function readOracle(fields: Fields, reading: Reading): Oracle {
  const { closest } = fields;
  if (typeof closest !== "function") throw expected("closest", "a function from a point to a point", closest);
  const innerRadius =
    fields.innerRadius === undefined ? undefined : readRadius(fields.innerRadius, "innerRadius");
  const fatness = fields.fatness === undefined ? undefined : readNumber(fields.fatness, "fatness");
  if (fatness !== undefined && fatness < 1) throw expected("fatness", "a ratio of 1 or more", fatness);
  const oracle = new Oracle((point) => closest.call(fields, point), reading, innerRadius, fatness);
  // Most faults show in the survey, so it runs while the caller still knows the path.
  if (reading.dimension > 0) void oracle.extent;
  return oracle;
}

export function holdsOracle(shape: Shape): boolean {
  return !shape.conic && partsOf(shape).some((part) => part.isOracle);
}

/** Settles the dimension of a problem of oracles alone: the highest in which all answer, or 0 if they answer in any. */
export function dimensionOfOracles(shapes: readonly Shape[]): number {
  const oracles = shapes.flatMap(partsOf) as Oracle[];
  let d = MAX_DIMENSION + 1;
  while (d > 0 && !oracles.every((oracle) => oracle.answersIn(d))) d--;
  if (d > MAX_DIMENSION) return 0;
  for (const { reading } of oracles) reading.dimension = d;
  return d;
}

/** An error with the place of the oracle that threw it, if one did. */
export function withOraclePath(shapes: readonly Shape[], error: unknown): unknown {
  for (const [i, shape] of shapes.entries()) {
    const parts = partsOf(shape);
    const j = parts.findIndex((part) => part.isOracle && (part as Oracle).fault === error);
    if (j >= 0) return within(parts.length > 1 ? `regions[${i}].parts[${j}]` : `regions[${i}]`, error);
  }
  return error;
}
