import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { solve, verify } from "../../../shared/solver/index.ts";
import { amongObstacles, onEarth, samplesOf } from "../../support/obstacle-families.ts";
import { Random } from "../../support/random.ts";
import { VisibilityGraph } from "../../support/visibility.ts";

function forEachProblem(recipe, numRuns, check) {
  const problems = fc.noBias(fc.nat()).map((seed) => amongObstacles(new Random(seed), recipe));
  fc.assert(fc.property(problems, check), { seed: 14, numRuns, endOnFailure: true });
}

/** Nothing if it is unreachable. */
function tourOf(problem) {
  try {
    return solve(problem);
  } catch (error) {
    if (error.code !== "unreachable") throw error;
  }
}

function expectAgreement(problem) {
  const judge = new VisibilityGraph(problem, 8);
  const sampled = judge.shortest(problem, problem.regions.map(samplesOf));
  const tour = tourOf(problem);
  expect(tour?.lowerBound ?? Infinity).toBeLessThanOrEqual(sampled + 1e-7);
  if (!tour) return { sampled, length: Infinity };
  expect(tour.status).toBe("solved");
  expect(verify(problem, tour).violations).toEqual([]);
  if (!(problem.clearance && problem.fence?.type === "union"))
    expect(tour.path.filter((to, k) => !judge.allows(tour.path[Math.max(0, k - 1)], to))).toEqual([]);
  return { sampled, length: tour.length };
}

describe.each([
  ["anywhere", false],
  ["on whole numbers", true],
])("beside a plain visibility graph, %s", (_, whole) => {
  it("a path between points is as long, and verify judges a straight line alike", () => {
    forEachProblem({ whole, round: false, regions: 0 }, 150, (problem) => {
      const { sampled, length } = expectAgreement(problem);
      expect(length).toBeCloseTo(sampled, 7);
      const isAllowed = new VisibilityGraph(problem).allows(problem.start, problem.end);
      expect(verify(problem, { points: [] }).valid).toBe(isAllowed);
    });
  });

  it("no tour of sampled regions beats the bound", () => {
    forEachProblem({ whole, round: false, regions: 3 }, 40, (problem) => void expectAgreement(problem));
  });

  it("nor with disks and a clearance", () => {
    forEachProblem(
      { whole, round: true, regions: 2 },
      25,
      (problem) => void expectAgreement({ ...problem, epsilon: 1e-4 }),
    );
  });
});

it("gives on a small patch of the earth what it gives in the plane", () => {
  forEachProblem({ whole: false, round: true, regions: 2 }, 25, (drawn) => {
    const problem = {
      ...drawn,
      epsilon: 1e-4,
      regions: drawn.regions.filter(({ type }) => type !== "ellipsoid"),
    };
    const laid = onEarth(problem, [179.999, 60], 10);
    const [flat, round] = [tourOf(problem), tourOf(laid)];
    expect(round?.status).toBe(flat?.status);
    if (!flat) return;
    expect(verify(laid, round).violations).toEqual([]);
    expect(Math.abs(round.length - 10 * flat.length)).toBeLessThan(2e-4 * round.length + 1e-3);
  });
});

it("bounds a long tour in blocks below the tour of the same regions backwards, which is cut elsewhere", () => {
  for (let seed = 0; seed < 12; seed++) {
    const random = new Random(seed);
    const { obstacles } = amongObstacles(random, { whole: seed % 2 === 0, round: false, regions: 0 });
    const regions = Array.from({ length: 20 }, () =>
      random.pick([
        { type: "sphere", center: random.point(2, -2, 14), radius: 2 },
        { type: "polyline", vertices: [0, 1, 2].map(() => random.point(2, -2, 14)) },
        { type: "ball", center: random.point(2, -2, 14), radius: 1.5 },
      ]),
    );
    const problem = { regions, obstacles, closed: seed % 3 === 0, epsilon: 1e-4 };
    const [there, back] = [tourOf(problem), tourOf({ ...problem, regions: regions.toReversed() })];
    expect(there?.status).toBe(back?.status);
    if (!there) continue;
    expect(there.status).toBe("solved");
    expect(there.lowerBound).toBeLessThanOrEqual(back.length);
    expect(back.lowerBound).toBeLessThanOrEqual(there.length);
  }
});
