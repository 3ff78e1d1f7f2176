import { expect, test } from "vitest";
import { solve } from "../../../../../shared/solver/index.ts";
import { faultsOf } from "../../../../support/faults.ts";

test("a leg that runs beside an edge's line, nearer than any product can tell, does not meet the edge", () => {
  const [wall, box, ...polygons] = [
    { type: "box", min: [-4, 5], max: [-4, 8] },
    { type: "box", min: [0, 4], max: [3, 5] },
    {
      type: "polygon",
      vertices: [
        [-1, 4],
        [1, 7],
        [-2, 5],
        [-3, 5],
        [-3, 4],
        [-3, 3],
        [-2, 3],
      ],
    },
    {
      type: "polygon",
      vertices: [
        [7, -6],
        [5, -5],
        [4, -5],
        [3, -6],
        [3, -8],
        [5, -7],
        [6, -7],
      ],
    },
  ];
  const problem = { regions: [wall, box, box, ...polygons], closed: true };
  const { length } = solve({ regions: [wall, box, ...polygons], closed: true });
  expect(faultsOf(problem, solve(problem), 1e-6, { optimum: length, slack: 1e-9 })).toEqual([]);
});
