/** All that can take long. It runs in a Web Worker, so that the page never freezes. */
import { createClient } from "../../../sdk/index.ts";
import {
  type OutputFormat,
  type ReadOptions,
  readProblem,
  writeTour,
} from "../../../shared/formats/index.ts";
import type { ReadResult, SolvedProblem } from "../../../shared/formats/types.ts";
import { check } from "../../../shared/schema/check.ts";
import { problemSchema } from "../../../shared/schema/problem.ts";
import type { JsonProblem, Tour } from "../../../shared/schema/types.ts";
import { createPlanner, type Planner } from "../../../shared/solver/index.ts";
import { isPaperMethod } from "../model/methods.ts";
import type { Edge, Solution, TimedTour } from "../model/store.ts";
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

function solveAnew(problem: JsonProblem, slot: number): TimedTour {
  return timed(() => {
    planners[slot] = createPlanner(problem);
    return planners[slot].solve();
  });
}

function solveAgain(planner: Planner, changes: Change[]): TimedTour {
  return timed(() => {
    for (const change of changes) {
      if ("region" in change) planner.setRegion(change.place, change.region);
      else if (change.place === "start") planner.setStart(change.at);
      else planner.setEnd(change.at);
    }
    return planner.solve();
  });
}

export const jobs = {
  solve(problem: JsonProblem): Solution {
    planners = [];
    const best = optimally(problem);
    return { ...solveAnew(problem, 0), optimum: best && solveAnew(best, 1) };
  },

  /** Solves the last problem again, changed. Not for use after a job that threw. */
  replan(changes: Change[]): Solution {
    const [asked, optimum] = planners.map((planner) => solveAgain(planner, changes));
    return { ...asked, optimum };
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

  write(solved: SolvedProblem, format: OutputFormat): string {
    return writeTour(solved, format);
  },
};

export type Jobs = typeof jobs;
