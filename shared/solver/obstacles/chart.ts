/**
 * The plane in which obstacles are drawn and paths are found. For the earth it is the gnomonic chart of the ellipsoid
 * (Karney 2013, section 8): a place at azimuth α from the centre stands at m₁₂ / M₁₂ in that direction. A geodesic of
 * length L, within r of the centre, leaves a straight line by at most f·L²·r² / 8a³, and lengths at radius ρ of the
 * chart are stretched by a factor between 1 and 1 + (ρ / R)².
 */
import geographiclib from "geographiclib-geodesic";
import type { Point } from "../../schema/types.ts";
import type { Vector } from "../math/vector.ts";
import { DEGREE, type Earth, MEASURE_WORK, PLACE_WORK } from "../spaces/earth/surface.ts";
import { hypot, type Xy } from "./plane.ts";

/** An edge's length, and its directions at both ends, counterclockwise from east in radians. */
export interface Bearings {
  readonly length: number;
  readonly leaving: number;
  readonly arriving: number;
}

/** Its methods take the problem's coordinates, but for `pointAt` and `stretchAt`. */
export interface Chart {
  readonly earth: Earth | undefined;
  /** Distances below this are not told apart. */
  readonly floor: number;
  /** An edge up to this long is straight in the chart, to within `floor`. */
  readonly longestEdge: number;
  /** The chart's point of the place that is `east` and `north` of (x, y). */
  project(x: number, y: number, east?: number, north?: number): Xy;
  /** As `project`, and `pointAt` will give the very same coordinates back. */
  pin(x: number, y: number): Xy;
  pointAt(at: Xy): Point;
  bearings(ax: number, ay: number, bx: number, by: number): Bearings;
  /** The same line or ring, with vertices added so that no edge is longer than `longest`. */
  densify(vertices: Vector, isClosed: boolean, longest: number): Vector;
  /** How far from a circle's centre its tangents meet, if they touch it at `half` radians to either side. */
  apexOf(radius: number, half: number): number;
  /** The most by which lengths are stretched within this distance of the chart's origin. */
  stretchAt(radius: number): number;
}

export const PLANE: Chart = {
  earth: undefined,
  floor: 0,
  longestEdge: Infinity,
  project: (x, y, east = 0, north = 0) => ({ x: x + east, y: y + north }),
  pin: (x, y) => ({ x, y }),
  pointAt: ({ x, y }) => [x + 0, y + 0],
  bearings(ax, ay, bx, by) {
    const angle = Math.atan2(by - ay, bx - ax);
    return { length: hypot(bx - ax, by - ay), leaving: angle, arriving: angle };
  },
  densify: (vertices) => vertices,
  apexOf: (radius, half) => radius / Math.cos(half),
  stretchAt: () => 1,
};

const { Geodesic } = geographiclib;
const SCALES = Geodesic.STANDARD | Geodesic.REDUCEDLENGTH | Geodesic.GEODESICSCALE;

interface Solved {
  readonly lon2: number;
  readonly lat2: number;
  readonly s12: number;
  readonly azi1: number;
  readonly azi2: number;
  readonly m12: number;
  readonly M12: number;
}

/** In metres: a few times the error of a geodesic, and a tenth of what `verify` allows. */
const FINEST = 1e-7;
const COARSEST = 2e-5;

export class EarthChart implements Chart {
  readonly earth: Earth;
  readonly floor: number;
  readonly longestEdge: number;
  private readonly center: Point;
  private readonly pay: (units: number) => void;
  private readonly pinned = new Map<number, { y: number; point: Point }>();

  /** All that will be drawn lies within `reach` metres of the centre. */
  constructor(earth: Earth, center: Point, reach: number, pay: (units: number) => void) {
    this.earth = earth;
    this.center = center;
    this.pay = pay;
    // Twice the bow of an edge of unit length, as the chart's rim magnifies it.
    const bow = (earth.geodesic.f * reach ** 2) / (4 * earth.a ** 3 * Math.cos(reach / earth.a) ** 4);
    this.floor = Math.min(COARSEST, Math.max(FINEST + 1e-12 * reach, bow * reach ** 2));
    this.longestEdge = Math.sqrt(this.floor / bow);
  }

  private between(ax: number, ay: number, bx: number, by: number): Solved {
    this.pay(MEASURE_WORK);
    return this.earth.geodesic.Inverse(ay, ax, by, bx, SCALES) as Solved;
  }

  private toward(x: number, y: number, azimuth: number, distance: number): Solved {
    this.pay(PLACE_WORK);
    return this.earth.geodesic.Direct(y, x, azimuth, distance, SCALES) as Solved;
  }

  project(x: number, y: number, east = 0, north = 0): Xy {
    if (east !== 0 || north !== 0) {
      const { lon2, lat2 } = this.toward(x, y, Math.atan2(east, north) / DEGREE, hypot(east, north));
      return this.project(lon2, lat2);
    }
    const { azi1, m12, M12 } = this.between(this.center[0], this.center[1], x, y);
    return { x: (m12 / M12) * Math.sin(azi1 * DEGREE), y: (m12 / M12) * Math.cos(azi1 * DEGREE) };
  }

  pin(x: number, y: number): Xy {
    const at = this.project(x, y);
    this.pinned.set(at.x, { y: at.y, point: [x, y] });
    return at;
  }

  /** Newton's method on m₁₂ / M₁₂, whose derivative is 1 / M₁₂². */
  pointAt({ x, y }: Xy): Point {
    const known = this.pinned.get(x);
    if (known?.y === y) return known.point.slice();
    const radius = hypot(x, y);
    let distance = this.earth.a * Math.atan(radius / this.earth.a);
    for (let step = 0; ; step++) {
      const { lon2, lat2, m12, M12 } = this.toward(
        this.center[0],
        this.center[1],
        Math.atan2(x, y) / DEGREE,
        distance,
      );
      const excess = (m12 - radius * M12) * M12;
      if (Math.abs(excess) < 1e-8 || step === 5) return [lon2 + 0, lat2 + 0];
      distance -= excess;
    }
  }

  bearings(ax: number, ay: number, bx: number, by: number): Bearings {
    const { s12, azi1, azi2 } = this.between(ax, ay, bx, by);
    return { length: s12, leaving: (90 - azi1) * DEGREE, arriving: (90 - azi2) * DEGREE };
  }

  densify(vertices: Vector, isClosed: boolean, longest: number): Vector {
    const dense: number[] = [];
    for (let at = 0; at < vertices.length; at += 2) {
      const [x, y] = [vertices[at], vertices[at + 1]];
      const to = (at + 2) % vertices.length;
      dense.push(x, y);
      const degrees = Math.abs(vertices[to] - x) + Math.abs(vertices[to + 1] - y);
      if ((to === 0 && !isClosed) || degrees * DEGREE * this.earth.flattest <= longest) continue;
      const { s12, azi1 } = this.between(x, y, vertices[to], vertices[to + 1]);
      const steps = Math.ceil(s12 / longest);
      for (let k = 1; k < steps; k++) {
        const { lon2, lat2 } = this.toward(x, y, azi1, (k * s12) / steps);
        dense.push(lon2, lat2);
      }
    }
    return dense;
  }

  /** As on the flattest sphere, where it is furthest. */
  apexOf(radius: number, half: number): number {
    const { flattest } = this.earth;
    return flattest * Math.atan(Math.tan(radius / flattest) / Math.cos(half));
  }

  stretchAt(radius: number): number {
    return 1 + 1.01 * (radius / this.earth.tightest) ** 2;
  }
}
