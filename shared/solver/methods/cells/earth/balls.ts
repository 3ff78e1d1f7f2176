/**
 * A short cut for long chains of points, discs and circles. Each lies in the ball of the same radius in space,
 * and no geodesic is shorter than its chord, so the convex tour of those balls bounds the tour on the earth.
 * The bound is tight if legs are short and no circle has to be touched from inside.
 */
import type { Point } from "../../../../schema/types.ts";
import type { Work } from "../../../budget/work.ts";
import type { Settings } from "../../../problem/chain.ts";
import type { Itinerary } from "../../../problem/itinerary.ts";
import { Ball } from "../../../regions/ball.ts";
import { LONGEST_SHOT, shoot } from "../../../spaces/earth/ray.ts";
import {
  chord,
  combine,
  type Earth,
  inner,
  SITE_ERROR,
  type Site,
  unit,
  writeXyz,
  type Xyz,
  xyzAt,
} from "../../../spaces/earth/surface.ts";
import { isCircular, type Zone } from "../../../spaces/earth/zones.ts";
import { tourBalls } from "../../conic/balls/tour-balls.ts";
import { complete } from "../../conic/complete.ts";
import { EarthOutline } from "./outline.ts";
import type { Track } from "./track.ts";

/** A shorter chain is searched at once, which takes no longer. */
export const LONG_CHAIN = 24;

/** The work of bringing one point down to a small disc, and to a large one or a circle. */
const DISC_WORK = 20;
const CIRCLE_WORK = 200;

const legs = new Float64Array(9);
const share = new Float64Array(1);

/** A tour of the balls. Its points are offsets from `origin`, three numbers each. */
export interface BallTour {
  readonly origin: Xyz;
  readonly points: ArrayLike<number>;
  readonly lowerBound: number;
}

export function suitsBalls({ zones }: Itinerary): boolean {
  return zones.length > LONG_CHAIN && zones.every(isCircular);
}

export function centerOfBall({ middle }: Zone, origin: Xyz): Point {
  return [middle.x - origin.x, middle.y - origin.y, middle.z - origin.z];
}

export function tourOfBalls({ zones, loop }: Itinerary, { epsilon, work }: Settings): BallTour {
  const origin = zones[0].middle;
  const shapes = zones.map((zone) => new Ball(centerOfBall(zone, origin), zone.extent));
  const chain = { dimension: 3, start: undefined, end: undefined, loop, shapes };
  const settings = { epsilon: Math.min(epsilon / 4, 1e-8), work };
  const { points, lowerBound } = complete(tourBalls(chain, settings), chain, settings);
  return { origin, points, lowerBound };
}

/** The site over a point of its ball if that is in the disc, and else the end of a radius towards it. */
function withinDisc(earth: Earth, { middle, extent }: Zone, point: Xyz): Site {
  const site = earth.pointOver(point);
  const radius = Math.max(0, extent - 2 * SITE_ERROR);
  if (earth.longestOver(chord(middle, site)) <= radius) return earth.siteAt(site);
  const [outward, up] = [combine(1, site, -1, middle), earth.upAt(middle)];
  writeXyz(unit(combine(1, outward, -inner(outward, up), up)), legs, 0);
  shoot(earth, middle, radius, legs);
  return earth.siteAt(xyzAt(legs, 0));
}

/** Where the way from `before` through `point` to `after` first meets a circle, or else its nearest site. */
function onCircle(earth: Earth, zone: Zone, before: Xyz, point: Xyz, after: Xyz): Site {
  const outline = new EarthOutline(earth, zone);
  writeXyz(before, legs, 0);
  writeXyz(earth.pointOver(point), legs, 3);
  writeXyz(earth.pointOver(after), legs, 6);
  const isInside = chord(zone.middle, point) < (1 - 1e-6) * zone.extent;
  let piece = outline.firstMet(legs, 0, 3, share);
  if (piece < 0 && isInside) piece = outline.firstMet(legs, 3, 6, share);
  if (piece < 0) piece = outline.nearest(legs, 3, share);
  return outline.curveAt(piece).at(share[0]).site;
}

/** Sets the site in zone i for a tour of the balls, after the site before. False if the work runs out. */
export function bringDown(
  { earth, zones }: Itinerary,
  balls: BallTour,
  i: number,
  track: Track,
  work: Work,
): boolean {
  const zone = zones[i];
  if (
    !work.spend(zone.extent === 0 ? 1 : zone.contains && zone.extent < LONGEST_SHOT ? DISC_WORK : CIRCLE_WORK)
  )
    return false;
  const pointAt = (k: number): Xyz => combine(1, balls.origin, 1, xyzAt(balls.points, 3 * k));
  const point = pointAt(i);
  const before = i > 0 ? track.sites[i - 1] : undefined;
  if (zone.extent === 0) track.set(i, zone.middle);
  else if (!zone.contains)
    track.set(i, onCircle(earth, zone, before ?? point, point, pointAt(Math.min(i + 1, zones.length - 1))));
  else if (before && chord(point, pointAt(i - 1)) === 0 && zone.contains(before)) track.set(i, before);
  else track.set(i, withinDisc(earth, zone, point));
  return true;
}
