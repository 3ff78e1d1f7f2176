import { expect, it } from "vitest";
import { solve, verify } from "../../../../shared/solver/index.ts";
import { earthOf } from "../../../../shared/solver/spaces/earth/surface.ts";
import { readZone } from "../../../../shared/solver/spaces/earth/zones.ts";
import { Random } from "../../../support/random.ts";
import { course, metres, travel } from "../../methods/cells/earth/generate.ts";

const earth = earthOf("wgs84");
const holds = (zone, [lon, lat]) => zone.contains(earth.site(lon, lat));

it("tells the two sides of each edge of a continent apart at a millimetre", () => {
  const random = new Random(1);
  for (let trial = 0; trial < 40; trial++) {
    const middle = [random.between(-180, 180), random.between(-90, 90)];
    const count = random.pick([4, 5, 200]);
    // Clockwise, so the inside is on the right.
    const vertices = Array.from({ length: count }, (_, k) =>
      travel(middle, (360 * k) / count, random.between(5e6, 7e6)),
    );
    const zone = readZone({ type: "polygon", vertices }, earth);
    expect(holds(zone, middle)).toBe(true);
    expect(holds(zone, travel(middle, 0, 1.9e7))).toBe(false);
    vertices.slice(0, 8).forEach((from, k) => {
      const to = vertices[(k + 1) % count];
      const { azi1, s12 } = course(from, to);
      const onEdge = travel(from, azi1, random.between(0.01, 0.99) * s12);
      const ahead = course(onEdge, to).azi1;
      expect([90, -90].map((turn) => holds(zone, travel(onEdge, ahead + turn, 1e-3)))).toEqual([true, false]);
    });
  }
});

const center = [10, 50];
const start = travel(center, 70, 9e6);

it.each([
  ["a disk", { type: "ball", center, radius: 6e6 }, 3e6],
  ["a sector", { type: "sector", center, radius: 6e6, innerRadius: 1e6, from: 20, to: 100 }, 3e6],
  [
    "a polygon",
    { type: "polygon", vertices: [70, 190, 310].map((azimuth) => travel(center, azimuth, 6e6)) },
    3e6,
  ],
  [
    "a polyline",
    { type: "polyline", vertices: [travel(center, 250, 8e6), center, travel(center, 70, 6e6)] },
    3e6,
  ],
  [
    "a union on both sides of the earth",
    { type: "union", parts: [center, [-170, -50]].map((at) => ({ type: "point", at })) },
    Math.min(9e6, metres(start, [-170, -50])),
  ],
])("reaches %s that is thousands of kilometres across", (_, region, length) => {
  const problem = { space: "wgs84", start, regions: [region] };
  const tour = solve(problem);
  expect(tour.status).toBe("solved");
  expect(tour.lowerBound).toBeLessThanOrEqual(length + 1e-6);
  expect(tour.length).toBeCloseTo(length, 2);
  expect(verify(problem, tour).violations).toEqual([]);
});

it("refuses a polygon that no hemisphere holds", () => {
  const vertices = [
    [0, 1],
    [120, 1],
    [240, 1],
  ];
  expect(() => readZone({ type: "polygon", vertices }, earth)).toThrow("give a union");
});
