import fc from "fast-check";
import { expect, it } from "vitest";
import { solve, TouringError } from "../../../shared/solver/index.ts";
import { convexProblem } from "../../support/arbitraries.ts";

const disk = { type: "ball", center: [0, 0], radius: 1 };
const second = (region) => ({ regions: [disk, region] });
const cuts = (...rows) => ({
  type: "intersection",
  halfspaces: rows.map(([x, y, offset]) => ({ normal: [x, y], offset })),
});
const lens = (distance) => ({
  type: "intersection",
  balls: [0, distance].map((x) => ({ center: [x, 0], radius: 1 })),
});

function errorOf(problem) {
  try {
    solve(problem);
  } catch (error) {
    return error;
  }
  return undefined;
}

it.each([
  ["null", null, "invalid_input", ""],
  ["no list of regions", {}, "invalid_input", "regions"],
  ["a hole in the list", second(undefined), "invalid_input", "regions[1]"],
  ["NaN", second({ ...disk, center: [0, NaN] }), "not_finite", "regions[1].center[1]"],
  ["an infinite radius", second({ ...disk, radius: Infinity }), "not_finite", "regions[1].radius"],
  ["a number as text", { start: ["1", 2], regions: [] }, "invalid_input", "start[0]"],
  ["a number whose square overflows", { start: [1e200], regions: [] }, "out_of_range", "start[0]"],
  ["a problem whose squares underflow", { start: [0], end: [1e-200], regions: [] }, "out_of_range", ""],
  ["mixed dimensions", second({ type: "point", at: [1, 2, 3] }), "dimension_mismatch", "regions[1].at"],
  ["17 dimensions", { start: Array(17).fill(0), regions: [] }, "dimension_mismatch", "start"],
  ["no coordinates", { start: [], regions: [] }, "dimension_mismatch", "start"],
  [
    "a bad vertex",
    second({
      type: "hull",
      points: [
        [0, 0],
        [1, null],
      ],
    }),
    "invalid_input",
    "regions[1].points[1][1]",
  ],
  ["a negative radius", second({ ...disk, radius: -1 }), "negative_radius", "regions[1].radius"],
  ["an inverted box", second({ type: "box", min: [0, 2], max: [1, 1] }), "inverted_box", "regions[1].min[1]"],
  ["balls that miss each other", second(lens(2 + 1e-9)), "empty_region", "regions[1]"],
  [
    "halfspaces that miss each other",
    second(cuts([1, 0, 0], [0, 1, 0], [-1, -1, -1])),
    "empty_region",
    "regions[1]",
  ],
  ["a wedge", second(cuts([1, 0, 0], [0, 1, 0], [1, 1, 5])), "unbounded_region", "regions[1]"],
  ["a strip", second(cuts([1, 1, 1], [-1, -1, 1])), "unbounded_region", "regions[1]"],
  ["half a strip", second(cuts([1, 3, 1], [-1, -3, 1], [3, -1, 0])), "unbounded_region", "regions[1]"],
  ["an intersection of nothing", second({ type: "intersection" }), "unbounded_region", "regions[1]"],
  ["a normal of length 0", second(cuts([0, 0, 1])), "invalid_input", "regions[1].halfspaces[0].normal"],
  ["closed with end", { closed: true, end: [0, 0], regions: [disk] }, "conflicting_ends", "end"],
  ["a misspelt option", { close: true, regions: [] }, "unknown_field", "close"],
  ["a misspelt field", second({ ...disk, centre: [0, 0] }), "unknown_field", "regions[1].centre"],
  ["an unknown type", second({ type: "constructor" }), "invalid_input", "regions[1].type"],
  ["an unknown method", { method: "fastest", regions: [] }, "invalid_input", "method"],
  ["too small an epsilon", { epsilon: 1e-10, regions: [] }, "out_of_range", "epsilon"],
  ["no budget", { maxWork: 0, regions: [] }, "invalid_input", "maxWork"],
  [
    "conic on a circle",
    { ...second({ ...disk, type: "sphere" }), method: "conic" },
    "method_not_applicable",
    "regions[1]",
  ],
])("refuses %s and names the place", (_, problem, code, path) => {
  const error = errorOf(problem);
  expect(error).toBeInstanceOf(TouringError);
  expect(error).toMatchObject({ code, path, message: expect.stringContaining(path) });
});

it("gives a finite tour or a TouringError when any one value is replaced by junk", () => {
  const junk = fc.constantFrom(
    null,
    undefined,
    NaN,
    -1,
    0,
    1e49,
    1e-300,
    "",
    "1",
    true,
    [],
    [[]],
    {},
    [1, 2, 3],
  );
  const places = (value) =>
    typeof value === "object"
      ? Object.keys(value).flatMap((key) => [[value, key], ...places(value[key])])
      : [];
  const property = fc.property(convexProblem, fc.nat(), junk, (given, pick, value) => {
    const problem = structuredClone(given);
    const all = places(problem);
    const [holder, key] = all[pick % all.length];
    holder[key] = value;
    const error = errorOf(problem);
    if (error) {
      expect(error).toBeInstanceOf(TouringError);
      return;
    }
    const { length, lowerBound, gap, points } = solve(problem);
    expect([length, lowerBound, gap, ...points.flat()].every(Number.isFinite)).toBe(true);
  });
  fc.assert(property, { seed: 7, numRuns: 600 });
});
