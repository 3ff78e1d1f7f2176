import { describe, expect, it } from "vitest";
import { verify } from "../../../shared/solver/index.ts";

// The path reflects off the top of the disk, at the origin.
const problem = { start: [-3, 4], end: [3, 4], regions: [{ type: "ball", center: [0, -2], radius: 2 }] };
const certificate = {
  directions: [
    [0.6, -0.8],
    [0.6, 0.8],
  ],
};
const tour = { status: "solved", length: 10, lowerBound: 10, gap: 0, points: [[0, 0]], certificate };

describe("verify", () => {
  it("accepts a tour and a certificate that were worked out on paper", () => {
    const verdict = verify(problem, tour);
    expect(verdict).toMatchObject({ valid: true, length: 10, violations: [] });
    expect(verdict.lowerBound).toBeCloseTo(10, 12);
  });

  it("takes bare points, and then gives no bound", () => {
    expect(verify(problem, { points: [[0, -2]] })).toEqual({
      valid: true,
      length: 2 * Math.sqrt(45),
      violations: [],
    });
  });

  it.each([
    ["a point outside its region", { points: [[0, 1e-6]] }, "points[0]"],
    ["too few points", { points: [] }, "points"],
    ["a point in another dimension", { points: [[0, 0, 0]] }, "points[0]"],
    ["NaN for a coordinate", { points: [[0, NaN]] }, "points[0][1]"],
    ["a wrong length", { ...tour, length: 9.9999 }, "length"],
    ["NaN for a length", { ...tour, length: NaN }, "length"],
    ["a bound above the length", { points: [[0, 0]], lowerBound: 10.001 }, "lowerBound"],
    ["a wrong gap", { ...tour, gap: 0.5 }, "gap"],
    ["solved with an open gap", { ...tour, lowerBound: 9, gap: 0.1 }, "status"],
    [
      "a bound that the certificate does not prove",
      {
        ...tour,
        certificate: {
          directions: [
            [1, 0],
            [1, 0],
          ],
        },
      },
      "lowerBound",
    ],
    [
      "a certificate with a leg missing",
      { ...tour, certificate: { directions: [[1, 0]] } },
      "certificate.directions",
    ],
  ])("finds %s", (_, claimed, path) => {
    const { valid, violations } = verify(problem, claimed);
    expect(valid).toBe(false);
    expect(violations.map((violation) => violation.path)).toEqual([path]);
  });

  it("is not fooled by directions that are too long", () => {
    const stretched = { directions: certificate.directions.map((z) => z.map((x) => 2 * x)) };
    const verdict = verify(problem, { points: [[0, -2]], lowerBound: 13, certificate: stretched });
    expect(verdict.valid).toBe(false);
    expect(verdict.lowerBound).toBeLessThanOrEqual(10);
  });

  it("lists at most 20 violations", () => {
    const regions = Array(100).fill({ type: "point", at: [0] });
    expect(verify({ regions }, { points: Array(100).fill([1]) }).violations.length).toBeLessThanOrEqual(20);
  });

  it("refuses a misspelt claim, which would go unchecked", () => {
    expect(() => verify(problem, { points: [[0, 0]], lowerbound: 99 })).toThrow("tour.lowerbound");
  });

  it("measures on the earth", () => {
    const onSphere = { space: "fai-sphere", start: [0, 0], regions: [{ type: "point", at: [1, 0] }] };
    expect(verify(onSphere, { points: [[1, 0]] }).length).toBeCloseTo((6371e3 * Math.PI) / 180, 6);
    expect(verify(onSphere, { points: [[1, 1e-6]] }).valid).toBe(false);
    expect(verify(onSphere, { points: [[1, 91]] }).violations[0].path).toBe("points[0][1]");
  });
});

describe("a bound with no certificate", () => {
  const boundOf = (problem, claims) => verify(problem, claims).bound;
  const at = (...points) => points.map((point) => ({ type: "point", at: point }));

  it("is only not refuted, where a certificate proves it", () => {
    expect(boundOf(problem, tour)).toBe("proven");
    expect(verify(problem, { ...tour, certificate: undefined })).toMatchObject({
      valid: true,
      bound: "not-refuted",
    });
  });

  it("is refuted where a point can slide to a better place", () => {
    const point = [2 * Math.sin(0.02), 2 * Math.cos(0.02) - 2];
    const length = Math.hypot(point[0] + 3, point[1] - 4) + Math.hypot(point[0] - 3, point[1] - 4);
    const verdict = verify(problem, { points: [point], lowerBound: length });
    expect(verdict).toMatchObject({ valid: false, bound: "refuted", violations: [{ path: "lowerBound" }] });
  });

  it("is refuted where the tour sits in the wrong part of a union", () => {
    const union = { start: [0, 0], closed: true, regions: [{ type: "union", parts: at([4, 0], [0, 1]) }] };
    expect(boundOf(union, { points: [[4, 0]], lowerBound: 8 })).toBe("refuted");
    expect(boundOf(union, { points: [[4, 0]], lowerBound: 2 })).toBe("not-refuted");
  });

  it("is refuted on a free loop, and on the earth", () => {
    const disks = [0, 10].map((x) => ({ type: "ball", center: [x, 0], radius: 1 }));
    const points = disks.map(({ center }) => center);
    expect(boundOf({ closed: true, regions: disks }, { points, lowerBound: 17 })).toBe("refuted");
    expect(boundOf({ closed: true, regions: disks }, { points, lowerBound: 16 })).toBe("not-refuted");
    const degree = (6371e3 * Math.PI) / 180;
    const circle = {
      space: "fai-sphere",
      start: [0, 0],
      regions: [{ type: "sphere", center: [2, 0], radius: degree }],
    };
    expect(boundOf(circle, { points: [[3, 0]], lowerBound: degree + 1 })).toBe("refuted");
    expect(boundOf(circle, { points: [[3, 0]], lowerBound: degree })).toBe("not-refuted");
  });

  it("is refuted by another order only if the order is free", () => {
    const points = [[0], [2], [1], [3]];
    expect(boundOf({ regions: at(...points) }, { points, lowerBound: 5 })).toBe("not-refuted");
    expect(boundOf({ regions: at(...points), order: "free" }, { points, lowerBound: 5 })).toBe("refuted");
  });
});

describe("an order, a path and its legs", () => {
  const points = [[2], [1]];
  const free = { start: [0], order: "free", regions: points.map((at) => ({ type: "point", at })) };
  const legs = [1, 2].map((pathIndex) => ({ length: 1, pathIndex }));
  const whole = { points, order: [1, 0], path: [[0], [1], [2]], legs, length: 2 };

  it("measures in the order claimed, and along the path claimed", () => {
    expect(verify(free, whole)).toEqual({ valid: true, length: 2, violations: [] });
    expect(verify(free, { points }).length).toBe(3);
    expect(verify(free, { points, order: [1, 0], path: [[0], [-1], [1], [2]] }).length).toBe(4);
  });

  it.each([
    ["a region left out", { order: [1, 1] }, "order[1]"],
    ["no such region", { order: [0.5, 1] }, "order[0]"],
    ["a path that misses a stop", { path: [[0], [2]], legs: undefined }, "path"],
    ["a path that begins elsewhere", { path: [[1], [1], [2]] }, "path"],
    ["a leg that ends elsewhere", { legs: [legs[1], legs[1]] }, "legs[0].pathIndex"],
    ["a leg's wrong length", { legs: [legs[0], { ...legs[1], length: 2 }] }, "legs[1].length"],
    ["a certificate of one order", { certificate: { directions: [[1], [1]] } }, "certificate"],
  ])("finds %s", (_, change, path) => {
    expect(verify(free, { ...whole, ...change }).violations).toMatchObject([{ path }]);
  });

  it("refuses another order where it is given", () => {
    expect(verify({ ...free, order: "given" }, whole).violations).toMatchObject([{ path: "order[0]" }]);
  });
});

describe("among obstacles", () => {
  const [start, end] = [
    [-4, 0],
    [4, 0],
  ];
  const walled = { start, end, regions: [], obstacles: [{ type: "box", min: [0, -9], max: [0.001, 3] }] };
  const over = (height) => ({ points: [], path: [start, [0, height], [0.001, height], end] });

  it("takes a path that grazes a corner, and not one that cuts it or is missing", () => {
    expect(verify(walled, { ...over(3), lowerBound: 10 })).toMatchObject({
      valid: true,
      bound: "not-refuted",
    });
    expect(verify(walled, over(3 - 1e-6)).violations).toMatchObject([{ path: "path[2]" }]);
    expect(verify(walled, { points: [] }).violations).toMatchObject([{ path: "path[1]" }]);
  });

  it("refutes a bound that rests on a needless detour", () => {
    const open = { ...walled, obstacles: [{ type: "box", min: [0, 1], max: [0.001, 3] }] };
    expect(verify(open, { ...over(3), lowerBound: 10 }).bound).toBe("refuted");
  });
});
