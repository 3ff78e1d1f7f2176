/** The points c + a·cos θ + b·sin θ in space, for θ from `from` to `from + sweep`: at most a quarter turn either way. */
import { dotAt } from "./box.ts";

/** Where c, a and b begin in `axes`. */
export const CENTER = 0;
export const FIRST = 3;
export const SECOND = 6;

export class EllipticArc {
  readonly axes: Float64Array;
  readonly from: number;
  readonly sweep: number;
  /** The cosine and the sine of its least θ, and then of its greatest. */
  private readonly limits: readonly number[];

  constructor(axes: Float64Array, from: number, sweep: number) {
    const low = from + Math.min(0, sweep);
    const high = from + Math.max(0, sweep);
    this.axes = axes;
    this.from = from;
    this.sweep = sweep;
    this.limits = [Math.cos(low), Math.sin(low), Math.cos(high), Math.sin(high)];
  }

  pointAt(share: number, out: Float64Array, at: number): void {
    const { axes } = this;
    const cos = Math.cos(this.from + share * this.sweep);
    const sin = Math.sin(this.from + share * this.sweep);
    for (let k = 0; k < 3; k++)
      out[at + k] = axes[CENTER + k] + axes[FIRST + k] * cos + axes[SECOND + k] * sin;
  }

  /** Whether the direction (cos, sin) is that of one of its θ. */
  private faces(cos: number, sin: number): boolean {
    const { limits } = this;
    const rounding = 1e-15 * (Math.abs(cos) + Math.abs(sin));
    return (
      limits[0] * sin - limits[1] * cos >= -rounding &&
      limits[3] * cos - limits[2] * sin >= -rounding &&
      (limits[0] + limits[2]) * cos + (limits[1] + limits[3]) * sin >= 0
    );
  }

  private shareTowards(cos: number, sin: number): number {
    const past = Math.atan2(sin, cos) - this.from - this.sweep / 2;
    const share = 0.5 + (past - 2 * Math.PI * Math.round(past / (2 * Math.PI))) / this.sweep;
    return share > 0 ? Math.min(share, 1) : 0;
  }

  /** v·(c − the point). */
  private centerAlong(v: Float64Array, vAt: number, points: Float64Array, at: number): number {
    let sum = 0;
    for (let k = 0; k < 3; k++) sum += v[vAt + k] * (this.axes[CENTER + k] - points[at + k]);
    return sum;
  }

  /** The least of v·(p − the point). */
  lowest(v: Float64Array, points: Float64Array, at: number): number {
    const { axes, limits } = this;
    const a = dotAt(v, 0, axes, FIRST);
    const b = dotAt(v, 0, axes, SECOND);
    const atEnds = Math.min(a * limits[0] + b * limits[1], a * limits[2] + b * limits[3]);
    return this.centerAlong(v, 0, points, at) + (this.faces(-a, -b) ? -Math.sqrt(a * a + b * b) : atEnds);
  }

  /** The share at which it crosses the plane through a point, on one `side`, ±1; or −1. */
  crossing(normal: Float64Array, points: Float64Array, at: number, side: number): number {
    const a = dotAt(normal, 0, this.axes, FIRST);
    const b = dotAt(normal, 0, this.axes, SECOND);
    const offset = -this.centerAlong(normal, 0, points, at);
    const aside = side * Math.sqrt(a * a + b * b - offset * offset);
    const cos = offset * a + aside * b;
    const sin = offset * b - aside * a;
    return this.faces(cos, sin) ? this.shareTowards(cos, sin) : -1;
  }

  /** The share that faces a point: from the centre, or across a flat ellipse. */
  shareNear(points: Float64Array, at: number): number {
    const { axes } = this;
    const aa = dotAt(axes, FIRST, axes, FIRST);
    const bb = dotAt(axes, SECOND, axes, SECOND);
    const ab = dotAt(axes, FIRST, axes, SECOND);
    const a = -this.centerAlong(axes, FIRST, points, at);
    const b = -this.centerAlong(axes, SECOND, points, at);
    let cos = (a * bb - b * ab) / (aa * bb - ab * ab);
    let sin = (b * aa - a * ab) / (aa * bb - ab * ab);
    const middle = this.from + this.sweep / 2;
    if (aa > 1e4 * bb) sin = Math.sign(Math.sin(middle)) * Math.sqrt(Math.max(0, 1 - cos * cos));
    if (bb > 1e4 * aa) cos = Math.sign(Math.cos(middle)) * Math.sqrt(Math.max(0, 1 - sin * sin));
    return this.shareTowards(cos, sin);
  }
}
