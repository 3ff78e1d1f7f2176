/**
 * A geodesic circle of radius s lies close to the circle that it would be on the sphere which touches the earth
 * at its centre, and has the mean radius. With Δ the spread of the curvatures and r the least radius, the two
 * differ along any v by at most Δ·(|v·up|·s²/2 + ‖v‖·s³/3r). docs/internals/earth.md derives that.
 */
import { type CircleArc, clockwise } from "../../../spaces/earth/curves.ts";
import { along, DEGREE, inner, type Xyz } from "../../../spaces/earth/surface.ts";

/** An arc of at most a quarter turn, as it would be on that sphere. */
export class SphericalArc {
  private readonly arc: CircleArc;
  /** Of the circle in space, and how far below the arc's centre its plane is. */
  private readonly radius: number;
  private readonly depth: number;
  /** The parts east and north of the directions to its ends. */
  private readonly firstEast: number;
  private readonly firstNorth: number;
  private readonly lastEast: number;
  private readonly lastNorth: number;

  constructor(arc: CircleArc) {
    const { mean } = arc.earth;
    this.arc = arc;
    this.radius = mean * Math.sin(arc.radius / mean);
    this.depth = 2 * mean * Math.sin(arc.radius / (2 * mean)) ** 2;
    this.firstEast = Math.sin(arc.from * DEGREE);
    this.firstNorth = Math.cos(arc.from * DEGREE);
    this.lastEast = Math.sin((arc.from + arc.sweep) * DEGREE);
    this.lastNorth = Math.cos((arc.from + arc.sweep) * DEGREE);
  }

  private faces(east: number, north: number): boolean {
    return east * this.firstNorth >= north * this.firstEast && east * this.lastNorth <= north * this.lastEast;
  }

  /** No more than v·(p − origin) for any p of the true arc. */
  lowest(v: Xyz, origin: Xyz): number {
    const { center, compass, radius: s, earth } = this.arc;
    const east = inner(v, compass.east);
    const north = inner(v, compass.north);
    const up = inner(v, compass.up);
    const level = Math.sqrt(east * east + north * north);
    const least = this.faces(-east, -north)
      ? -level
      : Math.min(
          east * this.firstEast + north * this.firstNorth,
          east * this.lastEast + north * this.lastNorth,
        );
    const error =
      earth.spread * s * s * (Math.abs(up) / 2 + ((level + Math.abs(up)) * s) / (3 * earth.tightest));
    return along(v, origin, center) - up * this.depth + this.radius * least - error;
  }

  /** About the share, perhaps above 1, at which it crosses the plane through a point; on one `side`, ±1. */
  crossing(normal: Xyz, point: Xyz, side: number): number {
    const { center, compass } = this.arc;
    const east = inner(normal, compass.east);
    const north = inner(normal, compass.north);
    const offset = (along(normal, center, point) + inner(normal, compass.up) * this.depth) / this.radius;
    const aside = side * Math.sqrt(east * east + north * north - offset * offset);
    const [x, y] = [offset * east + aside * north, offset * north - aside * east];
    return this.faces(x, y) ? this.shareTowards(x, y) : Infinity;
  }

  /** About the share that is nearest to a point. */
  shareNear(point: Xyz): number {
    const { center, compass } = this.arc;
    return this.shareTowards(along(compass.east, center, point), along(compass.north, center, point));
  }

  private shareTowards(east: number, north: number): number {
    const { from, sweep } = this.arc;
    const past = clockwise(from, Math.atan2(east, north) / DEGREE);
    return past <= sweep ? past / sweep || 0 : past < 180 + sweep / 2 ? 1 : 0;
  }
}
