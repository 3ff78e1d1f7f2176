/** The geometry that the judges measure with. It owes nothing to the solver. */
import geographiclib from "geographiclib-geodesic";
import type { Point, Space } from "../../shared/schema/types.ts";

export interface Geometry {
  readonly space: Space;
  readonly dimension: number;
  /** The place of a point that a generator drew in its own units, and the length of one such unit. */
  place(point: Point): Point;
  readonly unit: number;
  /** The share `t` of the way along the shortest line. */
  along(from: Point, to: Point, t: number): Point;
  /** In two dimensions: the point at a bearing in degrees, clockwise from north. */
  toward(center: Point, bearing: number, reach: number): Point;
  /** Coordinates whose straight distances are close to the true ones. */
  embed(point: Point): Point;
  distance(from: Point, to: Point): number;
}

const DEGREE = Math.PI / 180;

export const dot = (a: Point, b: Point): number => a.reduce((sum, value, k) => sum + value * b[k], 0);
export const plus = (a: Point, b: Point, times = 1): Point => a.map((value, k) => value + times * b[k]);

export function straight(a: Point, b: Point): number {
  let squared = 0;
  for (let k = 0; k < a.length; k++) squared += (a[k] - b[k]) * (a[k] - b[k]);
  return Math.sqrt(squared);
}

export function flat(dimension: number): Geometry {
  return {
    space: "euclidean",
    dimension,
    unit: 1,
    place: (point) => point,
    along: (from, to, t) => from.map((value, k) => value + t * (to[k] - value)),
    toward: ([x, y], bearing, reach) => [
      x + reach * Math.sin(bearing * DEGREE),
      y + reach * Math.cos(bearing * DEGREE),
    ],
    embed: (point) => point,
    distance: straight,
  };
}

/** Drawn points are laid out round `middle` by their bearing and distance. */
export function round(space: Space, middle: Point, unit: number): Geometry {
  const { Geodesic } = geographiclib.Geodesic;
  const geodesic = space === "wgs84" ? new Geodesic(6378137, 1 / 298.257223563) : new Geodesic(6371000, 0);
  const inverse = (a: Point, b: Point) => geodesic.Inverse(a[1], a[0], b[1], b[0]);
  const toward = (center: Point, bearing: number, reach: number): Point => {
    const { lon2, lat2 } = geodesic.Direct(center[1], center[0], bearing, reach);
    return [lon2, lat2];
  };
  return {
    space,
    dimension: 2,
    unit,
    place: ([x, y]) => toward(middle, Math.atan2(x, y) / DEGREE, unit * Math.hypot(x, y)),
    along(from, to, t) {
      if (t === 0 || t === 1) return t === 0 ? from : to;
      const { azi1, s12 } = inverse(from, to);
      return toward(from, azi1, t * s12);
    },
    toward,
    embed([lon, lat]) {
      const [sin, squash] = [Math.sin(lat * DEGREE), (1 - geodesic.f) ** 2];
      const normal = geodesic.a / Math.sqrt(1 - (1 - squash) * sin * sin);
      const across = normal * Math.cos(lat * DEGREE);
      return [across * Math.cos(lon * DEGREE), across * Math.sin(lon * DEGREE), normal * squash * sin];
    },
    distance: (from, to) => inverse(from, to).s12,
  };
}
