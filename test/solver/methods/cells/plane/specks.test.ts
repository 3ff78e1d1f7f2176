/** Regions that are about as small as the rounding of the coordinates round them. Each is as good as a point. */
import { expect, test } from "vitest";
import { solve } from "../../../../../shared/solver/index.ts";
import { Random } from "../../../../support/random.ts";

const towards = (angle, length = 1) => [length * Math.cos(angle), length * Math.sin(angle)];

const SPECKS = {
  "a corner cut from a disk": (size, angle) => ({
    type: "intersection",
    balls: [{ center: towards(angle, -1), radius: 1 }],
    halfspaces: [2.6, -2.2].map((turn) => ({ normal: towards(angle + turn), offset: size })),
  }),
  "a sector": (size, angle) => ({
    type: "sector",
    center: [0, 0],
    radius: size,
    from: 57 * angle,
    to: 57 * angle + 50,
  }),
  "an ellipse": (size, angle) => ({
    type: "ellipsoid",
    center: [0, 0],
    axes: [towards(angle, size), towards(angle + 1, size / 9)],
  }),
};

test.each(Object.entries(SPECKS))("%s is reached from every side", (_, speck) => {
  const random = new Random(1);
  for (let trial = 0; trial < 400; trial++) {
    const [start, center, at] = [1e5, 5e4, 1e5].map((reach) => random.point(2, -reach, reach));
    const rest = [
      { type: "sphere", center, radius: 5e4 },
      { type: "point", at },
      { type: "segment", from: start.map((x) => 0.7 * x + 1e4), to: center },
    ];
    const [tour, byPoint] = [
      speck(10 ** random.between(-14, -10), random.between(0, 6.3)),
      { type: "point", at: [0, 0] },
    ].map((first) => solve({ start, closed: true, regions: [first, ...rest] }));
    expect(tour.status, `trial ${trial}`).toBe("solved");
    expect(tour.lowerBound, `trial ${trial}`).toBeLessThan(byPoint.length + 1e-6);
  }
});
