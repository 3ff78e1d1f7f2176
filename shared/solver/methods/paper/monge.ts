/**
 * Row minima of M(s, t) = w(t) + ‖a(t) − b(s)‖, for sources a and targets b along two lines in the plane.
 * With u the unit vector from a to b,
 *
 *     ∂²M/∂s∂t = −(a′ × u)(b′ × u) / ‖a − b‖
 *
 * so M is Monge on any block where neither cross product changes sign, that is, where no edge of one arc
 * points at the other arc. There the minimum of each row lies between those of the first and last rows.
 * The search halves the rows, and at each halving trims every Monge run of columns to that range.
 *
 * The signs are tested, not assumed, so any points give the right values. Points in order round two
 * disjoint convex bodies give them in O(m log m).
 */

import type { Work } from "../../budget/work.ts";
import { grown, upTo } from "../../math/indices.ts";
import { type Step, type Transition, tryEach } from "./transition.ts";

/** Sides of a source that is in line with a straight arc, behind it or ahead of it. */
const BEHIND = 2;
const AHEAD = 3;
/** An angle whose square is lost in rounding. */
const STRAIGHT = 1e-9;

/** An arc of targets, in the frame where its chord runs from (0, 0) to (chord, 0). */
class TargetArc {
  cos = 0;
  sin = 0;
  chord = 0;
  length = 0;
  /** The arc lies between these heights, and its slopes between ±`slope`: Infinity if it turns back. */
  low = 0;
  high = 0;
  slope = 0;

  measure(points: Float64Array, first: number, last: number): void {
    const chordX = points[2 * last] - points[2 * first];
    const chordY = points[2 * last + 1] - points[2 * first + 1];
    this.chord = Math.sqrt(chordX * chordX + chordY * chordY);
    this.cos = chordX / this.chord;
    this.sin = chordY / this.chord;
    this.length = this.low = this.high = this.slope = 0;
    for (let at = 2 * first, height = 0; at < 2 * last; at += 2) {
      const dx = points[at + 2] - points[at];
      const dy = points[at + 3] - points[at + 1];
      const run = dx * this.cos + dy * this.sin;
      const rise = dy * this.cos - dx * this.sin;
      height += rise;
      this.length += Math.sqrt(dx * dx + dy * dy);
      if (height < this.low) this.low = height;
      if (height > this.high) this.high = height;
      if (!(Math.abs(rise) <= this.slope * run && run >= 0))
        this.slope = run > 0 ? Math.abs(rise) / run : Infinity;
    }
  }

  /** ±1 if (x, y) is on that side of every edge of the arc, BEHIND or AHEAD, or else 0. */
  sideOf(x: number, y: number): number {
    const spread = this.slope * Math.max(x, this.chord - x);
    if (Math.abs(y) + this.high - this.low < STRAIGHT * Math.max(-x, x - this.chord) && spread < Infinity) {
      return x < 0 ? BEHIND : AHEAD;
    }
    return y > this.high + spread ? 1 : y < this.low - spread ? -1 : 0;
  }

  /** ±1 if the whole arc is on that side of the line through (x, y) along (dx, dy), or else 0. */
  seenFrom(x: number, y: number, dx: number, dy: number): number {
    const middle = dx * (this.low + this.high - 2 * y) - dy * (this.chord - 2 * x);
    const spread = Math.abs(dx) * (this.high - this.low) + Math.abs(dy) * this.chord;
    return middle > spread ? 1 : middle < -spread ? -1 : 0;
  }
}

class RowMinima {
  private readonly transition: Transition;
  private readonly work: Work;
  private readonly arc = new TargetArc();
  /** A stack of lists: the columns still in play at each depth. */
  private columns: Int32Array;
  /** The values of each column in the first and last rows. */
  private readonly ends: Float64Array;

  constructor(transition: Transition, work: Work) {
    this.transition = transition;
    this.work = work;
    this.columns = upTo(3 * transition.weights.length);
    this.ends = new Float64Array(2 * transition.weights.length);
  }

  /** Fills in rows `first` to `last`, whose minima are among `columns[from..to)`. */
  search(first: number, last: number, from: number, to: number): void {
    const rows = last - first + 1;
    const count = to - from;
    if (rows <= 8 || count <= 4) {
      this.work.pay(rows * count);
      for (let row = first; row <= last; row++) tryEach(this.transition, row, this.columns, from, to);
      return;
    }
    this.work.pay(rows + 2.5 * count);
    if (to + count > this.columns.length) this.columns = grown(this.columns, 2 * (to + count));
    this.arc.measure(this.transition.targets, first, last);
    const kept = this.trimRuns(first, to, this.dropDistant(first, last, from, to));
    const middle = (first + last) >> 1;
    this.search(first, middle, to, kept);
    this.search(middle + 1, last, to, kept);
  }

  /** Pushes the columns that can catch up along the arc, where no value changes faster than the distance. */
  private dropDistant(first: number, last: number, from: number, to: number): number {
    const { columns, ends } = this;
    const { sources, weights, targets } = this.transition;
    let limit = 2 * this.arc.length;
    for (let side = 0; side < 2; side++) {
      const at = 2 * (side === 0 ? first : last);
      let least = Infinity;
      for (let c = from; c < to; c++) {
        const j = columns[c];
        const dx = sources[2 * j] - targets[at];
        const dy = sources[2 * j + 1] - targets[at + 1];
        const value = weights[j] + Math.sqrt(dx * dx + dy * dy);
        ends[2 * j + side] = value;
        if (value < least) least = value;
      }
      limit += least;
    }
    limit *= 1 + 4 * Number.EPSILON;
    let top = to;
    for (let c = from; c < to; c++) {
      const j = columns[c];
      if (ends[2 * j] + ends[2 * j + 1] <= limit) columns[top++] = j;
    }
    return top;
  }

  /** Cuts `columns[from..to)` into Monge runs, trims each in place, and returns the new end. */
  private trimRuns(first: number, from: number, to: number): number {
    const { columns, ends, arc } = this;
    const { sources, targets } = this.transition;
    let top = from;
    for (let c = from; c < to; ) {
      const begin = c;
      let bestFirst = c;
      let bestLast = c;
      for (let side = 0, sight = 0, lastX = 0, lastY = 0; c < to; c++) {
        const j = columns[c];
        const dx = sources[2 * j] - targets[2 * first];
        const dy = sources[2 * j + 1] - targets[2 * first + 1];
        const x = dx * arc.cos + dy * arc.sin;
        const y = dy * arc.cos - dx * arc.sin;
        const ownSide = arc.sideOf(x, y);
        if (c > begin) {
          const ownSight = side >= BEHIND ? 1 : arc.seenFrom(x, y, x - lastX, y - lastY);
          if (side * ownSight === 0 || ownSide !== side || ownSight === -sight) break;
          sight = ownSight;
          if (ends[2 * j] < ends[2 * columns[bestFirst]]) bestFirst = c;
          if (ends[2 * j + 1] < ends[2 * columns[bestLast] + 1]) bestLast = c;
        }
        side = ownSide;
        lastX = x;
        lastY = y;
      }
      const end = Math.max(bestFirst, bestLast);
      for (let kept = Math.min(bestFirst, bestLast); kept <= end; kept++) columns[top++] = columns[kept];
    }
    return top;
  }
}

export const mongeStep: Step = {
  run: (transition, work) =>
    new RowMinima(transition, work).search(0, transition.least.length - 1, 0, transition.weights.length),
  estimate: (points) => 7 * points * Math.log2(2 + points),
};
