import { describe, expect, it } from "vitest";
import { verify } from "../../../shared/solver/index.ts";
import { onEarth } from "../../support/obstacle-families.ts";

const box = (left, low, right, high) => ({ type: "box", min: [left, low], max: [right, high] });
const ball = (x, y, radius) => ({ type: "ball", center: [x, y], radius });
const union = (...parts) => ({ type: "union", parts });

/** Each case is a scene that just allows the line y = 0 from x = -5 to 5, and forbids it once `by` is above 0. */
const CASES = {
  "a corner": (by) => ({
    obstacles: [
      {
        type: "hull",
        points: [
          [0, -by],
          [1, 2],
          [-1, 2],
        ],
      },
    ],
  }),
  "a wall": (by) => ({ obstacles: [box(-1, -by, 1, 2)] }),
  "a wall at its end": (by) => ({ obstacles: [box(5 - by, -1, 6, 1)] }),
  "a shared wall": (by) => ({ obstacles: [box(-1, 0, 0, 1), box(-by, -1, 1, 0)] }),
  "a wall within a vast fence": (by) => ({
    obstacles: [box(-1, -by, 1, 2)],
    fence: box(-1e5, -1e5, 1e5, 1e5),
  }),
  "a disk": (by) => ({ obstacles: [ball(1, 2, 2 + by)] }),
  "the clearance of a wall": (by) => ({ obstacles: [box(-1, 1, 1, 2)], clearance: 1 + by }),
  "the clearance of a disk": (by) => ({ obstacles: [ball(7, 0, 1)], clearance: 1 + by }),
  "a fence": (by) => ({ fence: box(-5, -1, 5 - by, 1) }),
  "a round fence": (by) => ({ fence: ball(0, 0, 6), clearance: 1 + by }),
  "a gap in a fence": (by) => ({ fence: union(box(-6, -1, 0, 1), ball(3, 0, 3 - by)) }),
  "the clearance of a fence's parts": (by) => ({
    fence: union(box(-7, -1, 0, 2), box(0, -2, 7, 2)),
    clearance: 1 + by,
  }),
};

const faultsOf = (problem) => verify(problem, { points: [] }).violations;

describe.each(Object.entries(CASES))("verify and %s", (_, scene) => {
  const posed = (by) => ({ start: [-5, 0], end: [5, 0], regions: [], ...scene(by) });

  it("in the plane", () => {
    expect(faultsOf(posed(0))).toEqual([]);
    expect(faultsOf(posed(1e-10))).toHaveLength(1);
  });

  it("on the earth", () => {
    expect(faultsOf(onEarth(posed(0), [8, 47], 10))).toEqual([]);
    expect(faultsOf(onEarth(posed(1e-3), [8, 47], 10))).toHaveLength(1);
  });
});

it("names the edge and the obstacle", () => {
  const problem = { start: [0, 0], end: [4, 4], regions: [], obstacles: [ball(9, 9, 1), box(3, 1, 5, 2)] };
  const path = [
    [0, 0],
    [4, 0],
    [4, 4],
  ];
  expect(verify(problem, { points: [], path }).violations).toEqual([
    { path: "path[2]", message: "the edge from path[1] enters obstacles[1]" },
  ]);
});

it("finds a path that is wholly inside, and one that stands still there", () => {
  for (const end of [
    [1, 1],
    [2, 2],
  ])
    expect(faultsOf({ start: [1, 1], end, regions: [], obstacles: [box(0, 0, 3, 3)] })).toHaveLength(1);
});

it("follows a long edge's geodesic", () => {
  const problem = { space: "wgs84", start: [-10, 60], end: [10, 60], regions: [] };
  expect(faultsOf({ ...problem, obstacles: [ball(0, 60, 1e4)] })).toEqual([]);
  expect(faultsOf({ ...problem, obstacles: [ball(0, 60.38, 1e3)] })).toHaveLength(1);
});

it("finds a path that stands still at the origin, where there is no rounding to forgive", () => {
  const still = { start: [0, 0], end: [0, 0], regions: [] };
  expect(faultsOf({ ...still, obstacles: [box(-1, -1, 1, 1)] })).toHaveLength(1);
  expect(faultsOf({ ...still, obstacles: [box(0, 0, 1, 1)] })).toEqual([]);
});

it("finds a point that three obstacles close in, though any two of them leave a wedge", () => {
  const wedge = {
    type: "hull",
    points: [
      [1, 0],
      [3, 2],
      [4, 0],
    ],
  };
  const obstacles = [box(0, 1, 3, 2), box(1, 0, 2, 1), wedge];
  const still = { start: [2, 1], end: [2, 1], regions: [] };
  expect(faultsOf({ ...still, obstacles })).toHaveLength(1);
  expect(faultsOf({ ...still, obstacles: obstacles.slice(1) })).toEqual([]);
});
