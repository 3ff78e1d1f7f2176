/** Where a ball overlaps another constraint by a rounding, they share a lens as wide as the square root of that. */
import { describe, expect, it } from "vitest";
import { solve, verify } from "../../../shared/solver/index.ts";
import { readShape } from "../../../shared/solver/regions/read-shape.ts";
import { Random } from "../../support/random.ts";
import { apart, dot } from "./awkward.ts";

/** Exact for numbers that are 0 or above 2⁻¹⁰⁰. */
const UNIT = 2 ** 160;
const whole = (x) => BigInt(x * UNIT);
const wholeDot = (a, b) => a.reduce((sum, x, k) => sum + x * b[k], 0n);

/** Each gives a region, and the square of its lens's radius, which is negative if the two miss by a rounding. */
function twoBalls(middle, axis, radius) {
  const centers = [1, -1].map((side) => middle.map((x, k) => x + side * radius * axis[k]));
  const between = centers[0].map((x, k) => whole(x) - whole(centers[1][k]));
  const squared = Number(4n * whole(radius) ** 2n - wholeDot(between, between)) / 4 / UNIT ** 2;
  return [{ type: "intersection", balls: centers.map((center) => ({ center, radius })) }, squared];
}

function ballAndHalfspace(middle, axis, radius) {
  const center = middle.map((x, k) => x + radius * axis[k]);
  const normal = axis.map((x) => 3 * x);
  const offset = dot(normal, middle);
  const exact = normal.map(whole);
  const height = wholeDot(exact, center.map(whole)) - whole(offset) * whole(1);
  const squared = Number(whole(radius) ** 2n - height ** 2n / wholeDot(exact, exact)) / UNIT ** 2;
  return [{ type: "intersection", balls: [{ center, radius }], halfspaces: [{ normal, offset }] }, squared];
}

function ballAndPlane(middle, axis, radius) {
  const [region, squared] = ballAndHalfspace(middle, axis, radius);
  const [{ normal, offset }] = region.halfspaces;
  region.halfspaces.push({ normal: normal.map((x) => -x), offset: -offset });
  return [region, squared];
}

it.each([0, 1, 2, 5, 20, 100])("reaches the rim of unit balls that overlap by %i roundings", (roundings) => {
  const radius = 1 + roundings * Number.EPSILON;
  const balls = [-1, 1].map((x) => ({ center: [x, 0], radius }));
  const tour = solve({ start: [0, 1], regions: [{ type: "intersection", balls }], epsilon: 1e-7 });
  const optimum = 1 - Math.sqrt((radius - 1) * (radius + 1));
  expect(tour.status).toBe("solved");
  expect(tour.lowerBound).toBeLessThanOrEqual(optimum);
  expect(tour.length).toBeGreaterThan(optimum - 1e-14);
});

describe.each(Object.entries({ twoBalls, ballAndHalfspace, ballAndPlane }))(
  "%s that touch",
  (_, touching) => {
    it.each([2, 3, 7])("have a bound for their true lens, in %i dimensions", (d) => {
      const random = new Random(d);
      let lenses = 0;
      for (let trial = 0; trial < 100; trial++) {
        const [middle, axis, radius] = [random.point(d, -4, 4), random.direction(d), random.between(0.5, 30)];
        const [region, squared] = touching(middle, axis, radius);
        const start = random.point(d, -5, 5);
        const height = dot(start, axis) - dot(middle, axis);
        const across = Math.sqrt(apart(start, middle) ** 2 - height ** 2);
        const optimum = Math.hypot(height, across - Math.sqrt(Math.max(0, squared)));
        const problem = { start, regions: [region], epsilon: 1e-9, certificate: true };
        const tour = solve(problem);
        if (squared > 0) lenses++;
        expect(tour.lowerBound).toBeLessThanOrEqual(optimum + 1e-13);
        expect(tour.length).toBeGreaterThan(optimum - 1e-12);
        expect(tour.status).toBe("solved");
        expect(verify(problem, tour).violations).toEqual([]);
      }
      expect(lenses).toBeGreaterThan(25);
    });
  },
);

it("takes balls as touching if they miss only by the rounding of their centres, far from the origin", () => {
  const random = new Random(1);
  for (let trial = 0; trial < 50; trial++) {
    const middle = random.point(2, 1e6, 2e6);
    const [region] = twoBalls(middle, random.direction(2), 3);
    const tour = solve({ start: [middle[0] + 600, middle[1] + 800], regions: [region] });
    expect(tour.status).toBe("solved");
    expect(tour.length).toBeCloseTo(1000, 2);
  }
});

it("never has a support above a point that exactly meets balls which touch in several ways at once", () => {
  let members = 0;
  for (let seed = 0; seed < 400; seed++) {
    const random = new Random(seed);
    const middle = random.point(3, -4, 4);
    const balls = [random.point(3, -3, 3), random.point(3, -3, 3)].flatMap((spoke) =>
      random.pick([[1], [1, -1], [1, -2]]).map((side) => ({
        center: middle.map((x, k) => x + side * spoke[k]),
        radius: Math.abs(side) * Math.hypot(...spoke) * (1 + 2 * Number.EPSILON),
      })),
    );
    const shape = readShape({ type: "intersection", balls }, { dimension: 3 });
    for (let trial = 0; trial < 10; trial++) {
      const z = Float64Array.from(random.direction(3));
      const lowest = z.map((x, k) => middle[k] - x);
      shape.closest(lowest, lowest);
      const share = random.between(0.8, 1.5);
      const point = lowest.map((x, k) => middle[k] + share * (x - middle[k]));
      const isMember = balls.every(({ center, radius }) => {
        const spoke = center.map((x, k) => whole(x) - whole(point[k]));
        return wholeDot(spoke, spoke) <= whole(radius) ** 2n;
      });
      if (!isMember) continue;
      members++;
      expect(shape.support(z, point)).toBeLessThanOrEqual(0);
    }
  }
  expect(members).toBeGreaterThan(500);
});

it("gives a finite box for a point that planes pin to the rim of a ball", () => {
  const halfspaces = [1, -1].map((side) => ({ normal: [side], offset: 3 * side }));
  const region = { type: "intersection", balls: [{ center: [1], radius: 2 }], halfspaces };
  const tour = solve({ start: [0], regions: [{ type: "sphere", center: [-1], radius: 2 }, region] });
  expect(tour).toMatchObject({ status: "solved", length: expect.closeTo(3, 9) });
  const [min, max] = [new Float64Array(1), new Float64Array(1)];
  readShape(region, { dimension: 1 }).bounds(min, max, true);
  expect(max[0] - min[0]).toBeLessThan(1e-13);
});

it.each(["conic", "cells"])(
  "never bounds a tour to the tip of a slanting needle from above, by %s",
  (method) => {
    for (let seed = 0; seed < 100; seed++) {
      const random = new Random(seed);
      const [x, y] = random.direction(2);
      const offset = 10 ** -random.between(6, 10);
      const sides = [
        [x, y],
        [-3 * offset * y - x, 3 * offset * x - y],
      ];
      const halfspaces = [...sides, ...sides.map((side) => side.map((a) => -a))].map((normal) => ({
        normal,
        offset,
      }));
      const [a, b, c, d] = sides.flat().map(whole);
      const tip = [d - b, a - c].map(
        (part) => Number((whole(offset) * part * whole(1)) / (a * d - b * c)) / UNIT,
      );
      const start = [tip[0] - y, tip[1] + x];
      // The circle is on the way, and only takes the problem to `cells`.
      const circle = method === "cells" ? [{ type: "sphere", center: start, radius: 0.25 }] : [];
      const tour = solve({
        start,
        regions: [...circle, { type: "intersection", halfspaces }],
        epsilon: 1e-4,
      });
      expect(tour).toMatchObject({ status: "solved", method });
      expect(tour.lowerBound).toBeLessThanOrEqual(1 + 1e-14);
    }
  },
);
