import fc from "fast-check";
import { expect, test } from "vitest";
import { solve, verify } from "../../../../shared/solver/index.ts";
import { clarabelReference } from "../../../support/clarabel.ts";
import { disjointDisks, overlappingDisks } from "../../../support/families.ts";
import { faultsOf } from "../../../support/faults.ts";
import { disjointStars, overlappingStars } from "../../../support/hard-families.ts";
import { bruteForce, Specimens, sampledLength } from "../../../support/nonconvex.ts";
import { Random } from "../../../support/random.ts";
import { moved, reversed, scaled, turned } from "../../../support/transform.ts";

function forProblems({ dimension, most, curved = false, runs }, check) {
  const property = fc.property(fc.noBias(fc.nat()), (seed) => {
    const random = new Random(seed);
    const { problem, specimens } = new Specimens(random, dimension).problem(random.integer(1, most), curved);
    check(problem, specimens, random);
  });
  fc.assert(property, { seed: 3, numRuns: runs, endOnFailure: true });
}

const choices = (specimens) => specimens.reduce((product, { pieces }) => product * pieces.length, 1);

test.each([
  [1, 60],
  [2, 200],
  [3, 150],
  [5, 30],
])("in %i dimensions the tour is the best of every choice of convex pieces", (dimension, runs) => {
  forProblems({ dimension, most: 4, runs }, (problem, specimens) => {
    fc.pre(choices(specimens) <= 60);
    expect(faultsOf(problem, solve(problem), 1e-6, bruteForce(problem, specimens))).toEqual([]);
  });
});

test("no densely sampled tour in the plane beats the bound", () => {
  forProblems({ dimension: 2, most: 5, curved: true, runs: 150 }, (problem, specimens) => {
    const tour = solve(problem);
    expect(faultsOf(problem, tour, 1e-6)).toEqual([]);
    expect(tour.lowerBound).toBeLessThanOrEqual(sampledLength(problem, specimens) + 1e-12);
  });
});

test("no densely sampled tour in space beats the bound", () => {
  forProblems({ dimension: 3, most: 3, curved: true, runs: 60 }, (problem, specimens) => {
    const tour = solve({ ...problem, maxWork: 5e6 });
    expect(verify(problem, tour).violations).toEqual([]);
    expect(tour.lowerBound).toBeLessThanOrEqual(sampledLength(problem, specimens) + 1e-12);
  });
});

test("a longer tour and its reverse are both proven, and neither beats the other's bound", () => {
  forProblems({ dimension: 2, most: 14, curved: true, runs: 50 }, (problem) => {
    const [tour, back] = [solve(problem), solve(reversed(problem))];
    expect(faultsOf(problem, tour, 1e-6)).toEqual([]);
    expect(back.status).toBe("solved");
    expect(tour.lowerBound).toBeLessThanOrEqual(back.length + 1e-12);
    expect(back.lowerBound).toBeLessThanOrEqual(tour.length + 1e-12);
  });
});

test("a free loop has the same optimum whichever region it begins with, and either way round", () => {
  forProblems({ dimension: 2, most: 5, curved: true, runs: 300 }, ({ regions }) => {
    const [one, other] = [regions, [regions[0], ...regions.slice(1).reverse()]].map((order) =>
      solve({ regions: order, closed: true }),
    );
    expect(Math.max(one.lowerBound, other.lowerBound)).toBeLessThanOrEqual(
      Math.min(one.length, other.length) + 1e-12,
    );
  });
});

test.each([2, 3])("in %i dimensions any budget gives a feasible tour and a true bound", (dimension) => {
  forProblems({ dimension, most: 4, runs: 60 }, (problem, specimens, random) => {
    fc.pre(choices(specimens) <= 30);
    const { optimum, slack } = bruteForce(problem, specimens);
    for (const maxWork of [1, ...Array.from({ length: 6 }, () => Math.ceil(10 ** random.between(1, 5)))]) {
      const tour = solve({ ...problem, maxWork });
      expect(verify(problem, tour).violations).toEqual([]);
      expect(tour.work).toBeLessThanOrEqual(maxWork);
      expect(tour.lowerBound).toBeLessThanOrEqual(optimum + slack);
      expect(tour.reason).toBe(tour.status === "solved" ? undefined : "budget");
    }
  });
});

test.each([
  ["disjoint", disjointDisks(300)],
  ["overlapping", overlappingDisks(60)],
  ["looped", { regions: disjointDisks(100).regions, closed: true }],
])("%s disks keep their convex optimum as unions with a part that is too far to use", (_, problem) => {
  const regions = problem.regions.map((disk, i) => ({
    type: "union",
    parts: [disk, { type: "point", at: [1e4, i % 2 ? 1e4 : -1e4] }],
  }));
  const unions = { ...problem, regions };
  expect(faultsOf(unions, solve(unions), 1e-6, clarabelReference(problem))).toEqual([]);
});

test.each([
  ["disjoint", disjointStars(60)],
  ["overlapping", overlappingStars(12)],
])("%s stars keep their optimum when turned, moved far, scaled or reversed", (_, problem) => {
  const { length } = solve({ ...problem, epsilon: 1e-9 });
  const images = [
    [turned(problem, 1), 1],
    [moved(problem, [5e5, -4e6]), 1],
    [scaled(problem, 1e-9), 1e-9],
    [scaled(problem, 1e20), 1e20],
    [reversed(problem), 1],
  ];
  for (const [image, scale] of images) {
    const optimum = scale * length;
    expect(faultsOf(image, solve(image), 1e-6, { optimum, slack: 2e-9 * optimum })).toEqual([]);
  }
});
