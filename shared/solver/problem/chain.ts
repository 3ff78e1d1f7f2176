import type { StopReason } from "../../schema/types.ts";
import { charge } from "../budget/meter.ts";
import type { Work } from "../budget/work.ts";
import { distanceAt, ULP, type Vector } from "../math/vector.ts";
import type { Shape } from "../regions/shape.ts";

/** A checked Euclidean problem. A path closed at its start has `end` equal to `start`. */
export interface Chain<S extends Shape = Shape> {
  readonly dimension: number;
  readonly start: Vector | undefined;
  readonly end: Vector | undefined;
  /** A free loop: no start, no end, and a last leg from the last shape to the first. */
  readonly loop: boolean;
  readonly shapes: readonly S[];
}

export interface Settings {
  readonly epsilon: number;
  readonly work: Work;
}

/** What every method returns. The status is worked out from `length` and `lowerBound` alone. */
export interface Solution {
  /** One point for each shape, coordinates side by side. */
  points: Float64Array;
  length: number;
  /** Proven, with its own rounding error already taken off. */
  lowerBound: number;
  /** One vector for each leg, if `dualBound` of them gives at least `lowerBound`. */
  directions?: Float64Array;
  /** Why the method gave up, if it did. */
  reason?: StopReason;
}

/** A solution with the directions that give its bound. */
export type Proof = Solution & { directions: Float64Array };

export function legCount({ start, end, loop, shapes }: Chain): number {
  return Math.max(0, shapes.length - 1 + (start ? 1 : 0) + (end ? 1 : 0) + (loop ? 1 : 0));
}

export function pathLength({ dimension, start, end, loop, shapes }: Chain, points: Float64Array): number {
  if (shapes.length === 0) return start && end ? distanceAt(start, 0, end, 0, dimension) : 0;
  const last = (shapes.length - 1) * dimension;
  let length = start ? distanceAt(start, 0, points, 0, dimension) : 0;
  for (let at = 0; at < last; at += dimension) {
    length += distanceAt(points, at, points, at + dimension, dimension);
  }
  if (end) length += distanceAt(points, last, end, 0, dimension);
  if (loop) length += distanceAt(points, last, points, 0, dimension);
  return length;
}

/** Each shape's closest point to the point before: a tour that needs no search, and has no bound. */
export function greedyTour(chain: Chain): Solution {
  const { dimension, shapes } = chain;
  const points = new Float64Array(shapes.length * dimension);
  const point = new Float64Array(chain.start ?? chain.end ?? new Array(dimension).fill(1));
  shapes.forEach((shape, i) => {
    charge(shape.cost);
    shape.closest(point, point);
    points.set(point, i * dimension);
  });
  return { points, length: pathLength(chain, points), lowerBound: 0 };
}

/** No tour is shorter than the straight line between its ends. */
export function directBound({ dimension, start, end }: Chain): number {
  return start && end ? distanceAt(start, 0, end, 0, dimension) * (1 - (dimension + 2) * ULP) : 0;
}

/** Whether a bound proves a length to be within epsilon of the optimum. */
export function closes(length: number, lowerBound: number, epsilon: number): boolean {
  return length <= (1 + epsilon) * lowerBound;
}

/** A method, with the budget that it gets by default. */
export interface Runner {
  readonly name: string;
  readonly defaultWork: number;
  /** Takes a chain with at least one shape. Throws if the chain breaks a condition of the method. */
  run(chain: Chain, settings: Settings): Solution;
}

/** The leg that arrives at shape i, or -1. Legs are numbered in path order, so a loop's closing leg is last. */
export function legInto({ start, loop, shapes }: Chain, i: number): number {
  return start ? i : i === 0 && loop ? shapes.length - 1 : i - 1;
}

/** The leg that leaves shape i, or -1. */
export function legOutOf({ start, end, loop, shapes }: Chain, i: number): number {
  if (i === shapes.length - 1 && !end && !loop) return -1;
  return start ? i + 1 : i;
}

/** The shorter tour with the higher bound, and the reason of the latest. */
export function bestOf(latest: Proof, earlier: Proof | undefined): Proof {
  if (!earlier) return latest;
  const { points, length } = earlier.length < latest.length ? earlier : latest;
  const { lowerBound, directions } = earlier.lowerBound > latest.lowerBound ? earlier : latest;
  return { points, length, lowerBound, directions, reason: latest.reason };
}
