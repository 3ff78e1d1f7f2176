/** Where a ball overlaps another constraint by a rounding, they share a lens as wide as the square root of that. */
import { describe, expect, it } from "vitest";
import { solve, verify } from "../../../shared/solver/index.ts";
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
