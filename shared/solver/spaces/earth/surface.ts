/**
 * The earth as the surface x² + y² + ρ·z² = a² in space, with ρ = a²/b². Geodesics come from GeographicLib.
 * The straight chord between two sites is a hundred times as cheap, and tells nearly as much.
 */
import geographiclib from "geographiclib-geodesic";
import type { Space } from "../../../schema/types.ts";
import { stretch } from "../../math/arc.ts";

const { Geodesic } = geographiclib;

export const DEGREE = Math.PI / 180;

/** How far a computed site may be from the true one, in metres: GeographicLib's 15 nm, and rounding. */
export const SITE_ERROR = 2.5e-8;

/** The work of placing a site along a geodesic, and of finding the geodesic between two sites. */
export const PLACE_WORK = 100;
export const MEASURE_WORK = 280;

export interface Xyz {
  readonly x: number;
  readonly y: number;
  readonly z: number;
}

/** A point of the surface: in degrees, and in metres from the earth's centre. */
export interface Site extends Xyz {
  readonly lon: number;
  readonly lat: number;
}

/** A shortest geodesic: its length, and its azimuths at both ends. */
export interface Course {
  readonly s12: number;
  readonly azi1: number;
  readonly azi2: number;
}

export const ORIGIN: Xyz = { x: 0, y: 0, z: 0 };

export function chord(p: Xyz, q: Xyz): number {
  return Math.sqrt((q.x - p.x) ** 2 + (q.y - p.y) ** 2 + (q.z - p.z) ** 2);
}

export function inner(u: Xyz, v: Xyz): number {
  return u.x * v.x + u.y * v.y + u.z * v.z;
}

/** The unit vector along u, or 0. */
export function unit(u: Xyz): Xyz {
  return combine(1 / (Math.sqrt(inner(u, u)) || 1), u, 0, u);
}

/** The point whose coordinates begin at `points[at]`. */
export function xyzAt(points: ArrayLike<number>, at: number): Xyz {
  return { x: points[at], y: points[at + 1], z: points[at + 2] };
}

export function writeXyz({ x, y, z }: Xyz, out: Float64Array, at: number): void {
  out[at] = x;
  out[at + 1] = y;
  out[at + 2] = z;
}

/** a·u + b·v. */
export function combine(a: number, u: Xyz, b: number, v: Xyz): Xyz {
  return { x: a * u.x + b * v.x, y: a * u.y + b * v.y, z: a * u.z + b * v.z };
}

/** u·(q − p). */
export function along(u: Xyz, p: Xyz, q: Xyz): number {
  return u.x * (q.x - p.x) + u.y * (q.y - p.y) + u.z * (q.z - p.z);
}

export function distanceToChord(point: Xyz, from: Xyz, to: Xyz): number {
  const x = point.x - from.x;
  const y = point.y - from.y;
  const z = point.z - from.z;
  const dx = to.x - from.x;
  const dy = to.y - from.y;
  const dz = to.z - from.z;
  const t = Math.min(1, Math.max(0, (x * dx + y * dy + z * dz) / (dx * dx + dy * dy + dz * dz) || 0));
  return Math.sqrt((x - t * dx) ** 2 + (y - t * dy) ** 2 + (z - t * dz) ** 2);
}

/** The level unit vector at a site that points along an azimuth. */
export function heading({ lon, lat }: Pick<Site, "lon" | "lat">, azimuth: number): Xyz {
  const sinLon = Math.sin(lon * DEGREE);
  const cosLon = Math.cos(lon * DEGREE);
  const east = Math.sin(azimuth * DEGREE);
  const north = Math.cos(azimuth * DEGREE);
  const inward = north * Math.sin(lat * DEGREE);
  return {
    x: -east * sinLon - inward * cosLon,
    y: east * cosLon - inward * sinLon,
    z: north * Math.cos(lat * DEGREE),
  };
}

/** Up to this chord, `estimate` is within 0.1 µm of the geodesic's length. Its error grows as the fifth power. */
export const SHORT_CHORD = 60e3;

const placed = new Float64Array(3);

export class Earth {
  readonly geodesic: typeof Geodesic.WGS84;
  readonly a: number;
  readonly rho: number;
  /** The least and the greatest radius of curvature, anywhere and in any direction. */
  readonly tightest: number;
  readonly flattest: number;
  /** Every curvature is within `spread` of 1/`mean`. */
  readonly mean: number;
  readonly spread: number;

  constructor(a: number, flattening: number) {
    this.geodesic = new Geodesic.Geodesic(a, flattening);
    this.a = a;
    this.rho = 1 / (1 - flattening) ** 2;
    this.tightest = a / this.rho;
    this.flattest = a / (1 - flattening);
    this.mean = 2 / (1 / this.tightest + 1 / this.flattest);
    this.spread = (1 / this.tightest - 1 / this.flattest) / 2;
  }

  /** Writes the point whose longitude and latitude begin at `degrees[from]`. */
  writeSite(degrees: ArrayLike<number>, from: number, out: Float64Array, at: number): void {
    const sin = Math.sin(degrees[from + 1] * DEGREE);
    const normal = this.a / Math.sqrt(1 - (1 - 1 / this.rho) * sin * sin);
    const across = normal * Math.cos(degrees[from + 1] * DEGREE);
    out[at] = across * Math.cos(degrees[from] * DEGREE);
    out[at + 1] = across * Math.sin(degrees[from] * DEGREE);
    out[at + 2] = (normal * sin) / this.rho;
  }

  site(lon: number, lat: number): Site {
    this.writeSite([lon, lat], 0, placed, 0);
    return { lon, lat, x: placed[0], y: placed[1], z: placed[2] };
  }

  /** The point of the surface on the ray from the earth's centre through a point. */
  pointOver({ x, y, z }: Xyz): Xyz {
    const scale = this.a / Math.sqrt(x * x + y * y + this.rho * z * z);
    // Every ray passes through the centre itself.
    return scale < Infinity ? { x: scale * x, y: scale * y, z: scale * z } : { x: this.a, y: 0, z: 0 };
  }

  siteOver(point: Xyz): Site {
    return this.siteAt(this.pointOver(point));
  }

  course(p: Site, q: Site): Course {
    return this.geodesic.Inverse(p.lat, p.lon, q.lat, q.lon) as Course;
  }

  /** The site at a point that is on the surface already. */
  siteAt({ x, y, z }: Xyz): Site {
    const lat = Math.atan2(z * this.rho, Math.sqrt(x * x + y * y)) / DEGREE;
    return { lon: Math.atan2(y, x) / DEGREE, lat, x, y, z };
  }

  /** The unit normal at a point of the surface. */
  upAt({ x, y, z }: Xyz): Xyz {
    const up = z * this.rho;
    const norm = Math.sqrt(x * x + y * y + up * up);
    return { x: x / norm, y: y / norm, z: up / norm };
  }

  /** The unit vector to the right of one that is level at a site. */
  rightOf(site: Xyz, ahead: Xyz): Xyz {
    const { x, y, z } = this.upAt(site);
    return { x: ahead.y * z - ahead.z * y, y: ahead.z * x - ahead.x * z, z: ahead.x * y - ahead.y * x };
  }

  /** Of the surface at the height z, in a direction that climbs by `slope` in z. */
  curvatureSquared(slope: number, z: number): number {
    const { a, rho } = this;
    return (1 + (rho - 1) * slope * slope) ** 2 / (a * a + rho * (rho - 1) * z * z);
  }

  /** The geodesic's length; for a short one, from the chord and the surface's curvature along it. */
  estimate(p: Site, q: Site): number {
    const c = chord(p, q);
    if (c > SHORT_CHORD) return this.course(p, q).s12;
    return c && c * stretch(c * c * this.curvatureSquared((q.z - p.z) / c, (p.z + q.z) / 2));
  }

  /** How far a geodesic may stray from its chord. */
  sagOver(c: number): number {
    return this.longestOver(c) ** 2 / (8 * this.tightest);
  }

  /** No geodesic over this chord is shorter. */
  shortestOver(c: number): number {
    return c * stretch((c / this.flattest) ** 2);
  }

  /** No shortest geodesic over this chord is longer. */
  longestOver(c: number): number {
    const diameter = 2 * this.tightest;
    // For small x, asin x is below x + 0.17·x³.
    if (c < 1e-3 * diameter) return c * (1 + 0.17 * (c / diameter) ** 2);
    // Near the antipode the arc grows far faster than the chord, and so does its rounding.
    const sine = c / diameter + 1e-15;
    return sine < 1 ? diameter * Math.asin(sine) : Math.PI * this.a;
  }
}

const WGS84 = new Earth(6378137, 1 / 298.257223563);
const FAI_SPHERE = new Earth(6371000, 0);

export function earthOf(space: Space | undefined): Earth {
  return space === "fai-sphere" ? FAI_SPHERE : WGS84;
}
