/** Spheres and unions in space. The numbered cases are from the hunt. */
import { expect, test } from "vitest";
import { solve, verify } from "../../../../../shared/solver/index.ts";
import { drawCase } from "../../../../hunt/cases.ts";
import { faultsOf } from "../../../../support/faults.ts";
import { overlappingSpheres } from "../../../../support/hard-families.ts";
import { Random } from "../../../../support/random.ts";
import { reversed } from "../../../../support/transform.ts";

test.each([1651, 4580, 5388])(
  "case %d is proven, and no bound is above the tour the other way round",
  (number) => {
    const { problem } = drawCase(new Random(number), "given");
    const { length } = solve(reversed(problem));
    expect(faultsOf(problem, solve(problem), 1e-6, { optimum: length, slack: 1e-6 * length })).toEqual([]);
  },
);

test("the search goes on after a first lap whose weight is exact", () => {
  const { problem } = drawCase(new Random(1326171), "given");
  const [first, second] = problem.regions.map(({ parts }) => parts);
  const pairs = first.flatMap((a) => second.map((b) => solve({ regions: [a, b], closed: true }).length));
  expect(faultsOf(problem, solve(problem), 1e-6, { optimum: Math.min(...pairs), slack: 1e-6 })).toEqual([]);
});

test("every point of an arc may be best: the tour from a sphere to its centre is as long as the radius", () => {
  const { problem } = drawCase(new Random(1210447), "given");
  const optimum = problem.regions[1].radius;
  expect(faultsOf(problem, solve(problem), 1e-6, { optimum, slack: 1e-12 })).toEqual([]);
});

test.each([1239440, 1349837, 1480912])("the free loop of spheres of case %d is proven", (number) => {
  const { problem } = drawCase(new Random(number), "given");
  const { length } = solve(reversed(problem));
  expect(faultsOf(problem, solve(problem), 1e-6, { optimum: length, slack: 1e-6 * length })).toEqual([]);
});

test("a sphere that the tour crosses on its way to a larger one costs little", () => {
  const problem = overlappingSpheres(3, 3, 3);
  const without = solve({ ...problem, regions: problem.regions.slice(1) });
  const tour = solve({ ...problem, maxWork: 3 * without.work });
  expect(faultsOf(problem, tour, 1e-6, { optimum: without.length, slack: 1e-6 * without.length })).toEqual(
    [],
  );
});

test("a search that outgrows its memory stops, with a feasible tour and a true bound", () => {
  const random = new Random(1);
  const union = () => ({
    type: "union",
    parts: Array.from({ length: 700 }, () => ({ type: "point", at: random.point(3, -1, 1) })),
  });
  const problem = { regions: [union(), union()] };
  const [first, second] = problem.regions.map(({ parts }) => parts.map(({ at }) => at));
  const nearest = (p) => Math.min(...second.map((q) => Math.hypot(...p.map((x, k) => x - q[k]))));
  const tour = solve(problem);
  expect(tour).toMatchObject({ status: "stopped", reason: "memory" });
  expect(tour.lowerBound).toBeLessThanOrEqual(Math.min(...first.map(nearest)));
  expect(verify(problem, tour).violations).toEqual([]);
});

test("a wild step of the convex method leaves no point outside an intersection", () => {
  const { problem: once } = drawCase(new Random(7005565), "given");
  const problem = { ...once, regions: [once.regions[0], ...once.regions] };
  const { length } = solve(once);
  expect(faultsOf(problem, solve(problem), 1e-6, { optimum: length, slack: 1e-6 * length })).toEqual([]);
});

test("a point in a vast ball is visited at its very coordinates, though the problem folds", () => {
  const { problem } = drawCase(new Random(8045215), "given");
  const { at } = problem.regions[1];
  expect(solve(problem)).toMatchObject({ status: "solved", length: 0, points: [at, at] });
});

test.each([20006900, 20049663, 20111805])(
  "case %d is proven, though the sphere missed most is only an echo",
  (number) => {
    const { problem } = drawCase(new Random(number), "given");
    const { length } = solve(reversed(problem));
    const tour = solve({ ...problem, maxWork: 1e7 });
    expect(faultsOf(problem, tour, 1e-6, { optimum: length, slack: 1e-6 * length })).toEqual([]);
  },
);
