import { expect, it } from "vitest";
import { solve } from "../../../shared/solver/index.ts";

const [a, b, c] = [
  [0, 0],
  [3, 4],
  [3, 0],
];
const at = (...points) => points.map((point) => ({ type: "point", at: point }));

it.each([
  ["both ends", { start: a, end: c, regions: at(b) }, [a, b, c], [5, 4]],
  ["free ends", { regions: at(a, b, c) }, [a, b, c], [5, 4]],
  ["a return to the start", { start: a, closed: true, regions: at(b, c) }, [a, b, c, a], [5, 4, 3]],
  ["a free loop", { closed: true, regions: at(a, b, c) }, [a, b, c, a], [5, 4, 3]],
  ["one stop", { regions: at(a) }, [a], []],
  ["nothing", { regions: [] }, [], []],
])("gives the whole line with %s", (_, problem, path, lengths) => {
  const tour = solve({ ...problem, path: true });
  expect(tour.path).toEqual(path);
  expect(tour.legs).toEqual(lengths.map((length, k) => ({ length, pathIndex: k + 1 })));
  expect(solve(problem)).not.toHaveProperty("path");
});

it("measures legs on the earth along geodesics, and shares no point with the problem", () => {
  const tour = solve({ space: "fai-sphere", start: a, regions: at(c), path: true });
  expect(tour.legs[0].length).toBeCloseTo((3 * 6371e3 * Math.PI) / 180, 6);
  expect(tour.path[0]).not.toBe(a);
});

it("says so where no certificate can be given", () => {
  const around = (type) => solve({ start: a, regions: [{ type, center: b, radius: 1 }], certificate: true });
  expect(around("sphere").warnings).toEqual([expect.stringContaining("no certificate")]);
  expect(around("ball")).not.toHaveProperty("warnings");
});

it("serves as a callback, which is handed an index or a key too", () => {
  const problem = { start: a, regions: at(b) };
  expect([problem, problem].map(solve).map(({ length }) => length)).toEqual([5, 5]);
  expect(solve(problem, "key").length).toBe(5);
  expect(() => solve(problem, { onProgress: true })).toThrow("onProgress: give a function");
});
