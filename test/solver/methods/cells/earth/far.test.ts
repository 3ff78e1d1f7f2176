/** Legs and regions as long as the earth allows. */
import { expect, test } from "vitest";
import { solve } from "../../../../../shared/solver/index.ts";
import { faultsOf } from "../../../../support/faults.ts";
import { Random } from "../../../../support/random.ts";
import { expectOptimum } from "./expect.ts";
import { circle, metres, mission, travel } from "./generate.ts";
import { sampledLength, viaCircle } from "./sampled.ts";

const disc = (center, radius) => ({ type: "ball", center, radius });
const [LONDON, SYDNEY, SANTIAGO] = [
  [-0.45, 51.47],
  [151.18, -33.95],
  [-70.79, -33.39],
];

test("any two places are a geodesic apart, even opposite ones", () => {
  for (const [start, end] of [
    [LONDON, SYDNEY],
    [
      [0, 0],
      [180, 0],
    ],
    [
      [0, 90],
      [0, -90],
    ],
    [
      [10, 20],
      [-170.2, -20],
    ],
  ]) {
    expectOptimum({ start, regions: [{ type: "point", at: end }] }, metres(start, end));
    expectOptimum({ regions: [disc(start, 3e3), disc(end, 40e3)] }, metres(start, end) - 43e3);
  }
});

test.each([20e3, 800e3, 5000e3])(
  "a circle of %i m between far places is touched where a scan finds",
  (radius) => {
    const region = circle(SANTIAGO, radius);
    expectOptimum(
      { start: LONDON, regions: [region], end: SYDNEY, epsilon: 1e-9 },
      viaCircle(LONDON, region, SYDNEY).length,
    );
  },
);

test("discs all over the earth, and round a pair of antipodes, are proven and no sampled tour beats the bound", () => {
  for (let seed = 0; seed < 24; seed++) {
    const random = new Random(seed);
    const place = (k) =>
      travel(k % 2 ? [180, 0] : [0, 0], random.between(0, 360), random.next() * (seed % 2 ? 1e7 : 1e5));
    const regions = Array.from({ length: random.integer(2, 4) }, (_, k) =>
      disc(place(k), random.pick([0, 1e4, 3e5])),
    );
    const problem = { space: "wgs84", regions, ...random.pick([{}, { closed: true }, { start: place(1) }]) };
    const tour = solve(problem);
    expect(faultsOf(problem, tour, 1e-5), `seed ${seed}`).toEqual([]);
    expect(tour.lowerBound, `seed ${seed}`).toBeLessThan(sampledLength(problem, 12) + 1e-6);
  }
});

test("a bound is never below the straight line, however small the budget", () => {
  const regions = [
    {
      type: "polyline",
      vertices: [
        [60, -50],
        [80, 0],
        [70, 60],
      ],
    },
  ];
  const tour = solve({ space: "wgs84", start: LONDON, regions, end: SYDNEY, maxWork: 1 });
  expect(tour.lowerBound).toBeGreaterThan(metres(LONDON, SYDNEY) - 1e-6);
});

test("auto reports the method that gave the proof", () => {
  expect(solve(mission(100)).method).toBe("conic");
  expect(solve(mission(10)).method).toBe("cells");
  expect(solve({ ...mission(100), method: "cells" }).method).toBe("cells");
});

test.each([1e3, 1e5, 3e5, 1e6, 5e6])(
  "a long chain stops within a disc of %d m, and is no shorter than it can be",
  (radius) => {
    const metresPerDegree = (6371e3 * Math.PI) / 180;
    const outside = { type: "point", at: [(1.1 * radius) / metresPerDegree, 0] };
    const regions = Array.from({ length: 31 }, (_, k) => (k % 2 ? disc([0, 0], radius) : outside));
    const tour = solve({ space: "fai-sphere", regions });
    expect(tour.status).toBe("solved");
    expect(tour.length).toBeGreaterThan(3 * radius - 1e-5);
    for (const [lon] of tour.points.filter((_, k) => k % 2))
      expect(lon * metresPerDegree).toBeLessThan(radius + 1e-7);
  },
);
