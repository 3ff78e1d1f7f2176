import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { solve, verify } from "../../../shared/solver/index.ts";
import { readShape } from "../../../shared/solver/regions/read-shape.ts";
import * as some from "../../support/arbitraries.ts";
import { asOracle } from "../../support/oracles.ts";
import { Random } from "../../support/random.ts";

const disk = ([x, y]) => {
  const shrink = Math.min(1, 1 / Math.hypot(x, y - 3));
  return [shrink * x, 3 + shrink * (y - 3)];
};
const around = (region) => ({
  start: [-3, 0],
  end: [3, 0],
  regions: [{ type: "point", at: [-3, 0] }, region],
});
const oracle = (closest, more = {}) => ({ type: "oracle", closest, ...more });

function errorOf(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error("it was not refused");
}

test("an oracle's support and box are never inside the body's, and are within 1e-7 of its size", () => {
  const bodies = fc
    .constantFrom(1, 2, 3, 5)
    .chain((d) => fc.oneof(some.ball(d), some.box(d), some.hull(d), some.ellipsoid(d), some.segment(d)));
  const check = (region, seed) => {
    const reading = { dimension: 0 };
    const [known, hidden] = [region, asOracle(region)].map((one) => readShape(one, reading));
    const d = reading.dimension;
    const random = new Random(seed);
    const [z, origin] = [random.direction(d), random.point(d, -9, 9)].map(
      (vector) => new Float64Array(vector),
    );
    const [own, found] = [known, hidden].map((shape) => {
      const [min, max] = [new Float64Array(d), new Float64Array(d)];
      shape.bounds(min, max);
      return [shape.support(z, origin), ...min, ...max.map((x) => -x)];
    });
    own.forEach((least, k) => {
      expect(found[k]).toBeLessThanOrEqual(least + 1e-12);
      expect(found[k]).toBeGreaterThan(least - 1e-6);
    });
  };
  fc.assert(fc.property(bodies, fc.nat(), check), { seed: 1, numRuns: 200 });
});

test("a large body with a corner at the origin is not taken for a point", () => {
  const triangle = {
    type: "polygon",
    vertices: [
      [2e6, -2e6],
      [-1e6, -1e6],
      [-3e6, 1e6],
      [0, 0],
    ],
  };
  expect(solve({ start: [2e6, -3e6], regions: [asOracle(triangle)] }).lowerBound).toBeCloseTo(1e6, -1);
});

describe("a faulty function is refused with its place and what it did", () => {
  test.each([
    ["returns NaN", () => [Number.NaN, 0], "not_finite", /returned NaN as coordinate 0/],
    ["returns text", () => ["1", 0], "not_finite", /returned "1"/],
    [
      "returns too many coordinates",
      () => [0, 0, 0],
      "dimension_mismatch",
      /returned 3 coordinates; return 2/,
    ],
    ["returns nothing", () => {}, "invalid_input", /returned nothing/],
    ["is asynchronous", async (point) => point, "invalid_input", /returned an object/],
    ["is the whole plane", (point) => point, "unbounded_region", /clip it/],
    ["is a half-plane", ([x, y]) => [x, Math.max(y, 2)], "unbounded_region", /clip it/],
    [
      "is a slanted ray",
      ([x, y]) => [0.6, 0.8].map((u) => u * Math.max(0, 0.6 * x + 0.8 * y)),
      "unbounded_region",
      /clip it/,
    ],
    [
      "is a circle",
      ([x, y]) => [x, y - 3].map((u, k) => 3 * k + (u || 1e-9) / Math.hypot(x || 1e-9, y - 3 || 1e-9)),
      "invalid_input",
      /no solid convex body/,
    ],
    ["is no function", [0, 0], "invalid_input", /give a function/],
  ])("one that %s", (_, closest, code, message) => {
    const error = errorOf(() => solve(around(oracle(closest))));
    expect(error).toMatchObject({ name: "TouringError", code, path: "regions[1].closest" });
    expect(error.message).toMatch(message);
  });

  test.each(["auto", "unions"])("one in a union that throws only once %s is under way", (method) => {
    const cause = new Error("no map here");
    const closest = (point) => {
      if (point[0] === -3 && point[1] === 0) throw cause;
      return disk(point);
    };
    const union = { type: "union", parts: [{ type: "point", at: [9, 9] }, oracle(closest)] };
    const error = errorOf(() => solve({ ...around(union), method }));
    expect(error).toMatchObject({ code: "invalid_input", path: "regions[1].parts[1].closest", cause });
    expect(error.message).toMatch(/for \[-3, 0\] it threw "no map here"/);
  });

  test.each([
    [{ innerRadius: 1.5 }, "innerRadius"],
    [{ innerRadius: -1 }, "innerRadius"],
    [{ fatness: 0.5 }, "fatness"],
    [{ innerRadius: 0.25, fatness: 2 }, "fatness"],
  ])("sizes %o that the body does not have", (sizes, field) => {
    expect(errorOf(() => solve(around(oracle(disk, sizes)))).path).toBe(`regions[1].${field}`);
  });
});

test("a function may change its query, reuse its answer, return a typed array or solve another problem", () => {
  const answer = new Float64Array(2);
  const untidy = (point) => {
    answer.set(disk(point));
    point.fill(Number.NaN);
    return answer;
  };
  const nested = (point) => {
    solve({ start: [0, 0], end: [5, 1], regions: [{ type: "ball", center: [1, 7], radius: 1 }] });
    return disk(point);
  };
  const expected = solve(around(oracle(disk, { innerRadius: 1, fatness: 1 })));
  expect(expected.lowerBound).toBeCloseTo(2 * Math.hypot(3, 2), 5);
  for (const closest of [untidy, nested]) expect(solve(around(oracle(closest)))).toEqual(expected);
});

test("oracles alone tell the dimension by the queries that they answer, unless they answer any", () => {
  expect(solve({ regions: [oracle(disk), oracle(() => [0, 0])], closed: true }).length).toBeCloseTo(4, 5);
  const cube = oracle((point) => point.map((x) => Math.max(0, Math.min(1, x))));
  expect(errorOf(() => solve({ regions: [cube] })).code).toBe("dimension_mismatch");
  expect(solve({ regions: [cube, { type: "point", at: [0, 0, 3] }] }).length).toBeCloseTo(2, 5);
});

test("verify asks the oracle whether a point is in it", () => {
  const problem = around(oracle(disk));
  const through = (point) => verify(problem, { points: [[-3, 0], point] });
  expect(through([0, 2]).valid).toBe(true);
  expect(through([0, 1.999]).violations).toMatchObject([{ path: "points[1]" }]);
});
