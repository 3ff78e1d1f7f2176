/** The solver under the service's limits. The solver checks its own input, so good input is read once. */
import { errorAt, TouringError } from "../shared/error.ts";
import { writeTour } from "../shared/formats/index.ts";
import type { ReadResult, SolvedProblem } from "../shared/formats/types.ts";
import type { OutputFormat } from "../shared/formats/vocabulary.ts";
import { check, errorOf, findFaults, withIssues } from "../shared/schema/check.ts";
import { problemSchema } from "../shared/schema/problem.ts";
import { SIZE_LIMITS } from "../shared/schema/problem-size.ts";
import { batchEnvelopeSchema, fileAnswerSchema, verifyEnvelopeSchema } from "../shared/schema/service.ts";
import type { BatchResult, FileAnswer, Limits } from "../shared/schema/service-types.ts";
import type { ClaimedTour, Problem, Tour, Verdict } from "../shared/schema/types.ts";
import { isObject, MAX_MAGNITUDE } from "../shared/schema/untrusted.ts";
import { defaultOrderWork, metered, workDone } from "../shared/solver/geometry.ts";
import { solve, verify } from "../shared/solver/index.ts";
import type { LogFields } from "./env.ts";
import { detailsOf } from "./errors.ts";
import { nameLimit, pastLimit, sizeWithin, USE_THE_LIBRARY } from "./limits.ts";

/** The solver stops at the first fault. The schema finds the others, so that one answer lists them. */
function explain(error: unknown, problem: unknown): unknown {
  if (!(error instanceof TouringError)) return error;
  const faults = findFaults(problemSchema, problem);
  return faults[0]?.code === "not_supported" ? errorOf(faults) : withIssues(error, faults);
}

function workLimit(limits: Limits): string {
  return `${nameLimit("work", limits)}, which a whole request shares`;
}

/** To raise `maxWork` is no cure where the service has set it. */
function blameLimit(error: unknown, limits: Limits): unknown {
  if (!(error instanceof TouringError) || error.code !== "budget_too_small" || error.path !== "maxWork")
    return error;
  const message = `${error.message} (The budget is set by ${workLimit(limits)}. ${USE_THE_LIBRARY})`;
  return new TouringError(error.code, message, { issues: error.issues });
}

/**
 * A search for an order spends all that it is given, so it keeps its own default where that is less. A `maxWork`
 * that the solver would refuse is left for it to refuse.
 */
function exceeds({ maxWork, order, regions }: Record<string, unknown>, allowance: number): boolean {
  if (maxWork !== undefined)
    return typeof maxWork === "number" && maxWork > allowance && maxWork <= MAX_MAGNITUDE;
  return order !== "free" || !Array.isArray(regions) || defaultOrderWork({ regions }) > allowance;
}

function solveMeasured(problem: unknown, limits: Limits, allowance: number): Tour {
  const capped = isObject(problem) && exceeds(problem, allowance);
  try {
    const tour = solve((capped ? { ...problem, maxWork: Math.max(1, allowance) } : problem) as Problem);
    if (capped && tour.reason === "budget") {
      tour.detail = `The bound did not close within ${workLimit(limits)}. Raise epsilon. ${USE_THE_LIBRARY}`;
    } else if (capped && tour.reason === "order") {
      tour.detail = `This is the best order found within ${workLimit(limits)}; it is not proven to be the shortest. The client's solveParallel searches over many requests.`;
    }
    return tour;
  } catch (error) {
    throw explain(capped ? blameLimit(error, limits) : error, problem);
  }
}

/** Solves untrusted input with at most `allowance` work. */
export function solveWithin(problem: unknown, limits: Limits, allowance = limits.work): Tour {
  sizeWithin(problem, limits);
  return solveMeasured(problem, limits, allowance);
}

/** The answer leaves out what a reading keeps only for the writers. */
export function solveReading(reading: ReadResult, limits: Limits): FileAnswer {
  const tour = solveWithin({ ...reading.problem, path: true }, limits, limits.work - reading.work);
  const shown = Object.entries(reading).filter(([field]) => field in fileAnswerSchema.shape);
  return { problem: reading.problem, tour, ...Object.fromEntries(shown) } as FileAnswer;
}

export function writeWithin(
  solved: SolvedProblem,
  output: OutputFormat,
  limits: Limits,
  allowance: number,
): string {
  try {
    return metered(Math.max(1, allowance), () => writeTour(solved, output));
  } catch (error) {
    throw blameLimit(error, limits);
  }
}

/** This code at this path is what makes `solveMany` send a problem again. */
function crowdedOut(limit: keyof Limits, limits: Limits): TouringError {
  const message = `the problems before this one have used up ${nameLimit(limit, limits)}, which a whole batch shares; send it in another request`;
  return errorAt("budget_too_small", "maxWork", message);
}

/**
 * Half of the work is set aside in equal shares, so that a hard problem cannot starve those after it. The
 * other half, with whatever earlier problems left of their shares, goes to whichever needs it first. A problem
 * is charged its size and its work whether it fails or not.
 */
export function solveBatch(body: unknown, limits: Limits, log: LogFields): BatchResult[] {
  const { problems } = check(batchEnvelopeSchema, body);
  if (problems.length > limits.batchSize) {
    throw pastLimit("batchSize", limits, `A batch of ${problems.length} problems`, "problems");
  }
  const share = Math.floor(limits.work / (2 * problems.length));
  const room = { regions: limits.regions, vertices: limits.vertices };
  const before = workDone();
  return problems.map((problem, i) => {
    try {
      const size = sizeWithin(problem, limits);
      const left = limits.work - (workDone() - before);
      const full = left <= 0 ? "work" : SIZE_LIMITS.find((limit) => size[limit] > room[limit]);
      if (full) throw crowdedOut(full, limits);
      for (const limit of SIZE_LIMITS) room[limit] -= size[limit];
      return { tour: solveMeasured(problem, limits, left - share * (problems.length - 1 - i)) };
    } catch (error) {
      return { error: detailsOf(error, log) };
    }
  });
}

export function verifyWithin(body: unknown, limits: Limits): Verdict {
  const { problem, tour } = check(verifyEnvelopeSchema, body);
  sizeWithin(problem, limits);
  try {
    return metered(limits.work, () => verify(problem as Problem, tour as ClaimedTour));
  } catch (error) {
    throw explain(blameLimit(error, limits), problem);
  }
}
