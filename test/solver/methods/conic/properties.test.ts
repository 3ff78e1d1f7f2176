import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { solve, solveConic, verify } from "../../../../shared/solver/index.ts";
import * as any from "../../../support/arbitraries.ts";
import { clarabelReference } from "../../../support/clarabel.ts";
import { faultsOf } from "../../../support/faults.ts";
import { moved, reversed, scaled } from "../../../support/transform.ts";

const forAll = (problems, numRuns, check) =>
  fc.assert(fc.property(problems, check), { seed: 20231, numRuns });

function agreesWithClarabel(given) {
  const problem = { ...given, epsilon: 1e-9, certificate: true };
  const tour = solve(problem);
  expect(tour.method).toBe("conic");
  expect(faultsOf(problem, tour, 1e-9, clarabelReference(given))).toEqual([]);
}

function deepFreeze(value) {
  if (typeof value === "object") Object.values(Object.freeze(value)).forEach(deepFreeze);
  return value;
}

describe("a convex tour at 1e-9 lies in its regions and brackets Clarabel's optimum", () => {
  const { pointRegion, ball, segment, box, hull, ellipsoid, intersection } = any;

  it.each(Object.entries({ pointRegion, ball, segment, box, hull, ellipsoid, intersection }))(
    "for %s",
    (_, shape) => {
      forAll(
        any.dimension.chain((d) => any.problemOf(d, shape(d))),
        150,
        agreesWithClarabel,
      );
    },
  );

  it("for polygons", () => forAll(any.problemOf(2, any.convexPolygon), 300, agreesWithClarabel));

  it("for every shape mixed", () => forAll(any.convexProblem, 400, agreesWithClarabel));
});

describe("any convex problem", () => {
  it("keeps its optimum when it is reversed, scaled or moved", () => {
    forAll(any.problemOf(2, any.convexRegion(2)), 100, (problem) => {
      const { optimum, slack } = clarabelReference(problem);
      for (const [changed, factor] of [
        [reversed(problem), 1],
        [scaled(problem, 2 ** -60), 2 ** -60],
        [scaled(problem, 2 ** 60), 2 ** 60],
        [moved(problem, [4096, -8192]), 1],
      ]) {
        const reference = { optimum: optimum * factor, slack: slack * factor };
        expect(faultsOf(changed, solve(changed), 1e-6, reference)).toEqual([]);
      }
    });
  });

  it("gives the same bits whatever ran before, and is left as it was", () => {
    forAll(fc.tuple(any.convexProblem, any.convexProblem), 100, ([problem, other]) => {
      const first = solve(deepFreeze(structuredClone(problem)));
      solve(other);
      expect(solve(problem)).toEqual(first);
      expect(solveConic(problem)).toEqual(first);
    });
  });

  it("stays feasible, truly bounded and within any budget", () => {
    const problems = fc.oneof(
      any.convexProblem,
      any.problemOf(2, any.ball(2)),
      any.problemOf(3, any.ball(3)),
    );
    forAll(fc.tuple(problems, fc.integer({ min: 0, max: 26 })), 400, ([given, halfOctaves]) => {
      const problem = { ...given, maxWork: Math.round(2 ** (halfOctaves / 2)), certificate: true };
      const tour = solve(problem);
      const { optimum, slack } = clarabelReference(given);
      expect(verify(problem, tour).violations).toEqual([]);
      expect(tour.work).toBeLessThanOrEqual(problem.maxWork);
      expect(tour.lowerBound).toBeLessThanOrEqual(optimum + slack);
      expect(tour.reason).toBe(tour.status === "solved" ? undefined : "budget");
    });
  });
});
