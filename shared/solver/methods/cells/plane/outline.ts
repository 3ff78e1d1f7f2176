/** A plane region as the search sees it. */
import { type Circle, CLEARLY_SOONER, type Outline } from "../surface/geometry.ts";
import { meeting, shareFacing } from "./arc.ts";
import { enclosePart, encloseRun, placeOf } from "./boxes.ts";
import { Pieces } from "./pieces.ts";

const local = new Float64Array(3);

export class PlaneOutline extends Pieces implements Outline {
  get isSolid(): boolean {
    return this.solid > 0;
  }

  get cost(): number {
    return 1 + this.count / 3 + 3 * this.arcs.length;
  }

  get pointCost(): number {
    return this.arcs.length > 0 ? 3 : 1;
  }

  get bytes(): number {
    return 700 + 48 * this.count + 110 * this.arcs.length;
  }

  get circle(): Circle | undefined {
    const { ends, arcs, count } = this;
    if (count === 1 && arcs.length === 0 && ends[0] === ends[2] && ends[1] === ends[3])
      return { x: ends[0], y: ends[1], z: 0, radius: 0, curvature: 0 };
    const first = this.arcAt(0);
    if (!first) return undefined;
    const { x, y, ax: radius } = first;
    for (let piece = 0; piece < count; piece++) {
      const arc = this.arcAt(piece);
      if (arc?.x !== x || arc.y !== y || arc.ax !== radius || arc.by !== radius || arc.ay || arc.bx)
        return undefined;
    }
    return { x, y, z: 0, radius: Math.abs(radius), curvature: 0 };
  }

  derivatives(piece: number, t: number, out: Float64Array, at: number): void {
    const { ends } = this;
    const arc = this.arcAt(piece);
    out[at + 2] = out[at + 5] = 0;
    if (!arc) {
      out[at] = ends[4 * piece + 2] - ends[4 * piece];
      out[at + 1] = ends[4 * piece + 3] - ends[4 * piece + 1];
      out[at + 3] = out[at + 4] = 0;
      return;
    }
    const { ax, ay, bx, by, from, sweep } = arc;
    const cos = sweep * Math.cos(from + t * sweep);
    const sin = sweep * Math.sin(from + t * sweep);
    out[at] = bx * cos - ax * sin;
    out[at + 1] = by * cos - ay * sin;
    out[at + 3] = -sweep * (ax * cos + bx * sin);
    out[at + 4] = -sweep * (ay * cos + by * sin);
  }

  /** Pieces run one way, so a start is joined to an end. */
  jointAt(end: number): number {
    const { ends, count } = this;
    for (let k = 1; k < count; k++) {
      const other = ((end ^ 1) + 2 * (end & 1 ? k : count - k)) % (2 * count);
      if (ends[2 * other] === ends[2 * end] && ends[2 * other + 1] === ends[2 * end + 1]) return other;
    }
    return -1;
  }

  /** The share of a piece that is nearest to a point, or on an ellipse nearly so. */
  private shareNear(piece: number, x: number, y: number): number {
    const { ends } = this;
    const arc = this.arcAt(piece);
    const dx = ends[4 * piece + 2] - ends[4 * piece];
    const dy = ends[4 * piece + 3] - ends[4 * piece + 1];
    const along = (x - ends[4 * piece]) * dx + (y - ends[4 * piece + 1]) * dy;
    const share = arc ? shareFacing(arc, x, y) : along / (dx * dx + dy * dy);
    return share > 0 ? Math.min(share, 1) : 0;
  }

  nearest(points: Float64Array, at: number, share: Float64Array): number {
    const x = points[at];
    const y = points[at + 1];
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
    share[0] = this.shareNear(nearest, x, y);
    return nearest;
  }

  firstMet(points: Float64Array, from: number, to: number, share: Float64Array): number {
    const { ends } = this;
    const x = points[from];
    const y = points[from + 1];
    const dx = points[to] - x;
    const dy = points[to + 1] - y;
    let first = -1;
    let soonest = CLEARLY_SOONER;
    for (let piece = 0, at = 0; at < ends.length; piece++, at += 4) {
      const arc = this.arcAt(piece);
      const before = dx * (ends[at + 1] - y) - dy * (ends[at] - x);
      const after = dx * (ends[at + 3] - y) - dy * (ends[at + 2] - x);
      if (!arc && before > 0 === after > 0) continue;
      const atStart = dx * (ends[at] - x) + dy * (ends[at + 1] - y);
      const atEnd = dx * (ends[at + 2] - x) + dy * (ends[at + 3] - y);
      const part = arc
        ? meeting(arc, x, y, dx, dy)
        : (before * atEnd - after * atStart) / (before - after) / (dx * dx + dy * dy);
      if (!(part >= 0 && part < soonest)) continue;
      soonest = part;
      first = piece;
    }
    if (first >= 0) share[0] = this.shareNear(first, x + soonest * dx, y + soonest * dy);
    return first;
  }

  contains(points: Float64Array, at: number): boolean {
    return this.windsRound(points[at], points[at + 1]);
  }

  lowest(first: number, span: number, v: Float64Array, points: Float64Array, origin: number): number {
    const { ends } = this;
    const vx = v[0];
    const vy = v[1];
    const x = points[origin];
    const y = points[origin + 1];
    if (vx === 0 && vy === 0) return 0;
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

  equals(other: Outline): boolean {
    const { ends, arcs, bounds } = this;
    const twin = other as PlaneOutline;
    return (
      bounds[0] === twin.bounds[0] &&
      bounds[4] === twin.bounds[4] &&
      this.solid === twin.solid &&
      ends.length === twin.ends.length &&
      ends.every((value, at) => value === twin.ends[at]) &&
      arcs.length === twin.arcs.length &&
      (arcs.length === 0 || JSON.stringify(arcs) === JSON.stringify(twin.arcs))
    );
  }

  encloseRun(boxes: Float64Array, at: number, first: number, span: number): void {
    encloseRun(boxes, at, this, first, span);
  }

  enclosePart(boxes: Float64Array, at: number, piece: number, from: number, to: number): void {
    enclosePart(boxes, at, this, piece, from, to);
  }

  placeOf(boxes: Float64Array, at: number, margin: number): number {
    return placeOf(boxes, at, this, margin);
  }
}
