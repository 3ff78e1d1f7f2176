/** `order: "free"`. docs/internals/order.md tells how. */
import type { Problem, SolveOptions, Tour } from "../../schema/types.ts";
import { openBudget } from "../budget/meter.ts";
import { Stop, untilStopped } from "../budget/stop.ts";
import { closes } from "../problem/chain.ts";
import type { Options } from "../problem/options.ts";
import { toTour } from "../proof/status.ts";
import { defaultWorkFor } from "./budget.ts";
import { Incumbent } from "./incumbent.ts";
import { readModel } from "./model/read.ts";
import { refusePaperMethod } from "./refusals.ts";
import { ReportingBudget } from "./reporting-budget.ts";
import { type Router, straightRouter } from "./router.ts";
import { OrderSearch } from "./search.ts";

/** With no `maxWork`, the points of the last order may take this much more, as those of a given order may. */
const WORK_FOR_POINTS = 4e8;

export function solveFreeOrder(
  problem: Problem,
  options: Options,
  onProgress?: SolveOptions["onProgress"],
  router?: Router,
): Tour {
  refusePaperMethod(options);
  const model = { ...readModel(problem, options), ...(router && { isExact: false }) };
  const { epsilon } = options;
  const limit = options.maxWork ?? defaultWorkFor(model.count);
  const work = router?.work ?? openBudget(options.maxWork ?? limit + WORK_FOR_POINTS);
  const report = (): void => {
    if (!onProgress) return;
    const { length, path } = incumbent.tour;
    const lowerBound = Math.min(length, search.lowerBound);
    const progress = { work: work.used, length, lowerBound, ...incumbent.copy(), ...(path && { path }) };
    if (onProgress(progress) === false) throw new Stop("order");
  };
  const budget = new ReportingBudget(work, router?.work ? work.limit : limit, report);
  const incumbent = new Incumbent(model.count, router ?? straightRouter(problem, options), epsilon, budget);
  const search = new OrderSearch(model, incumbent, budget);

  const stop = untilStopped(() => {
    report();
    search.run(options.seed, router?.starts?.slice(1) ?? []);
  });
  if (stop !== "order") incumbent.finish();

  const { length, lowerBound, points, method, reason, path, legs } = incumbent.tour;
  const dimension = points[0]?.length ?? 0;
  const arePointsBest = !reason || closes(length, lowerBound, epsilon);
  const solution = {
    points: incumbent.points(dimension),
    length,
    lowerBound: search.lowerBound,
    reason: arePointsBest ? search.reason : reason,
  };
  const tour = toTour(solution, dimension, method, { epsilon, work });
  return { ...tour, order: [...incumbent.order], ...(path && { path, legs }) };
}
