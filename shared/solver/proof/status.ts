import { errorAt } from "../../error.ts";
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

const CONTRADICTION =
  "The search's bound failed its check, so a weaker one that holds is given. Please report this problem.";

export function toPoints(flat: Float64Array, dimension: number): Point[] {
  const points = new Array<Point>(flat.length === 0 ? 0 : flat.length / dimension);
  // Literals are several times as fast as filling an array. Adding 0 turns -0, which JSON loses, into 0.
  for (let i = 0, at = 0; i < points.length; i++, at += dimension) {
    if (dimension === 2) points[i] = [flat[at] + 0, flat[at + 1] + 0];
    else if (dimension === 3) points[i] = [flat[at] + 0, flat[at + 1] + 0, flat[at + 2] + 0];
    else {
      points[i] = new Array<number>(dimension);
      for (let k = 0; k < dimension; k++) points[i][k] = flat[at + k] + 0;
    }
  }
  return points;
}

/** A length that the coordinates cannot tell from 0. */
export function isZeroUpToRounding(length: number, coordinates: ArrayLike<number>): boolean {
  return length <= 16 * ULP * largestMagnitude(coordinates);
}

/** Rounded points may lie just outside their regions, and so make a path just shorter than a true bound. */
function contradicts({ length, lowerBound, points }: Solution): boolean {
  if (lowerBound <= length) return false;
  return !(lowerBound <= length * (1 + 1e-9) + 64 * ULP * points.length * largestMagnitude(points));
}

function isFiniteSolution({ length, points }: Solution): boolean {
  let sum = length;
  for (let at = 0; at < points.length; at++) sum += points[at];
  return Number.isFinite(sum);
}

/**
 * The one place where a status is decided. A bound that is NaN, or above the tour itself, is a fault of the
 * search. It gives way to `plainBound`, which must hold without any search, and a tour that is lost to `plainTour`.
 */
export function toTour(
  solution: Solution,
  dimension: number,
  method: string,
  settings: Settings,
  plainBound = 0,
  plainTour?: () => Solution,
): Tour {
  if (!isFiniteSolution(solution)) {
    if (plainTour)
      return toTour({ ...plainTour(), lowerBound: Number.NaN }, dimension, method, settings, plainBound);
    throw errorAt("internal", "", `method ${method} lost its tour to rounding; please report this problem`);
  }
  const { length } = solution;
  const isFaulty = contradicts(solution);
  const bound = isFaulty ? plainBound : solution.lowerBound;
  const lowerBound = bound > 0 ? Math.min(bound, length) : 0;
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
    tour.reason = isFaulty ? "precision" : (solution.reason ?? "precision");
    tour.detail = isFaulty ? CONTRADICTION : CURES[tour.reason];
  }
  return tour;
}
