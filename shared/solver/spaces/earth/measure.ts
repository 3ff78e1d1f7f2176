/** True lengths and distances on the earth. Nothing here optimises, so `verify` may rely on it. */
import { charge } from "../../budget/meter.ts";
import { type Curve, footOn, type Station } from "./curves.ts";
import { chord, distanceToChord, type Earth, MEASURE_WORK, type Site, xyzAt } from "./surface.ts";
import { isCircular, type Zone } from "./zones.ts";

/** The point of a zone's outlines that is nearest to a site. `onTry` hears of each curve that takes geodesics. */
export function nearestStation(earth: Earth, zone: Zone, site: Site, onTry?: () => void): Station {
  const curves: { curve: () => Curve; least: number }[] = [];
  for (const arc of zone.arcs) curves.push({ curve: () => arc, least: chord(arc.center, site) - arc.radius });
  for (const line of zone.lines) {
    for (let i = 0; i < line.count; i++) {
      const [from, to] = [xyzAt(line.points, 3 * i), xyzAt(line.points, 3 * i + 3)];
      const least = distanceToChord(site, from, to) - earth.sagOver(chord(from, to));
      curves.push({ curve: () => line.edge(i), least });
    }
  }
  const footOf = (curve: Curve): Station => curve.at(footOn(curve, site));
  charge(4 * curves.length);
  // The likeliest curve rules out most of the others, which spares sorting them.
  const first = curves.reduce((best, one) => (one.least < best.least ? one : best));
  onTry?.();
  let nearest = footOf(first.curve());
  let distance = earth.estimate(site, nearest.site);
  const rivals = curves.filter((one) => one !== first && one.least < distance);
  for (const { curve, least } of rivals.sort((a, b) => a.least - b.least)) {
    if (least >= distance) break;
    onTry?.();
    const station = footOf(curve());
    const away = earth.estimate(site, station.site);
    if (away < distance) [nearest, distance] = [station, away];
  }
  return nearest;
}

/** The site itself, if it is in the zone. */
export function nearestSite(earth: Earth, zone: Zone, site: Site): Site {
  charge(zone.cost);
  if (zone.contains?.(site)) return site;
  return nearestStation(earth, zone, site, () => charge(4 * MEASURE_WORK)).site;
}

export function distanceToZone(earth: Earth, zone: Zone, site: Site): number {
  if (!isCircular(zone)) return earth.course(site, nearestSite(earth, zone, site)).s12;
  return zone.contains?.(site) ? 0 : Math.abs(earth.course(zone.middle, site).s12 - zone.extent);
}
