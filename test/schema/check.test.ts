import { expect, test } from "vitest";
import { check, findFaults } from "../../shared/schema/check.ts";
import { problemSchema } from "../../shared/schema/problem.ts";
import { measureJson } from "../../shared/schema/size.ts";
import { tourSchema } from "../../shared/schema/tour.ts";
import { solve } from "../../shared/solver/index.ts";
import { AROUND_A_DISK, ONE_OF_EACH_REGION, refusalOf, spoiltProblems } from "../support/spoilt.ts";

test("the schema takes every kind of region", () => {
  const problem = { regions: ONE_OF_EACH_REGION };
  expect(problemSchema.parse(problem)).toEqual(problem);
  expect(check(problemSchema, problem)).toBe(problem);
});

test("whatever the schema refuses, the solver refuses with the same code and path", async () => {
  let refused = 0;
  for (const problem of spoiltProblems()) {
    const bySchema = await refusalOf(() => check(problemSchema, problem));
    if (!bySchema) continue;
    refused++;
    expect.soft(await refusalOf(() => solve(problem)), JSON.stringify(problem)).toEqual(bySchema);
  }
  expect(refused).toBeGreaterThan(1000);
});

test("the walk accepts exactly what zod accepts", () => {
  for (const problem of spoiltProblems()) {
    const faults = findFaults(problemSchema, problem);
    expect(faults.length === 0, JSON.stringify(problem)).toBe(problemSchema.safeParse(problem).success);
  }
});

test("a misspelt field is named before the field that it leaves missing", () => {
  const faults = findFaults(problemSchema, { regions: [{ type: "ball", centre: [0, 0], radius: 1 }] });
  expect(faults.map(({ code, path }) => `${code} ${path}`)).toEqual([
    "unknown_field regions[0].centre",
    "invalid_input regions[0].center",
  ]);
});

test.each(["__proto__", "constructor", "toString"])(
  "a field called %s is as unknown as any other",
  (name) => {
    const problem = JSON.parse(`{"regions":[],"${name}":{}}`);
    expect(findFaults(problemSchema, problem)).toMatchObject([{ code: "unknown_field", path: name }]);
  },
);

test("the schema and the solver suggest the same type", () => {
  const problem = { regions: [{ type: "disk", center: [0, 0], radius: 1 }] };
  expect(() => check(problemSchema, problem)).toThrow('did you mean "ball"');
  expect(() => solve(problem)).toThrow('did you mean "ball"');
});

test("the solver's messages carry no control character", () => {
  expect(() => solve({ regions: [], space: "a\u009b\u202e" })).toThrow('"a\uFFFD\uFFFD"');
  expect(() => solve({ regions: [], "a\u001b": 1 })).toThrow("a\uFFFD: unknown field");
});

test("the walk ends at the twentieth fault", () => {
  const regions = Array(20).fill(null);
  Object.defineProperty(regions, 20, { get: () => expect.unreachable() });
  expect(findFaults(problemSchema, { regions })).toHaveLength(20);
});

test("a lenient check lets new fields and words through, but not a wrong type or status", () => {
  const tour = solve(AROUND_A_DISK);
  expect(findFaults(tourSchema, { ...tour, wind: [], reason: "weather" }, true)).toEqual([]);
  expect(findFaults(tourSchema, { ...tour, length: "10" }, true)).toMatchObject([{ path: "length" }]);
  expect(findFaults(tourSchema, { ...tour, status: "fine" }, true)).toMatchObject([{ path: "status" }]);
});

test.each([
  ["1", 1],
  ["[1,2,3]", 4],
  ['{"a":[1,2],"b":null}', 7],
  ['["[,:{\\",","\\\\",1]', 4],
])("%s holds %i values", (json, count) => {
  expect(measureJson(new TextEncoder().encode(json)).values).toBe(count);
});
