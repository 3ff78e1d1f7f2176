/** The line to draw or fly, and its legs. */
import type { Leg, Point, Problem, Tour, TourResult } from "../../schema/types.ts";
import type { Metric } from "../spaces/metric.ts";

type Ends = Pick<Problem, "start" | "end" | "closed">;

/** The start, each region's point in travel order, and the end. A closed path repeats its first. */
export function stopsOf(
  { start, end, closed }: Ends,
  { points, order }: Pick<Tour, "points" | "order">,
): Point[] {
  const stops = (start ? [start] : []).concat(order ? order.map((i) => points[i]) : points, end ? [end] : []);
  if (closed && stops.length > 0) stops.push(stops[0]);
  return stops;
}

/** `turns[k]` holds the points that leg k passes between its two stops. */
export function pathThrough(
  stops: readonly Point[],
  metric: Metric,
  turns: readonly (readonly Point[])[] = [],
): { path: Point[]; legs: Leg[] } {
  const path: Point[] = [];
  const legs: Leg[] = [];
  const go = (to: Point): number => {
    const from = path.at(-1);
    path.push(to.map((value) => value + 0));
    return from ? metric(from, to) : 0;
  };
  stops.forEach((stop, k) => {
    let length = 0;
    for (const turn of turns[k - 1] ?? []) length += go(turn);
    length += go(stop);
    if (k > 0) legs.push({ length, pathIndex: path.length - 1 });
  });
  return { path, legs };
}

const NO_CERTIFICATE =
  "There is no certificate: one is given only for convex Euclidean regions in a given order, with no obstacles.";

/** Adds what is made from a finished tour: the path of its straight legs, and word of a missing certificate. */
export function asRequested(tour: Tour, problem: Omit<Problem, "regions">, metric: Metric): TourResult {
  if (!tour.path && (problem.path || tour.order))
    Object.assign(tour, pathThrough(stopsOf(problem, tour), metric));
  if (problem.certificate && !tour.certificate) tour.warnings = [NO_CERTIFICATE];
  return tour as TourResult;
}
