/** Tours that run straight through many regions, each of which could be met anywhere along a whole tube. */
import { expect, test } from "vitest";
import { solve } from "../../../../../shared/solver/index.ts";
import { faultsOf } from "../../../../support/faults.ts";
import { reversed } from "../../../../support/transform.ts";
import { districts } from "../earth/generate.ts";

test.each([
  ["row by row", false],
  ["in no order", true],
])("200 districts with shared borders, %s, have one optimum both ways round", (_, shuffled) => {
  const problem = { ...districts(200, 2, { shuffled }), maxWork: 2e7 };
  const { length } = solve(reversed(problem));
  expect(faultsOf(problem, solve(problem), 1e-5, { optimum: length, slack: 1e-5 * length })).toEqual([]);
});

test("a region that the first tour only crosses still keeps out a shorter one that misses it", () => {
  // The mirror at y = 3 is the nearer, but only the way to the other, at (10, −4), crosses the first segment.
  const segment = (from, to) => ({ type: "segment", from, to });
  const mirrors = { type: "union", parts: [segment([8, 3], [12, 3]), segment([8, -4], [12, -4])] };
  const problem = { start: [0, 0], end: [20, 0], regions: [segment([5, -3], [5, -1]), mirrors] };
  expect(faultsOf(problem, solve(problem), 1e-6, { optimum: 2 * Math.hypot(10, 4), slack: 1e-12 })).toEqual(
    [],
  );
});
