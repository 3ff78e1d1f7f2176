import { expect, it } from "vitest";
import { solve, verify } from "../../../shared/solver/index.ts";
import { readShape } from "../../../shared/solver/regions/read-shape.ts";
import { Random } from "../../support/random.ts";

it("bounds a cut ball along the cut's normal to twelve digits, and never from above", () => {
  const random = new Random(3);
  for (let trial = 0; trial < 200; trial++) {
    const normal = random.direction(3);
    const offset = random.between(-1, 1);
    const balls = [2, 3].map((radius) => ({ center: random.point(3, -0.4, 0.4), radius }));
    const shape = readShape(
      { type: "intersection", balls, halfspaces: [{ normal, offset }] },
      { dimension: 0 },
    );
    const least = shape.support(
      Float64Array.from(normal, (x) => -x),
      new Float64Array(3),
    );
    expect(least).toBeLessThanOrEqual(-offset);
    expect(least).toBeGreaterThan(-offset - 1e-12);
  }
});

const square = [
  { normal: [1, 0], offset: 2 },
  { normal: [-1, 0], offset: 0 },
  { normal: [0, 1], offset: 2 },
  { normal: [0, -1], offset: 0 },
];

it("bounds roughly to within a third, from any point of a square", () => {
  const shape = readShape({ type: "intersection", halfspaces: square }, { dimension: 0 });
  const random = new Random(4);
  for (let trial = 0; trial < 500; trial++) {
    const z = random.direction(2).map((x) => x * 10 ** random.between(-6, 0));
    const corner = z.map((x) => (x > 0 ? 0 : 2));
    const from = corner.map((x) => x + (1 - x) * random.pick([0, 2, 10 ** random.between(-9, 0)]));
    const least = z[0] * (corner[0] - from[0]) + z[1] * (corner[1] - from[1]);
    const rough = shape.support(Float64Array.from(z), Float64Array.from(from), true);
    expect(rough).toBeLessThanOrEqual(least);
    expect(rough).toBeGreaterThan((4 / 3) * least - 1e-13);
  }
});

it("refuses an open set, though the point that best fits its planes is inside", () => {
  const cup = [
    square[0],
    square[1],
    square[3],
    { normal: [1, -1], offset: 5 },
    { normal: [-1, -1], offset: -1 },
  ];
  for (const halfspaces of [cup, square.slice(0, 3), square.slice(0, 2)]) {
    expect(() => readShape({ type: "intersection", halfspaces }, { dimension: 0 })).toThrow(
      expect.objectContaining({ code: "unbounded_region" }),
    );
  }
});

it("keeps its size beside a halfspace that is far away", () => {
  for (const offset of [1e3, 1e12, 1e20]) {
    const halfspaces = [...square, { normal: [1, 1], offset }];
    const tour = solve({ start: [5, 6], regions: [{ type: "intersection", halfspaces }] });
    expect(tour.status).toBe("solved");
    expect(tour.length).toBeCloseTo(5, 5);
  }
});

it("gives certificates that verify accepts, for lenses of any thickness", () => {
  const random = new Random(5);
  for (let trial = 0; trial < 120; trial++) {
    const d = 2 + (trial % 2);
    const radius = 1 + 10 ** -(1 + (trial % 15));
    const lens = () => {
      const [middle, axis] = [random.point(d, -4, 4), random.direction(d)];
      const balls = [1, -1].map((side) => ({ center: middle.map((x, k) => x + side * axis[k]), radius }));
      return { type: "intersection", balls };
    };
    const problem = {
      start: random.point(d, -6, 6),
      regions: [lens(), lens()],
      epsilon: 1e-8,
      certificate: true,
    };
    const tour = solve(problem);
    expect(tour.status).toBe("solved");
    expect(verify(problem, tour).violations).toEqual([]);
  }
});

it("gives certificates that verify accepts, for sets ten million times the size of the tour", () => {
  const random = new Random(6);
  for (let trial = 0; trial < 400; trial++) {
    const corner = random.point(2, -5, 5);
    const near = [
      [1, 0],
      [0, 1],
    ].map((normal, k) => ({ normal, offset: corner[k] }));
    const far = [
      [-1, 0],
      [0, -1],
      [-1, -1],
      [-1, -2],
    ].map((normal) => ({ normal, offset: random.between(1e7, 3e7) }));
    const regions = [{ type: "intersection", halfspaces: [...near, ...far] }];
    const problem = { start: [corner[0] + 3, corner[1] + 4], regions, epsilon: 1e-7, certificate: true };
    const tour = solve(problem);
    expect(tour.lowerBound).toBeLessThanOrEqual(5 + 1e-7);
    expect(tour.length).toBeCloseTo(5, 5);
    expect(verify(problem, tour).violations).toEqual([]);
  }
});
