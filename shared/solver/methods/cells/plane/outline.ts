/** A plane region as the segments and arcs of its boundary, relative to an origin near the problem. */
import type { Vector } from "../../../math/vector.ts";
import { type Arc, inAxes, isBeyond, meeting, shareFacing } from "./arc.ts";

const local = new Float64Array(2);

export class Outline {
  /** x and y of the start of each piece, then of its end. */
  readonly ends: number[] = [];
  /** The arcs, by the number of their piece. Every other piece is a segment. */
  readonly arcs: (Arc | undefined)[] = [];
  /** So many pieces, at the front, are closed curves with the region on their left. The rest are bare lines. */
  solid = 0;
  minX = Infinity;
  minY = Infinity;
  maxX = -Infinity;
  maxY = -Infinity;
  /** No number that describes a piece is larger. */
  magnitude = 0;

  get count(): number {
    return this.ends.length >> 2;
  }

  /** The work of one pass over the pieces. */
  get cost(): number {
    return 1 + this.count / 3 + 3 * this.arcs.length;
  }

  /** With its share of the routes and blocks that are built on it. */
  get bytes(): number {
    return 700 + 48 * this.count + 110 * this.arcs.length;
  }

  add(fromX: number, fromY: number, toX: number, toY: number, arc?: Arc): void {
    if (arc) this.arcs[this.count] = arc;
    this.ends.push(fromX, fromY, toX, toY);
  }

  /** Adds the edges between vertices, less the origin. A ring gets the region on its left. */
  addEdges(vertices: Vector, origin: Vector, ring?: "outline" | "hole"): void {
    const size = vertices.length;
    let area = 0;
    for (let at = 2; ring && at < size - 2; at += 2) {
      area += (vertices[at] - vertices[0]) * (vertices[at + 3] - vertices[1]);
      area -= (vertices[at + 1] - vertices[1]) * (vertices[at + 2] - vertices[0]);
    }
    const backwards = ring === "hole" ? area > 0 : area < 0;
    const before = this.ends.length;
    let x = vertices[0] - origin[0];
    let y = vertices[1] - origin[1];
    for (let k = 2; k <= (ring ? size : size - 2); k += 2) {
      const at = k === size ? 0 : backwards ? size - k : k;
      const nextX = vertices[at] - origin[0];
      const nextY = vertices[at + 1] - origin[1];
      if (nextX !== x || nextY !== y) this.ends.push(x, y, nextX, nextY);
      x = nextX;
      y = nextY;
    }
    if (this.ends.length === before) this.add(x, y, x, y);
  }

  /** Sets the box and the magnitude, once every piece is there. */
  finish(): this {
    const { ends, arcs } = this;
    let { minX, minY, maxX, maxY } = this;
    for (let at = 0; at < ends.length; at += 2) {
      if (ends[at] < minX) minX = ends[at];
      if (ends[at] > maxX) maxX = ends[at];
      if (ends[at + 1] < minY) minY = ends[at + 1];
      if (ends[at + 1] > maxY) maxY = ends[at + 1];
    }
    let sagitta = 0;
    let radius = 0;
    for (const arc of arcs) {
      if (!arc) continue;
      const reach = Math.sqrt(arc.ax ** 2 + arc.ay ** 2 + arc.bx ** 2 + arc.by ** 2);
      sagitta = Math.max(sagitta, (reach * arc.sweep ** 2) / 8);
      radius = Math.max(radius, reach);
    }
    this.minX = minX - sagitta;
    this.minY = minY - sagitta;
    this.maxX = maxX + sagitta;
    this.maxY = maxY + sagitta;
    this.magnitude = Math.max(-minX, -minY, maxX, maxY) + radius;
    return this;
  }

  /** Writes the point at the share `t` of a piece. */
  pointAt(piece: number, t: number, out: Float64Array, at: number): void {
    const { ends } = this;
    const arc = this.arcAt(piece);
    if (arc && t > 0 && t < 1) {
      const cos = Math.cos(arc.from + t * arc.sweep);
      const sin = Math.sin(arc.from + t * arc.sweep);
      out[at] = arc.x + arc.ax * cos + arc.bx * sin;
      out[at + 1] = arc.y + arc.ay * cos + arc.by * sin;
      return;
    }
    const from = 4 * piece;
    out[at] = t === 1 ? ends[from + 2] : ends[from] + t * (ends[from + 2] - ends[from]);
    out[at + 1] = t === 1 ? ends[from + 3] : ends[from + 1] + t * (ends[from + 3] - ends[from + 1]);
  }

  /** Writes the first and second derivatives of `pointAt`. */
  derivatives(piece: number, t: number, out: Float64Array, at: number): void {
    const { ends } = this;
    const arc = this.arcAt(piece);
    if (!arc) {
      out[at] = ends[4 * piece + 2] - ends[4 * piece];
      out[at + 1] = ends[4 * piece + 3] - ends[4 * piece + 1];
      out[at + 2] = out[at + 3] = 0;
      return;
    }
    const { ax, ay, bx, by, from, sweep } = arc;
    const cos = sweep * Math.cos(from + t * sweep);
    const sin = sweep * Math.sin(from + t * sweep);
    out[at] = bx * cos - ax * sin;
    out[at + 1] = by * cos - ay * sin;
    out[at + 2] = -sweep * (ax * cos + bx * sin);
    out[at + 3] = -sweep * (ay * cos + by * sin);
  }

  /** The piece that goes on from the start (0) or the end (1) of this one, or −1. */
  neighbour(piece: number, end: number): number {
    const { ends, count } = this;
    const x = ends[4 * piece + 2 * end];
    const y = ends[4 * piece + 2 * end + 1];
    for (let k = 1; k < count; k++) {
      const other = (piece + (end ? k : count - k)) % count;
      if (ends[4 * other + 2 - 2 * end] === x && ends[4 * other + 3 - 2 * end] === y) return other;
    }
    return -1;
  }

  /** The first piece that the step from (x, y) meets before the share `limit` of it, or −1. Writes that share. */
  firstMet(x: number, y: number, dx: number, dy: number, limit: number, out: Float64Array): number {
    const { ends } = this;
    let first = -1;
    out[0] = limit;
    for (let piece = 0, at = 0; at < ends.length; piece++, at += 4) {
      const arc = this.arcAt(piece);
      const before = dx * (ends[at + 1] - y) - dy * (ends[at] - x);
      const after = dx * (ends[at + 3] - y) - dy * (ends[at + 2] - x);
      if (!arc && before > 0 === after > 0) continue;
      const atStart = dx * (ends[at] - x) + dy * (ends[at + 1] - y);
      const atEnd = dx * (ends[at + 2] - x) + dy * (ends[at + 3] - y);
      const share = arc
        ? meeting(arc, x, y, dx, dy)
        : (before * atEnd - after * atStart) / (before - after) / (dx * dx + dy * dy);
      if (!(share >= 0 && share < out[0])) continue;
      out[0] = share;
      first = piece;
    }
    return first;
  }

  /** The least of v·(p − (x, y)) over `span` pieces from `first` on. */
  lowest(first: number, span: number, vx: number, vy: number, x: number, y: number): number {
    const { ends } = this;
    let least = Infinity;
    for (let piece = first, at = 4 * first; piece < first + span; piece++, at += 4) {
      const atStart = vx * (ends[at] - x) + vy * (ends[at + 1] - y);
      const atEnd = vx * (ends[at + 2] - x) + vy * (ends[at + 3] - y);
      if (atStart < least) least = atStart;
      if (atEnd < least) least = atEnd;
      const arc = this.arcAt(piece);
      if (!arc) continue;
      const alongA = vx * arc.ax + vy * arc.ay;
      const alongB = vx * arc.bx + vy * arc.by;
      const reach = Math.sqrt(alongA * alongA + alongB * alongB);
      // The ellipse's lowest point is on the arc if it is beyond the chord.
      const lowX = arc.x - (alongA * arc.ax + alongB * arc.bx) / reach - ends[at];
      const lowY = arc.y - (alongA * arc.ay + alongB * arc.by) / reach - ends[at + 1];
      if (arc.sweep * ((ends[at + 2] - ends[at]) * lowY - (ends[at + 3] - ends[at + 1]) * lowX) > 0) continue;
      least = Math.min(least, vx * (arc.x - x) + vy * (arc.y - y) - reach);
    }
    return least;
  }

  arcAt(piece: number): Arc | undefined {
    return piece < this.arcs.length ? this.arcs[piece] : undefined;
  }

  /** The share of a piece that is nearest to a point, or on an ellipse nearly so. */
  shareNear(piece: number, x: number, y: number): number {
    const { ends } = this;
    const arc = this.arcAt(piece);
    const dx = ends[4 * piece + 2] - ends[4 * piece];
    const dy = ends[4 * piece + 3] - ends[4 * piece + 1];
    const along = (x - ends[4 * piece]) * dx + (y - ends[4 * piece + 1]) * dy;
    const share = arc ? shareFacing(arc, x, y) : along / (dx * dx + dy * dy);
    return share > 0 ? Math.min(share, 1) : 0;
  }

  nearestPiece(x: number, y: number): number {
    let nearest = 0;
    let least = Infinity;
    for (let piece = 0; piece < this.count; piece++) {
      this.pointAt(piece, this.shareNear(piece, x, y), local, 0);
      const squared = (local[0] - x) ** 2 + (local[1] - y) ** 2;
      if (squared < least) {
        least = squared;
        nearest = piece;
      }
    }
    return nearest;
  }

  /** Whether the closed curves wind round a point: their chords, and the lens between each chord and its arc. */
  contains(x: number, y: number): boolean {
    if (x < this.minX || x > this.maxX || y < this.minY || y > this.maxY) return false;
    const { ends } = this;
    let winding = 0;
    for (let piece = 0, at = 0; piece < this.solid; piece++, at += 4) {
      const arc = this.arcAt(piece);
      const passes = ends[at + 1] > y !== ends[at + 3] > y;
      if (!passes && (!arc || isBeyond(arc, x, y, 0))) continue;
      const dx = ends[at + 2] - ends[at];
      const dy = ends[at + 3] - ends[at + 1];
      // A point on the chord counts as a little above it, as it does in `passes`.
      const side = dx * (y - ends[at + 1]) - dy * (x - ends[at]) || dx || -dy;
      if (passes && side > 0 === dy > 0) winding += dy > 0 ? 1 : -1;
      if (!arc || side === 0 || side < 0 !== arc.sweep > 0) continue;
      inAxes(arc, x - arc.x, y - arc.y, local, 0);
      const middle = arc.from + arc.sweep / 2;
      const isInside = local[0] ** 2 + local[1] ** 2 <= 1;
      // The chord of a tiny arc has no reliable direction, so the side of the centre is checked too.
      if (isInside && local[0] * Math.cos(middle) + local[1] * Math.sin(middle) > 1 - arc.sweep ** 2) {
        winding += arc.sweep > 0 ? 1 : -1;
      }
    }
    return winding > 0;
  }

  equals(other: Outline): boolean {
    const { ends, arcs } = this;
    return (
      this.minX === other.minX &&
      this.maxY === other.maxY &&
      this.solid === other.solid &&
      ends.length === other.ends.length &&
      ends.every((value, at) => value === other.ends[at]) &&
      arcs.length === other.arcs.length &&
      (arcs.length === 0 || JSON.stringify(arcs) === JSON.stringify(other.arcs))
    );
  }
}
