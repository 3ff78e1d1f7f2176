import { describe, expect, test } from "vitest";
import { solve, verify } from "../../../../../shared/solver/index.ts";
import { faultsOf } from "../../../../support/faults.ts";
import { reversed } from "../../../../support/transform.ts";
import { expectOptimum } from "./expect.ts";
import { circle, mapAround, metres, mission, raceTask, randomProblem, travel } from "./generate.ts";
import { sampledLength, viaCircle } from "./sampled.ts";

const SPHERE_DEGREE = (6371000 * Math.PI) / 180;
const disc = (center, radius) => ({ type: "ball", center, radius });
const point = (at) => ({ type: "point", at });

describe.each([
  ["in the Alps", [8, 46]],
  ["across the date line", [180, -17]],
  ["at the north pole", [0, 90]],
  ["beside the south pole", [77, -89.99]],
])("%s", (_, origin) => {
  const map = mapAround(origin);
  const diamond = (size) => [map(size, 0), map(0, size), map(-size, 0), map(0, -size)];

  test("each shape is reached at its nearest point", () => {
    const start = map(0, 50e3);
    const cases = [
      [point(origin), 50e3],
      [disc(origin, 20e3), 30e3],
      [disc(origin, 60e3), 0],
      [circle(origin, 60e3), 10e3],
      [{ type: "segment", from: map(-9e3, 0), to: map(4e3, 0) }, 50e3],
      [{ type: "polyline", vertices: [map(-9e3, 0), map(0, 7e3), map(4e3, 0)] }, 43e3],
      [{ type: "polygon", vertices: diamond(30e3) }, 20e3],
      [{ type: "polygon", vertices: diamond(70e3).reverse() }, 0],
      [{ type: "sector", center: origin, radius: 30e3, from: 350, to: 10 }, 20e3],
      [{ type: "sector", center: origin, radius: 30e3, from: 135, to: 225 }, 50e3],
      [{ type: "sector", center: origin, radius: 90e3, innerRadius: 55e3, from: 0, to: 360 }, 5e3],
      [{ type: "sector", center: origin, radius: 90e3, from: 270, to: 90 }, 0],
      [{ type: "union", parts: [point(origin), circle(origin, 58e3), disc(origin, 41e3)] }, 8e3],
    ];
    for (const [region, optimum] of cases)
      expectOptimum({ start, regions: [region], epsilon: 1e-9 }, optimum);
  });

  test("a hole has to be left", () => {
    const hole = [map(-9e3, 0), map(0, 2e3), map(9e3, 0), map(9e3, 9e3), map(0, 20e3), map(-9e3, 9e3)];
    const regions = [{ type: "polygon", vertices: diamond(50e3), holes: [hole] }];
    expectOptimum({ start: map(0, 5e3), regions }, 3e3);
  });

  test("every kind of end is honoured", () => {
    const regions = [disc(map(-20e3, 0), 2e3), circle(map(30e3, 0), 5e3)];
    const [start, end] = [map(-40e3, 0), map(50e3, 0)];
    expectOptimum({ start, regions, end }, 90e3);
    expectOptimum({ start, regions }, 65e3);
    expectOptimum({ regions, end }, 68e3);
    expectOptimum({ regions }, 43e3);
    expectOptimum({ start, regions, closed: true }, 130e3);
    expectOptimum({ regions, closed: true }, 86e3);
  });

  test("radii of 500 km and legs of 2,000 km are proven to 1e-9", () => {
    const [start, end] = [map(-2.4e6, 3e5), map(-1e6, -2e6)];
    const turnpoint = circle(origin, 500e3);
    expectOptimum(
      { start, regions: [turnpoint], end, epsilon: 1e-9 },
      viaCircle(start, turnpoint, end).length,
    );
    expectOptimum({ start: origin, regions: [point(map(0, 2e6))], epsilon: 1e-9 }, 2e6);
  });

  test("regions with a point in common make a tour of length 0", () => {
    const crossing = [circle(map(-3e3, 0), 5e3), circle(map(3e3, 0), 5e3), disc(map(0, 9e3), 6e3)];
    const touching = [disc(map(-3e3, 0), 3e3), disc(map(4e3, 0), 4e3)];
    for (const regions of [crossing, touching, [circle(origin, 1e3)]]) {
      for (const closed of [false, true]) expect(expectOptimum({ regions, closed }, 0).length).toBe(0);
    }
  });
});

describe("a tour on the earth", () => {
  test("follows great circles on the FAI sphere", () => {
    const regions = [{ type: "segment", from: [10, -3], to: [10, 5] }, circle([4, 0], SPHERE_DEGREE)];
    expectOptimum({ space: "fai-sphere", start: [0, 0], regions }, 15 * SPHERE_DEGREE);
  });

  test("takes edges for geodesics, which bow towards the pole", () => {
    const vertices = [
      [-10, 60],
      [10, 60],
      [0, 50],
    ];
    const crest = (Math.atan(Math.tan(Math.PI / 3) / Math.cos(Math.PI / 18)) * 180) / Math.PI;
    const problem = { space: "fai-sphere", regions: [{ type: "polygon", vertices }] };
    expectOptimum({ ...problem, start: [0, 61] }, (61 - crest) * SPHERE_DEGREE);
    expectOptimum({ ...problem, start: [0, crest - 1e-7] }, 0);
  });

  test("with no regions is one geodesic, or nothing", () => {
    expectOptimum(
      { start: [179, 3], regions: [], end: [-172, 9], epsilon: 1e-9 },
      metres([179, 3], [-172, 9]),
    );
    for (const ends of [
      {},
      { start: [1, 2] },
      { end: [1, 2] },
      { closed: true },
      { start: [1, 2], closed: true },
    ]) {
      expect(expectOptimum({ ...ends, regions: [] }, 0).points).toEqual([]);
    }
  });

  test("closes a free loop of concentric circles, where every direction ties", () => {
    const regions = [30e3, 400, 50e3, 5e3].map((radius) => circle([8, 46], radius));
    expectOptimum({ regions, closed: true, epsilon: 1e-9 }, 29.6e3 + 49.6e3 + 45e3 + 25e3);
  });

  test("finds the one good part among a thousand", () => {
    const map = mapAround([8, 46]);
    const parts = Array.from({ length: 1000 }, (_, k) => disc(map(40 * k - 20e3, k === 500 ? 0 : 300), 5));
    const regions = [{ type: "union", parts }];
    expectOptimum({ start: map(0, -2e3), regions, closed: true }, 2 * 1995);
  });

  test("is the same every time, and leaves its problem as it was", () => {
    const problem = randomProblem(7);
    const before = structuredClone(problem);
    const first = solve(problem);
    solve(raceTask(1));
    expect(solve({ ...problem, method: "cells" })).toEqual(first);
    expect(problem).toEqual(before);
  });

  test("is feasible, with a true bound, on any budget", () => {
    for (const problem of [
      raceTask(3),
      mission(60),
      ...[1, 2, 3, 4, 5, 6].map((seed) => randomProblem(seed)),
    ]) {
      const { length } = solve(problem);
      for (const maxWork of [1, 3e3, 1e4, 3e4]) {
        const tour = solve({ ...problem, maxWork });
        expect(verify(problem, tour).violations).toEqual([]);
        expect(tour.work).toBeLessThanOrEqual(maxWork);
        expect(tour.lowerBound).toBeLessThanOrEqual(length + 1e-6);
      }
    }
    expect(solve({ ...raceTask(3), maxWork: 3e3 })).toMatchObject({ status: "stopped", reason: "budget" });
  });

  test("says so when it is too short for its epsilon", () => {
    const problem = { space: "wgs84", start: [8, 46], regions: [circle([8, 46], 1)], epsilon: 1e-9 };
    const tour = solve(problem);
    expect(tour).toMatchObject({ status: "stopped", reason: "precision" });
    expect(tour.length - tour.lowerBound).toBeLessThan(2e-6);
  });
});

describe("a long mission", () => {
  test.each([
    ["discs apart", {}],
    ["overlapping discs", { radius: 150 }],
    ["circles", { type: "sphere" }],
  ])("of %s takes work in proportion to its waypoints", (_, options) => {
    const problem = mission(2000, options);
    const tour = solve(problem);
    expect(faultsOf(problem, tour, 1e-5)).toEqual([]);
    expect(tour.work).toBeLessThan(2000 * 3000);
  });

  test("that zigzags between two discs has the length that geometry gives", () => {
    const ends = [[8, 46], travel([8, 46], 70, 500)];
    const regions = Array.from({ length: 201 }, (_, i) => disc(ends[i % 2], 20));
    expect(solve({ space: "wgs84", regions }).length).toBeCloseTo(200 * 460, 2);
  });

  test("falls back on the search where a circle is touched from inside", () => {
    const regions = Array.from({ length: 30 }, (_, i) => circle([8, 46], i % 2 ? 100 : 900));
    expectOptimum({ start: travel([8, 46], 0, 50), regions }, 850 + 29 * 800);
  });
});

describe("a random problem", () => {
  test("is solved both ways round, and neither bound is above the other's length", () => {
    for (let seed = 0; seed < 250; seed++) {
      const problem = { ...randomProblem(seed), epsilon: seed % 2 ? 1e-5 : 1e-7 };
      const tour = solve(problem);
      const back = solve(reversed(problem));
      expect(faultsOf(problem, tour, problem.epsilon), `seed ${seed}`).toEqual([]);
      expect(tour.lowerBound, `seed ${seed}`).toBeLessThan(back.length + 1e-6);
      expect(back.lowerBound, `seed ${seed}`).toBeLessThan(tour.length + 1e-6);
    }
  }, 60_000);

  test("has no sampled tour below its bound", () => {
    for (let seed = 1000; seed < 1080; seed++) {
      const problem = randomProblem(seed, { most: 4 });
      expect(solve(problem).lowerBound, `seed ${seed}`).toBeLessThan(sampledLength(problem, 24) + 1e-6);
    }
  }, 60_000);

  test("that is a few metres across has the length of its twin in the plane", () => {
    // On the equator of a sphere, degrees are a flat map to about 1e-10 at this size.
    const toPlane = (key, value) => {
      if (key === "space") return undefined;
      return Array.isArray(value) && typeof value[0] === "number"
        ? value.map((x) => x * SPHERE_DEGREE)
        : value;
    };
    for (let seed = 0; seed < 120; seed++) {
      const problem = randomProblem(seed, { space: "fai-sphere", origin: [0, 0], unit: 20, onGrid: false });
      const flat = solve(JSON.parse(JSON.stringify(problem, toPlane)));
      const tour = solve(problem);
      expect(tour.lowerBound, `seed ${seed}`).toBeLessThan(flat.length + 1e-6);
      expect(tour.length, `seed ${seed}`).toBeGreaterThan(flat.lowerBound - 1e-6);
    }
  }, 60_000);
});

describe("a problem on the earth is refused", () => {
  const bowTie = [
    [8, 46],
    [9, 47],
    [9, 46],
    [8, 47],
  ];
  test.each([
    ["for swapped coordinates", { start: [37, -122] }, "out_of_range", "start[1]", /\[longitude, latitude\]/],
    ["for a longitude in metres", { end: [5e5, 4] }, "out_of_range", "end[0]", /degrees/],
    [
      "for an altitude",
      { regions: [point([8, 46, 900])] },
      "dimension_mismatch",
      "regions[0].at",
      /latitude/,
    ],
    [
      "for a huge radius",
      { regions: [circle([8, 46], 9900001)] },
      "out_of_range",
      "regions[0].radius",
      /9900000/,
    ],
    [
      "for a huge region",
      { regions: [{ type: "segment", from: [0, 0], to: [179, 0] }] },
      "out_of_range",
      "regions[0]",
      /opposite/,
    ],
    [
      "for a box",
      { regions: [{ type: "box", min: [0, 0], max: [1, 1] }] },
      "not_supported",
      "regions[0].type",
      /polygon/,
    ],
    [
      "for a ring that crosses itself",
      { regions: [{ type: "polygon", vertices: bowTie }] },
      "self_intersection",
      "regions[0].vertices",
      /edges/,
    ],
    [
      "for a fault in a part",
      { regions: [{ type: "union", parts: [disc([0, 0], -1)] }] },
      "negative_radius",
      "regions[0].parts[0].radius",
      /0 or more/,
    ],
    ["for a flat method", { method: "conic" }, "method_not_applicable", "method", /conic/],
  ])("%s", (_, fields, code, path, message) => {
    expect(() => solve({ space: "wgs84", regions: [], ...fields })).toThrow(
      expect.objectContaining({ code, path, message: expect.stringMatching(message) }),
    );
  });
});

test("a circle that all but passes through a point shares its site, and the short tour is still proven", () => {
  const at = [8, 46];
  const regions = [{ type: "point", at }, circle(travel(at, 100, 250), 250 + 2.8e-7)];
  expectOptimum({ start: travel(at, 0, 0.004), regions }, 0.004);
});
