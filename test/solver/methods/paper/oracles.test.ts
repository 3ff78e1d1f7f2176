import fc from "fast-check";
import { expect, test } from "vitest";
import { solve, verify } from "../../../../shared/solver/index.ts";
import * as some from "../../../support/arbitraries.ts";
import { clarabelReference } from "../../../support/clarabel.ts";
import { ballsInSpace, overlappingDisks, overlappingPolygons } from "../../../support/families.ts";
import { faultsOf } from "../../../support/faults.ts";
import { asOracle, referenceOfUnions, withOracles } from "../../../support/oracles.ts";

const body = (d) =>
  fc.oneof(some.ball(d), some.box(d), some.hull(d), some.ellipsoid(d), some.segment(d), some.pointRegion(d));

function expectSolved(problem, reference) {
  const tour = solve(problem);
  expect(faultsOf(problem, tour, problem.epsilon ?? 1e-6, reference)).toEqual([]);
  expect(tour.method).toBe("oracles");
}

test("auto solves oracles alone or among convex regions, with any ends, and certifies the tour", () => {
  const problems = fc.constantFrom(1, 2, 2, 3, 3, 5).chain((d) => some.problemOf(d, body(d), 5));
  const check = (problem, hidesAll) => {
    const regions = problem.regions.map((region, i) => (hidesAll || i % 2 === 0 ? asOracle(region) : region));
    expectSolved({ ...problem, regions, certificate: true }, clarabelReference(problem));
  };
  fc.assert(fc.property(problems, fc.boolean(), check), { seed: 1, numRuns: 60 });
});

test.each([overlappingDisks, overlappingPolygons, ballsInSpace])(
  "auto reaches 1e-9 on oracles, family %#",
  (family) => {
    expectSolved({ ...withOracles(family(30)), epsilon: 1e-9 }, clarabelReference(family(30)));
  },
);

test.each([2, 3])("auto solves unions of oracles in %d dimensions, as the best choice of parts does", (d) => {
  const union = fc.array(body(d), { minLength: 1, maxLength: 2 }).map((parts) => ({ type: "union", parts }));
  const check = (problem) => {
    const regions = problem.regions.map(({ parts }) => ({ type: "union", parts: parts.map(asOracle) }));
    expectSolved({ ...problem, regions }, referenceOfUnions(problem));
  };
  fc.assert(fc.property(some.problemOf(d, union, 3), check), { seed: d, numRuns: 12 });
});

test("auto solves an oracle inside a circle that must be touched", () => {
  const regions = [
    asOracle({ type: "ball", center: [1.8, 2.4], radius: 1 }),
    { type: "sphere", center: [0, 0], radius: 10 },
  ];
  expectSolved({ regions, closed: true }, { optimum: 12, slack: 1e-12 });
});

test.each([1, 1e4, 1e5])("with a budget of %d the tour is still feasible and its bound true", (maxWork) => {
  const known = overlappingDisks(20);
  const { optimum, slack } = clarabelReference(known);
  const plain = withOracles(known);
  const inUnions = {
    ...plain,
    regions: plain.regions.map((part) => ({ type: "union", parts: [part, part] })),
  };
  for (const problem of [plain, inUnions]) {
    const tour = solve({ ...problem, maxWork });
    expect(tour).toMatchObject({ status: "stopped", reason: "budget" });
    expect(tour.work).toBeLessThanOrEqual(maxWork);
    expect(tour.lowerBound).toBeLessThanOrEqual(optimum + slack);
    expect(verify(problem, tour).violations).toEqual([]);
  }
});
