/** A plane region as segments and arcs of ellipses, relative to an origin near the problem. */
import { zeros } from "../../../math/slab.ts";
import { ULP } from "../../../math/vector.ts";
import type { Arc } from "../../../regions/boundary.ts";
import { BEND, C, FROM, HALF, N, SLACK, THICK, TO, U } from "../surface/box.ts";
import { CENTER, EllipticArc, FIRST, SECOND } from "../surface/ellipse.ts";
import { type Circle, Outline } from "../surface/outline.ts";

const ends = new Float64Array(6);
const rates = new Float64Array(6);

/** The solid pieces are closed curves with the region on their left. The rest are bare lines. */
export class PlaneOutline extends Outline {
  readonly curvature: number = 0;
  circle: Circle | undefined;
  cost = 0;
  pointCost = 1;

  get bytes(): number {
    return 700 + 48 * this.count + 200 * this.arcs.length;
  }

  private findCircle(): Circle | undefined {
    const { vertices, count } = this;
    if (this.diameter === 0) return { center: vertices, radius: 0 };
    const axes = this.arcAt(0)?.axes;
    if (!axes || axes[FIRST] !== axes[SECOND + 1] || axes[FIRST + 1] !== 0 || axes[SECOND] !== 0)
      return undefined;
    for (let piece = 1; piece < count; piece++)
      if (!this.arcAt(piece)?.axes.every((value, k) => value === axes[k])) return undefined;
    return { center: axes, radius: Math.abs(axes[FIRST]) };
  }

  /** An arc turns by at most a quarter turn. */
  add(fromX: number, fromY: number, toX: number, toY: number, arc?: Arc): void {
    ends[0] = fromX;
    ends[1] = fromY;
    ends[3] = toX;
    ends[4] = toY;
    if (!arc) {
      this.append(ends, 0, 0);
      return;
    }
    const { x, y, ax, ay, bx, by, from, sweep } = arc;
    this.pointCost = 3;
    const reach = Math.sqrt(ax * ax + ay * ay + bx * bx + by * by);
    this.margin = Math.max(this.margin, 16 * ULP * reach);
    const axes = zeros(9);
    axes.set([x, y, 0, ax, ay, 0, bx, by]);
    this.append(ends, 0, (reach * sweep * sweep) / 8, new EllipticArc(axes, from, sweep));
  }

  /** Once every piece is there. */
  finish(): this {
    const { bounds } = this;
    this.cost = 1 + (this.count - this.survey() / 2) / 3 + 3 * this.arcs.length;
    this.margin += 16 * ULP * Math.max(-bounds[0], -bounds[1], bounds[3], bounds[4]);
    bounds[2] = bounds[5] = 0;
    this.circle = this.findCircle();
    return this;
  }

  surfaceOver(points: Float64Array, at: number, out: Float64Array): void {
    out[0] = points[at];
    out[1] = points[at + 1];
    out[2] = out[3] = out[4] = 0;
    out[5] = 1;
  }

  protected pointWithin(piece: number, share: number, out: Float64Array, at: number): void {
    (this.arcs[piece] as EllipticArc).pointAt(share, out, at);
  }

  protected dipOf(): number {
    return 0;
  }

  derivatives(piece: number, share: number, out: Float64Array, at: number): void {
    const arc = this.arcAt(piece);
    if (!arc) {
      for (let k = 0, from = this.starts[piece]; k < 3; k++) {
        out[at + k] = this.vertices[from + 3 + k] - this.vertices[from + k];
        out[at + 3 + k] = 0;
      }
      return;
    }
    const { axes, from, sweep } = arc;
    const cos = sweep * Math.cos(from + share * sweep);
    const sin = sweep * Math.sin(from + share * sweep);
    for (let k = 0; k < 3; k++) {
      out[at + k] = axes[SECOND + k] * cos - axes[FIRST + k] * sin;
      out[at + 3 + k] = -sweep * (axes[FIRST + k] * cos + axes[SECOND + k] * sin);
    }
  }

  enclosePart(boxes: Float64Array, at: number, piece: number, from: number, to: number): void {
    const arc = this.arcAt(piece);
    const middle = (from + to) / 2;
    this.derivatives(piece, middle, rates, 0);
    const speed = Math.sqrt(rates[0] * rates[0] + rates[1] * rates[1]);
    const ux = speed > 0 ? rates[0] / speed : 1;
    const uy = speed > 0 ? rates[1] / speed : 0;
    let bend = 0;
    if (arc && speed > 0) {
      // The chord is parallel to the tangent at the middle, and the sagitta to the radius r there.
      const sweep = Math.abs(arc.sweep);
      const rx = -rates[3] / sweep / sweep;
      const ry = -rates[4] / sweep / sweep;
      const along = Math.abs(rx * ux + ry * uy);
      const across = Math.abs(ry * ux - rx * uy);
      const angle = (sweep * (to - from)) / 2;
      // Each of these is no less than the sine or the half versine that it stands for.
      const sine = angle * (1 - (angle * angle) / 6.2);
      const sag = (sine * sine) / (2 + 2 * Math.sqrt(1 - sine * sine));
      boxes[at + C] = arc.axes[CENTER] + rx * (1 - sag);
      boxes[at + C + 1] = arc.axes[CENTER + 1] + ry * (1 - sag);
      boxes[at + HALF] = (speed / sweep) * sine + along * sag;
      boxes[at + THICK] = across * sag;
      bend = (across * sine) / Math.max(0, (speed / sweep) * (1 - 2 * sag) - along * sine);
    } else {
      this.pointAt(piece, middle, boxes, at + C);
      boxes[at + HALF] = (speed * (to - from)) / 2;
      boxes[at + THICK] = 0;
    }
    boxes[at + U] = boxes[at + N + 1] = ux;
    boxes[at + U + 1] = uy;
    boxes[at + N] = -uy;
    boxes[at + C + 2] = boxes[at + U + 2] = boxes[at + N + 2] = boxes[at + SLACK] = 0;
    // Pieces no longer than rounding need not join up, so they may all face one way.
    boxes[at + BEND] = piece < this.solid && speed > 64 * this.margin ? bend : Infinity;
    boxes[at + FROM] = from;
    boxes[at + TO] = to;
  }

  /** Whether the closed curves wind round a point: their chords, and the lens between each chord and its arc. */
  contains(points: Float64Array, p: number): boolean {
    const { vertices, starts, sags, bounds } = this;
    const x = points[p];
    const y = points[p + 1];
    if (x < bounds[0] || x > bounds[3] || y < bounds[1] || y > bounds[4]) return false;
    let winding = 0;
    for (let piece = 0; piece < this.solid; piece++) {
      const at = starts[piece];
      const arc = this.arcAt(piece);
      const passes = vertices[at + 1] > y !== vertices[at + 4] > y;
      if (!passes && !arc) continue;
      const dx = vertices[at + 3] - vertices[at];
      const dy = vertices[at + 4] - vertices[at + 1];
      // A point on the chord counts as a little above it, as it does in `passes`.
      const side = dx * (y - vertices[at + 1]) - dy * (x - vertices[at]) || dx || -dy;
      if (passes && side > 0 === dy > 0) winding += dy > 0 ? 1 : -1;
      if (!arc || sags[piece] === 0 || side === 0 || side < 0 !== arc.sweep > 0) continue;
      if (isInCap(arc, x, y)) winding += arc.sweep > 0 ? 1 : -1;
    }
    return winding > 0;
  }
}

/** Whether a point is in an arc's ellipse, near the arc. The chord of a tiny arc has no reliable direction to tell that. */
function isInCap({ axes, from, sweep }: EllipticArc, x: number, y: number): boolean {
  const dx = x - axes[CENTER];
  const dy = y - axes[CENTER + 1];
  const area = axes[FIRST] * axes[SECOND + 1] - axes[FIRST + 1] * axes[SECOND];
  const cos = (dx * axes[SECOND + 1] - dy * axes[SECOND]) / area;
  const sin = (dy * axes[FIRST] - dx * axes[FIRST + 1]) / area;
  const middle = from + sweep / 2;
  return cos * cos + sin * sin <= 1 && cos * Math.cos(middle) + sin * Math.sin(middle) > 1 - sweep * sweep;
}
