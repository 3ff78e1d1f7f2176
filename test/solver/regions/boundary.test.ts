import { describe, expect, it } from "vitest";
import { cells } from "../../../shared/solver/methods/cells/method.ts";
import { tourBy } from "../../../shared/solver/methods/run.ts";
import { readOptions } from "../../../shared/solver/problem/options.ts";
import { signedArea, subdivided } from "../../../shared/solver/regions/boundary.ts";
import { checkedBoundary } from "../../../shared/solver/regions/boundary-check.ts";
import { readShape } from "../../../shared/solver/regions/read-shape.ts";
import { awkwardIntersection, KINDS, violation } from "./awkward.ts";

const read = (region) => readShape(region, { dimension: 2 });
const areaOf = (region) =>
  checkedBoundary(read(region)).reduce((sum, contour) => sum + signedArea(contour) / 2, 0);
const square = (low, high) => [
  [low, low],
  [low, high],
  [high, high],
  [high, low],
];
const center = [3, -2];

const halfDisk = {
  type: "intersection",
  balls: [{ center, radius: 2 }],
  halfspaces: [{ normal: [1, 1], offset: 1 }],
};
const diamond = {
  type: "intersection",
  halfspaces: square(-1, 1).map((normal) => ({ normal, offset: 1 })),
};

it.each([
  [{ type: "ball", center, radius: 2 }, 4 * Math.PI],
  [{ type: "box", min: [0, 1], max: [2, 4] }, 6],
  [{ type: "hull", points: [...square(0, 2), [1, 1]] }, 4],
  [{ type: "polygon", vertices: square(0, 4), holes: [square(1, 2)] }, 15],
  [
    {
      type: "ellipsoid",
      center,
      axes: [
        [1, 2],
        [3, 1],
      ],
    },
    5 * Math.PI,
  ],
  [{ type: "sector", center, radius: 2, from: 300, to: 30 }, Math.PI],
  [{ type: "sector", center, radius: 2, innerRadius: 1, from: 10, to: 250 }, 2 * Math.PI],
  [{ type: "sector", center, radius: 2, innerRadius: 1, from: 10, to: 370 }, 3 * Math.PI],
  [halfDisk, 2 * Math.PI],
  [diamond, 2],
])("encloses the right area, on its left: %j", (region, area) => {
  expect(areaOf(region)).toBeCloseTo(area, 10);
});

it.each(KINDS)("an intersection's boundary passes its check and keeps to the constraints: %s", (kind) => {
  for (let seed = 0; seed < 100; seed++) {
    const { region } = awkwardIntersection(seed, kind, 2);
    const [contour] = checkedBoundary(read(region));
    const { vertices, center: [x, y] = [0, 0] } = subdivided(contour, 0.3);
    for (let at = 0; at < vertices.length; at += 2) {
      expect(Math.abs(violation(region, [x + vertices[at], y + vertices[at + 1]]))).toBeLessThan(1e-8);
    }
  }
});

describe("a boundary that is wrong", () => {
  const spoilt = (region, spoil) => {
    const shape = read(region);
    const [contour] = shape.boundary();
    return Object.assign(shape, { boundary: () => [{ ...contour, ...spoil(contour) }] });
  };
  const withoutCorner = ({ vertices }) => ({ vertices: vertices.slice(2), arcs: undefined });

  it.each([
    ["has lost a corner", diamond, withoutCorner],
    ["has a chord for an arc", halfDisk, () => ({ arcs: undefined })],
    [
      "does not close",
      halfDisk,
      ({ arcs }) => ({ arcs: arcs.map((arc) => arc && { ...arc, sweep: 0.9 * arc.sweep }) }),
    ],
    ["is too large", diamond, ({ vertices }) => ({ vertices: vertices.map((x) => 1.000001 * x) })],
    ["is too small", diamond, ({ vertices }) => ({ vertices: vertices.map((x) => 0.999999 * x) })],
    ["runs backwards", diamond, ({ vertices }) => ({ vertices: vertices.map((x, at) => (at % 2 ? -x : x)) })],
    ["holds a NaN", diamond, ({ vertices }) => ({ vertices: vertices.with(3, Number.NaN) })],
  ])("fails its check if it %s", (_, region, spoil) => {
    expect(checkedBoundary(spoilt(region, () => ({})))).toBeDefined();
    expect(checkedBoundary(spoilt(region, spoil))).toBeUndefined();
  });

  it("leaves a weaker bound that holds", () => {
    const shape = spoilt(diamond, withoutCorner);
    const [x, y] = read(diamond).boundary()[0].vertices;
    // From 2 beyond the lost corner to it, and on to the circle: 2 + 4 the best way, or more by any other.
    const shapes = [shape, read({ type: "sphere", center: [0, 0], radius: 5 })];
    const chain = { dimension: 2, start: [3 * x, 3 * y], end: undefined, loop: false, shapes };
    const tour = tourBy(cells, chain, readOptions({ regions: [] }));
    expect(tour).toMatchObject({ status: "stopped", reason: "precision" });
    expect(tour.lowerBound).toBeCloseTo(2, 5);
    expect(tour.length).toBeCloseTo(6, 5);
  });
});

it.each([
  ["disk", '"ball"?'],
  ["circle", '"ball", or "sphere"'],
  ["Polygon", '"polygon"?'],
  ["LineString", '"polyline"?'],
  ["elipsoid", '"ellipsoid"?'],
  ["secotr", '"sector"?'],
])("the unknown type %s gets a suggestion", (type, meant) => {
  expect(() => read({ type })).toThrow(`did you mean ${meant}`);
});

it.each(["banana", "", "constructor", 7])("the unknown type %j gets none", (type) => {
  expect(() => read({ type })).toThrow(/; got [^;]*$/);
});
