/** `order: "free"`. docs/internals/order.md tells how. */
import type { Problem, SolveOptions, Tour } from "../../schema/types.ts";
import { defaultEpsilon } from "../../schema/vocabulary.ts";
import { openBudget } from "../budget/meter.ts";
import { Stop, untilStopped } from "../budget/stop.ts";
import { closes } from "../problem/chain.ts";
import type { Options } from "../problem/options.ts";
import { toTour } from "../proof/status.ts";
import { defaultWorkFor } from "./budget.ts";
import { Incumbent } from "./incumbent.ts";
import { readModel } from "./model/read.ts";
import { Pace } from "./pace.ts";
import { refusePaperMethod } from "./refusals.ts";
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
  const epsilon = options.epsilon ?? defaultEpsilon(options.space, options.method);
  const limit = options.maxWork ?? defaultWorkFor(model.count);
  const work = router?.work ?? openBudget(options.maxWork ?? limit + WORK_FOR_POINTS);
  const report = (): void => {
    const { tour, length } = incumbent;
    if (!onProgress || !tour) return;
    const lowerBound = Math.min(length, search.lowerBound);
    const progress = {
      work: work.used,
      length,
      lowerBound,
      ...incumbent.copy(),
      ...(tour.path && { path: tour.path }),
    };
    if (onProgress(progress) === false) throw new Stop("order");
  };
  const pace = new Pace(work, router?.work ? work.limit : limit, report);
  const incumbent = new Incumbent(router ?? straightRouter(problem, options), epsilon, pace);
  const search = new OrderSearch(model, incumbent, epsilon, pace);

  const asGiven = Array.from({ length: model.count }, (_, i) => i);
  const given = incumbent.offer(asGiven, model.count < 2 ? work.left : Math.min(pace.left, Math.max(pace.left / 8, 2e7)), epsilon);
  const stop = untilStopped(() => {
    report();
    if (model.count < 2) return;
    for (const start of router?.starts ?? []) incumbent.offer(start);
    search.run(options.seed);
  });
  if (stop !== "order" && model.count >= 2) {
    // An order whose points were cut short may be better than it looked.
    if (incumbent.tour?.reason === "budget") incumbent.offer(incumbent.order, work.left, epsilon);
    const isInDoubt = given?.reason === "budget" && given.lowerBound < incumbent.length;
    if (isInDoubt && incumbent.order !== asGiven) incumbent.offer(asGiven, work.left, epsilon);
  }

  const { tour: best, order } = incumbent;
  if (!best) throw incumbent.refusal;
  const isOptimal = best.status === "solved" || closes(best.length, best.lowerBound, epsilon);
  const solution = {
    points: Float64Array.from(incumbent.points.flat()),
    length: best.length,
    lowerBound: model.count < 2 ? best.lowerBound : search.lowerBound,
    reason: isOptimal ? (search.reason ?? "order") : best.reason,
  };
  const tour = toTour(solution, best.points[0]?.length ?? 0, best.method, { epsilon, work });
  return { ...tour, order: [...order], ...(best.path && { path: best.path, legs: best.legs }) };
}
