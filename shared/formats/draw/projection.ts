/** How the points of a problem come onto a flat page, with y up. */
import type { Point } from "../../schema/types.ts";
import { DEGREE, MEAN_RADIUS, type Surface } from "../surface.ts";
import type { Axes } from "./outline.ts";

export interface Projection {
  forward(point: Point): Point;
  inverse(flat: Point): Point;
}

/** The point on the unit sphere at a longitude and latitude. */
export function toUnitVector([lon, lat]: Point): Point {
  const ring = Math.cos(lat * DEGREE);
  return [ring * Math.cos(lon * DEGREE), ring * Math.sin(lon * DEGREE), Math.sin(lat * DEGREE)];
}

function placeOver([x, y, z]: Point): Point {
  return [Math.atan2(y, x) / DEGREE, Math.atan2(z, Math.hypot(x, y)) / DEGREE];
}

/** A mean of places that the date line and the poles do not disturb. */
export function middleOf(places: Point[]): Point {
  const sum = [0, 0, 0];
  for (const place of places) {
    const vector = toUnitVector(place);
    for (let k = 0; k < 3; k++) sum[k] += vector[k];
  }
  return placeOver(sum);
}

/**
 * On the earth, the azimuthal equidistant projection about `center`, in metres: north is up there, and
 * the scale is true to 0.1% within 500 km of it. In the plane, the identity.
 */
export function projectionAbout(center: Point, surface: Surface): Projection {
  if (!surface.isEarth) return { forward: (point) => point, inverse: (flat) => flat };
  return {
    forward(point) {
      const { length, bearing } = surface.leg(center, point);
      return [length * Math.sin(bearing * DEGREE), length * Math.cos(bearing * DEGREE)];
    },
    inverse: ([x, y]) => surface.move(center, Math.atan2(x, y) / DEGREE, Math.hypot(x, y)),
  };
}

/** The view from the earth's centre, in which geodesics are straight. A place over 80° away comes to NaN. */
export function gnomonicAbout([lon, lat]: Point): Projection {
  const [up, east, north] = [
    [lon, lat],
    [lon + 90, 0],
    [lon, lat + 90],
  ].map(toUnitVector);
  return {
    forward(point) {
      const [x, y, z] = toUnitVector(point);
      const height = x * up[0] + y * up[1] + z * up[2];
      const scale = height > Math.cos(80 * DEGREE) ? MEAN_RADIUS / height : Number.NaN;
      return [scale * (x * east[0] + y * east[1]), scale * (x * north[0] + y * north[1] + z * north[2])];
    },
    inverse: ([x, y]) => placeOver(up.map((value, k) => MEAN_RADIUS * value + x * east[k] + y * north[k])),
  };
}

export interface Bounds {
  readonly min: Point;
  readonly max: Point;
}

/** Grows the bounds, which may be empty, to hold the points. */
export function enclose(bounds: Bounds, points: Point[]): Bounds {
  const { min, max } = bounds;
  for (const point of points) {
    for (let k = 0; k < point.length; k++) {
      min[k] = Math.min(min[k] ?? point[k], point[k]);
      max[k] = Math.max(max[k] ?? point[k], point[k]);
    }
  }
  return bounds;
}

/** The first two axes, unless they would hide most of how the points spread. Then the two widest. */
export function chooseAxes(points: Point[]): Axes {
  const { min, max } = enclose({ min: [], max: [] }, points);
  if (min.length < 3) return [0, 1];
  const spreads = max.map((value, k) => value - min[k]);
  const [first, second] = spreads.map((_, k) => k).sort((a, b) => spreads[b] - spreads[a]);
  if (
    4 * Math.min(spreads[0], spreads[1]) >= spreads[second] &&
    4 * Math.max(spreads[0], spreads[1]) >= spreads[first]
  )
    return [0, 1];
  return [Math.min(first, second), Math.max(first, second)];
}

export function sizeOf({ min, max }: Bounds): number {
  return Math.max(max[0] - min[0], max[1] - min[1]);
}

/** The distance between two points of a page. */
export function apart(a: Point, b: Point): number {
  return Math.hypot(a[0] - b[0], a[1] - b[1]);
}
