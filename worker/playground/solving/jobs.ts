/** All that can take long. It runs in a Web Worker, so that the page never freezes. */
import { createClient } from "../../../sdk/index.ts";
import {
  type OutputFormat,
  type ReadOptions,
  readProblem,
  writeTour,
} from "../../../shared/formats/index.ts";
import { outputWarnings } from "../../../shared/formats/missions/index.ts";
import type { ReadResult, SolvedProblem } from "../../../shared/formats/types.ts";
import { check } from "../../../shared/schema/check.ts";
import { problemSchema } from "../../../shared/schema/problem.ts";
import type { JsonProblem, Method, SolveOptions, Tour } from "../../../shared/schema/types.ts";
import { METHOD_NAMES } from "../../../shared/schema/vocabulary.ts";
import { createPlanner, type Planner, solve } from "../../../shared/solver/index.ts";
import { toFault } from "../model/faults.ts";
import { isPaperMethod } from "../model/methods.ts";
import type { Edge, Fault, Solution, TimedTour } from "../model/store.ts";
import type { Change } from "./changes.ts";

/** The planner of the method that was asked for, and that of the optimum to compare it with. */
let planners: Planner[] = [];

function timed(run: () => Tour): TimedTour {
  const began = performance.now();
  const tour = run();
  return { tour, milliseconds: performance.now() - began };
}

function optimally(problem: JsonProblem): JsonProblem | undefined {
  if (!isPaperMethod(problem.method)) return undefined;
  return { ...problem, method: "auto", epsilon: 1e-8, maxWork: undefined };
}

function solveAnew(problem: JsonProblem, slot: number, options?: SolveOptions): TimedTour {
  return timed(() => {
    planners[slot] = createPlanner(problem);
    return planners[slot].solve(options);
  });
}

function solveAgain(planner: Planner, changes: Change[], options?: SolveOptions): TimedTour {
  return timed(() => {
    for (const change of changes) {
      if (change.field === "regions") planner.setRegion(change.index, change.value);
      else if (change.field === "obstacles") planner.setObstacles(change.value);
      else if (change.field === "fence") planner.setFence(change.value);
      else if (change.field === "start") planner.setStart(change.value);
      else planner.setEnd(change.value);
    }
    return planner.solve(options);
  });
}

/** A method checks its conditions before it searches, so a solve with work for little more than those tells. */
function refusalBy(method: Method, problem: JsonProblem): Fault | undefined {
  try {
    solve(
      { ...problem, method, epsilon: 1, maxWork: 1e5 + 500 * problem.regions.length },
      { onProgress: () => false },
    );
  } catch (error) {
    const fault = toFault(error);
    if (fault.code === "method_not_applicable") return fault;
    // The search for an order can spend it all before the method is asked.
    if (problem.order === "free") return refusalBy(method, { ...problem, order: "given" });
  }
  return undefined;
}

/** The thread hands every job its `SolveOptions` after the page's own arguments. */
export const jobs = {
  solve(problem: JsonProblem, options?: SolveOptions): Solution {
    planners = [];
    const best = optimally(problem);
    return { ...solveAnew(problem, 0, options), optimum: best && solveAnew(best, 1) };
  },

  /** Solves the last problem again, changed. Not for use after a job that threw. */
  replan(changes: Change[], options?: SolveOptions): Solution {
    const [asked, optimum] = planners.map((planner) => solveAgain(planner, changes, options));
    return { ...asked, optimum };
  },

  /** Why each method cannot take the problem, for those that cannot. */
  refusals(problem: JsonProblem): Partial<Record<Method, Fault>> {
    const tried = METHOD_NAMES.filter((method) => method !== "auto");
    return Object.fromEntries(tried.map((method) => [method, refusalBy(method, problem)]));
  },

  async solveAtEdge(problem: JsonProblem, edge: Edge): Promise<Solution> {
    planners = [];
    const began = performance.now();
    // The next edit sends the problem again, so a retry would only hold that up.
    const tour = await createClient({ ...edge, retry: false }).solve(problem);
    const milliseconds = performance.now() - began;
    const best = optimally(problem);
    return { tour, milliseconds, optimum: best && solveAnew(best, 0) };
  },

  /** The map draws any problem of the right form, so that the faults of its geometry can be shown on it. */
  async read(file: Blob, options: ReadOptions): Promise<ReadResult> {
    const read = await readProblem(file, options);
    check(problemSchema, read.problem);
    return read;
  },

  write(solved: SolvedProblem, format: OutputFormat): { text: string; warnings: string[] } {
    return { text: writeTour(solved, format), warnings: outputWarnings(solved, format) };
  },
};

export type Jobs = typeof jobs;
