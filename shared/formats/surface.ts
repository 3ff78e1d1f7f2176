/** Distances and bearings in the plane and on the earth, behind one interface. Bearings are in degrees from north (+y). */
import type { Point, Space } from "../schema/types.ts";
import { charge, distance, earthOf, MEASURE_WORK, PLACE_WORK } from "../solver/geometry.ts";

export const DEGREE: number = Math.PI / 180;

/** Of the earth, in metres. */
export const MEAN_RADIUS = 6_371_000;

export interface Surface {
  readonly isEarth: boolean;
  distance(from: Point, to: Point): number;
  bearing(from: Point, to: Point): number;
  /** Both at the cost of one. */
  leg(from: Point, to: Point): { length: number; bearing: number };
  move(from: Point, bearing: number, length: number): Point;
}

const PLANE: Surface = {
  isEarth: false,
  distance: (from, to) => distance(from, to, from.length),
  bearing: (from, to) => Math.atan2(to[0] - from[0], to[1] - from[1]) / DEGREE,
  leg: (from, to) => ({ length: PLANE.distance(from, to), bearing: PLANE.bearing(from, to) }),
  move: ([x, y], bearing, length) => [
    x + length * Math.sin(bearing * DEGREE),
    y + length * Math.cos(bearing * DEGREE),
  ],
};

/** Up to this length in metres, and this latitude, `shortMove` is within a tenth of a millimetre. */
const SHORT = 1000;
const HIGHEST = 70;

/** One midpoint step of φ′ = cos α / M, λ′ = sin α / (N cos φ), α′ = λ′ sin φ, with M and N the radii of curvature. */
function shortMove(a: number, rho: number, [lon, lat]: Point, bearing: number, length: number): Point {
  const step = (latitude: number, azimuth: number): number[] => {
    const sin = Math.sin(latitude);
    const ww = 1 - (1 - 1 / rho) * sin * sin;
    const angle = (length * Math.sqrt(ww)) / a;
    const east = (angle * Math.sin(azimuth)) / Math.cos(latitude);
    return [east, angle * ww * rho * Math.cos(azimuth), east * sin];
  };
  const [, rise, turn] = step(lat * DEGREE, bearing * DEGREE);
  const [east, north] = step(lat * DEGREE + rise / 2, bearing * DEGREE + turn / 2);
  return [wrapDegrees(lon + east / DEGREE), lat + north / DEGREE];
}

export function surfaceOf(space: Space = "euclidean"): Surface {
  if (space === "euclidean") return PLANE;
  const { geodesic, a, rho } = earthOf(space);
  const leg: Surface["leg"] = (from, to) => {
    charge(MEASURE_WORK);
    const { s12, azi1 } = geodesic.Inverse(from[1], from[0], to[1], to[0]);
    return { length: s12 as number, bearing: azi1 as number };
  };
  return {
    isEarth: true,
    distance: (from, to) => leg(from, to).length,
    bearing: (from, to) => leg(from, to).bearing,
    leg,
    move(from, bearing, length) {
      const isShort = Math.abs(length) <= SHORT && Math.abs(from[1]) <= HIGHEST;
      charge(isShort ? 10 : PLACE_WORK);
      if (isShort) return shortMove(a, rho, from, bearing, length);
      const { lon2, lat2 } = geodesic.Direct(from[1], from[0], bearing, length);
      return [lon2 as number, lat2 as number];
    },
  };
}

/** The same angle within ±180. */
export function wrapDegrees(degrees: number): number {
  return Math.abs(degrees) <= 180 ? degrees : degrees - 360 * Math.round(degrees / 360);
}
