/**
 * The tour of regions in a given order among obstacles. Leaving the obstacles out gives a first bound and a first
 * tour. Then the relaxed map gives bounds and the strict map gives paths, and round outlines are made finer until
 * the two agree.
 */
import { errorAt, type TouringError } from "../../error.ts";
import type { StopReason, Tour } from "../../schema/types.ts";
import { Stop, untilStopped } from "../budget/stop.ts";
import type { Work } from "../budget/work.ts";
import { closes } from "../problem/chain.ts";
import { isZeroUpToRounding, toTour } from "../proof/status.ts";
import { type AllowedTour, BestPath } from "./best-path.ts";
import type { Xy } from "./plane.ts";
import { stretchOf } from "./stretch.ts";
import type { Terrain } from "./terrain.ts";
import type { Walk } from "./tour/search.ts";
import { trailOf } from "./travel.ts";
import type { Trip } from "./trip.ts";
import { unreachable } from "./unreachable.ts";

const METHOD = "obstacles";
const MAX_ROUNDS = 40;

/** The gap to which the first, coarse polygons are searched. */
const FIRST_EPSILON = 1e-3;

const TOO_WIDE =
  "Among obstacles the earth is solved on one flat chart, and this problem is too wide for it to prove this epsilon. Raise epsilon.";

function noPath(reason: StopReason | undefined, field: string): TouringError {
  if (reason === "budget") {
    const message =
      "the work budget ran out before any path was found that keeps out of the obstacles; raise it";
    return errorAt("budget_too_small", "maxWork", message);
  }
  if (reason === "memory") {
    const message =
      "the map has too many walls to hold; simplify the outlines or, in the embedded solver, raise maxWork beyond 5e8";
    return errorAt("out_of_range", field, message);
  }
  const message =
    "no path was found, and none ruled out: some gap is no wider than rounding; widen or close it";
  return errorAt("out_of_range", field, message);
}

class TripSolver extends BestPath {
  private bound = 0;
  private isTooWide = false;

  /** A point of each target, from the best tour. */
  private get hints(): readonly Xy[] {
    return this.best?.walk.stops.slice(0, this.charted.targets.length) ?? [];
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

  /** Solves the trip with nothing in the way, and goes round the obstacles from point to point. */
  private tryInTheOpen(): void {
    const { terrain, charted, trip } = this;
    const open = this.inTheOpen([...trip.regions], 1 / 3, Math.max(1e-9, this.epsilon / 2));
    this.bound = open.lowerBound;
    const stops = charted.targets.map(({ point }, i) => point ?? open.points[i - (trip.start ? 1 : 0)]);
    const places = stops.map(([x, y]) => terrain.chart.project(x, y));
    this.offer(terrain.strict.walk(places, charted.isLoop), stops);
    if (this.best) return;
    const near = terrain.strict.search(charted, Infinity, places);
    if ("walk" in near) this.offer(near.walk);
  }

  /** Makes round outlines finer along the best tour, which takes no search. */
  private fitOutlines(allowance: number): void {
    const { terrain } = this;
    for (let pass = 0; pass < 4 && this.best; pass++) {
      const { stops } = this.best.walk;
      const [inner, outer] = [terrain.relaxed.walk(stops, false), terrain.strict.walk(stops, false)];
      this.offer(outer, this.best.stops);
      if (!inner || !outer || outer.length - inner.length <= allowance) break;
      const paths = [trailOf(inner, terrain.relaxed.space), trailOf(outer, terrain.strict.space)];
      if (!terrain.refine({ paths, stops: [], allowance, isStuck: false })) break;
    }
    this.tighten();
  }

  /** The strict map's tour through the stops of the relaxed one, or else its own best. */
  private strictWalk(relaxed: Walk, epsilon: number, isStuck: boolean): Walk | undefined {
    const { terrain } = this;
    if (terrain.isExact) return relaxed;
    const { stops } = relaxed;
    let walk = terrain.strict.walk(stops, false);
    // A stop on a circle is in the strict map once that has a tangent there.
    if (!walk && terrain.refine({ paths: [], stops, allowance: 0, isStuck: false }))
      walk = terrain.strict.walk(stops, false);
    const isAstray = !walk || (isStuck && walk.length > relaxed.length * (1 + 100 * epsilon));
    const found = isAstray ? terrain.strict.search(this.charted, epsilon, this.hints) : { walk };
    return "index" in found ? undefined : found.walk;
  }

  private search(): void {
    const { terrain, charted } = this;
    const { budget, chart, isExact } = terrain;
    // The share of epsilon that the search may use, and that polygons may. Between points the search needs none.
    let share = (isExact && !chart.earth) || charted.targets.every(({ point }) => point) ? 0.9 : 0.4;
    let epsilon = isExact ? share * this.epsilon : Math.max(FIRST_EPSILON, share * this.epsilon);
    let [lastGap, isStuck] = [Infinity, false];
    for (let round = 0; round < MAX_ROUNDS; round++) {
      const { relaxed } = terrain;
      const outcome = budget.sparingly(isExact ? 1 : 0.8, () => relaxed.search(charted, epsilon, this.hints));
      if ("index" in outcome) {
        // Only rounding could make the relaxed map refuse a tour that the strict one allows.
        throw this.best
          ? new Stop("precision")
          : unreachable(outcome, relaxed, this.trip, charted.targets, terrain);
      }
      const stretch = stretchOf(outcome, charted.targets, relaxed, chart);
      this.bound = Math.max(this.bound, outcome.bound / stretch);
      if (!outcome.walk) throw new Stop(outcome.reason ?? "precision");
      const walk = this.strictWalk(outcome.walk, epsilon, isStuck);
      this.offer(walk);
      if (this.bound <= this.rival) this.tighten();
      if (this.isSettled) return;
      if (outcome.reason && (isExact || outcome.reason !== "precision")) throw new Stop(outcome.reason);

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
        if (epsilon > share * room && !outcome.reason) {
          lastGap = Infinity;
          break;
        }
        [share, isStuck] = [share / 4, true];
        if (share < 0.005 || outcome.reason) throw new Stop(outcome.reason ?? "precision");
      }
      if (!isExact) this.fitOutlines(share * room * length);
      if (this.isSettled) return;
      // While the maps disagree on which way to go, a close search is wasted.
      epsilon = Math.max(share * room, isStuck && gap > 30 * epsilon ? Math.min(epsilon, gap / 200) : 0);
    }
  }

  run(): void {
    if (this.terrain.chart.earth || this.charted.targets.some(({ point }) => !point)) this.tryInTheOpen();
    if (!this.isSettled) this.tighten();
    if (!this.isSettled) this.search();
  }

  report({ stops, length, path, legs }: AllowedTour, stop: StopReason | undefined, work: Work): Tour {
    const { trip, epsilon, bound } = this;
    const points = new Float64Array(2 * trip.regions.length);
    for (let i = 0; i < trip.regions.length; i++) points.set(stops[i + (trip.start ? 1 : 0)], 2 * i);
    const reason = bound > this.rival ? "order" : stop;
    const tour = toTour({ points, length, lowerBound: bound, reason }, 2, METHOD, { epsilon, work });
    if (this.isTooWide && tour.reason === "precision" && tour.lowerBound > 0) tour.detail = TOO_WIDE;
    tour.path = path;
    tour.legs = legs;
    return tour;
  }
}

/** It stops, for the reason `order`, once its bound is above `rival`: the length of a tour in another order. */
export function tourAmong(terrain: Terrain, trip: Trip, epsilon: number, work: Work, rival = Infinity): Tour {
  if (!trip.start && !trip.end && trip.regions.length === 0) {
    const nothing = { points: new Float64Array(0), length: 0, lowerBound: 0 };
    return { ...toTour(nothing, 2, METHOD, { epsilon, work }), path: [], legs: [] };
  }
  terrain.budget.work = work;
  let solver: TripSolver | undefined;
  const reason = untilStopped(() => {
    solver = new TripSolver(terrain, trip, epsilon, rival);
    solver.run();
  });
  if (!solver?.best) throw noPath(reason, terrain.barriers.obstacles.length > 0 ? "obstacles" : "fence");
  return solver.report(solver.best, reason, work);
}
