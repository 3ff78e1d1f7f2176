/** What outlines are made of: arcs of geodesic circles, and geodesic edges. Each is x(t) for 0 ≤ t ≤ 1. */
import { type Geodesic, geodesicBetween, shoot } from "./ray.ts";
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
  /** Writes x(t), the unit tangent there, and the level unit vector to its right. */
  place(t: number, out: Float64Array): void;
  at(t: number): Station;
}

/** Short of a quarter of the way round, where circles begin to turn the other way. */
export const MAX_RADIUS = 9900e3;

const placed = new Float64Array(9);

/** `out` holds a point and a level unit vector there. Appends the one to its right. */
function writeRight({ rho }: Earth, out: Float64Array): void {
  const x = out[0];
  const y = out[1];
  const z = rho * out[2];
  const scale = 1 / Math.sqrt(x * x + y * y + z * z);
  out[6] = (out[4] * z - out[5] * y) * scale;
  out[7] = (out[5] * x - out[3] * z) * scale;
  out[8] = (out[3] * y - out[4] * x) * scale;
}

interface Compass {
  readonly north: Xyz;
  readonly east: Xyz;
  readonly up: Xyz;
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
  readonly speed: number;
  readonly curvature: number;
  /** Made when it is first needed: most circles of a long mission never are. */
  private axes: Compass | undefined;

  constructor(earth: Earth, center: Site, radius: number, from = 0, sweep = 360) {
    this.earth = earth;
    this.center = center;
    this.radius = radius < 1e-9 ? 0 : radius;
    this.from = from;
    this.sweep = sweep;
    const angle = radius / earth.flattest;
    // The first terms of the sine are no less than it is.
    this.speed = this.radius * (1 - (angle * angle * (1 - (angle * angle) / 20)) / 6) * sweep * DEGREE;
    this.curvature = this.radius && 1 / radius;
  }

  /** Whether it is a whole circle. */
  get periodic(): boolean {
    return this.sweep === 360;
  }

  get sag(): number {
    return (this.speed ** 2 * (this.curvature + 1 / this.earth.tightest)) / 8;
  }

  /** The directions at its centre. */
  get compass(): Compass {
    if (this.axes) return this.axes;
    const { earth, center } = this;
    const north = heading(center, 0);
    this.axes = { north, east: earth.rightOf(center, north), up: earth.upAt(center) };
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
    const { north, east } = this.compass;
    const azimuth = (this.from + t * this.sweep) * DEGREE;
    const sin = Math.sin(azimuth);
    const cos = Math.cos(azimuth);
    out[0] = sin * east.x + cos * north.x;
    out[1] = sin * east.y + cos * north.y;
    out[2] = sin * east.z + cos * north.z;
    shoot(this.earth, this.center, this.radius, out);
    writeRight(this.earth, out);
    for (let k = 3; k < 6; k++) {
      const outward = out[k];
      out[k] = out[k + 3];
      out[k + 3] = -outward;
    }
  }

  at(t: number): Station {
    if (this.radius === 0) return { site: this.center, t };
    this.place(t, placed);
    return { site: this.earth.siteAt(xyzAt(placed, 0)), t };
  }
}

/** The shortest geodesic between two sites. */
export class Edge implements Curve {
  readonly earth: Earth;
  readonly from: Site;
  readonly to: Site;
  private line: Geodesic | undefined;

  constructor(earth: Earth, from: Site, to: Site) {
    this.earth = earth;
    this.from = from;
    this.to = to;
  }

  /** No less than the true length. */
  get length(): number {
    return this.earth.longestOver(chord(this.from, this.to));
  }

  private get geodesic(): Geodesic {
    this.line ??= geodesicBetween(this.earth, this.from, this.to);
    return this.line;
  }

  get speed(): number {
    return this.geodesic.metres;
  }

  get curvature(): number {
    return 0;
  }

  get sag(): number {
    return this.earth.sagOver(chord(this.from, this.to));
  }

  place(t: number, out: Float64Array): void {
    const { leaving, arriving, metres } = this.geodesic;
    if (t === 0 || t === 1) {
      writeXyz(t === 0 ? this.from : this.to, out, 0);
      writeXyz(t === 0 ? leaving : arriving, out, 3);
    } else {
      writeXyz(leaving, out, 0);
      shoot(this.earth, this.from, t * metres, out);
    }
    writeRight(this.earth, out);
  }

  at(t: number): Station {
    this.place(t, placed);
    return { site: t === 0 ? this.from : t === 1 ? this.to : this.earth.siteAt(xyzAt(placed, 0)), t };
  }
}

function footOnArc(arc: CircleArc, site: Site): number {
  const { earth, center, from, sweep } = arc;
  if (arc.speed === 0) return 0;
  const past = (((earth.course(center, site).azi1 - from) % 360) + 360) % 360;
  if (past <= sweep) return past / sweep;
  // The flattening can make the end that is further in azimuth the nearer one.
  const away = (t: number): number => earth.course(arc.at(t).site, site).s12;
  return away(0) < away(1) ? 0 : 1;
}

/** Steps to where the perpendicular would fall on a sphere, until the steps vanish. */
function footOnEdge(edge: Edge, site: Site): number {
  const { earth, length } = edge;
  let t = 0.5;
  for (let step = 0, moved = length; step < 20 && moved > 1e-8; step++) {
    const before = t;
    const here = edge.at(t).site;
    const { s12, azi1 } = earth.course(here, site);
    const angle = s12 / earth.a;
    const cosine = inner(heading(here, azi1), xyzAt(placed, 3));
    const ahead = Math.atan2(Math.sin(angle) * cosine, Math.cos(angle));
    t = Math.min(1, Math.max(0, t + (earth.a * ahead) / length || 0));
    moved = Math.abs(t - before) * length;
  }
  return t;
}

/** The t of a curve's nearest point to a site. */
export function footOn(curve: Curve, site: Site): number {
  return curve instanceof CircleArc ? footOnArc(curve, site) : footOnEdge(curve as Edge, site);
}
