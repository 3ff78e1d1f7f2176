import type { Problem, Tour } from "../../shared/schema/types.ts";
import { verify } from "../../shared/solver/index.ts";

/** An optimum known from elsewhere, and how far off it may be. */
export interface Reference {
  optimum: number;
  slack: number;
}

/** What keeps a tour from being a feasible, proven answer within `epsilon` that agrees with the reference. */
export function faultsOf(problem: Problem, tour: Tour, epsilon: number, reference?: Reference): string[] {
  const { status, length, lowerBound, gap } = tour;
  const verdict = verify(problem, tour);
  const faults = verdict.violations.slice(0, 3).map(({ path, message }) => `${path}: ${message}`);
  const require = (holds: boolean, fault: string): void => {
    if (!holds) faults.push(fault);
  };
  require(verdict.valid, "verify refuses it");
  require(status === "solved", `${status} (${tour.reason}) at a gap of ${gap}`);
  if (tour.certificate) {
    const proven = verdict.lowerBound ?? 0;
    require(length <= (1 + 1.001 * epsilon) * proven, `the certificate proves only ${proven} of ${length}`);
  }
  if (reference) {
    const { optimum, slack } = reference;
    require(lowerBound <= optimum + slack, `the bound ${lowerBound} is above the optimum ${optimum}`);
    require(length >= optimum - slack, `the length ${length} is below the optimum ${optimum}`);
    require(length <= (1 + epsilon) * optimum + slack, `the length ${length} is too far above ${optimum}`);
  }
  return faults;
}
