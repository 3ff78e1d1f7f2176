/** What outlines are made of: arcs of geodesic circles, and geodesic edges. Each is x(t) for 0 ≤ t ≤ 1. */
import type { LinePosition } from "geographiclib-geodesic";
import { shoot, termsFor } from "./ray.ts";
import {
  chord,
  combine,
  DEGREE,
  type Earth,
  heading,
  inner,
  ORIGIN,
  type Site,
  type Xyz,
} from "./surface.ts";

/** A site on a curve, with the curve's unit tangent there. */
export interface Station {
  readonly site: Site;
  readonly curve: Curve;
  readonly t: number;
  readonly ahead: Xyz;
}

export interface Curve {
  /** About |x′(t)|, in metres. */
  readonly length: number;
  /** About how fast it turns to the right, in radians a metre. */
  readonly curvature: number;
  /** At least |x‴(t)|, in metres. */
  readonly jerk: number;
  /** A whole circle, which takes any t. */
  readonly periodic: boolean;
  /** The curves that meet it at t = 0 and at t = 1. */
  before: Curve | undefined;
  after: Curve | undefined;
  at(t: number): Station;
  /** The t of its nearest point to a site. */
  foot(site: Site): number;
}

/** The flattening changes a sphere's third derivatives by under 1% within our limits. */
const JERK_MARGIN = 1.05;

/** The degrees clockwise from one azimuth to another, from 0 to 360. */
export function clockwise(from: number, to: number): number {
  return (((to - from) % 360) + 360) % 360;
}

/** The sites at one distance from a centre, over `sweep` degrees of azimuth. A lone site has radius 0. */
export class Arc implements Curve {
  readonly earth: Earth;
  readonly center: Site;
  readonly radius: number;
  readonly from: number;
  readonly sweep: number;
  readonly length: number;
  readonly curvature: number;
  readonly jerk: number;
  readonly periodic: boolean;
  before: Curve | undefined;
  after: Curve | undefined;
  /** Made when it is first needed: most circles of a long mission never are. */
  private rays: { north: Xyz; east: Xyz; terms: number } | undefined;

  constructor(earth: Earth, center: Site, radius: number, from = 0, sweep = 360) {
    this.earth = earth;
    this.center = center;
    this.radius = radius < 1e-9 ? 0 : radius;
    this.from = from;
    this.sweep = sweep;
    this.length = this.radius * sweep * DEGREE;
    this.curvature = this.radius && 1 / radius;
    this.jerk = JERK_MARGIN * this.length * (sweep * DEGREE) ** 2;
    this.periodic = sweep === 360;
  }

  at(t: number): Station {
    const { earth, center, radius } = this;
    if (radius === 0) return { site: center, curve: this, t, ahead: ORIGIN };
    this.rays ??= { north: heading(center, 0), east: heading(center, 90), terms: termsFor(earth, radius) };
    const { north, east, terms } = this.rays;
    const azimuth = ((this.from + t * this.sweep) % 360) * DEGREE;
    const direction = combine(Math.sin(azimuth), east, Math.cos(azimuth), north);
    const [end, outward] = shoot(earth, center, direction, radius, terms);
    const site = earth.siteAt(end);
    return { site, curve: this, t, ahead: earth.rightOf(site, outward) };
  }

  foot(site: Site): number {
    if (this.length === 0) return 0;
    const past = clockwise(this.from, this.earth.course(this.center, site).azi1);
    if (past <= this.sweep) return past / this.sweep;
    // The flattening can make the end that is further in azimuth the nearer one.
    const away = (t: number): number => this.earth.course(this.at(t).site, site).s12;
    return away(0) < away(1) ? 0 : 1;
  }
}

/** The shortest geodesic between two sites. */
export class Edge implements Curve {
  readonly earth: Earth;
  readonly from: Site;
  readonly to: Site;
  readonly length: number;
  readonly curvature: number = 0;
  readonly jerk: number;
  readonly periodic: boolean = false;
  before: Curve | undefined;
  after: Curve | undefined;
  /** Made when it is first needed: most edges of a long outline never are. */
  private line: ReturnType<Earth["geodesic"]["InverseLine"]> | undefined;

  constructor(earth: Earth, from: Site, to: Site) {
    this.earth = earth;
    this.from = from;
    this.to = to;
    this.length = earth.longestOver(chord(from, to));
    this.jerk = (JERK_MARGIN * this.length ** 3) / earth.tightest ** 2;
  }

  /** How far it may stray from its chord. */
  get sag(): number {
    return this.length ** 2 / (8 * this.earth.tightest);
  }

  at(t: number): Station {
    const { earth, from, to } = this;
    this.line ??= earth.geodesic.InverseLine(from.lat, from.lon, to.lat, to.lon);
    const { lon2: lon, lat2: lat, azi2 } = this.line.Position(t * this.line.s13) as Required<LinePosition>;
    const site = t === 0 ? from : t === 1 ? to : earth.site(lon, lat);
    return { site, curve: this, t, ahead: heading({ lon, lat }, azi2) };
  }

  /** Steps to where the perpendicular would fall on a sphere, until the steps vanish. */
  foot(site: Site): number {
    const { earth, length } = this;
    let t = 0.5;
    for (let step = 0, moved = length; step < 20 && moved > 1e-8; step++) {
      const station = this.at(t);
      const { s12, azi1 } = earth.course(station.site, site);
      const angle = s12 / earth.a;
      const cosine = inner(heading(station.site, azi1), station.ahead);
      const ahead = Math.atan2(Math.sin(angle) * cosine, Math.cos(angle));
      t = Math.min(1, Math.max(0, t + (earth.a * ahead) / length || 0));
      moved = Math.abs(t - station.t) * length;
    }
    return t;
  }
}

/** The edges from each site to the next, linked. */
export function edgesThrough(earth: Earth, sites: readonly Site[], closed: boolean): Edge[] {
  const path = closed ? [...sites, sites[0]] : sites;
  const edges: Edge[] = [];
  for (let i = 1; i < path.length; i++) {
    if (chord(path[i - 1], path[i]) > 0) edges.push(new Edge(earth, path[i - 1], path[i]));
  }
  edges.forEach((edge, i) => {
    edge.after = edges[closed ? (i + 1) % edges.length : i + 1];
    if (edge.after) edge.after.before = edge;
  });
  return edges;
}
