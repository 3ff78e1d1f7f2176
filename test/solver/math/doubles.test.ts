import { setFlagsFromString } from "node:v8";
import { expect, it } from "vitest";
import { solve } from "../../../shared/solver/index.ts";
import { activeSet } from "../../../shared/solver/math/active-set.ts";
import { doubles } from "../../../shared/solver/math/doubles.ts";
import { allot, clearArena } from "../../../shared/solver/methods/conic/interior-point/arena.ts";
import { intersectionsInPlane, mixedInSpace } from "../../support/mixed-families.ts";
import { awkwardIntersection } from "../regions/awkward.ts";

setFlagsFromString("--allow-natives-syntax");
const isOfDoubles = new Function("array", "return %HasDoubleElements(array) && !%HasHoleyElements(array)");

/** The same value, with each array of the kind that boxes its numbers. */
function boxed(value) {
  if (typeof value !== "object") return value;
  if (Array.isArray(value)) return [{}, ...value.map(boxed)].slice(1);
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, boxed(part)]));
}

it.each([0, 1, 8192, 20_000])("makes %i zeros, as doubles with no holes", (length) => {
  expect(doubles(length)).toEqual(new Array(length).fill(0));
  expect(isOfDoubles(doubles(length))).toBe(true);
});

it("keeps its work space as doubles, whatever kind of arrays a caller gives", () => {
  const awkward = (kind) => ({ start: [9, 9, 9], regions: [awkwardIntersection(1, kind, 3).region] });
  const problems = [mixedInSpace(30), intersectionsInPlane(30), awkward("flat"), awkward("lens")];
  const all = [...problems, ...problems.map(boxed)];
  for (let round = 0; round < 150; round++) for (const problem of all) solve(problem);
  clearArena();
  const arrays = [activeSet().u, doubles(3), ...Array.from({ length: 20 }, () => allot(1))];
  expect(arrays.filter((array) => !isOfDoubles(array))).toHaveLength(0);
});
