import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { solve, verify } from "../../../shared/solver/index.ts";

const stored = (name) => JSON.parse(readFileSync(new URL(`faults/${name}.json`, import.meta.url), "utf8"));

function solved(problem) {
  const tour = solve(problem);
  expect(tour.status).toBe("solved");
  expect(verify(problem, tour).violations).toEqual([]);
  return tour;
}

it.each([
  ["corner-integer", [[-0.4612744411715539, 1.8569567063962609]]],
  [
    "corner-cap",
    [
      [2.705288381720152, -1.0032666663823875],
      [5, -8],
    ],
  ],
  [
    "corner-nan",
    [
      [0.9717942168992911, -0.9717942168993051],
      [5, -8],
    ],
  ],
])("keeps the corner of a line and a large circle: %s", (name, points) => {
  const witness = verify(stored(name), { points });
  expect(witness.valid).toBe(true);
  expect(solved(stored(name)).lowerBound).toBeLessThanOrEqual(witness.length);
});

it("keeps the corners of many lines and circles", () => {
  expect(solved(stored("corner-stopped")).length).toBeCloseTo(3.4499302, 5);
});

it.each(["empty-but-fat", "many-halfspaces-stopped"])(
  "solves a fat set of very many constraints: %s",
  (name) => {
    solved(stored(name));
  },
);

it("gives a length and a bound of 0 for a start on a face", () => {
  expect(solved(stored("start-on-face"))).toMatchObject({ length: 0, lowerBound: 0 });
});

it("gives a point of a needle that verify finds in it", () => {
  solved(stored("verify-refuses-own-tour"));
});
