import { expect, test } from "vitest";
import { solve, verify } from "../../../shared/solver/index.ts";
import { readShape } from "../../../shared/solver/regions/read-shape.ts";
import { Specimens } from "../../support/nonconvex.ts";
import { Random } from "../../support/random.ts";

const shapeOf = (region) => readShape(region, { dimension: 0 });
const distance = (a, b) => Math.hypot(...Array.from(a, (value, k) => value - b[k]));

function closest(shape, point) {
  const out = Float64Array.from(point);
  shape.closest(out, out);
  return [...out];
}

test("no point of a shape is nearer than its closest, below its support or outside its bounds", () => {
  for (let seed = 0; seed < 400; seed++) {
    const random = new Random(seed);
    const d = random.pick([2, 2, 3]);
    const { region, samples } = new Specimens(random, d).any(true);
    const shape = shapeOf(region);
    const [query, z, min, max] = [
      random.point(d, -8, 8),
      random.direction(d),
      new Float64Array(d),
      new Float64Array(d),
    ];
    const nearest = closest(shape, query);
    const support = shape.support(Float64Array.from(z), Float64Array.from(query));
    shape.bounds(min, max);
    const faults = samples.filter(
      (sample) =>
        distance(sample, query) < distance(nearest, query) - 1e-7 ||
        sample.reduce((sum, value, k) => sum + z[k] * (value - query[k]), 0) < support - 1e-12 ||
        sample.some((value, k) => value < min[k] - 1e-12 || value > max[k] + 1e-12) ||
        distance(closest(shape, sample), sample) > 1e-7,
    );
    expect(faults, JSON.stringify(region)).toEqual([]);
  }
});

const sector = (fields) => ({ type: "sector", center: [0, 0], radius: 2, ...fields });
const square = (reach) => [
  [-reach, -reach],
  [reach, -reach],
  [reach, reach],
  [-reach, reach],
];

test.each([
  ["a sector runs clockwise from north", sector({ from: 0, to: 90 }), [-1, 1], [0, 1]],
  ["a sector may pass north", sector({ from: 350, to: 10 }), [0, 5], [0, 2]],
  ["a sector may be more than half a disk", sector({ from: 90, to: 0 }), [-1, -1], [-1, -1]],
  [
    "bearings 360 apart make a whole ring",
    sector({ from: 0.1, to: 360.1, innerRadius: 1 }),
    [0, -0.5],
    [0, -1],
  ],
  ["equal bearings make a segment", sector({ from: 90, to: 90, innerRadius: 1 }), [0, 1], [1, 0]],
  ["a circle is hollow", { type: "sphere", center: [0, 0], radius: 2 }, [0.5, 0], [2, 0]],
  [
    "a hole is not in its polygon",
    { type: "polygon", vertices: square(3), holes: [square(1)] },
    [0.5, 0],
    [1, 0],
  ],
  ["a polyline is open", { type: "polyline", vertices: square(1) }, [-1, 0.5], [-1, 1]],
])("%s", (_, region, query, nearest) => {
  expect(distance(closest(shapeOf(region), query), nearest)).toBeLessThan(1e-14);
  const problem = { regions: [region] };
  expect(verify(problem, { points: [nearest] }).valid).toBe(true);
  expect(verify(problem, { points: [query] }).valid).toBe(distance(query, nearest) === 0);
});

test.each([
  { type: "union", parts: [{ type: "ball", center: [0, 0], radius: 1 }] },
  { type: "polygon", vertices: square(1), holes: [] },
  { type: "polyline", vertices: square(1).slice(2) },
  { type: "sphere", center: [0, 0], radius: 0 },
  sector({ from: 0, to: 360 }),
])("a $type that is in fact convex goes to conic", (region) => {
  expect(solve({ start: [5, 5], regions: [region] }).method).toBe("conic");
});

test.each([
  [sector({ from: 0, to: 9, innerRadius: 3 }), "empty_region", "regions[0].innerRadius"],
  [sector({ from: 0, to: Number.NaN }), "not_finite", "regions[0].to"],
  [sector({ from: 0, to: 9, center: [0, 0, 0] }), "dimension_mismatch", "regions[0]"],
  [{ type: "union", parts: [] }, "invalid_input", "regions[0].parts"],
  [{ type: "union", parts: [{ type: "union", parts: [] }] }, "invalid_input", "regions[0].parts[0].type"],
  [{ type: "polyline", vertices: [[0, 0]] }, "invalid_input", "regions[0].vertices"],
  [{ type: "polygon", vertices: square(3), holes: [[[0, 0]]] }, "invalid_input", "regions[0].holes[0]"],
  [{ type: "polygon", vertices: square(1), holes: [square(3)] }, "invalid_input", "regions[0].holes[0]"],
])("a faulty region is refused with its place: %j", (region, code, path) => {
  expect(() => solve({ regions: [region] })).toThrow(expect.objectContaining({ code, path }));
});
