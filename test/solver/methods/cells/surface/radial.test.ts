/** Circles with nearly one centre, where every direction nearly ties. */
import { expect, test } from "vitest";
import { solve } from "../../../../../shared/solver/index.ts";
import { faultsOf } from "../../../../support/faults.ts";
import { concentricCircles } from "../../../../support/hard-families.ts";
import { circle } from "../earth/generate.ts";

/** A second's worth at most. */
const maxWork = 2.5e7;

test.each([1e-7, 1e-5, 1e-3])(
  "in the plane, with centres within %d, every kind of end is proven",
  (wobble) => {
    const { start, regions } = concentricCircles(8, 3, wobble);
    const radii = regions.map(({ radius }) => radius);
    const across = radii.slice(1).reduce((sum, radius, k) => sum + Math.abs(radius - radii[k]), 0);
    for (const [ends, optimum] of [
      [{}, across],
      [{ start }, across + radii[0]],
      [{ closed: true }, across + Math.abs(radii[0] - radii[7])],
    ]) {
      const problem = { ...ends, regions, maxWork };
      // Moving a circle changes each of its two legs by no more than the move.
      expect(faultsOf(problem, solve(problem), 1e-6, { optimum, slack: 16 * Math.SQRT2 * wobble })).toEqual(
        [],
      );
    }
  },
);

test("on the earth, a loop through equal circles that cross is as long as the way to an inner one and back", () => {
  const [center, beside] = [
    [-120.12045504525304, 79.57581385970116],
    [-120.12043869216396, 79.57579472929794],
  ];
  const [outer, inner] = [2161.453071965265, 1952.1328030922612];
  const regions = [
    circle(center, outer),
    circle(beside, outer),
    circle(center, inner),
    circle(center, outer),
  ];
  const problem = { space: "wgs84", regions, closed: true, maxWork };
  expect(faultsOf(problem, solve(problem), 1e-5, { optimum: 2 * (outer - inner), slack: 1e-6 })).toEqual([]);
});

test("on the earth, so is a path with free ends", () => {
  const [beside, center] = [
    [158.7705861131364, -73.29020408817678],
    [158.77058914862573, -73.29019985161722],
  ];
  const [outer, inner] = [482.7426928204776, 343.3355533960067];
  const problem = {
    space: "wgs84",
    regions: [circle(beside, outer), circle(center, outer), circle(center, inner)],
    maxWork,
  };
  expect(faultsOf(problem, solve(problem), 1e-5, { optimum: outer - inner, slack: 1e-6 })).toEqual([]);
});

test("a straight run through hundreds of overlapping circles is cut into blocks", () => {
  const row = Array.from({ length: 900 }, (_, i) => circle([1.2 * i + 2, 0], 1));
  const regions = [circle([0, 0], 0.5), { type: "point", at: [0, 0] }, ...row];
  const problem = { start: [0, 0], regions, maxWork: 3e6 };
  expect(faultsOf(problem, solve(problem), 1e-6, { optimum: 1 + 1.2 * 899 + 1, slack: 1e-9 })).toEqual([]);
});
