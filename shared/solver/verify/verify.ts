/** Checks a tour from the geometry alone: closest points, lengths and support functions. */
import { MAX_ISSUES, TouringError } from "../../error.ts";
import { describe, type Fields } from "../../input.ts";
import type { ClaimedTour, Input, Issue, Point, Problem, Verdict } from "../../schema/types.ts";
import { copyPoint, largestMagnitude, ULP } from "../math/vector.ts";
import { PathChecker } from "../obstacles/check/path.ts";
import { type Chain, closes, legCount } from "../problem/chain.ts";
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

/** `flat` is many times as slow. */
function flatten(vectors: readonly Point[], dimension: number): Float64Array {
  const flat = new Float64Array(vectors.length * dimension);
  for (let i = 0; i < vectors.length; i++) copyPoint(vectors[i], 0, flat, i * dimension, dimension);
  return flat;
}

/** One tour held against one problem. */
class Audit {
  private readonly violations: Issue[] = [];
  private readonly problem: Problem;
  private readonly options: Options;
  readonly survey: Survey;
  private readonly claims: Fields;
  /** If there are obstacles or a fence. */
  private readonly checker: PathChecker | undefined;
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
    if (hasObstacles(problem)) this.checker = new PathChecker(problem, this.options, this.survey.dimension);
    this.claims = readClaims(tour);
  }

  verdict(): Verdict {
    const { violations } = this;
    if (!this.attempt(() => this.readLine())) return { valid: false, length: 0, violations };
    this.checkFigures();
    this.checkPoints();
    violations.push(...(this.checker?.issuesOf(this.line) ?? []));
    const findings = this.checkBound();
    const listed = violations.slice(0, MAX_ISSUES);
    return { valid: violations.length === 0, length: this.length, ...findings, violations: listed };
  }

  /** What a claim reads as. If it cannot be read, that is a violation. */
  private attempt<T>(read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof TouringError) || error.code === "budget_too_small") throw error;
      this.violations.push(...error.issues);
      return undefined;
    }
  }

  private contradict(path: string, claim: unknown, truth: string): void {
    this.violations.push({ path, message: `the tour says ${describe(claim)}, but ${truth}` });
  }

  /** Whether a figure, if it is claimed, is within the slack of the truth once `scale` has made it a length. */
  private agrees(claim: unknown, truth: number, scale = 1): boolean {
    return (
      claim === undefined || (typeof claim === "number" && Math.abs(claim - truth) * scale <= this.slack)
    );
  }

  private readLine(): true {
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
    if (claims.path === undefined && !legs) return true;
    const places = placesOf(stops, this.line, legs);
    this.places = places;
    legs?.forEach((leg, k) => {
      const length = lengthOf(this.line, survey.metric, places[k], places[k + 1]);
      if (!this.agrees(leg.length, length))
        this.contradict(`legs[${k}].length`, leg.length, `its points give ${length}`);
    });
    return true;
  }

  private checkFigures(): void {
    const { claims, length, slack } = this;
    const { lowerBound } = claims;
    if (!this.agrees(claims.length, length))
      this.contradict("length", claims.length, `its points give ${length}`);
    if (lowerBound !== undefined && !(typeof lowerBound === "number" && lowerBound <= length + slack))
      this.contradict("lowerBound", lowerBound, `it is itself a path of length ${length}`);
    if (typeof lowerBound !== "number") return;
    const gap = length > 0 ? (length - lowerBound) / length : 0;
    if (!this.agrees(claims.gap, gap, length))
      this.contradict("gap", claims.gap, `its length and bound give ${gap}`);
    const { epsilon } = this.options;
    if (claims.status !== "solved" || closes(length - slack / 100, lowerBound, epsilon)) return;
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
    const isRefuted = this.refutes(claim, false) || (this.checker !== undefined && this.refutes(claim, true));
    return { ...certified, bound: isRefuted ? "refuted" : "not-refuted" };
  }

  private certifiedBound(chain: Chain): number | undefined {
    const { dimension, shapes, start, end } = chain;
    if (this.options.order === "free" && shapes.length > 1) {
      this.violations.push({ path: "certificate", message: "it holds for one order, and the order is free" });
      return undefined;
    }
    const given = (this.claims.certificate as Fields | null)?.directions;
    const directions = this.attempt(() =>
      readVectors(given, "certificate.directions", chain, legCount(chain)),
    );
    if (!directions) return undefined;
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
    if (!(excess > 0) || this.checker?.surelyAllows(line, this.line) === false) return false;
    this.contradict("lowerBound", claim, `a tour of length ${length} exists`);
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
