/** What outlines are made of: arcs of geodesic circles, and geodesic edges. Each is x(t) for 0 ≤ t ≤ 1. */
import type { LinePosition } from "geographiclib-geodesic";
import { LONGEST_RAY, shoot, termsFor } from "./ray.ts";
import {
  chord,
  DEGREE,
  type Earth,
  heading,
  inner,
  type Site,
  writeXyz,
  type Xyz,
  xyzAt,
} from "./surface.ts";

/** A site on a curve. */
export interface Station {
  readonly site: Site;
  readonly t: number;
}

export interface Curve {
  /** At least |x′(t)|, in metres, and nearly that. */
  readonly speed: number;
  /** It turns only to the right, by no more radians a metre than this. */
  readonly curvature: number;
  /** How far it may stray from its chord. */
  readonly sag: number;
  before?: Curve;
  after?: Curve;
  /** Writes x(t), and then the unit tangent there. */
  place(t: number, out: Float64Array): void;
  at(t: number): Station;
  /** The t of its nearest point to a site. */
  foot(site: Site): number;
}

/** Short of a quarter of the way round, where circles begin to turn the other way. */
export const MAX_RADIUS = 9900e3;

const placed = new Float64Array(6);

/** The degrees clockwise from one azimuth to another, from 0 to 360. */
export function clockwise(from: number, to: number): number {
  return (((to - from) % 360) + 360) % 360;
}

interface Compass {
  readonly north: Xyz;
  readonly east: Xyz;
  readonly up: Xyz;
  /** For `shoot`. */
  readonly terms: number;
}

/**
 * The sites at one distance from a centre, over `sweep` degrees of azimuth. A lone site has radius 0. The earth
 * is more curved than the plane, and than the sphere of its greatest radius. By Rauch's comparison, their
 * circles bound the curvature and the speed.
 */
export class CircleArc implements Curve {
  readonly earth: Earth;
  readonly center: Site;
  readonly radius: number;
  readonly from: number;
  readonly sweep: number;
  /** Made when it is first needed: most circles of a long mission never are. */
  private axes: Compass | undefined;

  constructor(earth: Earth, center: Site, radius: number, from = 0, sweep = 360) {
    this.earth = earth;
    this.center = center;
    this.radius = radius < 1e-9 ? 0 : radius;
    this.from = from;
    this.sweep = sweep;
  }

  /** Whether it is a whole circle. */
  get periodic(): boolean {
    return this.sweep === 360;
  }

  /** No less than the true length. */
  get length(): number {
    return this.speed;
  }

  get speed(): number {
    const { flattest } = this.earth;
    return flattest * Math.sin(this.radius / flattest) * this.sweep * DEGREE;
  }

  get curvature(): number {
    return this.radius && 1 / this.radius;
  }

  get sag(): number {
    return (this.speed ** 2 * (this.curvature + 1 / this.earth.tightest)) / 8;
  }

  /** The directions at its centre. */
  get compass(): Compass {
    if (this.axes) return this.axes;
    const { earth, center } = this;
    const north = heading(center, 0);
    const terms = termsFor(earth, this.radius);
    this.axes = { north, east: earth.rightOf(center, north), up: earth.upAt(center), terms };
    return this.axes;
  }

  /** Itself, in equal parts of at most a quarter turn. */
  quarters(): CircleArc[] {
    const count = Math.ceil(this.sweep / 90);
    if (count <= 1 || this.radius === 0) return [this];
    const parts: CircleArc[] = [];
    for (let k = 0; k < count; k++) {
      const sweep = this.sweep / count;
      parts.push(new CircleArc(this.earth, this.center, this.radius, (this.from + k * sweep) % 360, sweep));
      parts[k].axes = this.compass;
    }
    return parts;
  }

  place(t: number, out: Float64Array): void {
    const { earth, center, radius } = this;
    const { north, east, terms } = this.compass;
    const azimuth = this.from + t * this.sweep;
    if (radius === 0) {
      writeXyz(center, out, 0);
      writeXyz(east, out, 3);
    } else if (radius > LONGEST_RAY) {
      const { lon2, lat2, azi2 } = earth.geodesic.Direct(
        center.lat,
        center.lon,
        azimuth,
        radius,
      ) as Required<LinePosition>;
      const site = earth.site(lon2, lat2);
      writeXyz(site, out, 0);
      writeXyz(heading(site, azi2 + 90), out, 3);
    } else {
      const sin = Math.sin(azimuth * DEGREE);
      const cos = Math.cos(azimuth * DEGREE);
      out[0] = sin * east.x + cos * north.x;
      out[1] = sin * east.y + cos * north.y;
      out[2] = sin * east.z + cos * north.z;
      shoot(earth, center, radius, terms, out);
      writeXyz(earth.rightOf(xyzAt(out, 0), xyzAt(out, 3)), out, 3);
    }
  }

  at(t: number): Station {
    if (this.radius === 0) return { site: this.center, t };
    this.place(t, placed);
    return { site: this.earth.siteAt(xyzAt(placed, 0)), t };
  }

  foot(site: Site): number {
    if (this.speed === 0) return 0;
    const past = clockwise(this.from, this.earth.course(this.center, site).azi1);
    if (past <= this.sweep) return past / this.sweep;
    // The flattening can make the end that is further in azimuth the nearer one.
    const away = (t: number): number => this.earth.course(this.at(t).site, site).s12;
    return away(0) < away(1) ? 0 : 1;
  }
}

type Line = ReturnType<Earth["geodesic"]["InverseLine"]>;

/** The shortest geodesic between two sites. */
export class Edge implements Curve {
  readonly earth: Earth;
  readonly from: Site;
  readonly to: Site;
  /** No less than the true length. */
  readonly length: number;
  /** Made when it is first needed: most edges of a long outline never are. */
  private line: Line | undefined;

  constructor(earth: Earth, from: Site, to: Site) {
    this.earth = earth;
    this.from = from;
    this.to = to;
    this.length = earth.longestOver(chord(from, to));
  }

  private get geodesic(): Line {
    const { earth, from, to } = this;
    this.line ??= earth.geodesic.InverseLine(from.lat, from.lon, to.lat, to.lon);
    return this.line;
  }

  get speed(): number {
    return this.geodesic.s13;
  }

  get curvature(): number {
    return 0;
  }

  get sag(): number {
    return this.length ** 2 / (8 * this.earth.tightest);
  }

  private siteAt(t: number, out: Float64Array): Site {
    const { lon2, lat2, azi2 } = this.geodesic.Position(t * this.speed) as Required<LinePosition>;
    const site = this.earth.site(lon2, lat2);
    writeXyz(site, out, 0);
    writeXyz(heading(site, azi2), out, 3);
    return site;
  }

  place(t: number, out: Float64Array): void {
    this.siteAt(t, out);
  }

  at(t: number): Station {
    return { site: t === 0 ? this.from : t === 1 ? this.to : this.siteAt(t, placed), t };
  }

  /** Steps to where the perpendicular would fall on a sphere, until the steps vanish. */
  foot(site: Site): number {
    const { earth, length } = this;
    let t = 0.5;
    for (let step = 0, moved = length; step < 20 && moved > 1e-8; step++) {
      const before = t;
      const here = this.siteAt(t, placed);
      const { s12, azi1 } = earth.course(here, site);
      const angle = s12 / earth.a;
      const cosine = inner(heading(here, azi1), xyzAt(placed, 3));
      const ahead = Math.atan2(Math.sin(angle) * cosine, Math.cos(angle));
      t = Math.min(1, Math.max(0, t + (earth.a * ahead) / length || 0));
      moved = Math.abs(t - before) * length;
    }
    return t;
  }
}

/** The edges from each site to the next. */
export function edgesThrough(earth: Earth, sites: readonly Site[], closed: boolean): Edge[] {
  const path = closed ? [...sites, sites[0]] : sites;
  const edges: Edge[] = [];
  for (let i = 1; i < path.length; i++) {
    if (chord(path[i - 1], path[i]) > 0) edges.push(new Edge(earth, path[i - 1], path[i]));
  }
  return edges;
}

export { CircleArc as Arc };
