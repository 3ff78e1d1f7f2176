/** The faults that pilots report against task optimisers. Answers are closed forms, or scans with GeographicLib. */
import { describe, expect, test } from "vitest";
import { createPlanner, solve } from "../../../../../shared/solver/index.ts";
import { expectOptimum } from "./expect.ts";
import { circle, course, mapAround, metres, travel } from "./generate.ts";
import { minimise, viaCircle } from "./sampled.ts";

const centre = [7.9, 46.6];
const map = mapAround(centre);

describe("a flight task", () => {
  test("goes round the better side of a big cylinder, where the other side is a local minimum", () => {
    const big = circle(centre, 40e3);
    for (const shift of [3e3, -3e3, 0.05, -0.05]) {
      const [start, end] = [map(shift - 9e3, 0), map(shift + 9e3, 0)];
      const tour = expectOptimum({ start, regions: [big], end }, 2 * (40e3 - Math.abs(shift)));
      expect(metres(tour.points[0], map(Math.sign(shift) * 40e3, 0))).toBeLessThan(0.1);
    }
  });

  test("takes the far crossing of the start circle when the next turnpoint lies beyond it", () => {
    const [start, end] = [map(-8e3, 0), map(30e3, 0)];
    const tour = expectOptimum({ start, regions: [circle(centre, 10e3)], end }, 38e3);
    expect(metres(tour.points[0], map(10e3, 0))).toBeLessThan(0.01);
  });

  test("takes the far crossing when a turnpoint inside the circle comes before it", () => {
    const regions = [circle(map(-2e3, 0), 400), circle(centre, 10e3)];
    const tour = expectOptimum({ start: map(-20e3, 0), regions, end: map(30e3, 0) }, 50e3);
    expect(metres(tour.points[1], map(10e3, 0))).toBeLessThan(0.1);
  });

  test("goes out, back in and out again through concentric cylinders", () => {
    const regions = [5e3, 30e3, 400, 50e3].map((radius) => circle(centre, radius));
    expectOptimum({ start: centre, regions, epsilon: 1e-9 }, 30e3 + 29.6e3 + 49.6e3);
    const tour = expectOptimum({ start: map(1e3, 0), regions }, 29e3 + 29.6e3 + 49.6e3);
    expect(metres(tour.points[3], map(50e3, 0))).toBeLessThan(1);
  });

  test("adds nothing for the same turnpoint twice in a row", () => {
    const [start, end] = [map(-20e3, 9e3), map(15e3, 12e3)];
    const turnpoint = circle(centre, 2e3);
    const { length, point } = viaCircle(start, turnpoint, end);
    const tour = expectOptimum({ start, regions: [turnpoint, { ...turnpoint }], end }, length);
    for (const reached of tour.points) expect(metres(reached, point)).toBeLessThan(0.01);
  });

  test("touches an exit cylinder of more than 100 km on its circle, and not at its centre", () => {
    const start = map(12e3, 0);
    const exit = circle(centre, 140e3);
    const end = map(-30e3, 50e3);
    const tour = expectOptimum({ start, regions: [exit], end }, viaCircle(start, exit, end).length);
    expect(metres(centre, tour.points[0])).toBeCloseTo(140e3, 5);
    expectOptimum({ start, regions: [exit] }, 128e3);
  });

  test("moves its aim point smoothly as the pilot moves", () => {
    const end = map(25e3, 1e3);
    const turnpoint = circle(centre, 6e3);
    const planner = createPlanner({ space: "wgs84", start: map(-20e3, 0), regions: [turnpoint], end });
    // From a course that cuts the cylinder twice, where the aim is the first cut, to one that misses it.
    for (let north = 0; north < 16e3; north += 400) {
      const start = map(-20e3, north);
      const { azi1, s12 } = course(start, end);
      const outside = (flown) => metres(centre, travel(start, azi1, flown)) - turnpoint.radius;
      const closest = minimise(outside, 0, s12);
      const cut = minimise((flown) => Math.abs(outside(flown)), 0, closest.at).at;
      const aim = closest.length < 0 ? travel(start, azi1, cut) : viaCircle(start, turnpoint, end).point;
      planner.setStart(start);
      for (const tour of [planner.solve(), solve({ space: "wgs84", start, regions: [turnpoint], end })]) {
        expect(metres(tour.points[0], aim)).toBeLessThan(0.1);
      }
    }
  });

  test("has one length and one aim point, whatever the epsilon", () => {
    const [start, end] = [map(-20e3, 9e3), map(15e3, 12e3)];
    const turnpoint = circle(centre, 7e3);
    const { length, point } = viaCircle(start, turnpoint, end);
    for (const epsilon of [1e-1, 1e-3, 1e-5, 1e-9]) {
      const tour = expectOptimum({ start, regions: [turnpoint], end, epsilon }, length);
      expect(metres(tour.points[0], point)).toBeLessThan(0.01);
    }
  });

  test("touches the straight edge of a sector or a keyhole", () => {
    const sector = { type: "sector", center: centre, radius: 10e3, from: 0, to: 90 };
    const keyhole = { type: "union", parts: [{ type: "ball", center: centre, radius: 500 }, sector] };
    const [start, end] = [map(-9e3, 8e3), map(-5e3, 3e3)];
    const onEdge = (out) => travel(centre, 0, out);
    const { length, at } = minimise((out) => metres(start, onEdge(out)) + metres(onEdge(out), end), 0, 10e3);
    expect(at).toBeGreaterThan(4e3);
    for (const region of [sector, keyhole]) {
      const tour = expectOptimum({ start, regions: [region], end }, length);
      expect(metres(tour.points[0], onEdge(at))).toBeLessThan(0.01);
    }
  });

  test("crosses a line between its ends", () => {
    const line = { type: "segment", from: map(0, -5e3), to: map(0, 5e3) };
    const [start, end] = [map(-9e3, 1e3), map(7e3, 3e3)];
    expectOptimum({ start, regions: [line], end }, metres(start, end));
    const tour = expectOptimum({ start: map(-9e3, 0), regions: [line] }, 9e3);
    expect(metres(tour.points[0], centre)).toBeLessThan(0.01);
  });

  test("works the target out again from the pilot's position", () => {
    const turnpoint = circle(centre, 15e3);
    const end = map(0, 40e3);
    const planner = createPlanner({ space: "wgs84", start: map(-40e3, 0), regions: [turnpoint], end });
    for (const start of [map(-40e3, 0), map(-30e3, 25e3), map(30e3, 20e3), map(3e3, -2e3)]) {
      planner.setStart(start);
      const { length, point } = viaCircle(start, turnpoint, end);
      const tour = planner.solve();
      expect(tour.length).toBeCloseTo(length, 4);
      expect(metres(tour.points[0], point)).toBeLessThan(0.05);
    }
  });
});
