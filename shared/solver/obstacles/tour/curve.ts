/**
 * The pieces of a region's boundary in a chart: segments, and arcs of conics, which a gnomonic chart keeps conics.
 * With the control point c and the end e as offsets from the start,
 *
 *     x(t) = start + (2w·t(1 − t)·c + t²·e) / ((1 − t)² + 2w·t(1 − t) + t²)
 *
 * Any stretch of it lies in the triangle of its ends and the point where their tangents meet.
 */
import {
  apart,
  type Bounds,
  boundsAlong,
  directionOf,
  distanceToSegment,
  footOn,
  hypot,
  type Xy,
} from "../plane.ts";

/** Whether there is a gap between two sets along or across the line from the first point of one to its last. */
function areParted(one: readonly Xy[], other: readonly Xy[], margin: number): boolean {
  const direction = directionOf(one[0], one[one.length - 1]);
  const [a, b] = [boundsAlong(one, one[0], direction), boundsAlong(other, one[0], direction)];
  return Math.max(a[0] - b[2], b[0] - a[2], a[1] - b[3], b[1] - a[3]) > margin;
}

export class ConicArc {
  readonly start: Xy;
  readonly end: Xy;
  readonly isStraight: boolean;
  readonly bounds: Bounds;
  private readonly cx: number;
  private readonly cy: number;
  private readonly weight: number;

  constructor(start: Xy, end: Xy, control?: Xy, weight = 1) {
    this.start = start;
    this.end = end;
    this.isStraight = !control;
    this.cx = control ? control.x - start.x : (end.x - start.x) / 2;
    this.cy = control ? control.y - start.y : (end.y - start.y) / 2;
    this.weight = weight;
    this.bounds = boundsAlong(control ? this.hull(0, 1) : [start, end], { x: 0, y: 0 }, { x: 1, y: 0 });
  }

  /** Where the tangents at s and t meet: the blossom. */
  between(s: number, t: number): Xy {
    const { start, end } = this;
    const middle = this.weight * (s * (1 - t) + t * (1 - s));
    const total = (1 - s) * (1 - t) + middle + s * t;
    return {
      x: start.x + (middle * this.cx + s * t * (end.x - start.x)) / total,
      y: start.y + (middle * this.cy + s * t * (end.y - start.y)) / total,
    };
  }

  at(t: number): Xy {
    return t === 1 ? this.end : this.between(t, t);
  }

  /** Four points whose hull holds the stretch from s to t, in order along it. */
  hull(s: number, t: number): Xy[] {
    const middle = (s + t) / 2;
    return [this.at(s), this.between(s, middle), this.between(middle, t), this.at(t)];
  }

  /** Whether the stretch from s to t may come within `margin` of the hull of four points, whose size is given. */
  nears(points: readonly Xy[], size: number, margin: number, s = 0, t = 1): boolean {
    const own = this.hull(s, t);
    if (areParted(own, points, margin) || areParted(points, own, margin)) return false;
    if (this.isStraight || apart(own[0], own[3]) <= size + margin || t - s < 1e-12) return true;
    return (
      this.nears(points, size, margin, s, (s + t) / 2) || this.nears(points, size, margin, (s + t) / 2, t)
    );
  }

  /** Appends each t at which it crosses or touches the segment ab, or leaves it. A few more do no harm. */
  meet(a: Xy, b: Xy, tolerance: number, cuts: number[]): void {
    const { start, end } = this;
    const { x: ny, y: dy } = directionOf(a, b);
    const nx = -dy;
    const atStart = nx * (start.x - a.x) + ny * (start.y - a.y);
    const atEnd = nx * (end.x - a.x) + ny * (end.y - a.y);
    const offer = (t: number): void => {
      if (!(t > 0 && t < 1)) return;
      const { x, y } = this.at(t);
      if (distanceToSegment(a.x, a.y, b.x, b.y, x, y) <= 4 * tolerance) cuts.push(t);
    };
    if (this.isStraight) {
      offer(atStart / (atStart - atEnd));
      for (const { x, y } of [a, b]) {
        const t = footOn(start.x, start.y, end.x, end.y, x, y);
        if (hypot(this.at(t).x - x, this.at(t).y - y) <= 4 * tolerance) offer(t);
      }
      return;
    }
    // The distance from the line has the sign of atStart + 2·linear·t + square·t².
    const atControl = this.weight * (atStart + nx * this.cx + ny * this.cy);
    const linear = atControl - atStart;
    const square = atStart - 2 * atControl + atEnd;
    const root = -(linear + (linear < 0 ? -1 : 1) * Math.sqrt(linear * linear - square * atStart));
    offer(root / square);
    offer(atStart / root);
    offer(-linear / square);
  }
}
