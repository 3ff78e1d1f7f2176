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

it("proves two spheres that are touched from inside, with a segment between them", () => {
  const problem = stored("two-spheres-and-segment");
  const [first, { from, to }, last] = problem.regions;
  // For a point of the segment, the first sphere is met in the plane of the start, its centre and that point.
  let least = Infinity;
  for (let t = 0; t <= 1; t += 1 / 64) {
    const [x, y, z] = from.map((value, k) => value + t * (to[k] - value));
    const onward = last.radius - Math.hypot(x, y, z - last.center[2]);
    for (let angle = 0; angle < 6.3; angle += 1e-3) {
      const [u, v] = [first.center[0] + first.radius * Math.cos(angle), first.radius * Math.sin(angle)];
      least = Math.min(least, Math.hypot(u, v) + Math.hypot(u - x, v - Math.hypot(y, z)) + onward);
    }
  }
  const tour = solved(problem);
  expect(tour.lowerBound).toBeLessThanOrEqual(least);
  expect(tour.length).toBeCloseTo(least, 4);
});

it("stands still where a polyline meets a sphere", () => {
  expect(solved(stored("sphere-meets-polyline")).length).toBe(0);
});

it("proves a loop of sixteen regions in space that all overlap", () => {
  expect(solved(stored("space-intersections-budget")).lowerBound).toBeLessThanOrEqual(2.8532945249451642);
}, 30_000);
