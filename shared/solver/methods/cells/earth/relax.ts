/**
 * A short cut for long chains of points, discs and circles. Each lies in the ball of the same radius in space,
 * and no geodesic is shorter than its chord, so the convex tour of those balls bounds the tour on the earth.
 * The bound is tight if legs are short and no circle has to be touched from inside.
 */

import { distanceAt } from "../../../math/vector.ts";
import type { Itinerary } from "../../../problem/itinerary.ts";
import { Ball } from "../../../regions/ball.ts";
import { Arc } from "../../../spaces/earth/curves.ts";
import { chord, combine, type Earth, SITE_ERROR, type Site } from "../../../spaces/earth/surface.ts";
import { isCircular, type Zone } from "../../../spaces/earth/zones.ts";
import { solveConvex } from "../../conic/method.ts";
import type { Budget } from "./budget.ts";
import { firstCrossing } from "./probe.ts";
import type { BestRoute, Route } from "./route.ts";

/** A shorter chain is searched at once, which takes no longer. */
const LONG_CHAIN = 24;

export function suitsRelaxing({ zones }: Itinerary): boolean {
  return zones.length > LONG_CHAIN && zones.every(isCircular);
}

/** The site, drawn towards the zone's middle if that is needed to keep it in the disc. */
function withinDisc(earth: Earth, { middle, extent }: Zone, site: Site): Site {
  const share = Math.max(0, extent - 2 * SITE_ERROR) / earth.longestOver(chord(middle, site));
  if (!(share < 1)) return site;
  return earth.siteOver(combine(1 - share, middle, share, site));
}

/** Offers the route that the balls suggest, and returns their bound. */
export function relax(itinerary: Itinerary, epsilon: number, best: BestRoute, budget: Budget): number {
  const { earth, zones, loop } = itinerary;
  budget.pay(100 * zones.length);
  const { x, y, z } = zones[0].middle;
  const shapes = zones.map(
    ({ middle, extent }) => new Ball([middle.x - x, middle.y - y, middle.z - z], extent),
  );
  const { points, lowerBound } = solveConvex(
    { dimension: 3, start: undefined, end: undefined, loop, shapes },
    { epsilon: Math.min(epsilon / 4, 1e-8), work: budget.work },
  );
  const sites = zones.map((_, i) =>
    earth.siteOver({ x: x + points[3 * i], y: y + points[3 * i + 1], z: z + points[3 * i + 2] }),
  );
  const route: Route = [];
  zones.forEach((zone, i) => {
    if (zone.extent === 0) route.push(zone.arcs[0].at(0));
    else if (!zone.contains) {
      const before = route[i - 1]?.site ?? sites[Math.max(0, i - 1)];
      const after = sites[Math.min(zones.length - 1, i + 1)];
      const crossing =
        firstCrossing(zone, before, sites[i], budget) ?? firstCrossing(zone, sites[i], after, budget);
      route.push(crossing ?? best.nearest(i, sites[i]));
    } else if (i > 0 && distanceAt(points, 3 * i, points, 3 * i - 3, 3) === 0) route.push(undefined);
    else route.push(new Arc(earth, withinDisc(earth, zone, sites[i]), 0).at(0));
  });
  best.offer(route, false);
  return lowerBound - 2 * SITE_ERROR * zones.length;
}
