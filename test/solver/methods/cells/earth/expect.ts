import { expect } from "vitest";
import { solve } from "../../../../../shared/solver/index.ts";
import { faultsOf } from "../../../../support/faults.ts";

/** Solves on WGS84 unless told otherwise, and requires a proven tour within 0.1 mm of the optimum. */
export function expectOptimum(fields, optimum) {
  const problem = { space: "wgs84", ...fields };
  const tour = solve(problem);
  expect(faultsOf(problem, tour, problem.epsilon ?? 1e-5, { optimum, slack: 1e-6 })).toEqual([]);
  expect(Math.abs(tour.length - optimum)).toBeLessThan(1e-4);
  return tour;
}
