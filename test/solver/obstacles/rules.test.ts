import geographiclib from "geographiclib-geodesic";
import { describe, expect, it } from "vitest";
import { solve, type Tour, verify } from "../../../shared/solver/index.ts";
import { cityBlocks, onEarth, scatteredAmongObstacles } from "../../support/obstacle-families.ts";
import { Random } from "../../support/random.ts";

const box = (left, low, right, high) => ({ type: "box", min: [left, low], max: [right, high] });
const ball = (x, y, radius) => ({ type: "ball", center: [x, y], radius });
const point = (x, y) => ({ type: "point", at: [x, y] });
const pairs = (flat) => flat.filter((_, k) => k % 2 === 0).map((x, k) => [x, flat[2 * k + 1]]);
const polygon = (...flat) => ({ type: "polygon", vertices: pairs(flat) });
const across = (obstacles, more = {}) => ({ start: [-5, 0], end: [5, 0], regions: [], obstacles, ...more });
const yard = { ...polygon(-2, -2, 2, -2, 2, 2, -2, 2), holes: [pairs([-1, -1, 1, -1, 1, 1, -1, 1])] };

/** From one point to another round a circle, both `away` from its centre and opposite each other. */
const round = (away, radius) => 2 * (Math.sqrt(away ** 2 - radius ** 2) + radius * Math.asin(radius / away));

function expectOptimum(problem, optimum, epsilon = 1e-6, slack = 1e-10) {
  const tour = solve(problem);
  expect(verify(problem, tour).violations).toEqual([]);
  expect(tour.status).toBe("solved");
  expect(tour.lowerBound).toBeLessThanOrEqual(optimum + slack);
  expect(tour.length).toBeGreaterThanOrEqual(optimum - slack);
  expect(tour.length).toBeLessThanOrEqual(optimum * (1 + epsilon) + slack);
  return tour;
}

function errorOf(problem) {
  try {
    solve(problem);
  } catch ({ code, path, message }) {
    return { code, path, message };
  }
  throw new Error("It was solved");
}

describe("a path among obstacles", () => {
  it("turns at the very corners, and gives each leg", () => {
    const tour = expectOptimum(across([box(-1, -3, 1, 3)], { regions: [point(0, 3)] }), 12);
    expect(tour.path).toEqual(pairs([-5, 0, -1, 3, 0, 3, 1, 3, 5, 0]));
    expect(tour.legs).toEqual([
      { length: 6, pathIndex: 2 },
      { length: 6, pathIndex: 4 },
    ]);
  });

  it.each([
    ["runs along a wall", across([box(-1, 0, 1, 3)]), 10],
    ["does not run along a shared wall", across([box(-1, 0, 1, 3), box(-1, -3, 1, 0)]), 12],
    ["nor along part of one", across([box(-1, 0, 1, 9), box(0, -3, 1, 0)]), Math.sqrt(34) + 6],
    ["nor between an obstacle and the fence", across([box(-1, 0, 1, 3)], { fence: box(-6, 0, 6, 6) }), 12],
    ["passes where two corners touch", across([box(-1, 0, 0, 9), box(0, -9, 1, 0)]), 10],
    ["passes where two disks touch", across([ball(0, 3, 3), ball(0, -3, 3)]), 10],
    [
      "passes where they touch at a slant",
      { ...across([ball(3, 4, 5), ball(-3, -4, 5)]), start: [-8, 6], end: [8, -6] },
      20,
    ],
    [
      "passes a gap of twice the clearance",
      across([box(-1, 1, 1, 9), box(-1, -9, 1, -1)], { clearance: 1 }),
      10,
    ],
    ["is not stopped by what has no inside", across([box(0, -3, 0, 3), ball(1, 0, 0), box(2, 0, 2, 0)]), 10],
    ["wraps a disk", across([ball(0, 0, 3)]), round(5, 3)],
    ["keeps its clearance from a disk", across([ball(0, 0, 2)], { clearance: 1 }), round(5, 3)],
    ["and from a point", across([ball(0, 0, 0)], { clearance: 3 }), round(5, 3)],
    ["and from corners", across([polygon(0, 0, 0.1, -30, -0.1, -30)], { clearance: 3 }), round(5, 3)],
    [
      "and from a notch in the fence",
      across([], { fence: polygon(-9, 9, -9, -30, -0.1, -30, 0, 0, 0.1, -30, 9, -30, 9, 9), clearance: 3 }),
      round(5, 3),
    ],
    ["starts on a circle", { ...across([ball(0, 0, 5)]), start: [-3, 4], end: [3, -4] }, 5 * Math.PI],
    [
      "crosses the seam of a fence's parts",
      across([], {
        fence: { type: "union", parts: [box(-7, -2, 0, 2), box(0, -2, 7, 2)] },
        clearance: 2 - 1e-3,
      }),
      10,
    ],
    ["stays in a courtyard", { start: [0, 0], regions: [ball(4, 0, 3.5)], obstacles: [yard] }, 0.5],
    [
      "visits the free part of a region",
      { start: [0, -9], regions: [ball(0, 0, 5)], obstacles: [box(-3, -6, 3, 0)] },
      Math.sqrt(18) + 2,
    ],
    [
      "touches a region that is an obstacle",
      across([box(-1, 3, 1, 5)], { regions: [box(-1, 3, 1, 5)] }),
      2 * Math.sqrt(34),
    ],
    ["touches a round one", across([ball(0, 7, 2)], { regions: [ball(0, 7, 2)] }), 2 * Math.sqrt(50)],
    [
      "loops round an obstacle",
      { closed: true, regions: [ball(-6, 0, 1), ball(6, 0, 1)], obstacles: [box(-1, -3, 1, 3)] },
      4 * Math.sqrt(34),
    ],
    [
      "stands still in a room that all regions hold",
      { regions: [ball(0, 0, 1.9), box(-1.5, -1.5, 1.5, 1.5)], obstacles: [yard] },
      0,
    ],
  ])("%s", (_, problem, optimum) => {
    expectOptimum(problem, optimum);
  });

  it("leaves no crack where rounding parts a shared wall", () => {
    for (let angle = 0.1; angle < 6; angle += 0.37) {
      const turned = ([x, y]) => [
        x * Math.cos(angle) - y * Math.sin(angle) + 0.1,
        x * Math.sin(angle) + y * Math.cos(angle),
      ];
      const walls = [polygon(-1, 0, 1, 0, 1, 9, -1, 9), polygon(0, -3, 0.7, -3, 0.7, 0, 0, 0)];
      const obstacles = walls.map(({ vertices }) => ({ type: "polygon", vertices: vertices.map(turned) }));
      const optimum = Math.sqrt(34) + 0.7 + Math.hypot(4.3, 3);
      expectOptimum({ start: turned([-5, 0]), end: turned([5, 0]), regions: [], obstacles }, optimum);
    }
  });

  it("starts from any point of an earlier path, though rounding puts it in a wall", () => {
    const obstacles = [polygon(-1.1, 0.3, 1.7, 0.9, 0.2, -7)];
    for (let t = 0.05; t < 1; t += 0.05) {
      const start = [-1.1 + 2.8 * t, 0.3 + 0.6 * t];
      expectOptimum(across(obstacles, { start }), (1 - t) * Math.hypot(2.8, 0.6) + Math.hypot(3.3, 0.9));
    }
  });

  it.each([1e-9, 1e9])("does not depend on the unit: %s", (unit) => {
    const scaled = JSON.parse(JSON.stringify(across([ball(0, 0, 3), box(-1, -9, 1, 0)])), (_, value) =>
      typeof value === "number" ? unit * value : value,
    );
    expectOptimum(scaled, unit * round(5, 3), 1e-6, 1e-10 * unit);
  });

  it("is allowed and truly bounded on any budget, or says that there was none", () => {
    const problem = { ...scatteredAmongObstacles(new Random(3), 8, 9), clearance: 0.4 };
    const { length } = solve(problem);
    const seen = new Set();
    for (let maxWork = 1; maxWork < 3e6; maxWork *= 2) {
      let tour: Tour;
      try {
        tour = solve({ ...problem, maxWork });
      } catch (error) {
        expect(error).toMatchObject({ code: "budget_too_small", path: "maxWork" });
        seen.add("error");
        continue;
      }
      seen.add(tour.reason);
      expect(tour.work).toBeLessThanOrEqual(maxWork);
      expect(tour.lowerBound).toBeLessThanOrEqual(length);
      expect(verify(problem, tour).violations).toEqual([]);
    }
    expect([...seen]).toEqual(expect.arrayContaining(["error", "budget"]));
  });

  it("maps only the obstacles that matter, when there are very many", () => {
    const far = Array.from({ length: 10_000 }, (_, k) =>
      ball(3 * (k % 100) - 150, 10 + 3 * Math.floor(k / 100), 1),
    );
    expectOptimum(
      across([...far, ball(0, 0, 1), ball(0, 2, 1.5), ball(0, -1.5, 1)]),
      2 * (Math.sqrt(26.25) + Math.atan(0.3) + Math.asin(1 / Math.sqrt(27.25))),
    );
  });

  it("counts the building of its map", () => {
    expect(solve(cityBlocks(400)).work).toBeGreaterThan(3 * solve(cityBlocks(100)).work);
  });

  it("takes the detours into its order: two rows beside a long wall do not zigzag", () => {
    const regions = Array.from({ length: 40 }, (_, k) => ball(5 * (k >> 1), k % 2 ? 1 : -1, 0.2));
    const problem = {
      start: [-5, 0],
      closed: true,
      order: "free",
      regions,
      obstacles: [box(-1, -0.1, 96, 0.1)],
      maxWork: 1e7,
    };
    const tour = solve(problem);
    expect(verify(problem, tour).violations).toEqual([]);
    expect(tour.order.filter((i, k) => k > 0 && i % 2 !== tour.order[k - 1] % 2)).toHaveLength(1);
  });

  it("proves the best of all orders", () => {
    const problem = scatteredAmongObstacles(new Random(5), 4, 4);
    const orders = (left) =>
      left.length
        ? left.flatMap((one, k) => orders(left.toSpliced(k, 1)).map((rest) => [one, ...rest]))
        : [[]];
    const least = Math.min(
      ...orders(problem.regions).map((regions) => solve({ ...problem, regions, epsilon: 1e-4 }).length),
    );
    expectOptimum({ ...problem, order: "free" }, least, 1e-6, 1e-4 * least);
  });
});

describe("on the earth", () => {
  const metres = ([lon1, lat1], [lon2, lat2]) =>
    geographiclib.Geodesic.WGS84.Inverse(lat1, lon1, lat2, lon2).s12;
  const wall = across([box(-1, -9, 1, 3)]);

  it.each([[[8, 47]], [[180, -20]], [[0, 89.99]]])("turns at the given corners, round %s", (middle) => {
    const problem = onEarth(wall, middle, 1000);
    const [, , right, left] = problem.obstacles[0].vertices;
    const optimum = metres(problem.start, left) + metres(left, right) + metres(right, problem.end);
    expect(expectOptimum(problem, optimum, 1e-5, 1e-6).path).toEqual([
      problem.start,
      left,
      right,
      problem.end,
    ]);
  });

  it("wraps a circle as on a sphere", () => {
    const [away, radius] = [9000 / 6371000, 5000 / 6371000];
    const tangent = Math.acos(Math.cos(away) / Math.cos(radius));
    const arc = Math.sin(radius) * (Math.PI - 2 * Math.acos(Math.tan(radius) / Math.tan(away)));
    const degrees = (away * 180) / Math.PI;
    const problem = across([ball(0, 0, 4900)], {
      start: [-degrees, 0],
      end: [degrees, 0],
      clearance: 100,
      space: "fai-sphere",
    });
    expectOptimum(problem, 6371000 * (2 * tangent + arc), 1e-5, 5e-3);
  });

  it("solves a mission within 10 km of its middle, whatever lies far away", () => {
    const problem = onEarth(
      { ...scatteredAmongObstacles(new Random(2), 10, 16), clearance: 0.3 },
      [8, 47],
      140,
    );
    problem.obstacles.push(ball(150, -30, 1e5));
    const tour = solve(problem);
    expect(tour.status).toBe("solved");
    expect(verify(problem, tour).violations).toEqual([]);
  });

  it("gives a continent an allowed path and a true bound", () => {
    const problem = onEarth(wall, [8, 47], 1.5e5);
    const [, , right, left] = problem.obstacles[0].vertices;
    const optimum = metres(problem.start, left) + metres(left, right) + metres(right, problem.end);
    const tour = solve(problem);
    expect(verify(problem, tour).violations).toEqual([]);
    expect(tour).toMatchObject({ status: "stopped", detail: expect.stringContaining("too wide") });
    expect(tour.lowerBound).toBeLessThan(optimum);
    expect(tour.lowerBound).toBeGreaterThan(0.9 * optimum);
    expect(tour.length / optimum).toBeCloseTo(1, 8);
  });
});

describe("what cannot be done", () => {
  const named = { ...yard, name: "Town hall" };
  it.each([
    [across([ball(9, 9, 1), ball(-5, 0.99, 1)]), "start", "it is inside obstacles[1]"],
    [across([ball(-5, 2, 1)], { clearance: 1.5 }), "start", "inside obstacles[0], or within the clearance"],
    [across([], { fence: ball(-1, 0, 5) }), "end", "it is outside the fence"],
    [across([box(-6, 0, -4, 1), box(-6, -1, -4, 0)]), "start", "inside obstacles[0] and obstacles[1]"],
    [
      across([box(-2, -2, 2, 2)], { regions: [point(3, 3), ball(0, 0, 1)] }),
      "regions[1]",
      "all of it is inside obstacles[0]",
    ],
    [
      across([ball(9, 9, 1), named], { regions: [{ ...point(0, 0), name: "Well" }] }),
      "regions[0]",
      '"Well" is cut off from start by obstacles[1] ("Town hall")',
    ],
    [
      across([yard], { order: "free", regions: [point(3, 3), point(4, 3), point(0, 0)] }),
      "regions[2]",
      "cut off",
    ],
    [across([ball(0, 0, 3.001)], { fence: box(-6, -3, 6, 3) }), "end", "by the fence and obstacles[0]"],
  ])("is unreachable, with what is in the way: %#", (problem, path, words) => {
    expect(errorOf(problem)).toEqual({ code: "unreachable", path, message: expect.stringContaining(words) });
  });

  const solid = { type: "ball", center: [0, 0, 0], radius: 1 };
  it.each([
    [{ start: [5, 5, 5], regions: [], obstacles: [solid] }, "not_supported", "obstacles"],
    [{ regions: [], fence: solid }, "not_supported", "fence"],
    [across([solid]), "dimension_mismatch", "obstacles[0].center"],
    [across([yard], { method: "disks" }), "method_not_applicable", "method"],
    [across([yard], { regions: [{ type: "oracle", closest: () => [0, 0] }] }), "not_supported", "regions[0]"],
    [across([yard, point(0, 0)]), "invalid_input", "obstacles[1].type"],
    [across([{ type: "union", parts: [yard, point(0, 0)] }]), "invalid_input", "obstacles[0].parts[1].type"],
    [across(yard), "invalid_input", "obstacles"],
    [across([], { fence: ball(0, 0, -1) }), "negative_radius", "fence.radius"],
    [across([polygon(0, 0, 1, 1, 1, 0, 0, 1)]), "self_intersection", expect.stringContaining("obstacles[0]")],
  ])("is refused by name: %#", (problem, code, path) => {
    expect(errorOf(problem)).toMatchObject({ code, path });
  });
});
