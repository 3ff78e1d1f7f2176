/** What each route of the table does. */
import about from "../package.json" with { type: "json" };
import { TouringError } from "../shared/error.ts";
import { readProblem, writeTour } from "../shared/formats/index.ts";
import type { ReadResult, SolvedProblem } from "../shared/formats/types.ts";
import { CONTENT_TYPES, type OutputFormat } from "../shared/formats/vocabulary.ts";
import { type RouteName, routes } from "../shared/schema/routes.ts";
import type * as T from "../shared/schema/service-types.ts";
import type { Problem } from "../shared/schema/types.ts";
import { readFile, readJson } from "./body.ts";
import type { ServiceContext } from "./env.ts";
import { USE_THE_LIBRARY } from "./limits.ts";
import { METHODS } from "./methods.ts";
import { openApiDocument } from "./openapi.ts";
import { refuseLargeOutput } from "./problem-size.ts";
import { readQuery } from "./query.ts";
import { solveBatch, solveWithin, verifyWithin } from "./solving.ts";

type Handler = (c: ServiceContext, limits: T.Limits) => Response | Promise<Response>;

/** An XML element or a table cell takes about four times the memory of a JSON value. */
const FILE_VALUE_WEIGHT = 4;

const OPENAPI_JSON = JSON.stringify(openApiDocument());

function answer(body: string, output: OutputFormat = "json"): Response {
  return new Response(body, { headers: { "content-type": CONTENT_TYPES[output] } });
}

function answerJson<Answer>(value: Answer): Response {
  return answer(JSON.stringify(value));
}

function answerFile(solved: SolvedProblem, output: OutputFormat): Response {
  return answer(writeTour(solved, output), output);
}

async function readWithin(
  file: Uint8Array | Blob,
  options: Omit<T.FileQuery, "output">,
  { fileBytes, values, regions, work }: T.Limits,
): Promise<ReadResult> {
  const limits = {
    bytes: fileBytes,
    inflatedBytes: fileBytes,
    values: Math.ceil(values / FILE_VALUE_WEIGHT),
    regions,
    work: Math.ceil(work / 2),
  };
  try {
    return await readProblem(file, { ...options, limits });
  } catch (error) {
    if (!(error instanceof TouringError) || error.code !== "limit_exceeded") throw error;
    throw new TouringError(error.code, `${error.message} (${USE_THE_LIBRARY})`, { issues: error.issues });
  }
}

export const handlers: Record<RouteName, Handler> = {
  async solve(c, limits) {
    const { output = "json" } = readQuery(routes.solve.query, c.req.url);
    const problem = (await readJson(c, limits, output === "json" ? "bodyBytes" : "fileBytes")) as Problem;
    if (output !== "json") refuseLargeOutput(problem, limits);
    const tour = solveWithin(problem, limits);
    c.var.log.work = tour.work;
    return output === "json" ? answerJson(tour) : answerFile({ problem, tour }, output);
  },

  async solveBatch(c, limits) {
    const results = solveBatch(await readJson(c, limits), limits, c.var.log);
    c.var.log.problems = results.length;
    c.var.log.work = results.reduce((sum, { tour }) => sum + (tour?.work ?? 0), 0);
    return answerJson<T.BatchAnswer>({ results });
  },

  async solveFile(c, limits) {
    const { output = "json", ...options } = readQuery(routes.solveFile.query, c.req.url);
    const { work, problem, ...details } = await readWithin(await readFile(c, limits), options, limits);
    if (output !== "json") refuseLargeOutput(problem, limits);
    const tour = solveWithin(problem, limits, limits.work - work);
    c.var.log.work = work + tour.work;
    const solved: T.FileAnswer = { problem, tour, ...details };
    return output === "json" ? answerJson(solved) : answerFile(solved, output);
  },

  verify: async (c, limits) => answerJson(verifyWithin(await readJson(c, limits), limits)),

  methods: (_, limits) => answerJson<T.MethodsAnswer>({ methods: METHODS, limits }),

  health: () => answerJson<T.Health>({ status: "ok", version: about.version }),

  openapi: () => answer(OPENAPI_JSON),
};
