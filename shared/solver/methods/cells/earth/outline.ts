/**
 * A region on the earth as edges, and arcs of at most a quarter turn. With r the least radius of curvature, a curve
 * at unit speed has x″ = κ·right − (up to 1/r)·up. docs/internals/earth.md derives what follows from that.
 */
import { zeros } from "../../../math/slab.ts";
import { copyPoint } from "../../../math/vector.ts";
import { CircleArc, type Edge } from "../../../spaces/earth/curves.ts";
import { GeodesicLine } from "../../../spaces/earth/line.ts";
import { LONGEST_SHOT, SERIES_ERROR } from "../../../spaces/earth/ray.ts";
import {
  along,
  chord,
  combine,
  DEGREE,
  type Earth,
  inner,
  PLACE_WORK,
  SITE_ERROR,
  writeXyz,
  xyzAt,
} from "../../../spaces/earth/surface.ts";
import type { Zone } from "../../../spaces/earth/zones.ts";
import { BEND, C, chordBetween, dotAt, FROM, HALF, N, reachOf, SLACK, THICK, TO, U } from "../surface/box.ts";
import { CENTER, EllipticArc, FIRST, SECOND } from "../surface/ellipse.ts";
import { type Circle, Outline } from "../surface/outline.ts";
import { inSpatialOrder } from "../surface/spatial-order.ts";

const ends = new Float64Array(6);

/** The axes of the circle as it would be on the sphere of the mean radius that touches the earth at its centre. */
function onSphere({ earth: { mean }, center, compass, radius }: CircleArc): Float64Array {
  const size = mean * Math.sin(radius / mean);
  const axes = zeros(9);
  writeXyz(combine(1, center, -2 * mean * Math.sin(radius / (2 * mean)) ** 2, compass.up), axes, CENTER);
  writeXyz(combine(size, compass.north, 0, center), axes, FIRST);
  writeXyz(combine(size, compass.east, 0, center), axes, SECOND);
  return axes;
}

export class EarthOutline extends Outline {
  readonly curvature: number;
  readonly circle: Circle | undefined;
  readonly cost: number;
  readonly pointCost: number;
  /** Its pieces take a small part of what the zone does, which is input. */
  readonly bytes: number = 700;
  private readonly earth: Earth;
  private readonly zone: Zone;
  /** The curve of each piece. Until an edge is needed its line stands there, and `places` has its number in that. */
  private readonly curves: (CircleArc | Edge | GeodesicLine)[] = [];
  private readonly places: number[] = [];
  /** The last point that was placed, with its directions. */
  private readonly placed = zeros(9);
  private placedPiece = -1;
  private placedShare = 0.5;

  constructor(earth: Earth, zone: Zone) {
    super();
    const { bounds } = this;
    const { middle, extent } = zone;
    this.earth = earth;
    this.zone = zone;
    this.curvature = 1 / earth.tightest;
    this.circle = zone.round
      ? { center: Float64Array.of(middle.x, middle.y, middle.z), radius: extent }
      : undefined;
    this.margin = 2 * extent < LONGEST_SHOT ? SERIES_ERROR : 1.2 * SITE_ERROR;
    const placeOf = (row: CircleArc | GeodesicLine): number[] => {
      const { x, y, z } = row instanceof CircleArc ? row.center : row.site(0);
      return [x, y, z];
    };
    for (const row of inSpatialOrder([...zone.arcs, ...zone.lines], placeOf)) {
      if (row instanceof CircleArc) this.addArc(row);
      else this.addLine(row);
    }
    this.solid = zone.contains ? this.count : 0;
    this.cost =
      1 + (this.count - this.survey()) / 2 + (extent > 0 ? 20 : 2) * zone.arcs.length + zone.cost / 4;
    this.pointCost = 2 * extent < LONGEST_SHOT ? 12 : PLACE_WORK / 2;
    for (let k = 0; k < 6; k++) {
      // A solid may also hold the tip of the earth on this side.
      const sign = k < 3 ? -1 : 1;
      ends.fill(0)[k % 3] = sign * (k % 3 === 2 ? earth.a / Math.sqrt(earth.rho) : earth.a);
      if (zone.contains && chord(middle, xyzAt(ends, 0)) <= extent) bounds[k] = ends[k % 3];
      bounds[k] += sign * SITE_ERROR;
    }
  }

  private addArc(arc: CircleArc): void {
    const axes = arc.radius > 0 ? onSphere(arc) : undefined;
    const first = this.count;
    for (const curve of arc.quarters()) {
      const piece = this.curves.push(curve) - 1;
      this.places.push(0);
      if (piece === first) copyPoint(this.place(piece, 0), 0, ends, 3, 3);
      copyPoint(ends, 3, ends, 0, 3);
      if (axes) copyPoint(this.place(piece, 1), 0, ends, 3, 3);
      this.append(
        ends,
        0,
        curve.sag,
        axes && new EllipticArc(axes, curve.from * DEGREE, curve.sweep * DEGREE),
      );
    }
  }

  private addLine(line: GeodesicLine): void {
    for (let i = 0; i < line.count; i++) {
      const c = chordBetween(line.points, 3 * i, 3 * i + 3);
      if (c === 0) continue;
      this.curves.push(line);
      this.places.push(i);
      this.append(line.points, 3 * i, this.earth.sagOver(c));
    }
  }

  curveAt(piece: number): CircleArc | Edge {
    const known = this.curves[piece];
    if (!(known instanceof GeodesicLine)) return known;
    const edge = known.edge(this.places[piece]);
    this.curves[piece] = edge;
    return edge;
  }

  private place(piece: number, share: number): Float64Array {
    if (piece !== this.placedPiece || share !== this.placedShare)
      this.curveAt(piece).place(share, this.placed);
    this.placedPiece = piece;
    this.placedShare = share;
    return this.placed;
  }

  protected pointWithin(piece: number, share: number, out: Float64Array, at: number): void {
    copyPoint(this.place(piece, share), 0, out, at, 3);
  }

  derivatives(piece: number, share: number, out: Float64Array, at: number): void {
    const { speed, curvature } = this.curveAt(piece);
    const placed = this.place(piece, share);
    for (let k = 0; k < 3; k++) {
      out[at + k] = speed * placed[3 + k];
      out[at + 3 + k] = speed * speed * curvature * placed[6 + k];
    }
  }

  /**
   * An edge rises from its chord along the normals, which turn by at most 1/r a metre. A circle of radius s
   * differs from that on the sphere by at most Δ·(|v·up|·s²/2 + ‖v‖·s³/3r), with Δ the spread of the curvatures.
   */
  protected dipOf(piece: number, v: Float64Array): number {
    const { earth, curvature } = this;
    const curve = this.curveAt(piece);
    const size = Math.sqrt(dotAt(v, 0, v, 0));
    const rise = inner(xyzAt(v, 0), curve instanceof CircleArc ? curve.compass.up : earth.upAt(curve.from));
    if (!(curve instanceof CircleArc))
      return this.sags[piece] * Math.max(0, size * curve.length * curvature - rise);
    return earth.spread * curve.radius ** 2 * (Math.abs(rise) / 2 + (size * curve.radius * curvature) / 3);
  }

  /**
   * Within h of its middle, a curve keeps within κh²/2 to the right of the tangent there. Its slack is h²/2r for
   * the fall of the surface, and κh³/6r because `right` tilts with the surface.
   */
  enclosePart(boxes: Float64Array, at: number, piece: number, from: number, to: number): void {
    const { speed, curvature } = this.curveAt(piece);
    const placed = this.place(piece, (from + to) / 2);
    const half = (speed * (to - from)) / 2;
    const thick = (curvature * half * half) / 4;
    for (let k = 0; k < 3; k++) {
      boxes[at + C + k] = placed[k] + thick * placed[6 + k];
      boxes[at + U + k] = placed[3 + k];
      boxes[at + N + k] = -placed[6 + k];
    }
    boxes[at + HALF] = half;
    boxes[at + THICK] = thick;
    boxes[at + SLACK] = half * (half / 2 + (2 * thick) / 3) * this.curvature;
    boxes[at + BEND] = Infinity;
    boxes[at + FROM] = from;
    boxes[at + TO] = to;
  }

  /** By Newton's method. */
  protected override sharpen(
    piece: number,
    rough: number,
    points: Float64Array,
    at: number,
    normal?: Float64Array,
  ): number {
    const { speed } = this.curveAt(piece);
    let share = rough;
    for (let round = 0; round < 4; round++) {
      const placed = this.place(piece, share);
      const ahead = xyzAt(placed, 3);
      const v = normal ? xyzAt(normal, 0) : ahead;
      const metres = along(v, xyzAt(placed, 0), xyzAt(points, at)) / inner(v, ahead);
      if (!(Math.abs(metres) > this.margin / 16 && Math.abs(metres) < speed / 8)) break;
      share = Math.min(1, Math.max(0, share + metres / speed));
    }
    return share;
  }

  override clearanceOf(boxes: Float64Array, at: number): number {
    const reach = reachOf(boxes, at);
    const center = xyzAt(boxes, at + C);
    const ground = this.earth.pointOver(center);
    const up = this.earth.upAt(ground);
    const height =
      chord(ground, center) +
      boxes[at + HALF] * Math.abs(inner(xyzAt(boxes, at + U), up)) +
      boxes[at + THICK] * Math.abs(inner(xyzAt(boxes, at + N), up)) +
      boxes[at + SLACK] +
      (reach * reach * this.curvature) / 2;
    // Within 0.15 radians, a ray from the earth's centre is under 1.05 times as long as the height.
    return reach * this.curvature < 0.15 ? boxes[at + SLACK] + 1.05 * height : Infinity;
  }

  surfaceOver(points: Float64Array, at: number, out: Float64Array): void {
    const point = this.earth.pointOver(xyzAt(points, at));
    writeXyz(point, out, 0);
    writeXyz(this.earth.upAt(point), out, 3);
  }

  contains(points: Float64Array, at: number): boolean {
    const { bounds, zone } = this;
    for (let k = 0; k < 3; k++)
      if (!(points[at + k] >= bounds[k] && points[at + k] <= bounds[3 + k])) return false;
    return zone.contains?.(this.earth.siteAt(xyzAt(points, at))) ?? false;
  }
}
