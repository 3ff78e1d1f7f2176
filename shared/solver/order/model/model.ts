import type { Point } from "../../../schema/types.ts";
import type { Vector } from "../../math/vector.ts";
import type { Chain } from "../../problem/chain.ts";
import type { ConvexShape } from "../../regions/shape.ts";
import type { Target } from "./targets.ts";

/**
 * A problem in Euclidean space that stands in for the real one. No path is longer here than it really is, and each
 * real region lies in its ball and in its hull, so bounds carry over. The targets only guide the search.
 *
 * Its nodes are the regions, and unless it is a loop two terminals: the start at `count`, the end at `count + 1`.
 */
export interface Model {
  readonly dimension: number;
  readonly count: number;
  /** Closed, with no start. */
  readonly isLoop: boolean;
  /** Whether a tour may as well be travelled backwards: it is closed, or has two free ends. */
  readonly isReversible: boolean;
  /** Absent if that end is free. A path that is closed at its start has it twice. */
  readonly start: Vector | undefined;
  readonly end: Vector | undefined;
  /** A ball round each region. After the regions come the two ends, as balls of radius 0. */
  readonly centers: Float64Array;
  readonly radii: Float64Array;
  /** Absent for a region that is its ball. */
  readonly targets: readonly (Target | undefined)[];
  /** Whether the hulls are the regions themselves, and lengths are true. */
  readonly isExact: boolean;
  /** How far rounding may have put a ball or an end from where it is. */
  readonly error: number;
  hull(region: number): ConvexShape;
  /** Writes where a point of the real problem lies. */
  locate(point: Point, out: Float64Array, at: number): void;
}

/** What a model has from its ends, with room for the balls of its regions. */
export function emptyModel(
  { dimension, start, end, loop }: Omit<Chain, "shapes">,
  count: number,
): Omit<Model, "targets" | "isExact" | "error" | "hull" | "locate"> {
  const centers = new Float64Array((count + 2) * dimension);
  if (start) centers.set(start, count * dimension);
  if (end) centers.set(end, (count + 1) * dimension);
  const radii = new Float64Array(count + 2);
  return { dimension, count, isLoop: loop, isReversible: start === end, start, end, centers, radii };
}

export function isFreeEnd({ count, start, end }: Model, node: number): boolean {
  return node >= count && !(node === count ? start : end);
}

/** A tour of a model. */
export interface Visits {
  readonly order: readonly number[];
  /** The point of each region, by its index. */
  readonly points: Float64Array;
  readonly length: number;
}
