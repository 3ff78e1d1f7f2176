import { describe, expect, it } from "vitest";
import { solve } from "../../../../shared/solver/index.ts";
import { faultsOf } from "../../../support/faults.ts";

const ball = (center, radius) => ({ type: "ball", center, radius });
const cut = (normal, offset) => ({ normal, offset });
const UNIT_SQUARE = [cut([1, 0], 1), cut([-1, 0], 0), cut([0, 1], 1), cut([0, -1], 0)];

const CASES = {
  "no regions": [{ start: [0, 0], end: [3, 4], regions: [] }, 5],
  "nothing at all": [{ regions: [] }, 0],
  "a start alone, closed": [{ start: [1], closed: true, regions: [] }, 0],
  "a mirror": [
    { start: [-1, 1], end: [1, 1], regions: [{ type: "segment", from: [-5, 0], to: [5, 0] }] },
    Math.sqrt(8),
  ],
  "a disk that is passed through": [{ start: [0, 0], end: [10, 0], regions: [ball([5, 0.5], 1)] }, 10],
  "a disk that is only grazed": [{ start: [0, 0], end: [10, 0], regions: [ball([5, 1], 1)] }, 10],
  "out to a ball and back": [{ start: [0, 0, 0], closed: true, regions: [ball([2, 3, 6], 1)] }, 12],
  "free ends": [{ regions: [ball([0, 0], 1), ball([10, 0], 2)] }, 7],
  "a loop of two": [{ closed: true, regions: [ball([0, 0], 1), ball([10, 0], 2)] }, 14],
  "a loop of three": [
    {
      closed: true,
      regions: [0, 1, 2].map((k) =>
        ball([5 * Math.cos((2 * Math.PI * k) / 3), 5 * Math.sin((2 * Math.PI * k) / 3)], 1),
      ),
    },
    12 * Math.sqrt(3),
  ],
  "disks on the line, in the wrong order": [
    { start: [0, 0], end: [10, 0], regions: [ball([7, 0], 1), ball([3, 0], 1)] },
    14,
  ],
  "the corner of a lens": [
    { start: [0, 10], closed: true, regions: [ball([-3, 0], 5), ball([3, 0], 5)] },
    12,
  ],
  "intervals on a line": [{ start: [0], regions: [ball([5], 1), ball([-3], 2), ball([0], 1)] }, 9],
  "a box in 16 dimensions": [
    { start: Array(16).fill(0), regions: [{ type: "box", min: Array(16).fill(1), max: Array(16).fill(2) }] },
    4,
  ],
  "the end of an ellipse": [
    {
      start: [10, 0],
      regions: [
        {
          type: "ellipsoid",
          center: [0, 0],
          axes: [
            [3, 0],
            [0, 1],
          ],
        },
      ],
    },
    7,
  ],
  "the face of a simplex": [
    {
      start: [0, 0, 0],
      regions: [
        {
          type: "hull",
          points: [
            [3, 0, 0],
            [0, 3, 0],
            [0, 0, 3],
          ],
        },
      ],
    },
    Math.sqrt(3),
  ],
  "a square of halfspaces": [
    { start: [4, 5], regions: [{ type: "intersection", halfspaces: UNIT_SQUARE }] },
    5,
  ],
  "a square pressed flat": [
    { start: [0.5, 3], regions: [{ type: "intersection", halfspaces: [...UNIT_SQUARE, cut([0, 2], 0)] }] },
    3,
  ],
  "a ball cut down to a disk": [
    {
      start: [0, 7, 7],
      regions: [
        {
          type: "intersection",
          balls: [{ center: [0, 0, 0], radius: 5 }],
          halfspaces: [cut([0, 0, 1], 3), cut([0, 0, -1], -3)],
        },
      ],
    },
    5,
  ],
  "two balls that only touch": [
    {
      start: [1, 4],
      regions: [
        {
          type: "intersection",
          balls: [
            { center: [0, 0], radius: 1 },
            { center: [3, 0], radius: 2 },
          ],
        },
      ],
    },
    4,
  ],
  "a ball that only touches a halfspace": [
    {
      start: [4, 1],
      regions: [
        { type: "intersection", balls: [{ center: [0, 0], radius: 1 }], halfspaces: [cut([0, -1], -1)] },
      ],
    },
    4,
  ],
  "the tip of a thin lens": [
    {
      start: [0, 5],
      regions: [
        {
          type: "intersection",
          balls: [-1, 1].map((x) => ({ center: [x, 0], radius: Math.hypot(1, 2 ** -14) })),
        },
      ],
    },
    5 - 2 ** -14,
  ],
  "an intersection too small to square": [
    { start: [4, 5], regions: [{ type: "intersection", balls: [{ center: [1, 1], radius: 5e-160 }] }] },
    5,
  ],
  "a small intersection far from the origin": [
    {
      start: [1e6 + 4, 1e6 + 5],
      regions: [
        {
          type: "intersection",
          halfspaces: UNIT_SQUARE.map(({ normal, offset }) =>
            cut(normal, offset + 1e6 * (normal[0] + normal[1])),
          ),
        },
      ],
    },
    5,
  ],
};

const STANDING_STILL = {
  "one region": { regions: [ball([1, 2], 3)] },
  "a loop of one": { closed: true, regions: [{ type: "box", min: [0, 0], max: [1, 1] }] },
  "a start inside all": { start: [0, 0], closed: true, regions: [ball([1, 0], 2), ball([0, 1], 1)] },
  "overlapping disks": { regions: [ball([0, 0], 2), ball([3, 0], 2), ball([1.5, 2], 2)] },
  "touching disks": {
    closed: true,
    regions: [
      ball([0, 0], 1),
      ball(
        [0.3, 0.4].map((x) => 6 * x),
        2,
      ),
    ],
  },
  "touching balls": { regions: [ball([0, 0, 0], 3), ball([2, 3, 6], 4)] },
  "crossing segments": {
    regions: [
      { type: "segment", from: [0, 0], to: [7, 1] },
      { type: "segment", from: [1, 3], to: [2, -4] },
    ],
  },
};

describe("conic meets the closed form", () => {
  it.each(Object.entries(CASES))("for %s", (_, [given, optimum]) => {
    const problem = { ...given, epsilon: 1e-9, certificate: true };
    expect(faultsOf(problem, solve(problem), 1e-9, { optimum, slack: 1e-10 * optimum })).toEqual([]);
  });
});

describe("an optimum of 0 is solved", () => {
  it.each(Object.entries(STANDING_STILL))("for %s", (_, problem) => {
    const tour = solve(problem);
    expect(faultsOf(problem, tour, 1e-6)).toEqual([]);
    expect(tour).toMatchObject({ length: 0, lowerBound: 0, gap: 0 });
  });
});

it("says so where doubles cannot prove the epsilon", () => {
  // The rim of this disk is known to about 1e-4, and the tour is 2 long.
  const tour = solve({ start: [0, 1], closed: true, regions: [ball([0, -1e12], 1e12)], epsilon: 1e-9 });
  expect(tour).toMatchObject({
    status: "stopped",
    reason: "precision",
    detail: expect.stringContaining("epsilon"),
  });
  expect(tour.length).toBeCloseTo(2, 2);
  expect(tour.lowerBound).toBeLessThanOrEqual(2);
  expect(tour.lowerBound).toBeGreaterThan(1.99);
});
