import fc from "fast-check";
import geographiclib from "geographiclib-geodesic";
import { expect, test } from "vitest";
import { solve } from "../../shared/solver/index.ts";
import { tilesInSight } from "../../worker/playground/map/base-map.ts";
import { Camera } from "../../worker/playground/map/camera.ts";
import { Chart } from "../../worker/playground/map/chart.ts";
import { handlesOf } from "../../worker/playground/map/handles.ts";
import { anchorOf, surrounds } from "../../worker/playground/map/probe.ts";
import { describeFault, faultsByPlace } from "../../worker/playground/model/faults.ts";
import { fieldsOf, fieldText, withField } from "../../worker/playground/model/fields.ts";
import {
  withInserted,
  withRegion,
  withRemoved,
  withReordered,
} from "../../worker/playground/model/sketch.ts";
import { Store } from "../../worker/playground/model/store.ts";
import { withTyped } from "../../worker/playground/model/typed.ts";
import { describeProof } from "../../worker/playground/panel/wording.ts";

import { convexProblem } from "../support/arbitraries.ts";

const SQUARE = [
  [0, 0],
  [4, 0],
  [4, 4],
  [0, 4],
];
const DISK = { type: "ball", center: [1, 2], radius: 2 };

const SHAPES = [
  { type: "point", at: [1, 2], name: "A" },
  DISK,
  { type: "sphere", center: [1, 2], radius: 2 },
  { type: "segment", from: [0, 0], to: [3, 1] },
  { type: "box", min: [0, 0], max: [3, 1] },
  {
    type: "polygon",
    vertices: [...SQUARE, SQUARE[0]],
    holes: [
      [
        [1, 1],
        [3, 1],
        [2, 3],
      ],
    ],
  },
  { type: "hull", points: SQUARE },
  { type: "polyline", vertices: SQUARE },
  {
    type: "ellipsoid",
    center: [1, 2],
    axes: [
      [3, 1],
      [0, 1],
    ],
  },
  { type: "sector", center: [1, 2], radius: 3, innerRadius: 1, from: 300, to: 100 },
  {
    type: "intersection",
    halfspaces: [
      [1, 1],
      [-1, 0],
      [0, -2],
    ].map((normal) => ({ normal, offset: 2 })),
  },
  {
    type: "intersection",
    balls: [{ center: [1, 2], radius: 2 }],
    halfspaces: [{ normal: [1, 0], offset: 1 }],
  },
  { type: "union", parts: [DISK, { type: "hull", points: SQUARE }] },
].map((region) => [region.type, region]);

const PROBES = [
  [20, 3],
  [-15, 9],
  [2, -30],
  [1, 25],
  [2, 2],
];
const distance = (start, region) => solve({ start, regions: [region], epsilon: 1e-9 }).length;

test.each(SHAPES)("any %s that is moved is as far from a point that is moved with it", (_, region) => {
  const moved = new Chart({ regions: [region] }).moved(region, [7.1, -2.3]);
  for (const [x, y] of PROBES)
    expect(distance([x + 7.1, y - 2.3], moved)).toBeCloseTo(distance([x, y], region), 6);
});

test.each(SHAPES)(
  "any %s that is doubled is twice as far from a point that is doubled with it",
  (_, region) => {
    const chart = new Chart({ regions: [region] });
    const { min, max } = chart.draw(region).bounds;
    const pivot = region.center ?? min.map((value, k) => (value + max[k]) / 2);
    for (const probe of PROBES) {
      const doubled = probe.map((value, k) => 2 * value - pivot[k]);
      expect(distance(doubled, chart.scaled(region, 2))).toBeCloseTo(2 * distance(probe, region), 6);
    }
  },
);

test.each(SHAPES)(
  "a handle of any %s changes nothing until it is moved, and then gives a valid region",
  (_, region) => {
    const chart = new Chart({ regions: [region] });
    for (const { at, dragged } of handlesOf(chart, region)) {
      const held = dragged(at);
      for (const probe of PROBES) expect(distance(probe, held)).toBeCloseTo(distance(probe, region), 6);
      const moved = dragged([at[0] + 0.25, at[1] + 0.0625]);
      expect(moved).not.toEqual(held);
      expect(distance(PROBES[0], moved)).toBeGreaterThan(0);
    }
  },
);

test.each(SHAPES)("each field of any %s reads back from its text", (_, region) => {
  for (const field of fieldsOf(region))
    expect(withField(region, field, fieldText(region, field))).toEqual(region);
});

test("in any dimension, a problem that is moved whole keeps its length, and every region is drawn", () => {
  const property = fc.property(convexProblem, (problem) => {
    const chart = new Chart(problem);
    const move = (region) => chart.moved(region, [3, -2]);
    const [start, end] = [problem.start, problem.end].map((at) => at && move({ type: "point", at }).at);
    const regions = problem.regions.map(move);
    expect(solve({ ...problem, start, end, regions }).length).toBeCloseTo(solve(problem).length, 3);
    for (const region of regions) expect(chart.draw(region)).toBeDefined();
  });
  fc.assert(property, { seed: 7, numRuns: 60 });
});

test("a field refuses text that is not its value", () => {
  const wrong = [
    ["radius", ""],
    ["radius", "1,5"],
    ["radius", "-1"],
    ["radius", "1e999"],
    ["center", "1,5 2,5"],
    ["center", "1,"],
  ];
  for (const [field, text] of wrong) expect(() => withField(DISK, field, text), text).toThrow(/give/);
  expect(() => withField({ type: "hull", points: SQUARE }, "points", "[0, 0")).toThrow(/JSON/);
  expect(withField(DISK, "center", " −3  4.5 ").center).toEqual([-3, 4.5]);
});

test("a move keeps the coordinates that the map does not show, and leaves no decimal noise", () => {
  const ball = { type: "ball", center: [0.1, 0.2, 0.7], radius: 1 };
  expect(new Chart({ regions: [ball] }).moved(ball, [0.2, 0.1]).center).toEqual([0.3, 0.3, 0.7]);
  const interval = { type: "ball", center: [5], radius: 1 };
  expect(new Chart({ regions: [interval] }).moved(interval, [2, 9]).center).toEqual([7]);
});

test.each([[[6, 46]], [[179.99, -17]], [[40, 89.99]]])(
  "on the earth at %j, edits are in true metres",
  (center) => {
    const ball = { type: "ball", center, radius: 400 };
    const chart = new Chart({ space: "wgs84", regions: [ball] });
    const [lon, lat] = chart.moved(ball, [3000, 4000]).center;
    expect(geographiclib.Geodesic.WGS84.Inverse(center[1], center[0], lat, lon).s12).toBeCloseTo(5000, 1);
    expect(handlesOf(chart, ball)[0].dragged([600, 800])).toEqual({ ...ball, radius: 1000 });
  },
);

test("a region with faulty geometry does not stop the others being drawn", () => {
  const empty = { type: "intersection", halfspaces: [{ normal: [1, 0], offset: 0 }] };
  const problem = { regions: [DISK, empty] };
  expect(new Chart(problem).boundsOf({ problem })).toEqual({ min: [-1, 0], max: [3, 4] });
});

test("a region that has no place on the earth is left as it is by a move", () => {
  const lost = { type: "ball", center: [0, 95], radius: 1 };
  expect(new Chart({ space: "wgs84", regions: [lost] }).moved(lost, [1, 1])).toEqual(lost);
});

test("a number goes inside a shape whose middle is outside it", () => {
  const ring = [
    [0, 0],
    [9, 0],
    [9, 9],
    [7, 9],
    [7, 2],
    [2, 2],
    [2, 9],
    [0, 9],
  ];
  const mark = { kind: "area", rings: [ring] };
  expect(anchorOf(mark)).toEqual({ at: [1, 4.5], room: 1 });
  expect([surrounds(mark, [1, 5]), surrounds(mark, [4, 5])]).toEqual([true, false]);
});

test("zooming keeps what is under the pointer there, at any scale", () => {
  for (const size of [1e-9, 1, 1e12]) {
    const camera = Object.assign(new Camera(), { width: 800, height: 600 });
    camera.fit({ min: [size, size], max: [3 * size, 2 * size] }, 100);
    const held = camera.toFlat([100, 500]);
    camera.zoom(7, [100, 500]);
    expect(camera.toPixel(camera.rounded(held))).toEqual([expect.closeTo(100, 0), expect.closeTo(500, 0)]);
  }
});

test("the base map asks for real tiles, and few, across the date line, at a pole and from afar", () => {
  const tilesAt = (start, metres) => {
    const camera = Object.assign(new Camera(), { width: 900, height: 700, scale: 900 / metres });
    const tiles = tilesInSight(new Chart({ space: "wgs84", start, regions: [] }), camera);
    expect(tiles.length).toBeLessThanOrEqual(100);
    for (const [z, x, y] of tiles) expect([x, y].every((at) => at >= 0 && at < 2 ** z)).toBe(true);
    return tiles;
  };
  // At level 10 a tile spans 39 km of the equator.
  expect(tilesAt([180, 0], 137_000)).toEqual(
    expect.arrayContaining([
      [10, 1023, 511],
      [10, 0, 512],
    ]),
  );
  expect(tilesAt([0, 90], 1000)).toEqual([]);
  expect(tilesAt([0, 89], 5e6).length).toBeGreaterThan(0);
  expect(tilesAt([8, 47], 6e7)).toHaveLength(16);
});

test("edits keep names with their regions, and drop what they make untrue", () => {
  const regions = ["a", "b", "c"].map((name) => ({ ...DISK, name }));
  const sketch = { title: "T", startName: "S", speedSection: 5, problem: { start: [0, 0], regions } };
  expect(withReordered(sketch, 0, 2).problem.regions.map(({ name }) => name)).toEqual(["b", "c", "a"]);
  expect(withRemoved(sketch, "start")).toStrictEqual({ title: "T", problem: { regions } });
  expect(withRegion(sketch, "start", { type: "point", at: [1, 1], name: "Pad" })).toStrictEqual({
    title: "T",
    startName: "Pad",
    problem: { start: [1, 1], regions },
  });
});

test("what a file said of each shape stays with it, through edits on the map and in the JSON", () => {
  const [a, b, c] = [1, 2, 3].map((radius) => ({ ...DISK, radius }));
  const sketch = {
    problem: { regions: [a, b, c], obstacles: [a, b] },
    altitudes: ["a", "b", "c"],
    properties: { regions: ["a", "b", "c"], obstacles: ["a", "b"] },
  };
  const edited = withRemoved(withInserted(withReordered(sketch, 0, 2), 1, DISK), "obstacle-0");
  expect(edited.altitudes).toEqual(["b", null, "c", "a"]);
  expect(edited.properties).toEqual({ regions: ["b", null, "c", "a"], obstacles: ["b"] });
  const typed = (...regions) => withTyped(sketch, JSON.parse(JSON.stringify({ regions })));
  const other = { ...DISK, radius: 9 };
  expect(typed(c, other, a).altitudes).toEqual(["c", "b", "a"]);
  expect(typed(other, c).altitudes).toEqual([null, "c"]);
  expect(typed(other)).toBeUndefined();
});

test("undo takes back a whole gesture, and crosses the opening of another problem", () => {
  const [a, b, c, d] = ["a", "b", "c", "d"].map((title) => ({ title, problem: { regions: [] } }));
  const store = new Store({ label: "first", sketch: a });
  store.edit({ sketch: b }, "drag");
  store.edit({ sketch: c }, "drag");
  store.open({ label: "second", sketch: d });
  const seen = ["undo", "undo", "undo", "redo", "redo"].map((step) => {
    store[step]();
    return `${store.state.source.label} ${store.state.sketch.title}`;
  });
  expect(seen).toEqual(["first c", "first a", "first a", "first c", "second d"]);
  store.undo();
  store.edit({ sketch: b });
  expect(store.canRedo).toBe(false);
});

test("a fault is told with the numbers that the page gives to regions", () => {
  const issues = [0, 1].map((i) => ({ path: `regions[${i}]`, message: "too far from regions[9]" }));
  const fault = { code: "out_of_range", message: "", issues };
  expect(describeFault(fault)).toBe("Regions 1, 2: too far from region 10.");
  const state = { sketch: { problem: { regions: [DISK] } }, outcome: { fault } };
  expect([...faultsByPlace(state)]).toEqual([[0, "Too far from region 10."]]);
});

test.each([
  ["The start is inside obstacle 1; move it.", { obstacles: [{ ...DISK, center: [-9, 0] }] }],
  ["All of region 1 is outside the fence; move it.", { fence: { ...DISK, center: [-9, 0] } }],
  [
    "Region 1 is cut off from the start by the fence and obstacle 1; open a way.",
    { fence: { ...DISK, radius: 20 }, obstacles: [{ type: "box", min: [-5, -30], max: [-4, 30] }] },
  ],
])("what cannot be reached is explained: %s", (words, barriers) => {
  expect(() => solve({ start: [-9, 0], regions: [DISK], ...barriers })).toThrow(
    expect.toSatisfy((error) => describeFault(error) === words),
  );
});

test("the page never claims more than is proven", () => {
  const claim = (length, lowerBound) =>
    describeProof({ length, lowerBound, gap: 1 - lowerBound / length }, { regions: [] });
  expect(claim(101.01, 100)).toBe("Proven within 1.1% of the shortest");
  expect(claim(150, 100)).toBe("Proven within 50% of the shortest");
  expect(claim(5, 0)).toMatch(/^Not proven/);
});
