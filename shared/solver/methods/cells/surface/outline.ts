/**
 * A region as the pieces of its boundary. A point of a piece is known by its share of it, from 0 to 1. A piece
 * keeps within its sag of its chord, which answers most questions. Its surface's subclass knows the curve itself.
 */
import { zeros } from "../../../math/slab.ts";
import { copyPoint } from "../../../math/vector.ts";
import { chordBetween, cross, dotAt, setUnit } from "./box.ts";
import type { EllipticArc } from "./ellipse.ts";

export interface Circle {
  /** Its first three numbers. */
  readonly center: Float64Array;
  readonly radius: number;
}

/** A pass over the pieces tries to rule out so many at once. */
export const BUNDLE = 16;
/** A share of a leg. One that only grazes a curve seems to meet it up to the root of a rounding error sooner. */
const CLEARLY_SOONER = 1 - 1e-6;

/** The vertices of the one outline that is being built. */
const draft: number[] = [];
let drafted = 0;

const point = new Float64Array(6);
const step = new Float64Array(3);
const normal = new Float64Array(3);

/** v·(q − p), for the points that begin at `ps[p]` and `qs[q]`. */
function along(v: Float64Array, ps: Float64Array, p: number, qs: Float64Array, q: number): number {
  return v[0] * (qs[q] - ps[p]) + v[1] * (qs[q + 1] - ps[p + 1]) + v[2] * (qs[q + 2] - ps[p + 2]);
}

/** How far along the leg in `step` the first of `point` is. Negative on the far side of the earth from the second, a normal. */
function partOfLeg(points: Float64Array, from: number): number {
  return dotAt(point, 0, point, 3) < 0 ? -1 : along(step, points, from, point, 0) / dotAt(step, 0, step, 0);
}

export abstract class Outline {
  /** Piece k runs from the point at `starts[k]` of these to the next. */
  vertices: Float64Array = point;
  readonly starts: number[] = [];
  readonly sags: number[] = [];
  /** The pieces that are arcs, or nearly so, by their number. */
  readonly arcs: (EllipticArc | undefined)[] = [];
  /** Each bundle lies within this of its first point. A small outline has none. */
  private readonly radii: number[] = [];
  /** So many pieces, at the front, may bound an inside. */
  solid = 0;
  /** The least x, y and z of the region, and then the greatest. */
  readonly bounds: Float64Array = zeros(6);
  /** A distance beyond the rounding of any of its points. */
  margin = 0;

  /** The greatest of its surface. */
  abstract readonly curvature: number;
  /** The circle that all its pieces lie on, if there is one. That of a point has radius 0. */
  abstract circle: Circle | undefined;
  /** The work of one pass over the pieces, and of finding one point of a piece. */
  abstract cost: number;
  abstract pointCost: number;
  /** With its share of the candidates and blocks that are built on it. */
  abstract readonly bytes: number;
  /** Writes the point of the surface over a point, and the unit normal there. */
  abstract surfaceOver(points: Float64Array, at: number, out: Float64Array): void;
  abstract contains(points: Float64Array, at: number): boolean;
  /** Writes a box (box.ts) round part of a piece. */
  abstract enclosePart(boxes: Float64Array, at: number, piece: number, from: number, to: number): void;
  /** Writes the first and second derivatives of `pointAt`. */
  abstract derivatives(piece: number, share: number, out: Float64Array, at: number): void;
  /** For a piece that has a sag: one of its points, and how far v·p may dip below its least on the arc or the chord. */
  protected abstract pointWithin(piece: number, share: number, out: Float64Array, at: number): void;
  protected abstract dipOf(piece: number, v: Float64Array): number;
  /** How far the patch of a curved surface under a box, and its cell, may be from its rectangle. */
  clearanceOf?(boxes: Float64Array, at: number): number;
  /** Mends a share that a chord or an arc gave for where a piece crosses the plane through a point, or is nearest to it. */
  protected sharpen?(
    piece: number,
    rough: number,
    points: Float64Array,
    at: number,
    normal?: Float64Array,
  ): number;

  get count(): number {
    return this.starts.length;
  }

  /** No two points of the region are further apart in space. */
  get diameter(): number {
    return chordBetween(this.bounds, 0, 3);
  }

  /** Adds the piece between the two points that begin at `ends[at]`. */
  protected append(ends: Float64Array, at: number, sag: number, arc?: EllipticArc): void {
    const piece = this.sags.push(sag) - 1;
    if (piece === 0) drafted = 0;
    let end = drafted;
    if (
      end === 0 ||
      draft[end - 3] !== ends[at] ||
      draft[end - 2] !== ends[at + 1] ||
      draft[end - 1] !== ends[at + 2]
    )
      for (let k = 0; k < 3; k++) draft[end++] = ends[at + k];
    if (arc) this.arcs[piece] = arc;
    this.starts.push(end - 3);
    for (let k = 0; k < 3; k++) draft[end + k] = ends[at + 3 + k];
    drafted = end + 3;
  }

  /** Sets the bounds and the bundles, once every piece is there. Returns how many pieces a pass is spared. */
  protected survey(): number {
    const { starts, sags, bounds, count } = this;
    const vertices = zeros(drafted);
    for (let at = 0; at < drafted; at++) vertices[at] = draft[at];
    if (drafted > 1e5) draft.length = 0;
    this.vertices = vertices;
    for (let k = 0; k < 3; k++) {
      let least = Infinity;
      let most = -Infinity;
      for (let piece = 0; piece < count; piece++) {
        const from = vertices[starts[piece] + k];
        const to = vertices[starts[piece] + 3 + k];
        const sag = sags[piece];
        if (from - sag < least || to - sag < least) least = Math.min(from, to) - sag;
        if (from + sag > most || to + sag > most) most = Math.max(from, to) + sag;
      }
      bounds[k] = least;
      bounds[3 + k] = most;
    }
    for (let first = 0; first + BUNDLE <= count && count >= 3 * BUNDLE; first += BUNDLE) {
      let reach = 0;
      let sag = 0;
      for (let at = starts[first] + 3; at <= starts[first + BUNDLE - 1] + 3; at += 3)
        reach = Math.max(reach, chordBetween(vertices, starts[first], at));
      for (let piece = first; piece < first + BUNDLE; piece++) if (sags[piece] > sag) sag = sags[piece];
      this.radii.push(reach + sag);
    }
    return 0.75 * BUNDLE * this.radii.length;
  }

  /** The radius of the bundle that begins at a piece, or Infinity. */
  radiusAt(piece: number): number {
    return piece < BUNDLE * this.radii.length && piece % BUNDLE === 0 ? this.radii[piece / BUNDLE] : Infinity;
  }

  arcAt(piece: number): EllipticArc | undefined {
    return piece < this.arcs.length ? this.arcs[piece] : undefined;
  }

  pointAt(piece: number, share: number, out: Float64Array, at: number): void {
    const { vertices } = this;
    const from = this.starts[piece];
    if (share === 0 || share === 1)
      for (let k = 0; k < 3; k++) out[at + k] = vertices[from + (share > 0 ? 3 : 0) + k];
    else if (this.sags[piece] > 0) this.pointWithin(piece, share, out, at);
    else
      for (let k = from; k < from + 3; k++)
        out[at + k - from] = vertices[k] + share * (vertices[k + 3] - vertices[k]);
  }

  /** The ends of piece k are 2k and 2k + 1. Returns the end of another piece that lies on this one, or −1. */
  jointAt(end: number): number {
    const { vertices, starts } = this;
    const total = 2 * this.count;
    for (let k = 1; k < total - 1; k++) {
      const other = (end + (end & 1 ? k : total - k)) % total;
      const apart = chordBetween(
        vertices,
        starts[end >> 1] + 3 * (end & 1),
        starts[other >> 1] + 3 * (other & 1),
      );
      if (apart <= this.margin / 2) return other;
    }
    return -1;
  }

  /** The piece that is nearest to a point, or nearly so. Writes the share. */
  nearest(points: Float64Array, at: number, found: Float64Array): number {
    const { vertices, starts, sags } = this;
    let nearest = 0;
    let least = Infinity;
    found[0] = 0;
    copyPoint(points, at, point, 3, 3);
    for (let piece = 0; piece < starts.length; piece++) {
      const from = starts[piece];
      for (let k = 0; k < 3; k++) step[k] = vertices[from + 3 + k] - vertices[from + k];
      const abreast = along(step, vertices, from, points, at) / dotAt(step, 0, step, 0);
      let share = abreast > 0 ? Math.min(abreast, 1) : 0;
      for (let k = 0; k < 3; k++) point[k] = vertices[from + k] + share * step[k];
      let away = chordBetween(point, 0, 3);
      if (away > least + 2 * this.radiusAt(piece)) {
        piece += BUNDLE - 1;
        continue;
      }
      if (!(away - sags[piece] < least)) continue;
      if (sags[piece] > 0) {
        share = this.arcAt(piece)?.shareNear(points, at) ?? share;
        // Only a point that is about on the piece needs its foot exactly.
        if (away <= sags[piece] + this.margin) share = this.sharpen?.(piece, share, points, at) ?? share;
        this.pointAt(piece, share, point, 0);
        away = chordBetween(point, 0, 3);
      }
      if (!(away < least)) continue;
      nearest = piece;
      least = away;
      found[0] = share;
    }
    return nearest;
  }

  /**
   * The first piece that a leg meets, if that is clearly before its end; or −1. Writes the share. The leg is taken
   * to lie in the upright plane through its chord.
   */
  firstMet(points: Float64Array, from: number, to: number, found: Float64Array): number {
    const { vertices, starts, sags, bounds } = this;
    for (let k = 0; k < 3; k++) {
      step[k] = points[to + k] - points[from + k];
      point[k] = points[from + k] + step[k] / 2;
    }
    this.surfaceOver(point, 0, point);
    cross(point, 3, step, 0, normal, 0);
    setUnit(normal, 0);
    const nx = normal[0];
    const ny = normal[1];
    const nz = normal[2];
    const level = dotAt(normal, 0, points, from);
    let aside = -level;
    let reach = this.margin;
    for (let k = 0; k < 3; k++) {
      aside += (normal[k] * (bounds[k] + bounds[3 + k])) / 2;
      reach += (Math.abs(normal[k]) * (bounds[3 + k] - bounds[k])) / 2;
    }
    if (Math.abs(aside) > reach) return -1;
    let first = -1;
    let soonest = CLEARLY_SOONER;
    for (let piece = 0, end = -1, after = 0.5; piece < starts.length; piece++) {
      const p = starts[piece];
      const before =
        p === end ? after : nx * vertices[p] + ny * vertices[p + 1] + nz * vertices[p + 2] - level;
      end = p + 3;
      after = nx * vertices[end] + ny * vertices[end + 1] + nz * vertices[end + 2] - level;
      const arc = this.arcAt(piece);
      // Their product may underflow.
      const isAside = before > 0 ? after > 0 : before < 0 && after < 0;
      if (isAside && !(arc && Math.min(Math.abs(before), Math.abs(after)) < sags[piece])) {
        if (Math.abs(before) > this.radiusAt(piece)) piece += BUNDLE - 1;
        continue;
      }
      for (let side = arc ? -1 : 1; side <= 1; side += 2) {
        const share = arc ? arc.crossing(normal, points, from, side) : before / (before - after);
        if (!(share >= 0)) continue;
        if (arc) arc.pointAt(share, point, 0);
        else
          for (let k = 0; k < 3; k++)
            point[k] = vertices[p + k] + share * (vertices[p + 3 + k] - vertices[p + k]);
        const part = partOfLeg(points, from);
        if (!(part >= 0 && part < soonest)) continue;
        first = piece;
        soonest = part;
        found[0] = share;
      }
    }
    if (first < 0 || !this.sharpen) return first;
    found[0] = this.sharpen(first, found[0], points, from, normal);
    this.pointAt(first, found[0], point, 0);
    return partOfLeg(points, from) < CLEARLY_SOONER ? first : -1;
  }

  /** No more than 0, nor than v·(p − the point) for any p of `span` pieces, from `first` on. */
  lowest(first: number, span: number, v: Float64Array, points: Float64Array, at: number): number {
    const { vertices, starts, sags } = this;
    const size = Math.sqrt(dotAt(v, 0, v, 0));
    if (size === 0) return 0;
    const vx = v[0];
    const vy = v[1];
    const vz = v[2];
    const x = points[at];
    const y = points[at + 1];
    const z = points[at + 2];
    let least = 0;
    for (let piece = first; piece < first + span; piece++) {
      const p = starts[piece];
      const atStart = vx * (vertices[p] - x) + vy * (vertices[p + 1] - y) + vz * (vertices[p + 2] - z);
      const atEnd = vx * (vertices[p + 3] - x) + vy * (vertices[p + 4] - y) + vz * (vertices[p + 5] - z);
      const atEnds = Math.min(atStart, atEnd);
      if (atEnds - size * sags[piece] >= least) {
        if (atStart - size * this.radiusAt(piece) > least) piece += BUNDLE - 1;
        continue;
      }
      const dip = sags[piece] > 0 ? this.dipOf(piece, v) : 0;
      least = Math.min(least, (this.arcAt(piece)?.lowest(v, points, at) ?? atEnds) - dip);
    }
    return least;
  }

  /** Whether the two have the same pieces. */
  equals(other: Outline): boolean {
    for (let k = 0; k < 6; k++) if (this.bounds[k] !== other.bounds[k]) return false;
    return (
      this.solid === other.solid &&
      this.count === other.count &&
      this.vertices.every((value, at) => value === other.vertices[at]) &&
      JSON.stringify(this.arcs) === JSON.stringify(other.arcs)
    );
  }
}
