import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Work } from "../../../../../shared/solver/budget/work.ts";
import { solve, verify } from "../../../../../shared/solver/index.ts";
import { tourInteriorPoint } from "../../../../../shared/solver/methods/conic/interior-point/tour.ts";
import { exactTour, tourPolygons } from "../../../../../shared/solver/methods/conic/polygons/tour.ts";
import { readChain } from "../../../../../shared/solver/problem/read.ts";
import { toPoints, toTour } from "../../../../../shared/solver/proof/status.ts";
import * as some from "../../../../support/arbitraries.ts";
import { clarabelReference } from "../../../../support/clarabel.ts";
import { convexPolygonIn, disjointPolygons, overlappingPolygons } from "../../../../support/families.ts";
import { faultsOf } from "../../../../support/faults.ts";
import { Random } from "../../../../support/random.ts";
import { moved, scaled, turned } from "../../../../support/transform.ts";

const chainOf = (problem) => readChain(problem, problem.closed === true);

function tourOf(solution, settings) {
  const certificate = { directions: toPoints(solution.directions, 2) };
  return { ...toTour(solution, 2, "conic", settings), certificate };
}

function fast(problem, epsilon = 1e-8, work = new Work(Infinity)) {
  const solution = tourPolygons(chainOf(problem), { epsilon, work });
  return solution && tourOf(solution, { epsilon, work });
}

function exact(problem) {
  const work = new Work(1e8);
  return tourOf(exactTour(chainOf(problem), work), { epsilon: 1e-9, work });
}

const box = (left, bottom, right, top) => ({ type: "box", min: [left, bottom], max: [right, top] });
const segment = (from, to) => ({ type: "segment", from, to });

/** Polygons along the x axis, at the given heights. */
function corridor(count, heightAt) {
  const random = new Random(count);
  const regions = Array.from({ length: count }, (_, i) =>
    convexPolygonIn(random, { center: [3 * i, heightAt(i, random)], radius: 1 }, 16),
  );
  return { start: [-3, 0], end: [3 * count, 0], regions };
}

/** Whether some line through two of the points, or square to one, strictly separates the two sets. */
function areApart(one, other) {
  const all = [...one, ...other];
  const along = (points, x, y) => points.map((point) => point[0] * x + point[1] * y);
  const separates = (x, y) => Math.max(...along(one, x, y)) < Math.min(...along(other, x, y));
  return all.some(([ax, ay]) =>
    all.some(([bx, by]) => separates(bx - ax, by - ay) || separates(ay - by, bx - ax)),
  );
}

/** Small hulls on a lattice, none meeting the next, where ties of every kind are the rule. */
function latticeProblem(random) {
  const [width, height] = [random.pick([2, 3, 8]), random.pick([0, 1, 5])];
  const place = () => [random.integer(-width, width), random.integer(-height, height)];
  const regions = [];
  for (let tries = 0; tries < 12; tries++) {
    const [x, y] = place();
    const lift = random.pick([0, 2, 2]);
    const corner = () => [x + random.integer(-2, 2), y + random.integer(-lift, lift)];
    const points = Array.from({ length: random.integer(1, 6) }, corner);
    if (regions.length === 0 || areApart(regions.at(-1).points, points))
      regions.push({ type: "hull", points });
  }
  return { start: place(), end: place(), regions };
}

describe("exactTour", () => {
  test.each([
    ["passes straight through", [0, 0], [6, 0], [box(2, -1, 4, 1)], 6],
    ["reflects off an edge", [0, 0], [6, 0], [box(-9, 4, 9, 5)], 10],
    ["bends at a vertex", [0, 0], [0, 0], [box(3, 4, 9, 9)], 10],
    ["grazes a vertex", [0, 0], [6, 8], [box(3, 0, 9, 4)], 10],
    ["runs along edges", [0, 0], [9, 0], [box(1, 0, 3, 1), box(4, -1, 6, 0)], 9],
    ["bounces between parallel edges", [0, 0], [3, 0], [box(-9, 1, 9, 2), box(-9, -2, 9, -1)], 5],
    ["starts inside and ends on a corner", [1, 1], [4, 5], [box(0, 0, 2, 2), box(4, 5, 6, 6)], 5],
    ["turns back at the tip of a segment in line", [0, 0], [1, 0], [segment([7, 0], [3, 0])], 5],
    ["visits a point and a flat box", [0, 0], [3, -4], [{ type: "point", at: [3, 4] }, box(3, 0, 3, 1)], 13],
    ["leaves a free start at right angles", undefined, [2, 7], [box(0, 0, 4, 4)], 3],
    ["meets a free end at right angles", [0, 0], undefined, [box(-9, 1, 9, 2), box(-9, -3, 9, -2)], 4],
  ])("finds a path that %s", (_, start, end, regions, optimum) => {
    const problem = { start, end, regions };
    expect(faultsOf(problem, exact(problem), 1e-9, { optimum, slack: 1e-13 })).toEqual([]);
  });

  test("proves every tour of a lattice, also turned, moved and scaled", () => {
    for (let seed = 0; seed < 1500; seed++) {
      const random = new Random(seed);
      const problem = latticeProblem(random);
      const tour = exact(problem);
      expect(faultsOf(problem, tour, 1e-9, seed < 200 ? clarabelReference(problem) : undefined)).toEqual([]);
      if (tour.length === 0) continue;
      const scale = random.pick([1e-30, 1, 1e30]);
      const image = scaled(moved(turned(problem, random.between(0, 7)), [30, -50]), scale);
      const reference = { optimum: scale * tour.length, slack: scale * 1e-10 };
      expect(faultsOf(image, exact(image), 1e-9, reference)).toEqual([]);
    }
  });

  test("keeps a path that ends inside from reflecting at a straight corner behind its end", () => {
    const points = [
      [-2, -1],
      [0, -1],
      [1, -1],
      [-2, 2],
    ];
    for (let angle = 0; angle < 7; angle += 0.01) {
      const problem = turned({ start: [1, 0], end: [-1, 0], regions: [{ type: "hull", points }] }, angle);
      expect(exact(problem).length).toBeCloseTo(2, 12);
    }
  });

  test("goes straight from a start inside to an end on an edge, however that is rounded", () => {
    for (let angle = 0; angle < 7; angle += 0.01) {
      const problem = turned({ start: [0, 1], end: [1, 0], regions: [box(-1, 0, 2, 3)] }, angle);
      expect(exact(problem).length).toBeCloseTo(Math.SQRT2, 12);
    }
  });

  test("gives nothing if the work runs out, and spends no more than it has", () => {
    const work = new Work(1500);
    expect(exactTour(chainOf(disjointPolygons(100)), work)).toBeUndefined();
    expect(work.used).toBeLessThanOrEqual(1500);
  });
});

describe("tourPolygons", () => {
  const withEnds = {
    "fixed ends": (problem) => problem,
    "a free start": ({ end, regions }) => ({ end, regions }),
    "a free end": ({ start, regions }) => ({ start, regions }),
    "free ends": ({ regions }) => ({ regions }),
    "a closed path": ({ start, regions }) => ({ start, regions, closed: true }),
    "a free loop": ({ regions }) => ({ regions, closed: true }),
  };

  test.each(Object.entries(withEnds))("agrees with Clarabel on disjoint polygons with %s", (_, change) => {
    for (let seed = 1; seed <= 12; seed++) {
      const problem = change(disjointPolygons(3 * seed, seed));
      expect(faultsOf(problem, fast(problem), 1e-8, clarabelReference(problem))).toEqual([]);
    }
  });

  test.each(Object.entries(withEnds))("follows a corridor in linear work with %s", (_, change) => {
    const heights = [() => 0, (_, random) => random.between(-0.6, 0.6), (i) => 4 * Math.sin(i / 40)];
    for (const heightAt of heights) {
      const problem = change(corridor(1500, heightAt));
      const tour = fast(problem);
      expect(faultsOf(problem, tour, 1e-8)).toEqual([]);
      expect(tour.work).toBeLessThan(600 * 1500);
    }
  });

  test.each(Object.entries(withEnds))(
    "leaves only a few faults to mend among overlaps with %s",
    (_, change) => {
      const problem = { ...change(overlappingPolygons(600, 2)), epsilon: 1e-8, certificate: true };
      expect(fast(problem).status).toBe("stopped");
      const tour = solve(problem);
      expect(faultsOf(problem, tour, 1e-8, clarabelReference(problem))).toEqual([]);
      expect(tour.work).toBeLessThan(600 * 600);
    },
  );

  test("is feasible and brackets the interior-point method's optimum, whatever the shapes", () => {
    const region = fc.oneof(
      some.convexPolygon,
      some.box(2),
      some.segment(2),
      some.hull(2),
      some.pointRegion(2),
    );
    let answered = 0;
    const property = fc.property(some.problemOf(2, region, 12), (problem) => {
      const tour = fast(problem);
      if (!tour) return;
      if (tour.status === "solved") answered++;
      const general = tourInteriorPoint(chainOf(problem), { epsilon: 1e-9, work: new Work(Infinity) });
      expect(verify(problem, tour).violations).toEqual([]);
      expect(tour.lowerBound).toBeLessThanOrEqual(general.length + 1e-12);
      expect(tour.length).toBeGreaterThanOrEqual(general.lowerBound - 1e-12);
    });
    fc.assert(property, { seed: 1, numRuns: 400 });
    expect(answered).toBeGreaterThan(200);
  });

  test("does the same work for each polygon on a chain too long for the call stack", () => {
    const [short, long] = [fast(disjointPolygons(1000)), fast(disjointPolygons(30_000))];
    expect(long.status).toBe("solved");
    expect(long.work / 30).toBeLessThan(1.2 * short.work);
  });

  test("gives the same tour whatever ran before", () => {
    const first = fast(disjointPolygons(20));
    fast({ regions: overlappingPolygons(200).regions });
    expect(fast(disjointPolygons(20))).toEqual(first);
  });

  test("does no work on a chain of another kind", () => {
    const work = new Work(Infinity);
    const disk = { type: "ball", center: [5, 5], radius: 1 };
    expect(fast({ regions: [box(0, 0, 1, 1), disk] }, 1e-6, work)).toBeUndefined();
    expect(fast({ regions: [segment([0, 0, 0], [1, 1, 1])] }, 1e-6, work)).toBeUndefined();
    expect(work.used).toBe(0);
  });
});
