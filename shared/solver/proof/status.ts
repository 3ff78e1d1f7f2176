import type { Point, StopReason, Tour } from "../../schema/types.ts";
import { largestMagnitude, ULP } from "../math/vector.ts";
import { closes, type Settings, type Solution } from "../problem/chain.ts";

const CURES: Record<StopReason, string> = {
  budget: "The work budget ran out before the bound closed. Raise maxWork or epsilon.",
  precision: "Double precision cannot prove this epsilon here. Raise epsilon, or move the origin nearer.",
  memory:
    "The search reached its memory limit before the bound closed. Raise epsilon or, in the embedded solver, maxWork beyond 5e8.",
  order:
    "This is the best order found; it is not proven to be the shortest. A larger maxWork may shorten or prove it.",
};

export function toPoints(flat: Float64Array, dimension: number): Point[] {
  const points = new Array<Point>(flat.length === 0 ? 0 : flat.length / dimension);
  // Literals are several times as fast as filling an array. Adding 0 turns -0, which JSON loses, into 0.
  for (let i = 0, at = 0; i < points.length; i++, at += dimension) {
    if (dimension === 2) points[i] = [flat[at] + 0, flat[at + 1] + 0];
    else if (dimension === 3) points[i] = [flat[at] + 0, flat[at + 1] + 0, flat[at + 2] + 0];
    else points[i] = Array.from(flat.subarray(at, at + dimension), (value) => value + 0);
  }
  return points;
}

/** A length that the coordinates cannot tell from 0. */
export function isZeroUpToRounding(length: number, coordinates: ArrayLike<number>): boolean {
  return length <= 16 * ULP * largestMagnitude(coordinates);
}

/** The one place where a status is decided. */
export function toTour(solution: Solution, dimension: number, method: string, settings: Settings): Tour {
  const { length } = solution;
  // Rounded points may lie just outside their regions, and so make a path just shorter than the bound.
  const lowerBound = solution.lowerBound > 0 ? Math.min(solution.lowerBound, length) : 0;
  const solved = closes(length, lowerBound, settings.epsilon) || isZeroUpToRounding(length, solution.points);
  const tour: Tour = {
    status: solved ? "solved" : "stopped",
    length,
    lowerBound,
    gap: length > 0 ? (length - lowerBound) / length : 0,
    points: toPoints(solution.points, dimension),
    method,
    work: settings.work.used,
  };
  if (!solved) {
    tour.reason = solution.reason ?? "precision";
    tour.detail = CURES[tour.reason];
  }
  return tour;
}
