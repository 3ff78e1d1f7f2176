import { describe, expect, it } from "vitest";
import { Work } from "../../../../shared/solver/budget/work.ts";
import { solve, verify } from "../../../../shared/solver/index.ts";
import { tourBalls } from "../../../../shared/solver/methods/conic/balls/tour-balls.ts";
import { tourDisks } from "../../../../shared/solver/methods/conic/balls/tour-disks.ts";
import { tourInteriorPoint } from "../../../../shared/solver/methods/conic/interior-point/tour.ts";
import { Reoptimiser } from "../../../../shared/solver/methods/conic/reoptimiser.ts";
import { closes } from "../../../../shared/solver/problem/chain.ts";
import { readChain } from "../../../../shared/solver/problem/read.ts";
import { toPoints } from "../../../../shared/solver/proof/status.ts";
import { ballsInSpace, disjointDisks, overlappingDisks } from "../../../support/families.ts";
import { faultsOf } from "../../../support/faults.ts";
import { ballsInSix } from "../../../support/mixed-families.ts";
import { Random } from "../../../support/random.ts";

const settings = (epsilon) => ({ epsilon, work: new Work(Infinity) });

const ALL_ENDS = [
  ({ start, end }) => ({ start, end }),
  ({ start }) => ({ start }),
  ({ end }) => ({ end }),
  () => ({}),
  ({ start }) => ({ start, closed: true }),
  () => ({ closed: true }),
];

/** Disks thrown on a unit square, so that the tour is full of corners and reversals. */
function heap(count, seed) {
  const random = new Random(seed);
  const disk = () => ({ type: "ball", center: random.point(2, 0, 1), radius: random.between(0.1, 0.6) });
  return { start: [0, 0], end: [1, 1], regions: Array.from({ length: count }, disk) };
}

function expectAgreement(problem, chain, found) {
  const general = tourInteriorPoint(chain, settings(1e-9));
  expect(closes(general.length, general.lowerBound, 1e-9)).toBe(true);
  expect(
    verify(problem, { points: toPoints(found.points, chain.dimension), length: found.length }).violations,
  ).toEqual([]);
  expect(found.lowerBound).toBeLessThanOrEqual(general.length);
  expect(found.length).toBeGreaterThanOrEqual(general.lowerBound);
}

/** Each answer agrees with the interior-point method's, and nearly all close without it. */
function expectToStandAlone(fastPath, family) {
  let closed = 0;
  for (let seed = 1; seed <= 48; seed++) {
    const given = family(5 + seed, seed);
    const problem = { ...ALL_ENDS[seed % ALL_ENDS.length](given), regions: given.regions };
    const chain = readChain(problem, problem.closed === true);
    const found = fastPath(chain, settings(1e-7));
    if (!found) continue;
    expectAgreement(problem, chain, found);
    if (closes(found.length, found.lowerBound, 1e-7)) closed++;
  }
  expect(closed).toBeGreaterThanOrEqual(46);
}

describe("the fast path for disks agrees with the interior-point method", () => {
  it.each(Object.entries({ disjointDisks, overlappingDisks, heap }))("on %s", (_, family) => {
    expectToStandAlone(tourDisks, family);
  });
});

describe("the fast path for balls agrees with the interior-point method", () => {
  it.each(Object.entries({ ballsInSpace, ballsInSix }))("on %s", (_, family) => {
    expectToStandAlone(tourBalls, family);
  });
});

it.each(Object.entries({ overlappingDisks, ballsInSpace }))(
  "settles a long chain of %s by windows",
  (_, family) => {
    const given = family(5000, 1);
    for (const problem of [given, { regions: given.regions, closed: true }]) {
      const chain = readChain(problem, problem.closed === true);
      const found = (chain.dimension === 2 ? tourDisks : tourBalls)(chain, settings(1e-6));
      expectAgreement(problem, chain, found);
      expect(closes(found.length, found.lowerBound, 1e-4)).toBe(true);
    }
  },
);

describe("reoptimising", () => {
  it.each([0, 1, 150, 299])("closes a tour that is spoilt at region %i, for every kind of end", (spoilt) => {
    const given = overlappingDisks(300, spoilt + 1);
    for (const ends of ALL_ENDS) {
      const problem = { ...ends(given), regions: given.regions };
      const chain = readChain(problem, problem.closed === true);
      const { points, directions } = tourInteriorPoint(chain, settings(1e-9));
      points.set(given.regions[spoilt].center, 2 * spoilt);
      directions.fill(0, 2 * spoilt - 2, 2 * spoilt + 2);
      const reoptimiser = new Reoptimiser(chain, points, directions);
      expect(closes(reoptimiser.solution().length, reoptimiser.solution().lowerBound, 1e-6)).toBe(false);
      expect(reoptimiser.close(tourInteriorPoint, settings(1e-6))).toBe(true);
      expectAgreement(problem, chain, reoptimiser.solution());
    }
  });
});

it.each(Object.entries({ disjointDisks, overlappingDisks, heap, ballsInSpace }))(
  "counts linear work on %s",
  (_, family) => {
    const [small, large] = [2000, 20_000].map((count) => {
      const problem = family(count, 1);
      const tour = solve(problem);
      expect(faultsOf(problem, tour, 1e-6)).toEqual([]);
      return tour.work;
    });
    expect(large / small).toBeLessThan(14);
  },
);
