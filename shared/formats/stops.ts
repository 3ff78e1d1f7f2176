/** A tour as the list of places it passes, which every writer and the command line share. */
import { errorAt, type TouringError } from "../error.ts";
import type { Point } from "../schema/types.ts";
import { charge } from "../solver/geometry.ts";
import { surfaceOf } from "./surface.ts";
import type { SolvedProblem } from "./types.ts";

export interface Stop {
  /** Its place in the order of travel, counted from 1, or which end of the path it is. */
  readonly order: number | "start" | "end";
  /** The index of its region. An end has none. */
  readonly region?: number;
  readonly name: string | undefined;
  readonly at: Point;
  /** The turns round obstacles on the way from the stop before. */
  readonly via: Point[];
  /** The length from the stop before. */
  readonly leg: number;
  readonly total: number;
}

function notThisTour(path: string, cause: string): TouringError {
  return errorAt("invalid_input", `tour.${path}`, `give the tour of this problem: ${cause}`);
}

function orderOf({ problem: { regions }, tour: { points, order } }: SolvedProblem): number[] {
  if (points.length !== regions.length) {
    throw notThisTour("points", `it has ${regions.length} regions and the tour ${points.length} points`);
  }
  if (!order) return [...regions.keys()];
  if (order.length !== regions.length || order.toSorted((a, b) => a - b).some((index, k) => index !== k)) {
    throw notThisTour("order", "its order must list each region once");
  }
  return order;
}

/** In the order of travel. */
export function stopsOf(solved: SolvedProblem): Stop[] {
  const { problem, tour, startName, endName } = solved;
  const { start, end, closed, regions, obstacles, fence } = problem;
  const places: Pick<Stop, "order" | "region" | "name" | "at">[] = orderOf(solved).map((region, k) => ({
    order: k + 1,
    region,
    name: regions[region].name,
    at: tour.points[region],
  }));
  if (start) places.unshift({ order: "start", name: startName, at: start });
  if (end) places.push({ order: "end", name: endName, at: end });
  else if (closed && places.length > 0) places.push({ order: "end", name: places[0].name, at: places[0].at });
  charge(30 * places.length);

  const { path } = tour;
  const legs = path && tour.legs?.length === Math.max(0, places.length - 1) ? tour.legs : undefined;
  // Straight legs in their place would run through the obstacles.
  if (!legs && (obstacles?.length || fence))
    throw notThisTour("path", "among obstacles it has a path and its legs");
  const surface = surfaceOf(problem.space);
  let total = 0;
  return places.map(({ order, region, name, at }, k) => {
    if (k === 0) return { order, region, name, at, via: [], leg: 0, total };
    const via = legs && path ? path.slice((legs[k - 2]?.pathIndex ?? 0) + 1, legs[k - 1].pathIndex) : [];
    const leg = legs ? legs[k - 1].length : surface.distance(places[k - 1].at, at);
    total += leg;
    return { order, region, name, at, via, leg, total };
  });
}

/** The whole line through the stops and their turns. */
export function lineThrough(stops: readonly Stop[]): Point[] {
  return stops.flatMap(({ via, at }) => [...via, at]);
}

/** What to call each coordinate. Tables with these headings read back. */
export function axisNames(dimension: number): string[] {
  if (dimension === 2 || dimension === 3) return ["x", "y", "z"].slice(0, dimension);
  return Array.from({ length: dimension }, (_, k) => `x${k + 1}`);
}
