/** Long chains in space with several spheres among their regions, from the hunt. */
import { expect, test } from "vitest";
import { solve } from "../../../../../shared/solver/index.ts";
import { drawCase } from "../../../../hunt/cases.ts";
import { faultsOf } from "../../../../support/faults.ts";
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
