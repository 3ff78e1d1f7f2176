/** How the points of a problem come onto a flat page, with y up. */
import type { Point } from "../../schema/types.ts";
import { DEGREE, type Surface } from "../surface.ts";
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

/** A mean of places that the date line and the poles do not disturb. */
export function middleOf(places: Point[]): Point {
  const sum = [0, 0, 0];
  for (const place of places) for (const [k, value] of toUnitVector(place).entries()) sum[k] += value;
  return [Math.atan2(sum[1], sum[0]) / DEGREE, Math.atan2(sum[2], Math.hypot(sum[0], sum[1])) / DEGREE];
}

/**
 * On the earth, the azimuthal equidistant projection about `center`, in metres: north is up there, and
 * the scale is true to 0.1% within 500 km of it. In the plane, the identity.
 */
export function projectionAbout(center: Point, surface: Surface): Projection {
  if (!surface.isEarth) return { forward: (point) => point, inverse: (flat) => flat };
  return {
    forward(point) {
      const length = surface.distance(center, point);
      const angle = surface.bearing(center, point) * DEGREE;
      return [length * Math.sin(angle), length * Math.cos(angle)];
    },
    inverse: ([x, y]) => surface.move(center, Math.atan2(x, y) / DEGREE, Math.hypot(x, y)),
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
