/** Checks a tour from the geometry alone: closest points, lengths and support functions. */
import { MAX_ISSUES, TouringError } from "../../error.ts";
import { describe, type Fields } from "../../input.ts";
import type { ClaimedTour, Input, Issue, Point, Problem, Verdict } from "../../schema/types.ts";
import { defaultEpsilon } from "../../schema/vocabulary.ts";
import { largestMagnitude, ULP } from "../math/vector.ts";
import { pathChecker } from "../obstacles/check/path.ts";
import { type Chain, legCount } from "../problem/chain.ts";
import { hasObstacles, type Options, readOptions } from "../problem/options.ts";
import { dualBound } from "../proof/bound.ts";
import { stopsOf } from "../proof/path.ts";
import { isZeroUpToRounding } from "../proof/status.ts";
import { negligibleNear } from "../regions/extent.ts";
import { withOraclePath } from "../regions/oracle.ts";
import { readClaims, readLegs, readOrder, readVectors } from "./claims.ts";
import { lengthOf, placesOf } from "./line.ts";
import { shorten, type Waypoint } from "./refute.ts";
import { ROUNDINGS, SHARE, type Survey, surveyOf } from "./survey.ts";

function flatten(vectors: readonly Point[], dimension: number): Float64Array {
  const flat = new Float64Array(vectors.length * dimension);
  for (let i = 0; i < vectors.length; i++) {
    for (let k = 0; k < dimension; k++) flat[i * dimension + k] = vectors[i][k];
  }
  return flat;
}

/** One tour held against one problem. */
class Audit {
  private readonly violations: Issue[] = [];
  private readonly problem: Problem;
  private readonly options: Options;
  readonly survey: Survey;
  private readonly claims: Fields;
  /** The faults of a line against the obstacles and the fence, if there are any. */
  private readonly trespasses: ((line: readonly Point[]) => Issue[]) | undefined;
  private points: Point[] = [];
  private order: number[] | undefined;
  /** The claimed path or else the stops, and the place of each stop in it if it is claimed. */
  private line: Point[] = [];
  private places: number[] | undefined;
  private length = 0;
  /** What a length may be off by. */
  private slack = 0;

  constructor(problem: Problem, tour: unknown) {
    this.problem = problem;
    this.options = readOptions(problem);
    this.survey = surveyOf(problem, this.options);
    this.trespasses = hasObstacles(problem)
      ? pathChecker(problem, this.options, this.survey.dimension)
      : undefined;
    this.claims = readClaims(tour);
  }

  verdict(): Verdict {
    const { violations } = this;
    if (!this.reads(() => this.readLine())) return { valid: false, length: 0, violations };
    this.checkFigures();
    this.checkPoints();
    violations.push(...(this.trespasses?.(this.line) ?? []));
    const findings = this.checkBound();
    const listed = violations.slice(0, MAX_ISSUES);
    return { valid: violations.length === 0, length: this.length, ...findings, violations: listed };
  }

  /** Whether a claim can be read. If not, that is a violation. */
  private reads(read: () => void): boolean {
    try {
      read();
      return true;
    } catch (error) {
      if (!(error instanceof TouringError) || error.code === "budget_too_small") throw error;
      this.violations.push(...error.issues);
      return false;
    }
  }

  private check(path: string, claim: unknown, holds: (claim: number) => boolean, truth: string): void {
    if (claim === undefined || (typeof claim === "number" && holds(claim))) return;
    this.violations.push({ path, message: `the tour says ${describe(claim)}, but ${truth}` });
  }

  private readLine(): void {
    const { claims, survey, options } = this;
    this.points = readVectors(claims.points, "points", survey, survey.regions);
    if (claims.order !== undefined)
      this.order = readOrder(claims.order, survey.regions, options.order === "free");
    const stops = stopsOf(this.problem, { points: this.points, order: this.order });
    const legs = claims.legs === undefined ? undefined : readLegs(claims.legs, Math.max(0, stops.length - 1));
    this.line = claims.path === undefined ? stops : readVectors(claims.path, "path", survey);
    this.length = lengthOf(this.line, survey.metric);
    let magnitude = 0;
    for (const point of this.points) magnitude = Math.max(magnitude, largestMagnitude(point));
    this.slack = SHARE * this.length + ROUNDINGS * ULP * magnitude;
    if (claims.path === undefined && !legs) return;
    const places = placesOf(stops, this.line, legs);
    this.places = places;
    legs?.forEach((leg, k) => {
      const length = lengthOf(this.line, survey.metric, places[k], places[k + 1]);
      const isTrue = (claim: number): boolean => Math.abs(claim - length) <= this.slack;
      if (!isTrue(leg.length))
        this.check(`legs[${k}].length`, leg.length, isTrue, `its points give ${length}`);
    });
  }

  private checkFigures(): void {
    const { claims, length, slack, options } = this;
    const { lowerBound } = claims;
    this.check(
      "length",
      claims.length,
      (claim) => Math.abs(claim - length) <= slack,
      `its points give ${length}`,
    );
    this.check(
      "lowerBound",
      lowerBound,
      (claim) => claim <= length + slack,
      `it is itself a path of length ${length}`,
    );
    if (typeof lowerBound !== "number") return;
    const gap = length > 0 ? (length - lowerBound) / length : 0;
    this.check(
      "gap",
      claims.gap,
      (claim) => Math.abs(claim - gap) * length <= slack,
      `its length and bound give ${gap}`,
    );
    const epsilon = options.epsilon ?? defaultEpsilon(options.space, options.method);
    if (claims.status !== "solved" || length - slack / 100 <= (1 + epsilon) * lowerBound) return;
    if (isZeroUpToRounding(length, this.points.flat())) return;
    this.violations.push({
      path: "status",
      message: `the tour says solved, but its gap ${gap} is above ${epsilon}`,
    });
  }

  private checkPoints(): void {
    const { survey, violations } = this;
    const allowance = (SHARE * this.length) / (survey.regions + 1);
    for (let i = 0; i < survey.regions && violations.length < MAX_ISSUES - 1; i++) {
      const away = survey.distanceTo(i, this.points[i]);
      if (away <= allowance || away <= allowance + survey.allowance(i)) continue;
      violations.push({ path: `points[${i}]`, message: `it is ${away} away from regions[${i}]` });
    }
  }

  private checkBound(): Pick<Verdict, "lowerBound" | "bound"> {
    const { chain } = this.survey;
    const claim = this.claims.lowerBound;
    const lowerBound =
      chain && this.claims.certificate !== undefined ? this.certifiedBound(chain) : undefined;
    const certified = lowerBound === undefined ? {} : { lowerBound };
    if (typeof claim !== "number") return certified;
    if (claim <= 0) return { ...certified, bound: "proven" };
    if (chain && lowerBound !== undefined) {
      const unproven = claim - lowerBound * (1 + 1e-11 + 4 * ULP * chain.shapes.length);
      // Some shapes find their term by iteration, and two ways to it differ by several roundings.
      const rounding = (): number =>
        chain.shapes.reduce((sum, shape) => sum + negligibleNear(shape, 0, 32, chain.dimension), 0);
      if (unproven <= 0 || unproven <= rounding()) return { lowerBound, bound: "proven" };
      this.violations.push({
        path: "lowerBound",
        message: `the certificate proves ${lowerBound}, not ${claim}`,
      });
    }
    const isRefuted =
      this.refutes(claim, false) || (this.trespasses !== undefined && this.refutes(claim, true));
    return { ...certified, bound: isRefuted ? "refuted" : "not-refuted" };
  }

  private certifiedBound(chain: Chain): number | undefined {
    const { dimension, shapes, start, end } = chain;
    if (this.options.order === "free" && shapes.length > 1) {
      this.violations.push({ path: "certificate", message: "it holds for one order, and the order is free" });
      return undefined;
    }
    const given = (this.claims.certificate as Fields | null)?.directions;
    let directions: Point[] = [];
    const read = (): void => {
      directions = readVectors(given, "certificate.directions", chain, legCount(chain));
    };
    if (!this.reads(read)) return undefined;
    if (shapes.length === 0) return start && end ? lengthOf([start, end] as Point[], this.survey.metric) : 0;
    return dualBound(chain, flatten(this.points, dimension), flatten(directions, dimension));
  }

  /** The stops, each free to move in its region, and if asked the turns between them. */
  private waypoints(withTurns: boolean): Waypoint[] {
    const { problem, points, order, places, line } = this;
    const offset = problem.start ? 1 : 0;
    const held = (point: Point): Waypoint => ({ point, region: undefined });
    return stopsOf(problem, { points, order }).flatMap((point, k) => {
      const turns = withTurns && places && k > 0 ? line.slice(places[k - 1] + 1, places[k]) : [];
      const isRegion = k >= offset && k < offset + points.length;
      return [
        ...turns.map(held),
        isRegion ? { point, region: order?.[k - offset] ?? k - offset } : held(point),
      ];
    });
  }

  /** Whether some tour is shorter than the claimed bound. Only a tour that is otherwise valid is a start. */
  private refutes(claim: number, withTurns: boolean): boolean {
    const { survey, options, problem } = this;
    if (this.violations.length > 0) return false;
    const isLoop = options.closed && !problem.start;
    const line = shorten(survey, this.waypoints(withTurns), isLoop, options.order === "free");
    const length = lengthOf(line, survey.metric);
    let excess = claim - length - this.slack;
    for (let i = 0; i < survey.regions && excess > 0; i++) excess -= 2 * survey.allowance(i);
    if (!(excess > 0) || this.trespasses?.(line).length) return false;
    const message = `the tour says ${claim}, but a tour of length ${length} exists`;
    this.violations.push({ path: "lowerBound", message });
    return true;
  }
}

/**
 * Checks that each point lies in its region, that the path keeps out of the obstacles, and that the tour's figures
 * agree with its points. A claimed bound is recomputed from the certificate, or with none is tried against a
 * cheap search. It lists at most 20 violations.
 *
 * @throws TouringError if the problem is bad, or the tour is not an object or has an unknown field.
 */
export function verify(problem: Input<Problem>, tour: Input<ClaimedTour>): Verdict {
  const audit = new Audit(problem as Problem, tour);
  try {
    return audit.verdict();
  } catch (error) {
    throw withOraclePath(audit.survey.chain?.shapes ?? [], error);
  }
}
