/** A plane region as the segments and arcs of its boundary, relative to an origin near the problem. */
import { ULP } from "../../../math/vector.ts";
import type { Arc } from "../../../regions/boundary.ts";
import { inAxes, isBeyond } from "./arc.ts";

const local = new Float64Array(2);

export class Pieces {
  /** x and y of the start of each piece, then of its end. */
  readonly ends: number[] = [];
  /** The arcs, by the number of their piece. Every other piece is a segment. */
  readonly arcs: (Arc | undefined)[] = [];
  /** So many pieces, at the front, are closed curves with the region on their left. The rest are bare lines. */
  solid = 0;
  readonly bounds: number[] = [Infinity, Infinity, 0, -Infinity, -Infinity, 0];
  margin = 0;

  get count(): number {
    return this.ends.length >> 2;
  }

  add(fromX: number, fromY: number, toX: number, toY: number, arc?: Arc): void {
    if (arc) this.arcs[this.count] = arc;
    this.ends.push(fromX, fromY, toX, toY);
  }

  /** Sets the bounds and the margin, once every piece is there. */
  finish(): this {
    const { ends, arcs, bounds } = this;
    let [minX, minY, , maxX, maxY] = bounds;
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
    bounds[0] = minX - sagitta;
    bounds[1] = minY - sagitta;
    bounds[3] = maxX + sagitta;
    bounds[4] = maxY + sagitta;
    this.margin = 16 * ULP * (Math.max(-minX, -minY, maxX, maxY) + radius);
    return this;
  }

  /** Writes the point at the share `t` of a piece. */
  pointAt(piece: number, t: number, out: Float64Array, at: number): void {
    const { ends } = this;
    const arc = this.arcAt(piece);
    out[at + 2] = 0;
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

  arcAt(piece: number): Arc | undefined {
    return piece < this.arcs.length ? this.arcs[piece] : undefined;
  }

  /** Whether the closed curves wind round a point: their chords, and the lens between each chord and its arc. */
  windsRound(x: number, y: number): boolean {
    const { ends, bounds } = this;
    if (x < bounds[0] || x > bounds[3] || y < bounds[1] || y > bounds[4]) return false;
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
}
