import { expect, it } from "vitest";
import { chargeInput, openBudget } from "../../../shared/solver/budget/meter.ts";
import { charge, metered, workDone } from "../../../shared/solver/geometry.ts";
import { solve } from "../../../shared/solver/index.ts";
import * as costly from "../../support/costly-families.ts";
import { overlappingDisks } from "../../support/families.ts";
import { disjointStars } from "../../support/hard-families.ts";
import { intersectionsInSix } from "../../support/mixed-families.ts";

function costOf(task) {
  const before = workDone();
  try {
    return { result: task(), work: workDone() - before };
  } catch (error) {
    return { error, work: workDone() - before };
  }
}

it.each([
  ["balls in 16 dimensions", (size) => costly.manyConstraints(1, 16, size, "balls")],
  ["a comb", (size) => costly.combs(1, size)],
  ["a comb on the earth", (size) => costly.onEarth(costly.combs(1, size))],
  ["a hull", (size) => costly.roundHulls(1, 2, size)],
])("reading is counted, whatever the budget: %s", (_, make) => {
  const [small, large] = [100, 800].map((size) => costOf(() => solve({ ...make(size), maxWork: 1000 })));
  expect(large.result).toMatchObject({ status: "stopped", reason: "budget" });
  expect(large.work).toBeGreaterThan(4 * small.work);
});

it.each([
  ["disks", overlappingDisks(20_000)],
  ["stars", disjointStars(500)],
  ["intersections", intersectionsInSix(1000)],
  ["unions of intersections", costly.inUnions(costly.manyConstraints(100, 3, 30, "balls"))],
])("a budget of 1 still gives a tour of %s", (_, problem) => {
  expect(solve({ ...problem, maxWork: 1 })).toMatchObject({ status: "stopped", reason: "budget", work: 1 });
});

it("reports all the work of a solve that keeps to its budget", () => {
  const { result, work } = costOf(() => solve(intersectionsInSix(20)));
  expect(result.work).toBe(work);
});

it("counts the work before an error", () => {
  const problem = costly.combs(1, 1000);
  const { error, work } = costOf(() =>
    solve({ ...problem, regions: [...problem.regions, { type: "disk" }] }),
  );
  expect(error.path).toBe("regions[1].type");
  expect(work).toBeGreaterThan(problem.regions[0].vertices.length);
});

it("cuts off work that outgrows the input", () => {
  // Each of the circles is on the boundary, and is compared with all the edges so far.
  const problem = costly.inUnions(costly.manyConstraints(1, 2, 10_000, "balls"));
  const { result, error, work } = costOf(() => solve({ ...problem, maxWork: 3e6 }));
  expect(result?.reason ?? error.code).toMatch(/^budget/);
  expect(work).toBeLessThan(2e7);
});

it("gives a task within a task a meter of its own", () => {
  const spendAll = () => charge(1e9);
  expect(() => metered(10, () => metered(undefined, spendAll))).not.toThrow();
  expect(() => metered(undefined, () => metered(10, spendAll))).toThrow("maxWork");
});

it("grants no overdraft for reading again what a search pays for", () => {
  const readThenOverdraw = (isSearching) => () =>
    metered(1e4, () => {
      if (isSearching) openBudget(1e4);
      for (let region = 0; region < 100; region++) chargeInput(10, 1e6);
      charge(1e7);
    });
  expect(readThenOverdraw(false)).not.toThrow();
  expect(readThenOverdraw(true)).toThrow("maxWork");
});
