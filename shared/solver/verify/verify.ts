/** Checks a tour from the geometry alone: closest points, lengths and support functions. */
import { errorAt, TouringError, within } from "../../error.ts";
import {
  describe,
  type Fields,
  readEach,
  readList,
  readObject,
  readPoints,
  refuseUnknownFields,
} from "../../input.ts";
import type { ClaimedTour, Issue, Problem, Verdict } from "../../schema/types.ts";
import { defaultEpsilon } from "../../schema/vocabulary.ts";
import { copyPoint, distance, largestMagnitude, ULP } from "../math/vector.ts";
import { type Chain, legCount, pathLength } from "../problem/chain.ts";
import { readEarthPoint } from "../problem/itinerary.ts";
import { type Options, readOptions } from "../problem/options.ts";
import { readChain } from "../problem/read.ts";
import { dualBound } from "../proof/bound.ts";
import { isZeroUpToRounding, toPoints } from "../proof/status.ts";
import { negligibleNear } from "../regions/extent.ts";
import { Intersection } from "../regions/intersection.ts";
import { withOraclePath } from "../regions/oracle.ts";
import type { Shape } from "../regions/shape.ts";
import { measureOnEarth } from "../spaces/earth/measure.ts";

const MAX_VIOLATIONS = 20;

/** What is put down to rounding: this share of a length, and so many roundings of a coordinate. */
const SHARE = 1e-9;
const ROUNDINGS = 64;

/** A millimetre: degrees written with eight decimals are this far off. */
const EARTH_ALLOWANCE = 1e-3;

const TOUR_FIELDS = [
  "status",
  "length",
  "lowerBound",
  "gap",
  "points",
  "order",
  "path",
  "legs",
  "method",
  "work",
  "reason",
  "detail",
  "certificate",
  "warnings",
];

/** A problem's geometry, in any space. */
interface Survey {
  readonly dimension: number;
  readonly regions: number;
  readonly chain?: Chain;
  /** Throws for coordinates that are no place in this space. */
  checkPoint?(point: unknown): void;
  length(points: Float64Array): number;
  /** How far point i is from its region, or 0 if that is within `allowance` and rounding. */
  miss(points: Float64Array, i: number, allowance: number): number;
}

function earthSurvey(problem: Problem, options: Options): Survey {
  const measure = measureOnEarth(problem, options);
  return {
    dimension: 2,
    regions: measure.count,
    checkPoint: (point) => readEarthPoint(point, ""),
    length: (points) => measure.length(toPoints(points, 2)),
    miss(points, i, allowance) {
      const away = measure.distanceTo(i, [points[2 * i], points[2 * i + 1]]);
      return away <= allowance + EARTH_ALLOWANCE ? 0 : away;
    },
  };
}

function euclideanSurvey(problem: Problem, options: Options): Survey {
  const chain = readChain(problem, options.closed);
  const { dimension, shapes } = chain;
  const point = new Float64Array(dimension);
  const nearest = new Float64Array(dimension);
  return {
    dimension,
    regions: shapes.length,
    chain,
    length: (points) => pathLength(chain, points),
    miss(points, i, allowance) {
      copyPoint(points, i * dimension, point, 0, dimension);
      shapes[i].closest(point, nearest);
      const away = distance(point, nearest, dimension);
      const isIn =
        away <= allowance || away <= allowance + negligibleNear(shapes[i], SHARE, ROUNDINGS, dimension);
      return isIn ? 0 : away;
    },
  };
}

function readClaims(tour: unknown): Fields {
  try {
    const claims = readObject(tour, "");
    refuseUnknownFields(claims, TOUR_FIELDS);
    return claims;
  } catch (error) {
    throw within("tour", error);
  }
}

/** A list of vectors side by side, or nothing and a violation if it is not what the problem needs. */
function readVectors(
  value: unknown,
  path: string,
  count: number,
  { dimension, checkPoint }: Pick<Survey, "dimension" | "checkPoint">,
  violations: Issue[],
): Float64Array | undefined {
  try {
    const given = readList(value, path, 0).length;
    if (given !== count) throw errorAt("invalid_input", path, `the problem needs ${count}; got ${given}`);
    if (checkPoint) readEach(value, path, 0, checkPoint);
    return new Float64Array(readPoints(value, path, 0, { dimension }));
  } catch (error) {
    if (!(error instanceof TouringError)) throw error;
    violations.push(...error.issues);
    return undefined;
  }
}

/** The bound that the certificate proves. */
function checkCertificate(
  tour: Fields,
  chain: Chain,
  points: Float64Array,
  violations: Issue[],
): number | undefined {
  const { dimension, shapes, start, end } = chain;
  const given = (tour.certificate as Fields | null)?.directions;
  const directions = readVectors(given, "certificate.directions", legCount(chain), chain, violations);
  if (!directions) return undefined;
  const bound =
    shapes.length > 0 ? dualBound(chain, points, directions) : start && end ? pathLength(chain, points) : 0;
  const unproven = Number(tour.lowerBound) - bound * (1 + 1e-11 + 4 * ULP * shapes.length);
  // An intersection's term is found by iteration, and two ways to it differ by more roundings.
  const roundingOf = (shape: Shape): number =>
    negligibleNear(shape, 0, shape instanceof Intersection ? 32 : 4, dimension);
  if (unproven > 0 && unproven > shapes.reduce((sum, shape) => sum + roundingOf(shape), 0)) {
    violations.push({
      path: "lowerBound",
      message: `the certificate proves ${bound}, not ${tour.lowerBound}`,
    });
  }
  return bound;
}

function checkClaims(
  tour: Fields,
  length: number,
  points: Float64Array,
  epsilon: number,
  violations: Issue[],
): void {
  const slack = SHARE * length + ROUNDINGS * ULP * largestMagnitude(points);
  const check = (path: string, holds: (claim: number) => boolean, truth: string): void => {
    const claim = tour[path];
    if (claim === undefined || (typeof claim === "number" && holds(claim))) return;
    violations.push({ path, message: `the tour says ${describe(claim)}, but ${truth}` });
  };
  check("length", (claim) => Math.abs(claim - length) <= slack, `its points give ${length}`);
  check("lowerBound", (claim) => claim <= length + slack, `it is itself a path of length ${length}`);
  if (typeof tour.lowerBound !== "number") return;
  const gap = length > 0 ? (length - tour.lowerBound) / length : 0;
  check("gap", (claim) => Math.abs(claim - gap) * length <= slack, `its length and bound give ${gap}`);
  const closed =
    length - slack / 100 <= (1 + epsilon) * tour.lowerBound || isZeroUpToRounding(length, points);
  if (tour.status === "solved" && !closed) {
    violations.push({
      path: "status",
      message: `the tour says solved, but its gap ${gap} is above ${epsilon}`,
    });
  }
}

/**
 * Checks that each point lies in its region and that the tour's figures agree with its points. If the tour
 * has a certificate, it also recomputes the lower bound. It lists at most 20 violations.
 *
 * @throws TouringError if the problem is bad, or the tour is not an object or has an unknown field.
 */
export function verify(problem: Problem, tour: ClaimedTour): Verdict {
  const options = readOptions(problem);
  const survey = (options.space === "euclidean" ? euclideanSurvey : earthSurvey)(problem, options);
  const claims = readClaims(tour);
  const violations: Issue[] = [];
  const points = readVectors(claims.points, "points", survey.regions, survey, violations);
  if (!points) return { valid: false, length: 0, violations };

  const length = survey.length(points);
  const epsilon = options.epsilon ?? defaultEpsilon(options.space, options.method);
  checkClaims(claims, length, points, epsilon, violations);
  const allowance = (SHARE * length) / (survey.regions + 1);
  const { chain } = survey;
  let lowerBound: number | undefined;
  try {
    for (let i = 0; i < survey.regions && violations.length < MAX_VIOLATIONS - 1; i++) {
      const miss = survey.miss(points, i, allowance);
      if (miss !== 0)
        violations.push({ path: `points[${i}]`, message: `it is ${miss} away from regions[${i}]` });
    }
    if (chain && claims.certificate !== undefined)
      lowerBound = checkCertificate(claims, chain, points, violations);
  } catch (error) {
    throw withOraclePath(chain?.shapes ?? [], error);
  }
  const valid = violations.length === 0;
  return lowerBound === undefined ? { valid, length, violations } : { valid, length, lowerBound, violations };
}
