/** Narrows the range that holds the optimum, from the (2n + 1)-approximation down to 1 + ε. */

import type { StopReason } from "../../../schema/types.ts";
import { untilStopped } from "../../budget/stop.ts";
import type { Work } from "../../budget/work.ts";
import { distance, largestMagnitude, ULP } from "../../math/vector.ts";
import { closes, pathLength, type Solution } from "../../problem/chain.ts";
import { blurOf, closestTo, distanceTo, type FixedChain } from "./bodies.ts";
import { payOrRefuse } from "./budget.ts";

/**
 * A pseudo-approximation. If some tour is no longer than `guess`, then in exact arithmetic it finds one within
 * `slack` of the optimum, and its `lowerBound` is true. It throws a `Stop` if the budget runs out.
 */
export type Pass = (guess: number, slack: number) => Solution;

/** Takes from a pass's bound what sampling may have added to it. */
export function less(error: number, { points, length, lowerBound }: Solution): Solution {
  return { points, length, lowerBound: lowerBound - error };
}

/** The best tour so far and the best bound. */
export class Bracket implements Solution {
  readonly chain: FixedChain;
  points: Float64Array;
  length: number;
  lowerBound = 0;
  reason?: StopReason;
  /** The most that rounded points can change the length of a tour. */
  private readonly blur: number;

  /** Starts from the points closest to the start. None is further from it than the optimum is long. */
  constructor(chain: FixedChain, work: Work) {
    const { dimension: d, start, end, shapes } = chain;
    this.chain = chain;
    this.points = new Float64Array(shapes.length * d);
    this.blur = 4 * ULP * Math.max(largestMagnitude(start), largestMagnitude(end));
    let longest = distance(start, end, d);
    for (const [i, shape] of shapes.entries()) {
      payOrRefuse(work, 3 * shape.cost + 200);
      const nearest = closestTo(shape, start);
      this.points.set(nearest, i * d);
      this.blur += 4 * blurOf(shape);
      longest = Math.max(longest, distance(start, nearest, d) + distanceTo(shape, end));
    }
    this.length = pathLength(chain, this.points);
    this.prove(longest);
  }

  /** Covers the points, the sums, and each comparison of a fast step. */
  rounding(length: number): number {
    return this.blur + 256 * (this.chain.shapes.length + 1) * ULP * length;
  }

  /** Takes a bound that holds in exact arithmetic. */
  prove(bound: number): void {
    const capped = Math.min(this.length, Math.max(0, bound));
    this.lowerBound = Math.max(this.lowerBound, capped - this.rounding(capped));
  }

  offer(points: Float64Array, length = pathLength(this.chain, points)): void {
    if (length >= this.length) return;
    this.points = points;
    this.length = length;
  }

  /** Runs a pass. False if that cannot narrow the range, or hardly did. */
  private narrow(pass: Pass, guess: number, slack: number): boolean {
    const rounding = this.rounding(guess);
    if (this.reason || slack <= rounding) return false;
    const { length, lowerBound } = this;
    this.reason = untilStopped(() => {
      const tour = pass(guess + rounding, slack);
      this.offer(tour.points, tour.length);
      // Either the guess was high enough and the pass's bound holds, or the guess is itself a bound.
      this.prove(Math.min(guess, tour.lowerBound));
    });
    return this.length < 0.98 * length || this.lowerBound > 1.02 * lowerBound;
  }

  /**
   * The log log n search. A pass whose guess and slack are the geometric mean of the range takes its ratio B
   * to 2√B or less. That only tends to 4, so it stops above 4.
   */
  search(pass: Pass): this {
    while (this.length > 4.5 * this.lowerBound) {
      const guess = Math.sqrt(this.length * Math.max(this.lowerBound, 4 * this.blur));
      if (!this.narrow(pass, guess, guess)) break;
    }
    return this;
  }

  /** Coarse passes bring the ratio to 1.5, since the last pass is as fine as the bound is low. */
  tighten(pass: Pass, epsilon: number): this {
    // A method's tour comes from its own pass, unless the first one is already exact.
    let isDone = this.length <= this.lowerBound + 2 * this.rounding(this.length);
    while (!isDone) {
      const allowed = 0.99 * epsilon * this.lowerBound;
      const rounding = this.rounding(this.length);
      // Where doubles cannot prove epsilon, the last pass is as fine as they allow.
      const last = Math.max(allowed - 3 * rounding, 2 * rounding);
      const coarse = this.length * Math.max(1 / 5, (0.9 * epsilon) / (1 + epsilon));
      const slack = this.length > 1.5 * this.lowerBound ? Math.max(last, coarse) : last;
      isDone =
        !this.narrow(pass, this.length, slack) ||
        slack === last ||
        closes(this.length, this.lowerBound, epsilon);
    }
    return this;
  }
}
