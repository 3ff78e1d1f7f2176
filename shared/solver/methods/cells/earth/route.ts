/**
 * A route has a station on an outline of each zone, but for the solid zones that it is already in. Those share
 * the station before them; at the head of a path that is no loop, the station after them.
 */

import type { Itinerary } from "../../../problem/itinerary.ts";
import type { Station } from "../../../spaces/earth/curves.ts";
import { nearestStation } from "../../../spaces/earth/measure.ts";
import { chord, MEASURE_WORK, SHORT_CHORD, SITE_ERROR, type Site } from "../../../spaces/earth/surface.ts";
import type { Budget } from "./budget.ts";
import { descend } from "./newton.ts";
import { firstCrossing, holds } from "./probe.ts";

export type Route = (Station | undefined)[];

/** A leg no longer than this is two names for one point. In metres. */
const SAME_SITE = 3e-7;
const MAX_PASSES = 8;

/** Keeps the shortest of the routes that it is offered. */
export class BestRoute {
  private readonly itinerary: Itinerary;
  private readonly budget: Budget;
  route: Route;
  length = Infinity;

  constructor(itinerary: Itinerary, budget: Budget) {
    this.itinerary = itinerary;
    this.budget = budget;
    this.route = [];
  }

  /** One site for each zone. */
  sites(route = this.route): Site[] {
    const { zones, loop } = this.itinerary;
    if (route.length === 0) return zones.map(({ arcs, lines }) => arcs[0]?.at(0).site ?? lines[0][0].from);
    let site = ((loop ? route.findLast(Boolean) : route.find(Boolean)) as Station).site;
    return route.map((station) => {
      if (station && chord(site, station.site) > SAME_SITE) site = station.site;
      return site;
    });
  }

  private lengthOf(route: Route): number {
    const { earth, loop } = this.itinerary;
    const sites = this.sites(route);
    if (loop) sites.push(sites[0]);
    let length = 0;
    for (let i = 1; i < sites.length; i++) {
      this.budget.pay(chord(sites[i - 1], sites[i]) > SHORT_CHORD ? MEASURE_WORK : 5);
      length += earth.estimate(sites[i - 1], sites[i]);
    }
    return length;
  }

  nearest(index: number, site: Site): Station {
    const { earth, zones } = this.itinerary;
    const { arcs, lines } = zones[index];
    this.budget.pay(40 * lines.reduce((curves, line) => curves + line.length, arcs.length));
    return nearestStation(earth, zones[index], site, () => this.budget.pay(3 * MEASURE_WORK));
  }

  /** Gives a station to each zone that has none and does not hold the site it would share. */
  private repair(route: Route): void {
    const { zones, loop } = this.itinerary;
    const { budget } = this;
    if (!route.some(Boolean)) route[0] = this.nearest(0, zones[0].middle);
    let first = route.findIndex(Boolean);
    for (let i = loop ? -1 : first - 1; i >= 0; i--) {
      const { site } = route[first] as Station;
      if (holds(zones[i], site, budget)) continue;
      route[i] = this.nearest(i, site);
      first = i;
    }
    let { site } = route[first] as Station;
    for (let step = first + 1; step < zones.length + (loop ? first : 0); step++) {
      const i = step % zones.length;
      if (!route[i] && !holds(zones[i], site, budget)) route[i] = this.nearest(i, site);
      site = route[i]?.site ?? site;
    }
  }

  /** Takes away the stations of zones that the route is in anyway. True if there were any. */
  private release(route: Route): boolean {
    const { zones, loop } = this.itinerary;
    const stops = route.flatMap((station, i) => (station ? [i] : []));
    let before = loop ? stops[stops.length - 1] : stops[1];
    let released = false;
    for (const i of stops) {
      const shared = route[before]?.site;
      // Where the two meet, the station is what keeps the other one in the zone.
      if (
        shared &&
        chord(shared, (route[i] as Station).site) > 1e-5 &&
        holds(zones[i], shared, this.budget)
      ) {
        route[i] = undefined;
        released = true;
      } else before = i;
    }
    return released;
  }

  private keep(route: Route, allowance = 0): boolean {
    const length = this.lengthOf(route);
    if (!(length < this.length + allowance)) return false;
    this.route = route.slice();
    this.length = length;
    return true;
  }

  /** Alternates Newton's method with changes to which zones have stations. */
  private polish(route: Route): void {
    const { earth, zones, loop } = this.itinerary;
    for (let pass = 0; pass < MAX_PASSES; pass++) {
      const stations = descend(earth, route.filter(Boolean) as Station[], loop, this.budget);
      for (let i = 0, k = 0; i < zones.length; i++) route[i] &&= stations[k++];
      const released = this.release(route);
      this.repair(route);
      this.keep(route, SITE_ERROR);
      if (!released && route.filter(Boolean).length === stations.length) return;
    }
  }

  /** Completes a route, and polishes it if it is the best so far or if `promising`. True if it did. */
  offer(route: Route, promising: boolean): boolean {
    this.repair(route);
    if (!this.keep(route) && !promising) return false;
    this.polish(route);
    return true;
  }

  /**
   * A straight stretch may cross an outline twice, and either crossing is optimal. This takes the first, so that
   * the point does not flip from one to the other as the problem changes.
   */
  preferFirstCrossings(): void {
    const { zones } = this.itinerary;
    const route = this.route.slice();
    const sites = this.sites();
    let moved = false;
    for (let i = 1, next = 0; i + 1 < zones.length; i++) {
      while (next <= i || (next + 1 < zones.length && !route[next])) next++;
      const from = sites[i - 1];
      const straight =
        chord(from, sites[i]) + chord(sites[i], sites[next]) < chord(from, sites[next]) * (1 + 1e-3);
      const earlier = route[i] && straight && firstCrossing(zones[i], from, sites[i], this.budget);
      if (!earlier) continue;
      route[i] = earlier;
      sites[i] = earlier.site;
      moved = true;
    }
    if (!moved) return;
    this.repair(route);
    this.polish(route);
  }
}
