import { describe, expect, it } from "vitest";
import { createPlanner, solve } from "../../../shared/solver/index.ts";
import { clarabelReference } from "../../support/clarabel.ts";
import { ballsInSpace, disjointDisks, disjointPolygons, overlappingDisks } from "../../support/families.ts";
import { faultsOf } from "../../support/faults.ts";
import { disjointStars } from "../../support/hard-families.ts";
import { Random } from "../../support/random.ts";

const plus = (point, by) => point.map((x, k) => x + by[k]);

const shifted = (region, by) =>
  region.center
    ? { ...region, center: plus(region.center, by) }
    : { ...region, vertices: region.vertices.map((vertex) => plus(vertex, by)) };

/** Makes the same random edit to a planner and to a plain problem. */
function edit(planner, problem, random, step) {
  const { regions } = problem;
  const by = random.point(regions[0].center?.length ?? 2, -step, step);
  const nudged = (point) => (!point ? by : random.next() > 0.1 ? plus(point, by) : undefined);
  const i = random.pick([0, regions.length - 1, random.integer(0, regions.length - 1)]);
  const kind = random.pick(["start", "end", "set", "set", "insert", "remove"]);
  if (kind === "start" || (kind === "end" && problem.closed)) {
    problem.start = nudged(problem.start);
    planner.setStart(problem.start);
  } else if (kind === "end") {
    problem.end = nudged(problem.end);
    planner.setEnd(problem.end);
  } else if (kind === "set") {
    regions[i] = shifted(regions[i], by);
    planner.setRegion(i, regions[i]);
  } else if (kind === "insert" || regions.length < 3) {
    const place = i + random.integer(0, 1);
    regions.splice(place, 0, shifted(regions[i], by));
    planner.insert(place, regions[place]);
  } else {
    regions.splice(i, 1);
    planner.remove(i);
  }
}

function followEdits(problem, referenceOf, { rounds, step, epsilon }) {
  const planner = createPlanner(problem);
  const random = new Random(problem.regions.length);
  for (let round = 0; round < rounds; round++) {
    expect(faultsOf(problem, planner.solve(), epsilon, referenceOf(problem))).toEqual([]);
    for (let edits = random.pick([1, 1, 1, 3]); edits > 0; edits--) edit(planner, problem, random, step);
  }
}

function coldReference(problem) {
  const { length, lowerBound } = solve(problem);
  return { optimum: length, slack: length - lowerBound + 1e-9 * length };
}

describe("after any edits a planner's tour is proven and agrees", () => {
  describe.each(Object.entries({ disjointDisks, overlappingDisks, ballsInSpace, disjointPolygons }))(
    "with Clarabel on %s",
    (_, family) => {
      it.each([6, 90])("of %i with open ends", (count) => {
        followEdits({ ...family(count), certificate: true }, clarabelReference, {
          rounds: 30,
          step: 0.5,
          epsilon: 1e-6,
        });
      });

      it("in a loop", () => {
        const problem = { closed: true, regions: family(90).regions, certificate: true };
        followEdits(problem, clarabelReference, { rounds: 30, step: 0.5, epsilon: 1e-6 });
      });
    },
  );

  it("with a cold solve on circles", () => {
    const given = overlappingDisks(8);
    const regions = given.regions.map((region, i) => (i % 2 ? region : { ...region, type: "sphere" }));
    followEdits({ ...given, regions }, coldReference, { rounds: 25, step: 0.5, epsilon: 1e-6 });
  });

  it.each([
    ["fixed ends", ({ start, end }) => ({ start, end })],
    ["free ends", () => ({})],
    ["a return to the start", ({ start }) => ({ start, closed: true })],
  ])("with a cold solve on stars with %s", (_, endsOf) => {
    for (const [count, step] of [
      [5, 3],
      [40, 0.3],
      [41, 3],
    ]) {
      const given = disjointStars(count);
      followEdits({ ...endsOf(given), regions: given.regions }, coldReference, {
        rounds: 25,
        step,
        epsilon: 1e-6,
      });
    }
  });

  it("with a cold solve on the earth", () => {
    const regions = disjointDisks(7).regions.map(({ center, radius }) => ({
      type: "sphere",
      center: center.map((x) => x / 20),
      radius: 4000 * radius,
    }));
    followEdits({ space: "wgs84", start: [0, 0], regions }, coldReference, {
      rounds: 40,
      step: 0.02,
      epsilon: 1e-5,
    });
  });
});

describe("a planner", () => {
  it.each(Object.entries({ disjointDisks, disjointStars }))(
    "does a small part of a cold solve's work after one move among 1,000 %s",
    (_, family) => {
      const problem = family(1000);
      const planner = createPlanner(problem);
      const cold = planner.solve();
      expect(cold).toEqual({ ...solve(problem), work: cold.work });
      planner.setRegion(500, shifted(problem.regions[500], [0.05, 0.05]));
      expect(planner.solve().work).toBeLessThan(cold.work / 20);
    },
  );

  it("changes method when a region stops being convex, and back", () => {
    const problem = disjointDisks(60);
    const planner = createPlanner(problem);
    planner.solve();
    planner.setRegion(3, { ...problem.regions[3], type: "sphere" });
    expect(planner.solve().method).toBe("cells");
    planner.setRegion(3, problem.regions[3]);
    expect(planner.solve()).toEqual({ ...solve(problem), work: expect.any(Number) });
  });

  it("keeps to a budget that a cold solve only just fits, however much has changed", () => {
    const given = disjointStars(60);
    const moved = given.regions.map((region, i) => (i % 9 ? shifted(region, [0.1, 0]) : region));
    const maxWork = Math.ceil(1.05 * Math.max(solve(given).work, solve({ ...given, regions: moved }).work));
    const planner = createPlanner({ ...given, maxWork });
    planner.solve();
    for (const [i, region] of moved.entries()) if (i % 9) planner.setRegion(i, region);
    const tour = planner.solve();
    expect(tour.status).toBe("solved");
    expect(tour.work).toBeLessThanOrEqual(maxWork);
  });

  it("gives a certificate under method cells once its last dented region has gone", () => {
    const problem = { ...disjointDisks(30), method: "cells", certificate: true };
    const planner = createPlanner(problem);
    planner.setRegion(3, { ...problem.regions[3], type: "sphere" });
    planner.solve();
    planner.setRegion(3, problem.regions[3]);
    expect(planner.solve().certificate.directions).toHaveLength(31);
  });

  it("shares nothing with its caller", () => {
    const start = [0, 0];
    const region = { type: "ball", center: [5, 0], radius: 1 };
    const planner = createPlanner({ start, regions: [region] });
    start[0] = 100;
    region.center[0] = 50;
    planner.solve().points[0][0] = NaN;
    expect(planner.solve()).toMatchObject({ length: 4, points: [[4, 0]] });
  });

  it("can be built up from nothing and emptied again", () => {
    const planner = createPlanner({ regions: [] });
    planner.insert(0, { type: "point", at: [3, 4] });
    planner.setStart([0, 0]);
    expect(planner.solve().length).toBe(5);
    planner.remove(0);
    expect(planner.solve()).toMatchObject({ status: "solved", length: 0, points: [] });
  });

  it.each(["euclidean", "wgs84"])("refuses a bad edit in %s space and stays as it was", (space) => {
    const disk = { type: "ball", center: [1, 0], radius: 0.5 };
    const planner = createPlanner({ space, start: [0, 0], closed: true, regions: [disk] });
    const { length } = planner.solve();
    expect(() => planner.setRegion(0, { ...disk, radius: -1 })).toThrow("regions[0].radius");
    expect(() => planner.insert(1, { type: "point", at: [1, 2, 3] })).toThrow("regions[1].at");
    expect(() => planner.setStart([NaN, 0])).toThrow("start[0]");
    expect(() => planner.setEnd([1, 1])).toThrow("closed");
    for (const index of [-1, 0.5, 1, "0"]) expect(() => planner.remove(index)).toThrow("index");
    expect(planner.solve().length).toBeCloseTo(length, 6);
  });
});
