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
