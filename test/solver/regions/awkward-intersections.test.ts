import { expect, it } from "vitest";
import { solve } from "../../../shared/solver/index.ts";
import { readShape } from "../../../shared/solver/regions/read-shape.ts";
import { Random } from "../../support/random.ts";
import { apart, awkwardIntersection, dot, KINDS, violation } from "./awkward.ts";

const vector = (values) => Float64Array.from(values);

it.each(KINDS)("closest points are feasible, and the support proves them closest: %s", (kind) => {
  for (let seed = 0; seed < 60; seed++) {
    const dimension = [1, 2, 2, 3, 6, 12][seed % 6];
    const { inside, region } = awkwardIntersection(seed, kind, dimension);
    const shape = readShape(region, { dimension });
    const size = 100 + Math.hypot(...inside) + Math.max(...region.balls.map(({ radius }) => radius));
    const random = new Random(seed);
    const [min, max] = [vector(inside), vector(inside)];
    shape.bounds(min, max, true);
    for (let trial = 0; trial < 6; trial++) {
      // Along a face's normal, a whole face is lowest.
      const away = (trial % 2 && region.halfspaces[trial]?.normal) || random.direction(dimension);
      const query = vector(inside.map((x, k) => x + 20 * away[k]));
      const nearest = vector(query);
      shape.closest(query, nearest);
      expect(violation(region, nearest)).toBeLessThan(3e-14 * size);
      expect(nearest.every((x, k) => min[k] <= x && x <= max[k])).toBe(true);
      const z = nearest.map((x, k) => (x - query[k]) / apart(nearest, query));
      const below = shape.support(z, nearest);
      expect(below).toBeGreaterThan(kind === "needle" ? -1e-3 : -1e-10 * size);
      expect(below).toBeLessThan(dot(z, inside) - dot(z, nearest) + 1e-14 * size);
    }
  }
});

it("finds the inside of a thousand constraints, and refuses them once they leave none", () => {
  const random = new Random(1);
  for (const dimension of [2, 3, 8]) {
    const normals = Array.from({ length: 500 }, () => random.direction(dimension)).flatMap((n) => [
      n,
      n.map((x) => -x),
    ]);
    const around = (room) => ({
      type: "intersection",
      balls: normals.slice(500).map((normal) => ({ center: normal.map((x) => 7 - 3 * x), radius: 3 + room })),
      halfspaces: normals.slice(0, 500).map((normal) => ({
        normal,
        offset:
          dot(
            normal,
            normal.map(() => 7),
          ) + room,
      })),
    });
    for (const room of [0.2, 1e-9]) expect(readShape(around(room), { dimension }).rank).toBe(dimension);
    expect(() => readShape(around(-1e-9), { dimension })).toThrow(
      expect.objectContaining({ code: "empty_region" }),
    );
  }
});

it("holds a long sliver within its rough box", () => {
  for (const length of [1, 1e4, 1e8, 1e12]) {
    // The triangle (0, 0), (length, 0), (0, 1), with one side given fifty times to push its centre away.
    const sides = [
      { normal: [-1, 0], offset: 0 },
      { normal: [0, -1], offset: 0 },
    ];
    const halfspaces = [...sides, ...new Array(50).fill({ normal: [1, length], offset: length })];
    const [min, max] = [new Float64Array(2), new Float64Array(2)];
    readShape({ type: "intersection", halfspaces }, { dimension: 2 }).bounds(min, max, true);
    expect(max[0]).toBeGreaterThanOrEqual(length);
    expect(max[0]).toBeLessThan(1000 * length);
  }
});

it("takes the point at which two balls touch", () => {
  const balls = [
    [-4, 1],
    [-2, -1],
    [-2, 7],
  ].map((center) => ({ center, radius: 4 }));
  const { points } = solve({ start: [9, 3], regions: [{ type: "intersection", balls }] });
  expect(apart(points[0], [-2, 3])).toBeLessThan(1e-13);
});

it("never bounds above 0 a tour whose start is on a face, whatever the radius beside it", () => {
  const random = new Random(2);
  for (let trial = 0; trial < 200; trial++) {
    const whole = (size) => random.point(2, -size, size).map(Math.round);
    const [start, normal, shift] = [
      whole(9),
      [random.integer(1, 3), random.integer(-3, 3)],
      whole(10 ** (trial % 6)),
    ];
    const balls = [
      { center: start.map((x, k) => x + shift[k]), radius: Math.ceil(Math.hypot(...shift)) + 1 },
    ];
    const regions = [{ type: "intersection", balls, halfspaces: [{ normal, offset: dot(normal, start) }] }];
    expect(solve({ start, closed: true, regions })).toMatchObject({
      status: "solved",
      length: 0,
      lowerBound: 0,
    });
  }
});
