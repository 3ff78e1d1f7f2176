import { errorAt } from "../../error.ts";
import { type Fields, readNumber, readPoint, readRadius, requirePlane } from "../../input.ts";
import { copyPoint, ULP, type Vector } from "../math/vector.ts";
import { Ball } from "./ball.ts";
import { type Contour, circularArc, contourAlong, pushPoint, TURN } from "./boundary.ts";
import { closestOnLines } from "./polyline.ts";
import { Segment } from "./segment.ts";
import type { Shape, ShapeReading, Shell } from "./shape.ts";
import { Sphere } from "./sphere.ts";

/** The points whose distance from the centre, and whose bearing from it, each lie in a range. */
export class Sector implements Shape {
  readonly conic: boolean = false;
  readonly dimension = 2;
  readonly cost = 12;
  readonly center: Vector;
  readonly innerRadius: number;
  readonly radius: number;
  /** The first bearing and the angle swept from it, in radians clockwise from +y. */
  readonly from: number;
  readonly sweep: number;
  /** The straight sides at the first and the last bearing, each from its inner end to its outer end. */
  readonly sides: readonly Vector[];

  constructor(center: Vector, innerRadius: number, radius: number, from: number, sweep: number) {
    this.center = center;
    this.innerRadius = innerRadius;
    this.radius = radius;
    this.from = from;
    this.sweep = sweep;
    this.sides = [from, from + sweep].map((bearing) =>
      [innerRadius, radius].flatMap((r) => [
        center[0] + r * Math.sin(bearing),
        center[1] + r * Math.cos(bearing),
      ]),
    );
  }

  get shell(): Shell | undefined {
    return this.sweep < TURN ? undefined : this;
  }

  /** Whether the bearing of the vector (x, y) is in range. */
  faces(x: number, y: number): boolean {
    const past = Math.atan2(x, y) - this.from;
    return past - TURN * Math.floor(past / TURN) <= this.sweep;
  }

  closest(point: Float64Array, out: Float64Array): void {
    const { center } = this;
    const dx = point[0] - center[0];
    const dy = point[1] - center[1];
    const away = Math.hypot(dx, dy);
    const radius = Math.min(this.radius, Math.max(this.innerRadius, away));
    if (away === 0 || !this.faces(dx, dy)) closestOnLines(this.sides, false, 2, point, out);
    else if (radius === away) copyPoint(point, 0, out, 0, 2);
    else {
      out[0] = center[0] + radius * (dx / away);
      out[1] = center[1] + radius * (dy / away);
    }
  }

  support(z: Float64Array, origin: Float64Array): number {
    const { center, radius, from, sweep } = this;
    const size = Math.hypot(z[0], z[1]);
    const along = (bearing: number): number => z[0] * Math.sin(bearing) + z[1] * Math.cos(bearing);
    const least = this.faces(-z[0], -z[1]) ? -size : Math.min(along(from), along(from + sweep));
    const x = z[0] * (center[0] - origin[0]);
    const y = z[1] * (center[1] - origin[1]);
    const rounding = 4 * ULP * (Math.abs(x) + Math.abs(y) + 8 * radius * size);
    return x + y + least * (least < 0 ? radius : this.innerRadius) - rounding;
  }

  bounds(min: Float64Array, max: Float64Array): void {
    const origin = new Float64Array(2);
    for (let k = 0; k < 2; k++) {
      min[k] = this.support(Float64Array.of(1 - k, k), origin);
      max[k] = -this.support(Float64Array.of(k - 1, -k), origin);
    }
  }

  boundary(): Contour[] {
    const { center, innerRadius, radius, sweep } = this;
    const last = TURN / 4 - this.from;
    const outer = circularArc(radius, last - sweep, sweep);
    const inner = circularArc(innerRadius, last, -sweep);
    if (sweep === TURN) return [contourAlong("outline", center, outer), contourAlong("hole", center, inner)];
    if (innerRadius === radius && sweep > 0) return [contourAlong("line", center, outer)];
    const vertices: number[] = [];
    if (sweep > 0) pushPoint(vertices, outer, last - sweep);
    pushPoint(vertices, outer, last);
    pushPoint(vertices, inner, last);
    if (sweep === 0) return [{ role: "line", center, vertices }];
    if (innerRadius === 0) return [{ role: "outline", center, vertices, arcs: [outer] }];
    pushPoint(vertices, inner, last - sweep);
    return [{ role: "outline", center, vertices, arcs: [outer, undefined, inner] }];
  }
}

/** The degrees swept clockwise from one bearing to another: 360 if they differ by that or more. */
export function sweepBetween(from: number, to: number): number {
  const difference = to - from;
  // 0.1 + 360 − 0.1 may round to just under 360, which must not turn a whole circle into none of it.
  if (Math.abs(difference) >= 360 * (1 - 4 * ULP)) return 360;
  return difference < 0 ? difference + 360 : difference;
}

export function readSector(fields: Fields, reading: ShapeReading): Shape {
  const center = readPoint(fields.center, "center", reading);
  requirePlane("sector", reading);
  const radius = readRadius(fields.radius, "radius");
  const innerRadius = fields.innerRadius === undefined ? 0 : readRadius(fields.innerRadius, "innerRadius");
  if (innerRadius > radius) {
    throw errorAt("empty_region", "innerRadius", `give at most the radius, ${radius}; got ${innerRadius}`);
  }
  const from = readNumber(fields.from, "from");
  const sweep = sweepBetween(from, readNumber(fields.to, "to"));
  if (radius === 0 || (sweep === 360 && innerRadius === 0)) return new Ball(center, radius);
  if (sweep === 360 && innerRadius === radius) return new Sphere(center, radius);
  const sector = new Sector(center, innerRadius, radius, TURN * ((from % 360) / 360), TURN * (sweep / 360));
  return sweep === 0 && !reading.isVerbatim ? new Segment(2, sector.sides[0]) : sector;
}
