import { describe, expect, test } from "vitest";
import { solve } from "../../../../shared/solver/index.ts";
import { PAPER_METHODS } from "../../../../shared/solver/methods/paper/methods.ts";
import { ballsInSpace, disjointDisks } from "../../../support/families.ts";
import { asOracle } from "../../../support/oracles.ts";
import { moved } from "../../../support/transform.ts";

const disk = (x, y, radius = 1) => ({ type: "ball", center: [x, y], radius });
const square = (x, y) => ({ type: "box", min: [x, y], max: [x + 1, y + 1] });
const between = (...regions) => ({ start: [-5, 0], end: [20, 3], regions });
const needle = {
  type: "polygon",
  vertices: [
    [10, 10],
    [13, 14],
    [13.004, 13.997],
    [10.004, 9.997],
  ],
};
const ell = {
  type: "polygon",
  vertices: [
    [0, 4],
    [3, 4],
    [3, 5],
    [1, 5],
    [1, 7],
    [0, 7],
  ],
};
const circle = { type: "sphere", center: [9, 9], radius: 1 };

function refusalOf(problem) {
  try {
    solve(problem);
  } catch (error) {
    return error;
  }
  throw new Error("it was not refused");
}

describe("a broken condition is refused by name, with methods that then solve the problem", () => {
  test.each([
    [
      "disks",
      "overlap far apart in the order",
      between(disk(0, 0), disk(5, 0), disk(9, 0), disk(0, 1.5)),
      ["regions[0]", "regions[3]"],
    ],
    ["disks", "another shape", between(disk(0, 0), square(5, 0), square(7, 0)), ["regions[1]", "regions[2]"]],
    ["disks", "space", ballsInSpace(3), ["method"]],
    ["balls", "a ball inside another", between(disk(0, 0, 3), disk(1, 0)), ["regions[0]", "regions[1]"]],
    ["fat", "a needle at an angle", between(disk(0, 0), needle), ["regions[1]"]],
    ["fat", "a needle behind an oracle", between(asOracle(needle)), ["regions[0]"]],
    ["fat", "a declared fatness", between({ ...asOracle(disk(0, 0)), fatness: 500 }), ["regions[0]"]],
    ["fat", "a segment", between({ type: "segment", from: [0, 1], to: [2, 2] }), ["regions[0]"]],
    [
      "fat",
      "a square in a disk",
      between(disk(0, 0, 3), asOracle(square(0, 0))),
      ["regions[0]", "regions[1]"],
    ],
    ["fat-polygonal", "space", ballsInSpace(3), ["method"]],
    ["grouped", "a dent", between(ell), ["regions[0]"]],
    ["polygonal", "a union", between({ type: "union", parts: [disk(0, 3), disk(5, 5)] }), ["regions[0]"]],
    ["polygonal", "space", ballsInSpace(3), ["method"]],
    ["exact-polygons", "a disk", between(square(0, 0), disk(5, 0)), ["regions[1]"]],
    ["exact-polygons", "overlap", between(square(0, 0), square(0.5, 0.5)), ["regions[0]", "regions[1]"]],
    [
      "polygon-unions",
      "a disk in a union",
      between({ type: "union", parts: [ell, disk(5, 5)] }),
      ["regions[0]"],
    ],
    ["polygon-unions", "space", ballsInSpace(3), ["method"]],
    ["unions", "a circle", between(disk(0, 0), circle), ["regions[1]"]],
  ])("%s: %s", (method, _, problem, paths) => {
    const error = refusalOf({ ...problem, method });
    expect(error.code).toBe("method_not_applicable");
    expect(error.issues.map(({ path }) => path)).toEqual(paths);
    for (const other of error.message.split("use method ")[1].split(" or ")) {
      expect(solve({ ...problem, method: other, epsilon: 0.1 }).status).toBe("solved");
    }
  });
});

test.each(Object.keys(PAPER_METHODS))(
  "%s needs both ends, and takes a path closed at its start",
  (method) => {
    const regions = [{ type: "point", at: [3, 4] }];
    expect(refusalOf({ regions, end: [0, 0], method })).toMatchObject({
      code: "method_not_applicable",
      path: "start",
    });
    expect(refusalOf({ regions, start: [0, 0], method })).toMatchObject({
      code: "method_not_applicable",
      path: "end",
    });
    expect(refusalOf({ regions, closed: true, method })).toMatchObject({
      code: "method_not_applicable",
      path: "start",
    });
    expect(solve({ regions, start: [0, 0], closed: true, method })).toMatchObject({
      status: "solved",
      length: 10,
    });
    expect(solve({ regions, start: [3, 4], closed: true, method })).toMatchObject({
      status: "solved",
      length: 0,
    });
    expect(refusalOf({ regions, start: [0, 0], closed: true, method, maxWork: 1 }).code).toBe(
      "budget_too_small",
    );
  },
);

const inSixteen = (at) => ({ type: "ball", center: new Array(16).fill(0).fill(5, at, at + 1), radius: 1 });
const sixteen = { start: new Array(16).fill(0), closed: true, regions: [0, 1, 2].map(inSixteen) };

test.each([
  ["unions", 1e-9, disjointDisks(5)],
  ["fat", 1e-4, ballsInSpace(5)],
  ["disks", 1e-9, disjointDisks(500)],
  ["balls", 1e-7, ballsInSpace(5)],
  ["balls", 1e-2, sixteen],
  ["unions", 1e-2, sixteen],
])(
  "%s at %d is refused for its memory, on a budget far too small to have started",
  (method, epsilon, problem) => {
    expect(refusalOf({ ...problem, method, epsilon, maxWork: 1e7 })).toMatchObject({
      code: "budget_too_small",
      path: "epsilon",
    });
  },
);

test("an epsilon that the coordinates cannot prove gives the best tour that they can, as stopped", () => {
  const tour = solve({ ...moved(disjointDisks(5), [1e10, 0]), method: "disks", epsilon: 1e-6 });
  expect(tour).toMatchObject({ status: "stopped", reason: "precision" });
  expect(tour.gap).toBeLessThan(1e-3);
});
