import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { solve, type Tour, verify } from "../../../../shared/solver/index.ts";
import * as some from "../../../support/arbitraries.ts";
import { clarabelReference } from "../../../support/clarabel.ts";
import {
  ballsInSpace,
  convexPolygonIn,
  disjointDisks,
  disjointPolygons,
  overlappingDisks,
  overlappingPolygons,
  walk,
} from "../../../support/families.ts";
import { faultsOf } from "../../../support/faults.ts";
import { referenceOfUnions, withOracles } from "../../../support/oracles.ts";
import { harmonicDisks, tangentDisks } from "../../../support/paper-families.ts";
import { Random } from "../../../support/random.ts";
import { moved, scaled } from "../../../support/transform.ts";

const FOR_DISKS = ["unions", "polygonal", "fat", "fat-polygonal", "grouped", "disks", "balls"];
const FOR_POLYGONS = [
  "unions",
  "polygon-unions",
  "exact-polygons",
  "polygonal",
  "fat",
  "fat-polygonal",
  "grouped",
];
const FOR_BALLS = ["unions", "fat", "grouped", "balls"];

const ball = (center, radius) => ({ type: "ball", center, radius });
const exactly = (optimum) => ({ optimum, slack: 1e-12 * optimum });

function expectSolved(problem, method, epsilon, reference = clarabelReference(problem)) {
  const asked = { ...problem, method, epsilon };
  const tour = solve(asked);
  expect(faultsOf(asked, tour, epsilon, reference)).toEqual([]);
  expect(tour.method).toBe(method);
  return tour;
}

const fixed = (d, region, most) =>
  fc
    .tuple(some.problemOf(d, region, most), some.point(d), some.point(d), fc.boolean())
    .map(([{ regions }, start, end, closed]) =>
      closed ? { start, closed, regions } : { start, end, regions },
    );
const unionOf = (part) =>
  fc.array(part, { minLength: 1, maxLength: 2 }).map((parts) => ({ type: "union", parts }));
const epsilons = fc.constantFrom(1, 0.3, 0.05, 0.01);

/** Disjoint bodies of very different sizes, in the order of a walk or shuffled, with ends anywhere. */
const disjointBodies = (d, place) =>
  fc.tuple(fc.noBias(fc.nat()), fc.integer({ min: 1, max: d === 2 ? 14 : 6 })).map(([seed, count]) => {
    const random = new Random(seed);
    const { start, end, sites } = walk(random, count, d, true);
    if (random.next() < 0.3) sites.sort((a, b) => a.radius - b.radius);
    const regions = sites.map(({ center, radius }) =>
      place(random, { center, radius: radius * random.pick([1, 1, 1, 0.1, 1e-4]) }),
    );
    return {
      start: random.pick([start, sites[0].center]),
      end: random.pick([end, start, sites.at(-1).center]),
      regions,
    };
  });
const round = (random, { center, radius }) => ball(center, random.pick([radius, radius, radius, 0]));

describe("each method is within epsilon of an independent optimum, with a true bound", () => {
  const holds = (problems, method, numRuns, epsilon = epsilons, referenceOf = clarabelReference) =>
    fc.assert(
      fc.property(
        problems,
        epsilon,
        (problem, e) => void expectSolved(problem, method, e, referenceOf(problem)),
      ),
      { seed: 7, numRuns },
    );

  test.each(FOR_DISKS)("%s, on disjoint disks", (method) => holds(disjointBodies(2, round), method, 30));

  test.each(FOR_POLYGONS)("%s, on disjoint convex polygons", (method) =>
    holds(
      disjointBodies(2, (random, site) => convexPolygonIn(random, site, random.integer(4, 9))),
      method,
      20,
    ),
  );

  test.each(FOR_BALLS)("%s, on disjoint balls in one and three dimensions", (method) => {
    holds(disjointBodies(3, round), method, 10, fc.constantFrom(1, 0.3, 0.1));
    expectSolved(
      { start: [0], end: [1], regions: [ball([5], 1), ball([-4], 2), ball([9], 0.5)] },
      method,
      0.01,
      exactly(28),
    );
  });

  test.each(["unions", "polygonal"])(
    "%s, on convex regions of every kind that overlap, nest and repeat",
    (method) => holds(fixed(2, some.convexRegion(2), 6), method, 50),
  );

  test("unions, on unions in the plane and in space", () => {
    holds(fixed(2, unionOf(some.convexRegion(2)), 3), "unions", 25, epsilons, referenceOfUnions);
    holds(
      fixed(3, unionOf(fc.oneof(some.ball(3), some.box(3), some.hull(3))), 3),
      "unions",
      15,
      fc.constantFrom(1, 0.3),
      referenceOfUnions,
    );
  });

  test("polygon-unions, on unions of polygons that overlap", () =>
    holds(
      fixed(2, unionOf(fc.oneof(some.convexPolygon, some.box(2), some.segment(2))), 4),
      "polygon-unions",
      40,
      epsilons,
      referenceOfUnions,
    ));

  test.each(["unions", "polygon-unions"])("%s, from inside the hole of a polygon to a polyline", (method) => {
    const square = (half) => [
      [-half, -half],
      [half, -half],
      [half, half],
      [-half, half],
    ];
    const regions = [
      { type: "polygon", vertices: square(9), holes: [square(2)] },
      {
        type: "polyline",
        vertices: [
          [-8, -5],
          [-8, 5],
          [6, 5],
          [6, -5],
        ],
      },
    ];
    expectSolved({ start: [1.5, 0], closed: true, regions }, method, 1e-3, exactly(9));
  });

  test.each(FOR_DISKS.slice(0, 5))("%s, on disks known only by their oracles", (method) => {
    const problem = disjointDisks(12);
    expectSolved(withOracles(problem), method, 0.01, clarabelReference(problem));
  });

  test("grouped, on enough disks for many groups", () => {
    expectSolved(disjointDisks(400), "grouped", 0.1);
    expectSolved(ballsInSpace(120), "grouped", 0.3);
  });

  test("balls, in four dimensions", () => {
    const { start, end, sites } = walk(new Random(4), 4, 4, true);
    expectSolved(
      { start, end, regions: sites.map(({ center, radius }) => ball(center, radius)) },
      "balls",
      0.1,
    );
  });

  test("polygonal, on overlapping disks at a tight epsilon", () =>
    void expectSolved(overlappingDisks(5), "polygonal", 1e-7));
});

describe.each(FOR_DISKS)("%s", (method) => {
  test.each([1e-3, 1e-9, 0])(
    "tours disks with gaps of %d",
    (gap) => void expectSolved(tangentDisks(12, gap), method, 3e-3),
  );

  test("tours the paper's disks of radii 1/i", () => {
    for (const order of ["along", "by size"]) expectSolved(harmonicDisks(40, order), method, 0.01);
  });

  test.each([1e3, 1e7])("tours two neighbouring disks of radius %d", (radius) => {
    // By symmetry the path crosses the gap through the origin, so it is twice a path to one disk.
    const regions = [ball([0, radius + 0.01], radius), ball([0, -radius - 0.01], radius)];
    const half = (x) => {
      const y = 0.01 + (x * x) / (radius + Math.sqrt(radius * radius - x * x));
      return Math.hypot(x + 1, y) + Math.hypot(x, y);
    };
    const optimum = 2 * Math.min(...Array.from({ length: 20001 }, (_, k) => half(-k / 20000)));
    expectSolved({ start: [-1, 0], end: [1, 0], regions }, method, 1e-3, { optimum, slack: 1e-7 });
  });

  test("tours the paper's figure, straight through one disk and off another", () => {
    const [into, out] = [
      [-0.8, 0.6],
      [2 / Math.sqrt(5), 1 / Math.sqrt(5)],
    ];
    const size = Math.hypot(into[0] + out[0], into[1] + out[1]);
    const mirror = [4 - (into[0] + out[0]) / size, -3 - (into[1] + out[1]) / size];
    expectSolved(
      { start: [0, 0], end: [6, -2], regions: [ball([1.5, -2], 1), ball(mirror, 1)] },
      method,
      1e-4,
      exactly(5 + Math.sqrt(5)),
    );
  });

  test("gives the same length at any scale and far from the origin", () => {
    const problem = disjointDisks(9);
    const { optimum, slack } = clarabelReference(problem);
    for (const scale of [1e-9, 1e9])
      expectSolved(scaled(problem, scale), method, 0.01, { optimum: optimum * scale, slack: slack * scale });
    expectSolved(moved(problem, [1e8, -1e8]), method, 0.01, { optimum, slack: 1e-6 });
  });

  test("never passes its budget: it refuses, or stops with a true bound", () => {
    const problem = { ...tangentDisks(20, 1e-6), method, epsilon: 1e-2 };
    const { optimum, slack } = clarabelReference(problem);
    const { work } = solve(problem);
    for (const share of [1e-4, 0.01, 0.3, 0.6, 0.9, 0.99]) {
      const maxWork = Math.ceil(share * work);
      let tour: Tour;
      try {
        tour = solve({ ...problem, maxWork });
      } catch (error) {
        expect(error).toMatchObject({ code: "budget_too_small", path: "maxWork" });
        continue;
      }
      expect(tour.work).toBeLessThanOrEqual(maxWork);
      expect(tour.lowerBound).toBeLessThanOrEqual(optimum + slack);
      expect(verify(problem, tour).violations).toEqual([]);
    }
  });
});

test.each(FOR_POLYGONS)("%s reflects off the line of the paper's example", (method) => {
  const regions = [{ type: "box", min: [-50, -100], max: [50, 0] }];
  expectSolved({ start: [-1, 1], end: [1, 1], regions }, method, 1e-4, exactly(2 * Math.SQRT2));
});

test("exact-polygons is exact, and its certificate proves it", () => {
  expectSolved({ ...disjointPolygons(60), certificate: true }, "exact-polygons", 1e-9);
});

test.each([
  ["unions", 0.05, overlappingPolygons(8)],
  ["unions", 0.5, ballsInSpace(3)],
  ["fat", 0.02, disjointPolygons(200)],
  ["fat", 0.3, ballsInSpace(12)],
  ["balls", 0.05, ballsInSpace(15)],
])("%s at %d fits a tenth of its default budget on a problem of working size", (method, epsilon, problem) => {
  expectSolved({ ...problem, maxWork: 1e8 }, method, epsilon);
});

test("disks makes its points again on the way back, when there are too many to keep", () => {
  const problem = disjointDisks(150);
  expectSolved(problem, "disks", 1e-6);
});

test("disks does work that is linear in n, grows about as ε^-½, and is less than uniform sampling's", () => {
  const workOf = (count, epsilon, method = "disks") =>
    solve({ ...disjointDisks(count), method, epsilon }).work;
  expect(workOf(1000, 1e-2) / workOf(100, 1e-2)).toBeLessThan(13);
  expect(workOf(30, 1e-5) / workOf(30, 1e-3)).toBeLessThan(16);
  expect(workOf(30, 1e-3, "fat") / workOf(30, 1e-3)).toBeGreaterThan(10);
});
