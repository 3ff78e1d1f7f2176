/**
 * One step of the dynamic program: for each target b, the least of wⱼ + ‖aⱼ − b‖ over the sources aⱼ.
 * Points lie side by side in `sources` and `targets`, and `weights` holds the wⱼ.
 */

import type { Work } from "../../budget/work.ts";
import { distanceAt } from "../../math/vector.ts";

export interface Transition {
  readonly dimension: number;
  readonly sources: Float64Array;
  readonly weights: Float64Array;
  readonly targets: Float64Array;
  /** Written: the least value of each target. */
  readonly least: Float64Array;
  /** Written: the source that gives it. */
  readonly parents: Int32Array;
}

/** A way to fill in a transition. Every step gives the same values, up to rounding. */
export interface Step {
  /** Throws a `Stop` if the budget runs out. */
  run(transition: Transition, work: Work): void;
  /** About the work of a step with this many sources and targets in all. */
  estimate(points: number, dimension: number): number;
}

/** The plain step for one target: it tries each source in `candidates[from..to)`. */
export function tryEach(
  { dimension, sources, weights, targets, least, parents }: Transition,
  target: number,
  candidates: Int32Array,
  from: number,
  to: number,
): void {
  let best = Infinity;
  for (let at = from; at < to; at++) {
    const source = candidates[at];
    const value =
      weights[source] + distanceAt(sources, source * dimension, targets, target * dimension, dimension);
    if (value < best) {
      best = value;
      parents[target] = source;
    }
  }
  least[target] = best;
}
