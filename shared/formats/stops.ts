/** A tour as the list of places it passes, which every writer and the command line share. */
import { errorAt } from "../error.ts";
import type { Point } from "../schema/types.ts";
import { surfaceOf } from "./surface.ts";
import type { SolvedProblem } from "./types.ts";

export interface Stop {
  /** The number of its region, counted from 1, or which end of the path it is. */
  readonly order: number | "start" | "end";
  readonly name: string | undefined;
  readonly at: Point;
  /** The length from the stop before. */
  readonly leg: number;
  readonly total: number;
}

export function stopsOf({ problem, tour, startName, endName }: SolvedProblem): Stop[] {
  const { start, end, closed, regions } = problem;
  if (tour.points.length !== regions.length) {
    const message = `give the tour of this problem: it has ${regions.length} regions and the tour ${tour.points.length} points`;
    throw errorAt("invalid_input", "tour.points", message);
  }
  const surface = surfaceOf(problem.space);
  const stops: Stop[] = [];
  const add = (order: Stop["order"], name: string | undefined, at: Point): void => {
    const last = stops.at(-1);
    const leg = last ? surface.distance(last.at, at) : 0;
    stops.push({ order, name, at, leg, total: (last?.total ?? 0) + leg });
  };
  if (start) add("start", startName, start);
  for (const [i, point] of tour.points.entries()) add(i + 1, regions[i].name, point);
  if (end) add("end", endName, end);
  else if (closed && stops.length > 0) add("end", stops[0].name, stops[0].at);
  return stops;
}

/** What to call each coordinate. Tables with these headings read back. */
export function axisNames(dimension: number): string[] {
  if (dimension === 2 || dimension === 3) return ["x", "y", "z"].slice(0, dimension);
  return Array.from({ length: dimension }, (_, k) => `x${k + 1}`);
}
