/** A region on the earth as the search sees it. Its pieces are edges, and arcs of at most a quarter turn. */
import { copyPoint } from "../../../math/vector.ts";
import { CircleArc, type Curve, type Edge } from "../../../spaces/earth/curves.ts";
import { LONGEST_RAY } from "../../../spaces/earth/ray.ts";
import {
  along,
  chord,
  combine,
  cross,
  distanceToChord,
  type Earth,
  inner,
  PLACE_WORK,
  SITE_ERROR,
  unit,
  writeXyz,
  type Xyz,
  xyzAt,
} from "../../../spaces/earth/surface.ts";
import type { Zone } from "../../../spaces/earth/zones.ts";
import { BOX, C, HALF, N, SLACK, THICK, U } from "../surface/box.ts";
import {
  type Circle,
  CLEARLY_SOONER,
  chordBetween,
  INSIDE,
  OUTSIDE,
  type Outline,
  UNSURE,
} from "../surface/geometry.ts";
import { inSpatialOrder } from "../surface/spatial-order.ts";
import { encloseChords, enclosePart, separates } from "./boxes.ts";
import { SphericalArc } from "./circles.ts";

/** A box that reaches further than this bends too much with the earth to be placed. */
const LARGEST_BOX = 1e6;

/** A pass over the pieces tries to rule out so many at once. */
const BUNDLE = 16;

const other = new Float64Array(BOX);

export class EarthOutline implements Outline {
  readonly curves: Curve[] = [];
  readonly count: number;
  readonly isSolid: boolean;
  readonly bounds: number[] = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
  readonly cost: number;
  readonly pointCost: number;
  /** Its pieces take a small part of what the zone does, which is input. */
  readonly bytes: number = 700;
  readonly margin: number = 1.2 * SITE_ERROR;
  private readonly earth: Earth;
  private readonly zone: Zone;
  /** By the number of their piece. */
  private readonly arcs: (SphericalArc | undefined)[] = [];
  /** The start of each piece, and then its end. */
  private readonly ends: Float64Array;
  private readonly sags: Float64Array;
  /** Each bundle lies within this of its first point. A small outline has none. */
  private readonly radii: number[] = [];
  /** The last point that was placed, with its directions. */
  private readonly placed = new Float64Array(9);
  private placedPiece = -1;
  private placedShare = 0;

  constructor(earth: Earth, zone: Zone) {
    this.earth = earth;
    this.zone = zone;
    this.isSolid = zone.contains !== undefined;
    const rows: (readonly (CircleArc | Edge)[])[] = [
      ...zone.arcs.map((arc) => arc.quarters()),
      ...zone.lines,
    ];
    const placeOf = ([curve]: readonly (CircleArc | Edge)[]): number[] => {
      const { x, y, z } = curve instanceof CircleArc ? curve.center : curve.from;
      return [x, y, z];
    };
    this.count = rows.reduce((sum, row) => sum + row.length, 0);
    this.ends = new Float64Array(6 * this.count);
    this.sags = new Float64Array(this.count);
    for (const row of inSpatialOrder(rows, placeOf)) for (const curve of row) this.add(curve);
    for (let first = 0; first + BUNDLE <= this.count && this.count >= 3 * BUNDLE; first += BUNDLE) {
      let radius = 0;
      for (let end = 2 * first; end < 2 * (first + BUNDLE); end++)
        radius = Math.max(radius, chordBetween(this.ends, 6 * first, 3 * end) + this.sags[end >> 1]);
      this.radii.push(radius);
    }
    this.cost = 1 + this.count / 2 - 6 * this.radii.length + 12 * zone.arcs.length + zone.cost / 4;
    this.pointCost = zone.extent > LONGEST_RAY / 2 ? PLACE_WORK / 2 : 8;
    // A solid also holds each tip of the earth that is inside it.
    const polar = earth.a / Math.sqrt(earth.rho);
    for (let k = 0; k < 6 && this.isSolid; k++) {
      other.fill(0, 0, 3)[k % 3] = (k < 3 ? -1 : 1) * (k % 3 === 2 ? polar : earth.a);
      if (chord(zone.middle, xyzAt(other, 0)) <= zone.extent) this.bounds[k] = other[k % 3];
    }
  }

  get circle(): Circle | undefined {
    const { round, middle, extent } = this.zone;
    const { x, y, z } = middle;
    return round ? { x, y, z, radius: extent, curvature: 1 / this.earth.tightest } : undefined;
  }

  private add(curve: CircleArc | Edge): void {
    const { ends, bounds } = this;
    const piece = this.curves.push(curve) - 1;
    const { sag } = curve;
    this.sags[piece] = sag;
    if (curve instanceof CircleArc) {
      if (curve.radius > 0) this.arcs[piece] = new SphericalArc(curve);
      for (let end = 0; end < 2; end++) copyPoint(this.place(piece, end), 0, ends, 6 * piece + 3 * end, 3);
    } else {
      writeXyz(curve.from, ends, 6 * piece);
      writeXyz(curve.to, ends, 6 * piece + 3);
    }
    for (let k = 0, at = 6 * piece; k < 3; k++, at++) {
      bounds[k] = Math.min(bounds[k], Math.min(ends[at], ends[at + 3]) - sag - SITE_ERROR);
      bounds[3 + k] = Math.max(bounds[3 + k], Math.max(ends[at], ends[at + 3]) + sag + SITE_ERROR);
    }
  }

  private arcAt(piece: number): SphericalArc | undefined {
    return piece < this.arcs.length ? this.arcs[piece] : undefined;
  }

  /** The radius of the bundle that begins at a piece, or Infinity. */
  private radiusAt(piece: number): number {
    return piece % BUNDLE === 0 && piece < BUNDLE * this.radii.length ? this.radii[piece / BUNDLE] : Infinity;
  }

  private place(piece: number, share: number): Float64Array {
    if (piece !== this.placedPiece || share !== this.placedShare)
      this.curves[piece].place(share, this.placed);
    this.placedPiece = piece;
    this.placedShare = share;
    return this.placed;
  }

  pointAt(piece: number, share: number, out: Float64Array, at: number): void {
    if (share === 0 || share === 1) copyPoint(this.ends, 6 * piece + 3 * share, out, at, 3);
    else copyPoint(this.place(piece, share), 0, out, at, 3);
  }

  derivatives(piece: number, share: number, out: Float64Array, at: number): void {
    const { speed, curvature } = this.curves[piece];
    const placed = this.place(piece, share);
    for (let k = 0; k < 3; k++) {
      out[at + k] = speed * placed[3 + k];
      out[at + 3 + k] = speed * speed * curvature * placed[6 + k];
    }
  }

  /** Arcs all run clockwise, so any end may be joined to any other. */
  jointAt(end: number): number {
    const total = 2 * this.count;
    const here = xyzAt(this.ends, 3 * end);
    for (let k = 1; k < total - 1; k++) {
      const joint = (end + (end & 1 ? k : total - k)) % total;
      if (chord(here, xyzAt(this.ends, 3 * joint)) <= this.margin) return joint;
    }
    return -1;
  }

  /** Newton's method for the share at which a piece crosses the plane through a point; with no normal, squarely. */
  private sharpen(piece: number, share: number, point: Xyz, normal?: Xyz): number {
    const { speed } = this.curves[piece];
    let t = share;
    for (let step = 0; step < 4; step++) {
      const placed = this.place(piece, t);
      const ahead = xyzAt(placed, 3);
      const metres = along(normal ?? ahead, xyzAt(placed, 0), point) / inner(normal ?? ahead, ahead);
      if (!(Math.abs(metres) > 2e-9 && Math.abs(metres) < speed / 8)) break;
      t = Math.min(1, Math.max(0, t + metres / speed));
    }
    return t;
  }

  nearest(points: Float64Array, at: number, share: Float64Array): number {
    const { ends, sags, count } = this;
    const point = xyzAt(points, at);
    // The start of any piece is a point to beat.
    let least = Infinity;
    for (let piece = 0; piece < count; piece += count < 3 * BUNDLE ? 1 : BUNDLE)
      least = Math.min(least, chord(point, xyzAt(ends, 6 * piece)) + this.margin);
    let nearest = 0;
    share[0] = 0;
    for (let piece = 0; piece < count; piece++) {
      const from = xyzAt(ends, 6 * piece);
      if (chord(point, from) > this.radiusAt(piece) + least) {
        piece += BUNDLE - 1;
        continue;
      }
      const to = xyzAt(ends, 6 * piece + 3);
      const away = distanceToChord(point, from, to) - sags[piece];
      if (away > least) continue;
      const step = combine(1, to, -1, from);
      const abreast = along(step, from, point) / inner(step, step);
      let t = this.arcAt(piece)?.shareNear(point) ?? (abreast > 0 ? Math.min(1, abreast) : 0);
      // Only a point that is about on the piece needs its foot exactly.
      if (t > 0 && t < 1 && away <= this.margin) t = this.sharpen(piece, t, point);
      this.pointAt(piece, t, other, 0);
      const distance = chord(point, xyzAt(other, 0));
      if (distance < least) [nearest, least, share[0]] = [piece, distance, t];
    }
    return nearest;
  }

  /** The leg is taken to lie in the upright plane through its chord, as it nearly does. */
  firstMet(points: Float64Array, from: number, to: number, share: Float64Array): number {
    const { ends, sags } = this;
    const start = xyzAt(points, from);
    const step = combine(1, xyzAt(points, to), -1, start);
    const up = this.earth.upAt(combine(1, start, 0.5, step));
    const normal = unit(cross(up, step));
    const partAt = (point: Xyz): number =>
      inner(up, point) > 0 ? along(step, start, point) / inner(step, step) : Infinity;
    let first = -1;
    let soonest = CLEARLY_SOONER;
    for (let piece = 0; piece < this.count; piece++) {
      const before = along(normal, start, xyzAt(ends, 6 * piece));
      if (Math.abs(before) > this.radiusAt(piece)) {
        piece += BUNDLE - 1;
        continue;
      }
      const after = along(normal, start, xyzAt(ends, 6 * piece + 3));
      const arc = this.arcAt(piece);
      if (before > 0 === after > 0 && !(arc && Math.min(Math.abs(before), Math.abs(after)) < sags[piece]))
        continue;
      for (let side = arc ? -1 : 1; side <= 1; side += 2) {
        const t = arc ? arc.crossing(normal, start, side) : before / (before - after);
        if (!(t <= 1)) continue;
        const point = arc
          ? xyzAt(this.place(piece, t), 0)
          : combine(1 - t, xyzAt(ends, 6 * piece), t, xyzAt(ends, 6 * piece + 3));
        const part = partAt(point);
        if (part >= 0 && part < soonest) [first, soonest, share[0]] = [piece, part, t];
      }
    }
    if (first < 0) return -1;
    share[0] = this.sharpen(first, share[0], start, normal);
    return partAt(xyzAt(this.place(first, share[0]), 0)) < CLEARLY_SOONER ? first : -1;
  }

  contains(points: Float64Array, at: number): boolean {
    const { bounds, zone } = this;
    if (!zone.contains) return false;
    for (let k = 0; k < 3; k++)
      if (!(points[at + k] >= bounds[k] && points[at + k] <= bounds[3 + k])) return false;
    return zone.contains(this.earth.siteAt(xyzAt(points, at)));
  }

  /** An edge rises from its chord along the normals, which turn by at most 1/r a metre. */
  lowest(first: number, span: number, vector: Float64Array, points: Float64Array, at: number): number {
    const { ends, sags, earth, zone } = this;
    const v = xyzAt(vector, 0);
    const origin = xyzAt(points, at);
    const turn = Math.min(2, zone.extent / earth.tightest);
    const size = Math.sqrt(inner(v, v));
    const dip = Math.max(0, size * turn - inner(v, earth.upAt(zone.middle)));
    let least = Infinity;
    for (let piece = first; piece < first + span; piece++) {
      const arc = this.arcAt(piece);
      const atStart = along(v, origin, xyzAt(ends, 6 * piece));
      if (atStart - size * this.radiusAt(piece) > least) piece += BUNDLE - 1;
      else if (arc) least = Math.min(least, arc.lowest(v, origin));
      else {
        const atEnd = along(v, origin, xyzAt(ends, 6 * piece + 3));
        least = Math.min(least, Math.min(atStart, atEnd) - dip * sags[piece]);
      }
    }
    return least;
  }

  equals(outline: Outline): boolean {
    const { ends, sags, isSolid, bounds } = outline as EarthOutline;
    for (let k = 0; k < 6; k++) if (bounds[k] !== this.bounds[k]) return false;
    return (
      isSolid === this.isSolid &&
      ends.length === this.ends.length &&
      ends.every((value, at) => value === this.ends[at]) &&
      sags.every((value, at) => value === this.sags[at])
    );
  }

  encloseRun(boxes: Float64Array, at: number, first: number, span: number): void {
    let sag = 0;
    for (let piece = first; piece < first + span; piece++) sag = Math.max(sag, this.sags[piece]);
    encloseChords(boxes, at, this.earth, this.ends, 6 * first, 6 * (first + span), sag);
  }

  enclosePart(boxes: Float64Array, at: number, piece: number, from: number, to: number): void {
    enclosePart(boxes, at, this.earth, this.curves[piece], from, to);
  }

  /** False only if the part of a piece keeps more than `gap` from a box's rectangle. It is halved as far as needed. */
  private mayMeet(
    boxes: Float64Array,
    at: number,
    gap: number,
    piece: number,
    from: number,
    to: number,
  ): boolean {
    this.enclosePart(other, 0, piece, from, to);
    const apart = gap + other[SLACK];
    if (separates(boxes, at, other, 0, apart) || separates(other, 0, boxes, at, apart)) return false;
    if (other[THICK] + other[SLACK] <= 2 * (boxes[at + THICK] + gap)) return true;
    const middle = (from + to) / 2;
    return (
      this.mayMeet(boxes, at, gap, piece, from, middle) || this.mayMeet(boxes, at, gap, piece, middle, to)
    );
  }

  /** Seen from the earth's centre, the box covers one patch of the surface. If no piece is near, one site tells. */
  placeOf(boxes: Float64Array, at: number, margin: number): number {
    const { ends, sags, earth } = this;
    const center = xyzAt(boxes, at + C);
    const [u, n] = [xyzAt(boxes, at + U), xyzAt(boxes, at + N)];
    const [half, thick, slack] = [boxes[at + HALF], boxes[at + THICK], boxes[at + SLACK]];
    const reach = half + thick + slack;
    if (!(reach < LARGEST_BOX)) return UNSURE;
    const site = earth.pointOver(center);
    const up = earth.upAt(site);
    const tilt = half * Math.abs(inner(u, up)) + thick * Math.abs(inner(n, up));
    const height = chord(site, center) + tilt + slack + reach ** 2 / (2 * earth.tightest);
    const gap = margin + slack + 1.05 * height;
    for (let piece = 0; piece < this.count; piece++) {
      const p = 6 * piece;
      const radius = this.radiusAt(piece);
      if (radius < Infinity && chord(center, xyzAt(ends, p)) > radius + half + thick + gap) {
        piece += BUNDLE - 1;
        continue;
      }
      const clear = gap + sags[piece];
      const n0 = along(n, center, xyzAt(ends, p));
      const n1 = along(n, center, xyzAt(ends, p + 3));
      if (Math.min(n0, n1) > thick + clear || Math.max(n0, n1) < -thick - clear) continue;
      if (distanceToChord(center, xyzAt(ends, p), xyzAt(ends, p + 3)) > half + thick + clear) continue;
      if (this.mayMeet(boxes, at, gap, piece, 0, 1)) return UNSURE;
    }
    return this.zone.contains?.(earth.siteAt(site)) ? INSIDE : OUTSIDE;
  }
}
