/** What a user writes. The install check type-checks it and runs it outside the checkout. */
import {
  createClient,
  type FileAnswer,
  type Problem,
  problemSchema,
  type Tour,
  TouringError,
} from "touring-regions";
import { readProblem, writeTour } from "touring-regions/formats";
import {
  createPlanner,
  TouringError as SolverError,
  solve,
  solveCells,
  solveConic,
  solveEarth,
  verify,
} from "touring-regions/solver";

function check(holds: boolean, what: string): void {
  if (!holds) throw new Error(`Failed: ${what}`);
}

const problem: Problem = {
  start: [0, 0],
  end: [8, 0],
  regions: [{ type: "ball", center: [4, 4], radius: 1 }],
};
const isTen = (tour: Tour): boolean => Math.abs(tour.length - 10) < 1e-4;

const tour = solve(problemSchema.parse(problem));
check(isTen(tour) && verify(problem, tour).valid, "solve and verify");
check(isTen(solveConic(problem)) && isTen(solveCells(problem)), "the smaller entries");
const oneDegree = solveEarth({ space: "fai-sphere", start: [0, 0], end: [1, 0], regions: [] });
check(Math.abs(oneDegree.length - (6371e3 * Math.PI) / 180) < 1e-3, "the earth");
check(isTen(createPlanner(problem).solve()), "the planner");
check(TouringError === SolverError, "one error class");

const read = await readProblem("x,y,radius\n0,0,0\n4,4,1\n8,0,0");
check(isTen(solve(read.problem)), "reading a table");
check(writeTour({ problem, tour }, "svg").includes("<svg"), "drawing");

const client = createClient({ baseUrl: "https://service.example", fetch: async () => Response.json(tour) });
check(isTen(await client.solve(problem)), "the client");

export async function typesOnly(): Promise<[string, FileAnswer]> {
  // @ts-expect-error A ball has a center.
  await client.solve({ regions: [{ type: "ball", centre: [0, 0], radius: 1 }] });
  // @ts-expect-error There is no such output.
  await client.solveFile("", { output: "png" });
  return [await client.solve(problem, { output: "svg" }), await client.solveFile("", { radius: "400m" })];
}
