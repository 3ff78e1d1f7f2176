/** True lengths and distances on the earth. Nothing here optimises, so `verify` may rely on it. */
import type { Point, Problem } from "../../../schema/types.ts";
import { distanceToChord } from "../../methods/cells/earth/cell.ts";
import { readItinerary } from "../../problem/itinerary.ts";
import type { Options } from "../../problem/options.ts";
import type { Curve, Station } from "./curves.ts";
import { chord, type Earth, MEASURE_WORK, type Site } from "./surface.ts";
import { isCircular, type Zone } from "./zones.ts";

/** The point of a zone's outlines that is nearest to a site. `onTry` hears of each curve that takes geodesics. */
export function nearestStation(earth: Earth, zone: Zone, site: Site, onTry?: () => void): Station {
  const curves: { curve: Curve; least: number }[] = [];
  for (const curve of zone.arcs) curves.push({ curve, least: chord(curve.center, site) - curve.radius });
  for (const curve of zone.lines.flat()) {
    curves.push({ curve, least: distanceToChord(site, curve.from, curve.to) - curve.sag });
  }
  let nearest!: Station;
  let distance = Infinity;
  for (const { curve, least } of curves.sort((a, b) => a.least - b.least)) {
    if (least >= distance) break;
    onTry?.();
    const station = curve.at(curve.foot(site));
    const away = earth.estimate(site, station.site);
    if (away < distance) [nearest, distance] = [station, away];
  }
  return nearest;
}

/** A problem on the earth, as `verify` sees it. All in metres. */
export interface EarthMeasure {
  readonly count: number;
  /** Of the path through one point for each region, with the problem's ends. */
  length(points: readonly Point[]): number;
  distanceTo(index: number, point: Point): number;
  nearest(index: number, point: Point): Point;
  /** The work of `nearest`. */
  cost(index: number): number;
}

export function measureOnEarth(problem: Problem, options: Options): EarthMeasure {
  const { earth, zones, loop, offset, count } = readItinerary(problem, options);
  const siteOf = (point: Point): Site => earth.site(point[0], point[1]);
  return {
    count,
    length(points) {
      const sites = zones.map(({ middle }, i) =>
        i >= offset && i < offset + count ? siteOf(points[i - offset]) : middle,
      );
      if (loop) sites.push(sites[0]);
      return sites.reduce((sum, site, i) => (i === 0 ? 0 : sum + earth.course(sites[i - 1], site).s12), 0);
    },
    nearest(index, point) {
      const zone = zones[offset + index];
      const site = siteOf(point);
      const { lon, lat } = zone.contains?.(site) ? site : nearestStation(earth, zone, site).site;
      return [lon, lat];
    },
    cost: (index) => zones[offset + index].cost + 4 * MEASURE_WORK,
    distanceTo(index, point) {
      const zone = zones[offset + index];
      const site = siteOf(point);
      if (zone.contains?.(site)) return 0;
      if (isCircular(zone)) return Math.abs(earth.course(zone.middle, site).s12 - zone.extent);
      return earth.course(site, nearestStation(earth, zone, site).site).s12;
    },
  };
}
