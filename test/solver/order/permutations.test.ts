import { describe, expect, it } from "vitest";
import { solve } from "../../../shared/solver/index.ts";
import { flat, round } from "../../hunt/spaces.ts";
import { faultsOf } from "../../support/faults.ts";
import { forSeeds, mixedProblems, overAllOrders } from "./problems.ts";

describe("a free order agrees with trying every order, with each kind of end", () => {
  it.each([
    ["on a line", flat(1), 4, 3],
    ["in the plane", flat(2), 4, 5],
    ["in space", flat(3), 3, 3],
    ["in six dimensions", flat(6), 3, 1],
    ["in a field across the date line", round("wgs84", [180, 52], 30), 3, 2],
    ["round the pole", round("fai-sphere", [10, 89.99], 2e3), 3, 1],
    ["over a continent", round("wgs84", [20, -10], 6e4), 3, 1],
  ])("for mixed shapes %s", (_, geometry, count, runs) => {
    const epsilon = geometry.space === "euclidean" ? 1e-6 : 1e-5;
    forSeeds(runs, (random) => {
      for (const problem of mixedProblems(random, geometry, count)) {
        const { least, most } = overAllOrders(problem);
        const tour = solve(problem);
        expect(faultsOf(problem, tour, epsilon, { optimum: most, slack: most - least + 1e-7 })).toEqual([]);
      }
    });
  });
});
