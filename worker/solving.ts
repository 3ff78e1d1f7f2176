/** The solver under the service's limits. The solver checks its own input, so good input is read once. */
import { TouringError } from "../shared/error.ts";
import { check, errorOf, findFaults, withIssues } from "../shared/schema/check.ts";
import { problemSchema } from "../shared/schema/problem.ts";
import { batchEnvelopeSchema, verifyEnvelopeSchema } from "../shared/schema/service.ts";
import type { BatchResult, Limits } from "../shared/schema/service-types.ts";
import type { ClaimedTour, Problem, Tour, Verdict } from "../shared/schema/types.ts";
import { isObject, MAX_MAGNITUDE } from "../shared/schema/untrusted.ts";
import { solve, verify } from "../shared/solver/index.ts";
import type { LogFields } from "./env.ts";
import { detailsOf } from "./errors.ts";
import { nameLimit, pastLimit, USE_THE_LIBRARY } from "./limits.ts";
import { refuseLargeProblem } from "./problem-size.ts";

/** The solver stops at the first fault. The schema finds the others, so that one answer lists them. */
function explain(error: unknown, problem: unknown): unknown {
  if (!(error instanceof TouringError)) return error;
  const faults = findFaults(problemSchema, problem);
  return faults[0]?.code === "not_supported" ? errorOf(faults) : withIssues(error, faults);
}

/** A `maxWork` that the solver would refuse is left for it to refuse. */
function exceeds(maxWork: unknown, allowance: number): boolean {
  return (
    maxWork === undefined || (typeof maxWork === "number" && maxWork > allowance && maxWork <= MAX_MAGNITUDE)
  );
}

/** Solves untrusted input with at most `allowance` work. */
export function solveWithin(problem: unknown, limits: Limits, allowance = limits.work): Tour {
  refuseLargeProblem(problem, limits);
  const capped = isObject(problem) && exceeds(problem.maxWork, allowance);
  const cause = (): string => `${nameLimit("work", limits)}, which a whole request shares`;
  try {
    const tour = solve((capped ? { ...problem, maxWork: Math.max(1, allowance) } : problem) as Problem);
    if (capped && tour.reason === "budget") {
      tour.detail = `The bound did not close within ${cause()}. Raise epsilon. ${USE_THE_LIBRARY}`;
    }
    return tour;
  } catch (error) {
    if (
      capped &&
      error instanceof TouringError &&
      error.code === "budget_too_small" &&
      error.path === "maxWork"
    ) {
      const message = `${error.message} (The budget is set by ${cause()}. ${USE_THE_LIBRARY})`;
      throw new TouringError(error.code, message, { issues: error.issues });
    }
    throw explain(error, problem);
  }
}

/**
 * Half of the work is set aside in equal shares, so that a hard problem cannot starve those after it. The
 * other half, with whatever earlier problems left of their shares, goes to whichever needs it first.
 */
export function solveBatch(body: unknown, limits: Limits, log: LogFields): BatchResult[] {
  const { problems } = check(batchEnvelopeSchema, body);
  if (problems.length > limits.batchSize) {
    throw pastLimit("batchSize", limits, `A batch of ${problems.length} problems`, "problems");
  }
  const share = Math.floor(limits.work / (2 * problems.length));
  let left = limits.work;
  return problems.map((problem, i) => {
    const allowance = left - share * (problems.length - 1 - i);
    try {
      const tour = solveWithin(problem, limits, allowance);
      left -= tour.work;
      return { tour };
    } catch (error) {
      const details = detailsOf(error, log);
      // These do not say how much work they took, so they are charged all that they were allowed.
      if (details.code === "budget_too_small" || details.code === "internal") left -= allowance;
      return { error: details };
    }
  });
}

export function verifyWithin(body: unknown, limits: Limits): Verdict {
  const { problem, tour } = check(verifyEnvelopeSchema, body);
  refuseLargeProblem(problem, limits);
  try {
    return verify(problem as Problem, tour as ClaimedTour);
  } catch (error) {
    throw explain(error, problem);
  }
}
