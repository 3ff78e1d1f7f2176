/**
 * A program written against release 5348325. The install check compiles and runs it outside the checkout.
 * It must never be edited to suit a change.
 */
import type * as Root from "touring-regions";
import * as root from "touring-regions";
import {
  createClient,
  type FileAnswer,
  type Problem,
  problemSchema,
  type Tour,
  TouringError,
} from "touring-regions";
import type * as Formats from "touring-regions/formats";
import {
  CONTENT_TYPES,
  INPUT_FORMATS,
  OUTPUT_FORMATS,
  readProblem,
  writeTour,
} from "touring-regions/formats";
import type * as Solver from "touring-regions/solver";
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

// A problem is built and edited in place.
const edited: Solver.Problem = { regions: [] };
edited.start = [0, 0];
edited.start[0] = -3;
edited.start[1] += 4;
edited.end = [3, 4];
edited.regions.push({ type: "ball", center: [0, -2], radius: 1, name: "mirror" });
for (const region of edited.regions) if (region.type === "ball") region.radius *= 2;
check(isTen(solve(edited)), "a problem edited in place");

// solve is a callback, and a tour is the user's to extend, change and make.
const tours: Tour[] = [problem, edited].map(solve);
new Map([["key", problem]]).forEach(solve);
const solver: (problem: Problem) => Tour = solve;
interface Labelled extends Tour {
  label: string;
}
const labelled: Labelled = { ...solver(problem), label: "best" };
labelled.points[0][0] += 0;
const byHand: Tour = {
  status: "stopped",
  length: 10,
  lowerBound: 0,
  gap: 1,
  points: [[4, 3]],
  method: "",
  work: 0,
};
const verdict: Solver.Verdict = verify(problem, byHand);
check([...tours, labelled].every(isTen) && verdict.valid && tour.reason === undefined, "tours as values");

const certified = solve({ ...problem, certificate: true, epsilon: 1e-9 });
check((verify(problem, certified).lowerBound ?? 0) > 9.999999, "a certificate");
const ring: Solver.Region = { type: "sphere", center: [4, 0], radius: 3 };
const hurried = solve({ ...problem, regions: [ring, ring], closed: false, maxWork: 1 });
check(hurried.points.length === 2 && hurried.lowerBound <= 8, "a tour on any budget");
check(solve({ ...problem, certificate: true, regions: [ring] }).certificate === undefined, "no certificate");
const oracle: Solver.OracleRegion = { type: "oracle", closest: () => [4, 3] };
check(isTen(solve({ ...problem, regions: [oracle] })), "an oracle");
check(solve({ ...problem, method: "unions", epsilon: 0.1 }).length < 11, "a method of the paper");

const planner: Solver.Planner = createPlanner({ regions: [] });
planner.setStart([0, 0]);
planner.setEnd([8, 0]);
planner.insert(0, ring);
planner.insert(1, ring);
planner.setRegion(0, problem.regions[0]);
planner.remove(1);
check(isTen(planner.solve()), "the planner's edits");

try {
  solve({ regions: [{ type: "ball", center: [0, 0], radius: -1 }] });
  check(false, "an error");
} catch (error) {
  const isNamed = error instanceof TouringError && error.code === "negative_radius";
  check(isNamed && error.path === "regions[0].radius" && error.issues.length === 1, "an error's place");
}

const options: Formats.ReadOptions = { format: "csv", radius: "1km", space: "wgs84", limits: { regions: 9 } };
const reading: Formats.ReadResult = await readProblem("lat,lon\n0,0\n0,1", options);
const solved: Formats.SolvedProblem = { ...reading, tour: solve(reading.problem) };
check(Math.abs(solved.tour.length - 109319.49) < 2, "reading options");
const outputs: Formats.OutputFormat[] = ["json", "geojson", "gpx", "csv", "svg"];
const isWritten = (output: Formats.OutputFormat): boolean =>
  OUTPUT_FORMATS.includes(output) && CONTENT_TYPES[output] !== "" && writeTour(solved, output) !== "";
check(outputs.every(isWritten) && INPUT_FORMATS.includes("xctsk-qr"), "each output");

const schemas = [
  root.batchAnswerSchema,
  root.batchRequestSchema,
  root.claimedTourSchema,
  root.fileAnswerSchema,
  root.fileQuerySchema,
  root.healthSchema,
  root.methodsAnswerSchema,
  root.pointSchema,
  root.problemDetailsSchema,
  root.regionSchema,
  root.solveQuerySchema,
  root.verifyRequestSchema,
];
check(
  schemas.every((schema) => !schema.safeParse(7).success),
  "the schemas",
);
check(
  isTen(root.tourSchema.parse(tour)) && root.verdictSchema.parse(verdict).valid,
  "the schemas of answers",
);

export async function clientTypes(remote: Root.Client, call: Root.CallOptions): Promise<Tour[]> {
  const onProgress = ({ done, total }: Root.Progress): number => done / total;
  const results: Root.BatchResult[] = await remote.solveMany([problem], { concurrency: 2, onProgress });
  const { limits }: Root.MethodsAnswer = await remote.methods(call);
  const batch: Root.BatchAnswer = await remote.solveBatch({ problems: [problem].slice(0, limits.batchSize) });
  let best = await remote.solve(problem);
  if (!(await remote.verify({ problem, tour: best })).valid) best = solve(problem);
  return [best, ...[...results, ...batch.results].flatMap((result) => (result.tour ? [result.tour] : []))];
}
