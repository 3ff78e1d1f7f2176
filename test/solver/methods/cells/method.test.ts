import { describe, expect, test } from "vitest";
import { solve, verify } from "../../../../shared/solver/index.ts";
import { faultsOf } from "../../../support/faults.ts";
import * as families from "../../../support/hard-families.ts";
import { Random } from "../../../support/random.ts";

const sphere = (center, radius) => ({ type: "sphere", center, radius });
const point = (...at) => ({ type: "point", at });
const polygon = (...flat) => ({
  type: "polygon",
  vertices: flat.filter((_, k) => k % 2 === 0).map((x, k) => [x, flat[2 * k + 1]]),
});
const cup = polygon(-3, 0, 3, 0, 3, 9, 2, 9, 2, 1, -2, 1, -2, 9, -3, 9);
const exactly = (optimum) => ({ optimum, slack: 1e-12 * optimum });
const farthest = (a, b) => Math.max(...a.map((p, i) => Math.hypot(...p.map((value, k) => value - b[i][k]))));

describe("tours with a closed form", () => {
  test.each([
    [
      "a wall of a cup, from inside",
      { start: [1, 5], end: [0, 8], regions: [cup] },
      Math.hypot(3, 3),
      [[2, 6]],
    ],
    [
      "a circle, from inside",
      { start: [0.3, 0.4], closed: true, regions: [sphere([0, 0], 2)] },
      3,
      [[1.2, 1.6]],
    ],
    [
      "a sphere, from inside",
      {
        start: [0.6, 0.1, 0],
        end: [0.6, -0.1, 0],
        regions: [sphere([0, 0, 0], 1), point(0.6, -0.1, 0), { type: "ball", center: [0, 0, 1], radius: 2 }],
      },
      2 * Math.hypot(0.4, 0.1),
      [[1, 0, 0]],
    ],
    [
      "the corner where two circles cross",
      { start: [0, 6], closed: true, regions: [sphere([-3, 0], 5), sphere([3, 0], 5)] },
      4,
      [
        [0, 4],
        [0, 4],
      ],
    ],
    [
      "the nearer of two pads, which is the further from the start",
      { start: [0, 0], end: [8, 0], regions: [{ type: "union", parts: [point(-1, 0), point(4, 1)] }] },
      2 * Math.hypot(4, 1),
      [[4, 1]],
    ],
    [
      "the inner arc of a sector",
      {
        start: [0.1, 0],
        regions: [{ type: "sector", center: [0, 0], radius: 3, innerRadius: 2, from: 10, to: 300 }],
      },
      1.9,
      [[2, 0]],
    ],
    [
      "the first of the places where a straight line meets a region",
      { start: [-5, 5], end: [5, 5], regions: [cup] },
      10,
      [[-3, 5]],
    ],
  ])("%s", (_, problem, optimum, points) => {
    for (const epsilon of [1e-3, 1e-6, 1e-9]) {
      const tour = solve({ ...problem, epsilon });
      expect(faultsOf({ ...problem, epsilon }, tour, epsilon, exactly(optimum))).toEqual([]);
      expect(tour.method).toBe("cells");
      expect(farthest(points, tour.points)).toBeLessThan(1e-6);
    }
  });

  test.each([2, 3, 16])("concentric spheres in %i dimensions cost the steps between their radii", (d) => {
    const center = new Random(d).point(d, -5, 5);
    const regions = [3, 1, 4, 1.5, 9].map((radius) => sphere(center, radius));
    for (const [ends, optimum] of [
      [{ start: center }, 18],
      [{ start: center, closed: true }, 27],
      [{ closed: true }, 21],
    ]) {
      const problem = { ...ends, regions };
      expect(faultsOf(problem, solve(problem), 1e-6, exactly(optimum))).toEqual([]);
    }
  });

  test("every direction may be optimal for only a part of the tour", () => {
    const problem = {
      start: [0, 0],
      regions: [sphere([0, 0], 3), sphere([0, 0], 1), sphere([0, 0], 4), point(0, 0), cup, point(0, -2)],
    };
    expect(faultsOf(problem, solve(problem), 1e-6, exactly(14))).toEqual([]);
  });

  test("a free loop to a bent line takes the nearer of two edges that are nearly as near", () => {
    const vertices = [
      [-3, -1.5966],
      [3, -1.2805],
      [-4, 0],
    ];
    const problem = {
      closed: true,
      regions: [
        { type: "polyline", vertices },
        { type: "union", parts: [point(1, -2), point(-6, 5)] },
      ],
    };
    const fromFirstEdge = (6 * 0.4034 + 4 * 0.3161) / Math.hypot(6, 0.3161);
    expect(faultsOf(problem, solve(problem), 1e-6, exactly(2 * fromFirstEdge))).toEqual([]);
  });

  test("a sphere in space may have a whole ring of best points", () => {
    const problem = {
      start: [0, 0, 0],
      end: [1, 2, 2],
      regions: [sphere([0, 0, 0], 5), sphere([1, 2, 2], 2)],
    };
    expect(faultsOf(problem, solve(problem), 1e-6, exactly(7))).toEqual([]);
  });

  test.each([
    ["crossing circles", [sphere([0, 0], 2), sphere([1.3, 0.7], 1.5)]],
    ["crossing spheres", [sphere([0, 0, 0], 2), sphere([1.3, 0.7, 0], 1.5), sphere([0, 1, 1], 2)]],
    ["a region a thousand times over", new Array(1000).fill(cup)],
    ["polygons that share one corner", [cup, polygon(3, 9, 5, 9, 4, 10, 5, 12)]],
  ])("standing still is enough for %s", (_, regions) => {
    for (const closed of [false, true]) {
      const tour = solve({ regions, closed });
      expect(faultsOf({ regions, closed }, tour, 1e-6)).toEqual([]);
      expect(tour.length).toBeLessThan(1e-13);
    }
  });
});

describe("extreme shapes", () => {
  test.each([1e-20, 1, 1e30])("half a disk of radius %d is straight on its straight side", (size) => {
    const halfspaces = [{ normal: [0, 1], offset: 0 }];
    const half = { type: "intersection", balls: [{ center: [0, 0], radius: size }], halfspaces };
    const problem = { start: [0, 3 * size], regions: [{ type: "union", parts: [half, point(0, 9 * size)] }] };
    expect(faultsOf(problem, solve(problem), 1e-6, exactly(3 * size))).toEqual([]);
  });

  test.each([1e-6, 1e-10, 1e-14])("an ellipse that is %d thick is met like its long axis", (thickness) => {
    const axes = [
      [4, 3],
      [-0.6 * thickness, 0.8 * thickness],
    ];
    const problem = {
      closed: true,
      regions: [sphere([-1, 7], 1), { type: "ellipsoid", center: [0, 0], axes }],
    };
    expect(faultsOf(problem, solve(problem), 1e-6, { optimum: 10.4, slack: 2 * thickness + 1e-12 })).toEqual(
      [],
    );
  });
});

describe("polished points", () => {
  test.each([
    ["stars", families.disjointStars(40)],
    ["circles", families.overlappingSpheres(8, 2)],
    ["spheres in space", families.overlappingSpheres(3, 1, 3)],
  ])("of %s do not depend on epsilon, and move about as little as the start does", (_, problem) => {
    const { points } = solve({ ...problem, epsilon: 1e-8 });
    expect(farthest(points, solve({ ...problem, epsilon: 1e-5 }).points)).toBeLessThan(1e-5);
    const start = problem.start.map((value) => value + 1e-6);
    expect(farthest(points, solve({ ...problem, start }).points)).toBeLessThan(1e-4);
  });
});

describe("hard families are solved on the default budget", () => {
  const loop = ({ regions }) => ({ regions, closed: true });
  test.each([
    ["100 disjoint stars", families.disjointStars(100)],
    ["a loop of 100 disjoint stars", loop(families.disjointStars(100))],
    ["50 overlapping stars", families.overlappingStars(50)],
    ["100 stars in a heap", families.heapedStars(100)],
    ["15 circles", families.overlappingSpheres(15)],
    ["a loop of 15 circles", loop(families.overlappingSpheres(15))],
    ["nearly concentric circles", families.concentricCircles(6, 1, 1e-5)],
    ["200 tied pairs of segments", families.tiedSegments(200, 1, 1e-2)],
    ["200 twin mirrors", families.twinMirrors(200, 1, 1e-2)],
    ["400 nested stars", families.nestedStars(400)],
    ["30 unions of boxes that overlap at random", families.scatteredBoxes(30)],
    ["100 unions in space", families.unionsInSpace(100)],
    ["a loop of 30 unions in space", loop(families.unionsInSpace(30))],
  ])("%s", (_, problem) => {
    expect(faultsOf(problem, solve(problem), 1e-6)).toEqual([]);
  });

  test("exactly tied mirrors cost what their unfolding does", () => {
    const problem = families.twinMirrors(200, 1, 0);
    expect(faultsOf(problem, solve(problem), 1e-6, exactly(201 * Math.sqrt(5)))).toEqual([]);
  });

  test("outlines of 20,000 vertices", () => {
    const random = new Random(1);
    const regions = [
      [0, 0],
      [1.5, 0.5],
      [4, -1],
    ].map((center) => families.starIn(random, { center, radius: 1 }, 20_000));
    const problem = { start: [-3, 3], end: [0, 5], regions };
    expect(faultsOf(problem, solve(problem), 1e-6)).toEqual([]);
  });
});

describe("limits", () => {
  test("work grows in step with the number of regions", () => {
    const [few, many] = [200, 2000].map((count) => solve(families.disjointStars(count)).work);
    expect(many / few).toBeLessThan(15);
  });

  test("spheres in 16 dimensions stop, with a feasible tour and a true bound", () => {
    const problem = { ...families.overlappingSpheres(20, 1, 16), maxWork: 2e7 };
    const tour = solve(problem);
    expect(tour).toMatchObject({ status: "stopped", reason: "budget" });
    expect(tour.lowerBound).toBeGreaterThan(0);
    expect(verify(problem, tour).violations).toEqual([]);
  });

  test("a small region beside a vast one still holds its point", () => {
    const regions = [
      {
        type: "polyline",
        vertices: [
          [1e40, 0],
          [0, 0],
          [0, 1],
        ],
      },
      sphere([0, 5], 1),
      point(2, 2),
    ];
    expect(verify({ regions }, solve({ regions })).violations).toEqual([]);
  });

  test("the same problem gives the same tour, whatever ran before", () => {
    const problem = families.overlappingSpheres(10, 3);
    const first = solve(problem);
    solve(families.heapedStars(10));
    expect(solve(problem)).toEqual(first);
  });

  test("an oracle is refused by name, with a method that takes it", () => {
    const regions = [cup, { type: "union", parts: [point(1, 1), { type: "oracle", closest: () => [0, 0] }] }];
    const refusal = {
      code: "method_not_applicable",
      path: "regions[1]",
      message: expect.stringContaining("auto"),
    };
    expect(() => solve({ start: [5, 5], regions, method: "cells" })).toThrow(
      expect.objectContaining(refusal),
    );
  });
});

test("a larger budget earns the memory for more regions than fit the default", () => {
  const regions = Array.from({ length: 60_000 }, (_, i) => sphere([3 * i + 2, 0], 1));
  // From the middle of a circle that must be touched first, so that the disks' bound cannot close.
  const problem = { start: [0, 0], regions: [sphere([0, 0], 0.5), point(0, 0), ...regions] };
  expect(solve(problem).reason).toBe("memory");
  expect(solve({ ...problem, maxWork: 5e9 })).toMatchObject({
    status: "solved",
    length: expect.closeTo(179_999, 3),
  });
});

test("a free loop of stars that each overlap a dozen others is solved, the same either way round", () => {
  const random = new Random(1);
  const regions = Array.from({ length: 50 }, (_, i) => {
    const center = [
      3 * Math.cos((i * Math.PI) / 25) + 0.2 * random.normal(),
      3 * Math.sin((i * Math.PI) / 25),
    ];
    const vertices = Array.from({ length: 20 }, (_, k) => {
      const angle = (Math.PI * (k + 0.5 * random.next())) / 10;
      const reach = k % 2 ? random.between(0.25, 0.6) : random.between(0.85, 1.2);
      return [center[0] + reach * Math.cos(angle), center[1] + reach * Math.sin(angle)];
    });
    return { type: "polygon", vertices };
  });
  const [problem, reversed] = [regions, regions.toReversed()].map((order) => ({
    closed: true,
    regions: order,
  }));
  const { length } = solve(reversed);
  expect(faultsOf(problem, solve(problem), 1e-6, { optimum: length, slack: 1e-6 * length })).toEqual([]);
});
