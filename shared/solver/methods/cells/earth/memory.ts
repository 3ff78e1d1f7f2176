/** What one solve on the earth leaves for the next. The bounds ahead of a cell do not depend on what is before it. */

import type { Itinerary } from "../../../problem/itinerary.ts";
import type { Station } from "../../../spaces/earth/curves.ts";
import type { Earth, Site } from "../../../spaces/earth/surface.ts";
import type { Zone } from "../../../spaces/earth/zones.ts";
import type { Budget } from "./budget.ts";
import type { Layer } from "./candidate.ts";
import type { Route } from "./route.ts";

/** Ends are read anew each time, so points are compared by value. */
function isSame(a: Zone | undefined, b: Zone): boolean {
  return (
    a === b ||
    (a?.extent === 0 && b.extent === 0 && a.middle.lon === b.middle.lon && a.middle.lat === b.middle.lat)
  );
}

export class EarthMemory {
  private earth: Earth | undefined;
  private known = new WeakMap<object, Zone>();
  private zones: readonly Zone[] = [];
  private route: Route = [];
  private layers: readonly Layer[] = [];
  private legs = new WeakMap<Site, { to: Site; metres: number }>();

  /** The zone of each region that was read before. */
  zonesOn(earth: Earth): WeakMap<object, Zone> {
    if (earth !== this.earth) Object.assign(this, new EarthMemory(), { earth });
    return this.known;
  }

  /** How many zones at the end are as they were. */
  private sameTail({ zones }: Itinerary): number {
    let same = 0;
    while (same < zones.length && isSame(this.zones.at(-1 - same), zones[zones.length - 1 - same])) same++;
    return same;
  }

  /** The last route, for the zones at its head and its tail that are as they were. */
  lastRoute(itinerary: Itinerary): Route | undefined {
    if (this.route.length === 0) return undefined;
    const { zones } = itinerary;
    const shift = this.zones.length - zones.length;
    return zones.map((zone, i): Station | undefined => {
      if (isSame(this.zones[i + shift], zone)) return this.route[i + shift];
      if (isSame(this.zones[i], zone)) return this.route[i];
      return zone.extent === 0 && zone.round ? zone.arcs[0].at(0) : undefined;
    });
  }

  /** Hands over the layers that still hold. A search changes them, so they are not kept in case it stops. */
  takeTail(itinerary: Itinerary, budget: Budget): Layer[] {
    const { zones } = itinerary;
    // Where a route may begin is worked out for new layers only: up to the first zone that has no inside.
    const opening = zones.findIndex((zone) => !zone.contains) + 1 || zones.length;
    const count = Math.min(this.sameTail(itinerary), zones.length - opening, this.layers.length);
    const tail = this.layers.slice(this.layers.length - count);
    this.layers = [];
    for (const { candidates } of tail) {
      budget.hold(candidates.length);
      for (const candidate of candidates) {
        candidate.live = false;
        candidate.opening = undefined;
      }
    }
    return tail;
  }

  keep({ zones }: Itinerary, route: Route, layers: readonly Layer[]): void {
    this.zones = zones;
    this.route = route;
    this.layers = layers;
  }

  /** The true length of a leg. Most legs stay the same from one solve to the next. */
  measure(earth: Earth, from: Site, to: Site): number {
    const leg = this.legs.get(from);
    if (leg?.to === to) return leg.metres;
    const metres = earth.course(from, to).s12;
    this.legs.set(from, { to, metres });
    return metres;
  }
}
