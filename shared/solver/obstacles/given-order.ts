/**
 * The tour of regions in a given order among obstacles. Leaving the obstacles out gives a first bound and a first
 * tour. Then the relaxed map gives bounds and the strict map gives paths, and round outlines are made finer until
 * the two agree.
 */
import { errorAt, type TouringError } from "../../error.ts";
import type { Leg, Point, Region, StopReason, Tour } from "../../schema/types.ts";
import { Stop, untilStopped } from "../budget/stop.ts";
import type { Work } from "../budget/work.ts";
import { solveGivenOrder } from "../methods/given-order.ts";
import { closes } from "../problem/chain.ts";
import { pathThrough } from "../proof/path.ts";
import { isZeroUpToRounding, toTour } from "../proof/status.ts";
import { metricOf } from "../spaces/metric.ts";
import { apart, type Bounds, distanceToSegment, hypot, type Xy } from "./plane.ts";
import type { Terrain } from "./terrain.ts";
import type { Walk } from "./tour/search.ts";
import type { ChartedTrip, Impasse, MapSolution, TourMap } from "./tour/tour-map.ts";
import { stopsOf, trailOf, turnsOf } from "./travel.ts";
import type { Trip } from "./trip.ts";
import { unreachable } from "./unreachable.ts";

const METHOD = "obstacles";
const MAX_ROUNDS = 40;
const TIGHTENINGS = 4;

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

interface Candidate {
  /** Its stops in the strict map of the time. */
  readonly walk: Walk;
  readonly stops: Point[];
  readonly turns: Point[][];
  readonly path: Point[];
  readonly legs: Leg[];
  readonly length: number;
}

class TripSolver {
  private best: Candidate | undefined;
  /** The last tour that could not be pulled tighter. */
  private taut: Candidate | undefined;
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
      budget.spend(20 * stops.length + 10 * walk.routes.reduce((sum, { turns }) => sum + turns.length, 0));
      const turns = turnsOf(walk, strict.space, chart);
      const { path, legs } = pathThrough(stops, metricOf(options.space), turns);
      const length = legs.reduce((sum, leg) => sum + leg.length, 0);
      if (length < (this.best?.length ?? Infinity)) this.best = { walk, stops, turns, path, legs, length };
    });
  }

  /** The tour of some regions between the trip's ends, with nothing in the way. */
  private inTheOpen(regions: Region[], share: number, epsilon: number): Tour {
    const { options, budget } = this.terrain;
    const { start, end, closed } = this.trip;
    const maxWork = Math.ceil(share * budget.work.left) + 1;
    const tour = solveGivenOrder(
      { start, end, closed, regions },
      { ...options, maxWork, epsilon, certificate: false },
    );
    budget.spend(Math.min(tour.work + 20 * regions.length, budget.work.left));
    return tour;
  }

  /** Solves the trip with nothing in the way, and goes round the obstacles from point to point. */
  private tryInTheOpen(): void {
    const { terrain, charted, trip } = this;
    const open = this.inTheOpen([...trip.regions], 1 / 3, Math.max(1e-9, this.epsilon / 2));
    this.bound = open.lowerBound;
    const stops = charted.targets.map(({ point }, i) => point ?? open.points[i - (trip.start ? 1 : 0)]);
    this.hints = stops.map(([x, y]) => terrain.chart.project(x, y));
    this.offer(terrain.strict.walk(this.hints, charted.isLoop), stops);
    if (this.best) return;
    const near = terrain.strict.search(charted, Infinity, this.hints);
    if ("walk" in near) this.offer(near.walk);
  }

  /** A stop's region if that is convex, or else the edge of it that the stop is on, if it is on one. */
  private convexPartAt(stop: number, { x, y }: Xy): Region | undefined {
    const { trip, terrain } = this;
    const index = stop - (trip.start ? 1 : 0);
    if (trip.figures[index].shape.conic) return trip.regions[index];
    for (const line of this.charted.targets[stop].lines) {
      terrain.budget.spend(line.length);
      for (const { start, end, isStraight } of line) {
        if (!isStraight || distanceToSegment(start.x, start.y, end.x, end.y, x, y) > 1e-6 * apart(start, end))
          continue;
        return { type: "segment", from: terrain.chart.pointAt(start), to: terrain.chart.pointAt(end) };
      }
    }
    return undefined;
  }

  /** Moves the stops to where they are best for the corners that the path turns at. One that would be covered stays. */
  private tighten(): void {
    const { terrain, charted, trip } = this;
    const offset = trip.start ? 1 : 0;
    const held = charted.targets.map(({ point }) => point !== undefined);
    for (
      let pass = 0;
      pass < TIGHTENINGS && this.best && this.best !== this.taut && held.includes(false);
      pass++
    ) {
      const before = this.best;
      const regions: Region[] = [];
      const indices = charted.targets.map((_, i) => {
        const index = regions.length;
        const region = trip.regions[i - offset];
        const convex = held[i] || !region ? undefined : this.convexPartAt(i, before.walk.stops[i]);
        if (region) regions.push(convex ?? { type: "point", at: before.stops[i] });
        for (const at of new Set([before.turns[i]?.[0], before.turns[i]?.at(-1)]))
          if (at) regions.push({ type: "point", at });
        return index;
      });
      const { points } = this.inTheOpen(regions, 1 / 20, Math.max(1e-9, this.epsilon / 20));
      const stops = indices.map((index, i) => (held[i] ? before.stops[i] : points[index]));
      let isHeldBack = false;
      const places = stops.map(([x, y], i): Xy => {
        const { space } = terrain.strict;
        const [moved, old] = [terrain.chart.project(x, y), before.walk.stops[i]];
        const [place, oldPlace] = [space.locate(moved.x, moved.y), space.locate(old.x, old.y)];
        if (place && oldPlace && space.componentOf(place) === space.componentOf(oldPlace)) return moved;
        isHeldBack = held[i] = true;
        stops[i] = before.stops[i];
        return old;
      });
      this.offer(terrain.strict.walk(places, charted.isLoop), stops);
      if (!isHeldBack && this.best.length > before.length * (1 - this.epsilon / 20)) break;
    }
    this.taut = this.best;
    if (this.best) this.hints = this.best.walk.stops.slice(0, charted.targets.length);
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
    const { terrain, trip } = this;
    const targets = terrain.admit(trip);
    const isLoop = trip.closed && !trip.start && targets.length > 1;
    this.charted = { targets, isLoop, rival: this.rival * (terrain.chart.earth ? 1.001 : 1 + 1e-9) };
    if (terrain.chart.earth || targets.some(({ point }) => !point)) this.tryInTheOpen();
    if (!this.isSettled) this.tighten();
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
