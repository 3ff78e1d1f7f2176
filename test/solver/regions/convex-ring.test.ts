import fc from "fast-check";
import { expect, test } from "vitest";
import { solve } from "../../../shared/solver/index.ts";
import { planeHull } from "../../../shared/solver/math/plane-hull.ts";
import { readConvexRing } from "../../../shared/solver/regions/convex-ring.ts";

const pairs = (flat) => Array.from({ length: flat.length / 2 }, (_, k) => flat.slice(2 * k, 2 * k + 2));
const rotations = (points) => points.map((_, k) => [...points.slice(k), ...points.slice(0, k)].join());
const gridPoints = (maxLength) =>
  fc.array(fc.tuple(fc.integer({ min: -4, max: 4 }), fc.integer({ min: -4, max: 4 })), {
    minLength: 3,
    maxLength,
  });

test("it takes a ring exactly if that lists the corners of its hull in order, either way round", () => {
  fc.assert(
    fc.property(gridPoints(6), (points) => {
      const open = `${points[0]}` === `${points.at(-1)}` ? points.slice(0, -1) : points;
      const hull = rotations(pairs(planeHull(points.flat())));
      const isConvex =
        open.length > 2 && [open, open.toReversed()].some((ring) => hull.includes(ring.join()));
      expect(readConvexRing(points) !== undefined).toBe(isConvex);
    }),
    { seed: 1, numRuns: 3000 },
  );
});

test("the corners come counterclockwise, without the closing one", () => {
  fc.assert(
    fc.property(gridPoints(12), fc.boolean(), fc.boolean(), (points, isClockwise, isClosed) => {
      const corners = pairs(planeHull(points.flat()));
      fc.pre(corners.length > 2);
      const ring = isClockwise ? corners.toReversed() : corners;
      expect(rotations(corners)).toContain(readConvexRing(isClosed ? [...ring, ring[0]] : ring).join());
    }),
    { seed: 2 },
  );
});

test("a ring that turns left all the way but goes round twice is not taken", () => {
  const pentagram = [0, 2, 4, 1, 3].map((k) => [Math.cos(0.4 * Math.PI * k), Math.sin(0.4 * Math.PI * k)]);
  expect(readConvexRing(pentagram)).toBeUndefined();
});

test.each([
  [[1, "1"], "invalid_input", "[1]"],
  [[Number.NaN, 1], "not_finite", "[0]"],
  [[1, 1, 1], "dimension_mismatch", ""],
  [null, "invalid_input", ""],
])("the vertex %j is refused wherever it stands in a convex ring", (vertex, code, suffix) => {
  for (let at = 0; at < 5; at++) {
    const vertices = pairs([0, 0, 2, 0, 3, 1, 2, 2, 0, 2]).with(at, vertex);
    expect(() => solve({ start: [9, 9], regions: [{ type: "polygon", vertices }] })).toThrow(
      expect.objectContaining({ code, path: `regions[0].vertices[${at}]${suffix}` }),
    );
  }
});

test("a convex ring is refused if it is too large, or in a problem that is not plane", () => {
  const triangle = (size) => ({ type: "polygon", vertices: pairs([0, 0, size, 0, 0, size]) });
  expect(() => solve({ regions: [triangle(1e51)] })).toThrow(
    expect.objectContaining({ code: "out_of_range" }),
  );
  for (const problem of [
    { start: [0, 0, 0], regions: [triangle(1)] },
    { regions: [triangle(1), { type: "point", at: [0, 0, 0] }] },
  ]) {
    expect(() => solve(problem)).toThrow(expect.objectContaining({ code: "dimension_mismatch" }));
  }
});
