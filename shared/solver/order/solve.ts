import type { Point, Problem, SolveOptions, Tour } from "../../schema/types.ts";
import { defaultEpsilon } from "../../schema/vocabulary.ts";
import { openBudget } from "../budget/meter.ts";
import { Work } from "../budget/work.ts";
import { solveGivenOrder } from "../methods/given-order.ts";
import { closes } from "../problem/chain.ts";
import type { Options } from "../problem/options.ts";
import { readChain } from "../problem/read.ts";
import { toTour } from "../proof/status.ts";
import { metricOf } from "../spaces/metric.ts";
import { defaultOrderWork } from "./budget.ts";
import { searchOrder } from "./cities/search.ts";
import { refuseOracle, refusePaperMethod } from "./refusals.ts";
import { type Router, renumbered, straightRouter } from "./router.ts";

export function solveFreeOrder(
  problem: Problem,
  options: Options,
  onProgress?: SolveOptions["onProgress"],
  router: Router = straightRouter(problem, options),
): Tour {
  refusePaperMethod(options);
  if (options.space === "euclidean") {
    for (const [i, shape] of readChain(problem, options.closed).shapes.entries())
      refuseOracle(shape, `regions[${i}]`);
  } else if (!Array.isArray(problem.regions)) solveGivenOrder(problem, options);
  const work = router.work ?? openBudget(options.maxWork ?? defaultOrderWork(problem));
  const epsilon = options.epsilon ?? defaultEpsilon(options.space, options.method);
  const route = (sequence: readonly number[]): Tour => {
    try {
      const tour = router.solve(sequence, options.maxWork === undefined ? 4e8 : Math.max(1, work.left));
      work.spend(Math.min(work.left, tour.work + 200));
      return tour;
    } catch (error) {
      throw renumbered(error, sequence);
    }
  };
  const count = problem.regions.length;
  let order = Array.from({ length: count }, (_, i) => i);
  let best = route(order);
  let isEnded = false;
  const points = (): Point[] => {
    const placed = new Array<Point>(count);
    for (let k = 0; k < count; k++) placed[order[k]] = best.points[k];
    return placed;
  };
  const offer = (other: readonly number[], tour: Tour): void => {
    if (tour.length < best.length) [order, best] = [[...other], tour];
    isEnded ||=
      onProgress?.({ work: work.used, length: best.length, lowerBound: 0, order, points: points() }) ===
      false;
  };
  offer(order, best);
  const metric = metricOf(options.space);
  for (const start of router.starts ?? []) if (!isEnded) offer(start, route(start));
  for (let round = 0; round < 3 && !isEnded; round++) {
    const stops = [...points(), problem.start, options.closed ? problem.start : problem.end];
    const cost = (i: number, j: number): number => (stops[i] && stops[j] ? metric(stops[i], stops[j]) : 0);
    const share = new Work(Math.floor(work.left / (options.space === "euclidean" ? 6 : 600)));
    const found = searchOrder(
      { count, isLoop: options.closed && !problem.start, cost },
      options.seed,
      share,
      order,
    );
    work.spend(share.used);
    offer(found, route(found));
  }
  const bound = (sequence: number[]): number => {
    const tour = route(sequence);
    if (sequence.length === count && tour.length < best.length && !isEnded) offer(sequence, tour);
    if (sequence.length === count || closes(best.length, tour.lowerBound, epsilon)) return tour.lowerBound;
    let least = Infinity;
    for (let k = 0; k <= sequence.length; k++) {
      if (work.left < 1e4 || isEnded || count > 12) return tour.lowerBound;
      least = Math.min(least, bound([...sequence.slice(0, k), sequence.length, ...sequence.slice(k)]));
    }
    return Math.max(least, tour.lowerBound);
  };
  const lowerBound = bound([]);
  const tour = toTour(
    { points: Float64Array.from(points().flat()), length: best.length, lowerBound, reason: "order" },
    best.points[0]?.length ?? 0,
    best.method,
    { epsilon, work },
  );
  return { ...tour, order, ...(best.path && { path: best.path, legs: best.legs }) };
}
