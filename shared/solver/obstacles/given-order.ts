/**
 * The tour of regions in a given order among obstacles. Leaving the obstacles out gives a first bound and a first
 * tour. Then the relaxed map gives bounds and the strict map gives paths, and round outlines are made finer until
 * the two agree.
 */
import { errorAt, type TouringError } from "../../error.ts";
import type { Leg, Point, StopReason, Tour } from "../../schema/types.ts";
import { Stop, untilStopped } from "../budget/stop.ts";
import type { Work } from "../budget/work.ts";
import { solveGivenOrder } from "../methods/given-order.ts";
import { closes } from "../problem/chain.ts";
import { pathThrough } from "../proof/path.ts";
import { isZeroUpToRounding, toTour } from "../proof/status.ts";
import { metricOf } from "../spaces/metric.ts";
import { type Bounds, hypot, type Xy } from "./plane.ts";
import type { Terrain } from "./terrain.ts";
import type { Walk } from "./tour/search.ts";
import type { ChartedTrip, Impasse, MapSolution, TourMap } from "./tour/tour-map.ts";
import { stopsOf, trailOf, turnsOf } from "./travel.ts";
import type { Trip } from "./trip.ts";
import { unreachable } from "./unreachable.ts";

const METHOD = "obstacles";
const MAX_ROUNDS = 40;

/** The gap to which the first, coarse polygons are searched. */
const FIRST_EPSILON = 1e-3;

const TOO_WIDE =
  "Among obstacles the earth is solved on one flat chart, and this problem is too wide for it to prove this epsilon. Raise epsilon.";

/** The distance from the chart's origin to the furthest point of a box. */
function reachOf(bounds: Bounds): number {
  return hypot(Math.max(-bounds[0], bounds[2]), Math.max(-bounds[1], bounds[3]));
}

function gapBetween(a: Bounds, b: Bounds): number {
  return hypot(Math.max(0, a[0] - b[2], b[0] - a[2]), Math.max(0, a[1] - b[3], b[1] - a[3]));
}

function noPath(reason: StopReason | undefined, field: string): TouringError {
  if (reason === "budget") {
    const message =
      "the work budget ran out before any path was found that keeps out of the obstacles; raise it";
    return errorAt("budget_too_small", "maxWork", message);
  }
  if (reason === "memory") {
    const message =
      "the map has too many walls to hold; simplify the outlines, or leave out obstacles that are far away";
    return errorAt("out_of_range", field, message);
  }
  const message =
    "no path was found, and none ruled out: some gap is no wider than rounding; widen or close it";
  return errorAt("out_of_range", field, message);
}

class TripSolver {
  private best: { stops: Point[]; path: Point[]; legs: Leg[]; length: number } | undefined;
  private bound = 0;
  private isTooWide = false;
  private hints: readonly Xy[] = [];
  private charted: ChartedTrip = { targets: [], isLoop: false, rival: Infinity };
  private readonly terrain: Terrain;
  private readonly trip: Trip;
  private readonly epsilon: number;
  private readonly rival: number;

  constructor(terrain: Terrain, trip: Trip, epsilon: number, rival: number) {
    this.rival = rival;
    this.terrain = terrain;
    this.trip = trip;
    this.epsilon = epsilon;
  }

  private get isSettled(): boolean {
    if (!this.best) return false;
    const { length, stops } = this.best;
    return (
      closes(length, this.bound, this.epsilon) ||
      this.bound > this.rival ||
      isZeroUpToRounding(length, stops[0])
    );
  }

  /** Takes a tour of the strict map. `given` holds its stops in the problem's coordinates, if they are known. */
  private offer(walk: Walk | undefined, given?: Point[]): void {
    if (!walk) return;
    const { strict, chart, budget, options } = this.terrain;
    budget.regardless(() => {
      const stops = given ?? stopsOf(walk, this.charted.targets, chart);
      if (this.trip.closed && !this.trip.start) stops[this.charted.targets.length] = stops[0];
      const { path, legs } = pathThrough(stops, metricOf(options.space), turnsOf(walk, strict.space, chart));
      const length = legs.reduce((sum, leg) => sum + leg.length, 0);
      if (length < (this.best?.length ?? Infinity)) this.best = { stops, path, legs, length };
    });
  }

  /** Solves the trip with nothing in the way, and goes round the obstacles from point to point. */
  private tryInTheOpen(): void {
    const { terrain, charted } = this;
    const { options, budget, chart } = terrain;
    const { start, end, closed, regions } = this.trip;
    const maxWork = Math.ceil(budget.work.left / 3) + 1;
    const open = solveGivenOrder(
      { start, end, closed, regions: [...regions] },
      { ...options, maxWork, epsilon: Math.max(1e-9, this.epsilon / 2), certificate: false },
    );
    this.bound = open.lowerBound;
    budget.spend(open.work);
    const stops = charted.targets.map(({ point }, i) => point ?? open.points[i - (start ? 1 : 0)]);
    this.hints = stops.map(([x, y]) => chart.project(x, y));
    this.offer(terrain.strict.walk(this.hints, charted.isLoop), stops);
  }

  /** The most by which the chart stretches a shortest tour of the relaxed map. Each leg lies in an ellipse. */
  private stretchOf({ limits, walk }: MapSolution): number {
    const { chart, relaxed } = this.terrain;
    if (!chart.earth) return 1;
    const boxes = this.charted.targets.map(({ bounds }) => bounds);
    let radius = boxes.reduce((most, box) => Math.max(most, reachOf(box)), relaxed.cornerReach);
    for (let pass = 0; pass < 3 && walk; pass++) {
      const stretch = chart.stretchAt(radius);
      const reach = walk.routes.reduce((most, _, leg) => {
        const [from, to] = [boxes[leg], boxes[(leg + 1) % boxes.length]];
        const limit = stretch * Math.min(walk.length, limits[leg] ?? Infinity);
        const width = Math.sqrt(Math.max(0, limit ** 2 - gapBetween(from, to) ** 2)) / 2;
        return Math.max(most, Math.max(reachOf(from), reachOf(to)) + width);
      }, 0);
      radius = Math.min(radius, reach);
    }
    return chart.stretchAt(radius);
  }

  private refusal(impasse: Impasse, map: TourMap): TouringError {
    return unreachable(impasse, map, this.trip, this.charted.targets, this.terrain);
  }

  /** The strict map's tour through the stops of the relaxed one, or else its own best. */
  private strictWalk(relaxed: Walk, epsilon: number, mustSearch: boolean): Walk | undefined {
    const { strict, isExact } = this.terrain;
    if (isExact) return relaxed;
    const walk = mustSearch ? undefined : strict.walk(relaxed.stops, false);
    const found = walk ? { walk } : strict.search(this.charted, epsilon, this.hints);
    return "index" in found ? undefined : found.walk;
  }

  private search(): void {
    const { terrain, charted } = this;
    const { budget, chart, isExact } = terrain;
    // The share of epsilon that the search may use, and that polygons may.
    let share = isExact && !chart.earth ? 0.9 : 0.4;
    let epsilon = isExact ? share * this.epsilon : Math.max(FIRST_EPSILON, share * this.epsilon);
    let [lastGap, isStuck] = [Infinity, false];
    for (let round = 0; round < MAX_ROUNDS; round++) {
      const { relaxed } = terrain;
      const outcome = budget.sparingly(isExact ? 1 : 0.8, () => relaxed.search(charted, epsilon, this.hints));
      if ("index" in outcome) throw this.refusal(outcome, relaxed);
      const stretch = this.stretchOf(outcome);
      this.bound = Math.max(this.bound, outcome.bound / stretch);
      if (!outcome.walk) throw new Stop(outcome.reason ?? "precision");
      this.hints = outcome.walk.stops.slice(0, charted.targets.length);
      const walk = this.strictWalk(outcome.walk, epsilon, isStuck);
      this.offer(walk);
      if (this.isSettled) return;
      if (outcome.reason && (isExact || outcome.reason === "budget")) throw new Stop(outcome.reason);

      this.isTooWide = stretch - 1 > 0.95 * this.epsilon;
      const room = this.isTooWide ? this.epsilon : this.epsilon - (stretch - 1);
      const gap = walk ? walk.length / outcome.bound - 1 : Infinity;
      if (this.isTooWide && gap <= room) return;
      isStuck = !walk || gap > lastGap / 4;
      lastGap = gap;
      const paths = [
        trailOf(outcome.walk, relaxed.space),
        ...(walk ? [trailOf(walk, terrain.strict.space)] : []),
      ];
      const { stops, length } = outcome.walk;
      while (!terrain.refine({ paths, stops, allowance: share * room * length, isStuck })) {
        if (epsilon > share * room) {
          lastGap = Infinity;
          break;
        }
        [share, isStuck] = [share / 4, true];
        if (share < 0.005) throw new Stop(outcome.reason ?? "precision");
      }
      epsilon = Math.max(share * room, lastGap < Infinity || !walk ? Math.min(FIRST_EPSILON, gap / 200) : 0);
    }
  }

  run(): void {
    const { terrain, trip } = this;
    const targets = terrain.admit(trip);
    const isLoop = trip.closed && !trip.start && targets.length > 1;
    this.charted = { targets, isLoop, rival: this.rival * (terrain.chart.earth ? 1.001 : 1 + 1e-9) };
    if (terrain.chart.earth || targets.some(({ point }) => !point)) this.tryInTheOpen();
    if (!this.isSettled) this.search();
  }

  report(reason: StopReason | undefined, work: Work): Tour {
    const { best, trip, epsilon } = this;
    if (!best) throw noPath(reason, this.terrain.barriers.obstacles.length > 0 ? "obstacles" : "fence");
    const points = new Float64Array(2 * trip.regions.length);
    for (let i = 0; i < trip.regions.length; i++) points.set(best.stops[i + (trip.start ? 1 : 0)], 2 * i);
    const tour = toTour(
      {
        points,
        length: best.length,
        lowerBound: this.bound,
        reason: this.bound > this.rival ? "order" : reason,
      },
      2,
      METHOD,
      {
        epsilon,
        work,
      },
    );
    if (this.isTooWide && tour.reason === "precision" && tour.lowerBound > 0) tour.detail = TOO_WIDE;
    tour.path = best.path;
    tour.legs = best.legs;
    return tour;
  }
}

/** It stops, for the reason `order`, once its bound is above `rival`: the length of a tour in another order. */
export function tourAmong(terrain: Terrain, trip: Trip, epsilon: number, work: Work, rival = Infinity): Tour {
  if (!trip.start && !trip.end && trip.regions.length === 0) {
    const nothing = { points: new Float64Array(0), length: 0, lowerBound: 0 };
    return { ...toTour(nothing, 2, METHOD, { epsilon, work }), path: [], legs: [] };
  }
  const attempt = new TripSolver(terrain, trip, epsilon, rival);
  const outer = terrain.budget.work;
  terrain.budget.work = work;
  try {
    return attempt.report(
      untilStopped(() => attempt.run()),
      work,
    );
  } finally {
    terrain.budget.work = outer;
  }
}
