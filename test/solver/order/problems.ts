/** Problems with a free order, and their optima from trying every order. */
import fc from "fast-check";
import type { JsonProblem, Point } from "../../../shared/schema/types.ts";
import { solve } from "../../../shared/solver/index.ts";
import { specimen, spot, typesIn } from "../../hunt/shapes.ts";
import type { Geometry } from "../../hunt/spaces.ts";
import { Random } from "../../support/random.ts";

export type Ends = Pick<JsonProblem, "start" | "end" | "closed">;

export function everyKindOfEnd(start: Point, end: Point): Ends[] {
  return [{ start, end }, { start }, { end }, {}, { start, closed: true }, { closed: true }];
}

export function forSeeds(numRuns: number, check: (random: Random) => void): void {
  fc.assert(
    fc.property(fc.noShrink(fc.noBias(fc.integer())), (seed) => check(new Random(seed))),
    { numRuns, seed: 1 },
  );
}

/** The same regions with each kind of end. */
export function mixedProblems(
  random: Random,
  geometry: Geometry,
  count: number,
  types = typesIn(geometry),
): JsonProblem[] {
  const shop = {
    random,
    geometry,
    style: random.pick(["plain", "whole"] as const),
    spread: random.pick([5, 12]),
  };
  const regions = Array.from(
    { length: count },
    () => specimen(shop, types, types.length > 5 ? 0.15 : 0).region,
  );
  const [start, end] = [spot(shop), spot(shop)].map(geometry.place);
  return everyKindOfEnd(start, end).map((ends) => ({
    space: geometry.space,
    regions,
    order: "free",
    ...ends,
  }));
}

export function scatteredBalls(
  random: Random,
  count: number,
  radius: number,
  dimension = 2,
): JsonProblem["regions"] {
  return Array.from({ length: count }, () => ({
    type: "ball",
    center: random.point(dimension, 0, 100),
    radius: radius * random.between(0.5, 1.5),
  }));
}

function permutations(items: number[]): number[][] {
  if (items.length < 2) return [items];
  return items.flatMap((item, k) => permutations(items.toSpliced(k, 1)).map((rest) => [item, ...rest]));
}

export function inOrder(problem: JsonProblem, order: readonly number[]): JsonProblem {
  return { ...problem, order: "given", maxWork: undefined, regions: order.map((i) => problem.regions[i]) };
}

/** The optimum lies between these. */
export function overAllOrders(problem: JsonProblem): { least: number; most: number } {
  const isLoop = problem.closed && !problem.start;
  const tours = permutations(problem.regions.map((_, i) => i))
    .filter((order) => !isLoop || order[0] === 0)
    .map((order) => solve(inOrder(problem, order)));
  return {
    least: Math.min(...tours.map((tour) => tour.lowerBound)),
    most: Math.min(...tours.map((tour) => tour.length)),
  };
}

/** The shortest tour of points, by dynamic programming over their subsets. */
export function shortestThrough(points: Point[], { start, end, closed }: Ends): number {
  if (closed && !start) return shortestThrough(points.slice(1), { start: points[0], closed });
  const leg = (a: Point | undefined, b: Point): number => (a ? Math.hypot(...a.map((x, k) => x - b[k])) : 0);
  const legs = points.map((a) => points.map((b) => leg(a, b)));
  const best = Array.from({ length: 2 ** points.length }, () => points.map(() => Infinity));
  for (const [i, point] of points.entries()) best[1 << i][i] = leg(start, point);
  for (const [set, lengths] of best.entries()) {
    for (const [i, length] of lengths.entries()) {
      for (let j = 0; j < points.length && length < Infinity; j++) {
        if (!(set & (1 << j)))
          best[set | (1 << j)][j] = Math.min(best[set | (1 << j)][j], length + legs[i][j]);
      }
    }
  }
  return Math.min(...best[best.length - 1].map((length, i) => length + leg(closed ? start : end, points[i])));
}
