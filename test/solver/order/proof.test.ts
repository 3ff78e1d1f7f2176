/** Each bound is tried by itself, from a poor tour. After a good one, a wrong pruning would go unseen. */
import { describe, expect, it } from "vitest";
import type { JsonProblem } from "../../../shared/schema/types.ts";
import { Work } from "../../../shared/solver/budget/work.ts";
import { Incumbent } from "../../../shared/solver/order/incumbent.ts";
import { readModel } from "../../../shared/solver/order/model/read.ts";
import { BranchAndBound } from "../../../shared/solver/order/proof/branch-and-bound.ts";
import { heldKarp } from "../../../shared/solver/order/proof/held-karp.ts";
import { ReportingBudget } from "../../../shared/solver/order/reporting-budget.ts";
import { straightRouter } from "../../../shared/solver/order/router.ts";
import { readOptions } from "../../../shared/solver/problem/options.ts";
import { flat, round } from "../../hunt/spaces.ts";
import {
  everyKindOfEnd,
  forSeeds,
  mixedProblems,
  overAllOrders,
  scatteredBalls,
  shortestThrough,
} from "./problems.ts";

function expectProof(problem: JsonProblem, optimum: number, bytes?: number) {
  const options = readOptions(problem);
  const budget = new ReportingBudget(new Work(1e9));
  const incumbent = new Incumbent(problem.regions.length, straightRouter(problem, options), 1e-5, budget);
  const proof = new BranchAndBound(readModel(problem, options), incumbent, budget, bytes);
  let highest = 0;
  while (!proof.isDone) {
    proof.run(budget.used + 1);
    highest = Math.max(highest, proof.bound);
  }
  expect(highest).toBeLessThanOrEqual(optimum + 1e-9);
  expect(incumbent.length).toBeLessThanOrEqual((1 + 1e-5) * proof.bound + 1e-9);
  return incumbent.length;
}

function treeBound(problem: JsonProblem): number {
  let highest = 0;
  heldKarp(readModel(problem, readOptions(problem)), 2e5, 0, new ReportingBudget(new Work(1e9)), (bound) => {
    highest = Math.max(highest, bound);
  });
  return highest;
}

describe("the branch and bound", () => {
  it.each([undefined, 300])("finds and proves the tour of 11 points, with room for %s bytes", (bytes) => {
    forSeeds(4, (random) => {
      const points = Array.from({ length: 11 }, () => random.point(2, 0, 9).map(Math.round));
      for (const ends of everyKindOfEnd([1, 2], [7, 3])) {
        const regions = points.map((at) => ({ type: "point" as const, at }));
        expectProof({ regions, ...ends }, shortestThrough(points, ends), bytes);
      }
    });
  });

  it.each([2, 3])("finds and proves the tour of 6 balls in %i dimensions", (dimension) => {
    forSeeds(2, (random) => {
      const regions = scatteredBalls(random, 6, random.pick([5, 15, 25]), dimension);
      for (const ends of everyKindOfEnd(random.point(dimension, 0, 100), random.point(dimension, 0, 100))) {
        expectProof({ regions, ...ends }, overAllOrders({ regions, ...ends }).most);
      }
    });
  });

  it("proves the same length of 40 overlapping disks, whether or not it merges sequences", () => {
    forSeeds(3, (random) => {
      const regions = scatteredBalls(random, 40, 14);
      for (const ends of everyKindOfEnd([10, 20], [70, 30])) {
        // With no room it is a plain depth-first search.
        expectProof({ regions, ...ends }, expectProof({ regions, ...ends }, Infinity, 0));
      }
    });
  });

  it("finds and proves the tour of other shapes, and on the earth", () => {
    forSeeds(2, (random) => {
      const problems = [
        ...mixedProblems(random, flat(2), 5, ["box", "segment", "hull"]),
        ...mixedProblems(random, flat(2), 4, ["polygon", "sphere", "polyline"]),
        ...mixedProblems(random, round("wgs84", [8, 47], 1e3), 3, ["ball", "segment", "sector"]),
      ];
      for (const problem of problems) expectProof(problem, overAllOrders(problem).most);
    });
  });
});

describe("the Held-Karp bound", () => {
  it("stays below the shortest tour of points, and within 5% of it", () => {
    forSeeds(6, (random) => {
      const points = Array.from({ length: 11 }, () => random.point(2, 0, 100));
      for (const ends of everyKindOfEnd([10, 20], [70, 30])) {
        const share =
          treeBound({ regions: points.map((at) => ({ type: "point", at })), ...ends }) /
          shortestThrough(points, ends);
        expect(share).toBeLessThanOrEqual(1);
        expect(share).toBeGreaterThan(0.95);
      }
    });
  });

  it("stays below the shortest tour of balls", () => {
    forSeeds(4, (random) => {
      const regions = scatteredBalls(random, 5, random.pick([0.1, 3, 15]));
      for (const ends of everyKindOfEnd([10, 20], [70, 30])) {
        expect(treeBound({ regions, ...ends })).toBeLessThanOrEqual(overAllOrders({ regions, ...ends }).most);
      }
    });
  });

  it("is exact for points on a circle, which fill many leaves of its tree", () => {
    const regions = Array.from({ length: 300 }, (_, i) => {
      const angle = (2 * Math.PI * ((7 * i) % 300)) / 300;
      return { type: "point" as const, at: [Math.cos(angle), Math.sin(angle)] };
    });
    expect(treeBound({ regions, closed: true })).toBeCloseTo(600 * Math.sin(Math.PI / 300), 8);
  });
});
