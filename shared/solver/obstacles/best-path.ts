/** The shortest allowed tour so far, in the problem's coordinates, and how the convex methods pull it tight. */
import type { Leg, Point, Region, Tour } from "../../schema/types.ts";
import { solveGivenOrder } from "../methods/given-order.ts";
import { pathThrough } from "../proof/path.ts";
import { metricOf } from "../spaces/metric.ts";
import { apart, distanceToSegment, type Xy } from "./plane.ts";
import type { Terrain } from "./terrain.ts";
import type { Walk } from "./tour/search.ts";
import type { ChartedTrip } from "./tour/tour-map.ts";
import { pointsOfStops, turnsOf } from "./travel.ts";
import type { Trip } from "./trip.ts";

const TIGHTENINGS = 4;

export interface AllowedTour {
  /** Its stops in the strict map of the time. */
  readonly walk: Walk;
  readonly stops: Point[];
  readonly turns: Point[][];
  readonly path: Point[];
  readonly legs: Leg[];
  readonly length: number;
}

export class BestPath {
  best: AllowedTour | undefined;
  /** The last tour that could not be pulled tighter. */
  private taut: AllowedTour | undefined;
  protected readonly terrain: Terrain;
  protected readonly trip: Trip;
  protected readonly charted: ChartedTrip;
  protected readonly epsilon: number;
  protected readonly rival: number;

  constructor(terrain: Terrain, trip: Trip, epsilon: number, rival: number) {
    this.terrain = terrain;
    this.trip = trip;
    this.epsilon = epsilon;
    this.rival = rival;
    const targets = terrain.admit(trip);
    const isLoop = trip.closed && !trip.start && targets.length > 1;
    // The chart's lengths may be a little above the true ones.
    this.charted = { targets, isLoop, rival: rival * (terrain.chart.earth ? 1.001 : 1 + 1e-9) };
  }

  /** Takes a tour of the strict map. `given` holds its stops in the problem's coordinates, if they are known. */
  offer(walk: Walk | undefined, given?: Point[]): void {
    if (!walk) return;
    const { strict, chart, budget, options } = this.terrain;
    budget.regardless(() => {
      const stops = given ?? pointsOfStops(walk, this.charted.targets, chart);
      if (this.trip.closed && !this.trip.start) stops[this.charted.targets.length] = stops[0];
      budget.spend(20 * stops.length + 10 * walk.routes.reduce((sum, { turns }) => sum + turns.length, 0));
      const turns = turnsOf(walk, strict.space, chart);
      const { path, legs } = pathThrough(stops, metricOf(options.space), turns);
      const length = legs.reduce((sum, leg) => sum + leg.length, 0);
      if (length < (this.best?.length ?? Infinity)) this.best = { walk, stops, turns, path, legs, length };
    });
  }

  /** The tour of some regions between the trip's ends, with nothing in the way. */
  inTheOpen(regions: Region[], share: number, epsilon: number): Tour {
    const { options, budget } = this.terrain;
    const { start, end, closed } = this.trip;
    budget.spend(20 * regions.length);
    const maxWork = Math.ceil(share * budget.work.left) + 1;
    const tour = solveGivenOrder(
      { start, end, closed, regions },
      { ...options, maxWork, epsilon, certificate: false },
    );
    budget.work.absorb(tour.work);
    return tour;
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
  tighten(): void {
    const { terrain, charted, trip } = this;
    const offset = trip.start ? 1 : 0;
    const held = charted.targets.map(({ point }) => point !== undefined);
    if (!held.includes(false)) return;
    for (let pass = 0; pass < TIGHTENINGS && this.best && this.best !== this.taut; pass++) {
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
  }
}
