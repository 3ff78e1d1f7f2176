/** What each route of the table does. */
import { TouringError } from "../shared/error.ts";
import { readProblem } from "../shared/formats/index.ts";
import type { ReadResult, SolvedProblem } from "../shared/formats/types.ts";
import type { OutputFormat } from "../shared/formats/vocabulary.ts";
import { type RouteName, routes } from "../shared/schema/routes.ts";
import type * as T from "../shared/schema/service-types.ts";
import type { Problem } from "../shared/schema/types.ts";
import { workDone } from "../shared/solver/geometry.ts";
import { ABOUT } from "./about.ts";
import { readFile, readJson } from "./body.ts";
import { free } from "./chunks.ts";
import { type AppLimits, type ServiceContext, stateOf } from "./env.ts";
import { refuseLargeOutput, USE_THE_LIBRARY } from "./limits.ts";
import { METHODS } from "./methods.ts";
import { openApiJson } from "./openapi.ts";
import { readQuery } from "./query.ts";
import { solveBatch, solveReading, solveWithin, verifyWithin, writeWithin } from "./solving.ts";

interface Answer {
  text: string;
  output: OutputFormat;
}

type Handler = (c: ServiceContext, limits: AppLimits) => Answer | Promise<Answer>;

/** An XML element or a table cell takes about four times the memory of a JSON value. */
const FILE_VALUE_WEIGHT = 4;

/** The share of the work that a solve leaves for writing its tour as a file. */
const WRITING_SHARE = 0.1;

function answer(text: string, output: OutputFormat = "json"): Answer {
  return { text, output };
}

function answerJson<Value>(value: Value): Answer {
  return answer(JSON.stringify(value));
}

/** Adds the work of a task to the request's log, even if it throws. No other request runs meanwhile. */
function logged<Result>(c: ServiceContext, task: () => Result): Result {
  const { log } = stateOf(c);
  const before = workDone();
  try {
    return task();
  } finally {
    log.work = (log.work ?? 0) + workDone() - before;
  }
}

function answerFile(
  c: ServiceContext,
  reading: Omit<SolvedProblem, "tour">,
  output: OutputFormat,
  limits: T.Limits,
): Answer {
  const left = (): number => limits.work - (stateOf(c).log.work ?? 0);
  refuseLargeOutput(reading.problem, limits);
  const tour = logged(c, () =>
    solveWithin(reading.problem, limits, Math.floor((1 - WRITING_SHARE) * left())),
  );
  return answer(
    logged(c, () => writeWithin({ ...reading, tour }, output, limits, left())),
    output,
  );
}

async function readWithin(
  file: Uint8Array,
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
  } finally {
    free(file);
  }
}

export const handlers: Record<RouteName, Handler> = {
  async solve(c, limits) {
    const { output = "json", altitude } = readQuery(routes.solve.query, c.req.url);
    const problem = (await readJson(c, limits, output === "json" ? "bodyBytes" : "fileBytes")) as Problem;
    if (output !== "json") return answerFile(c, { problem, altitude }, output, limits);
    return answerJson(logged(c, () => solveWithin(problem, limits)));
  },

  async solveBatch(c, limits) {
    const { log } = stateOf(c);
    const batch = await readJson(c, limits);
    const results = logged(c, () => solveBatch(batch, limits, log));
    log.problems = results.length;
    return answerJson<T.BatchAnswer>({ results });
  },

  async solveFile(c, limits) {
    const { output = "json", ...options } = readQuery(routes.solveFile.query, c.req.url);
    const reading = await readWithin(await readFile(c, limits), options, limits);
    stateOf(c).log.work = reading.work;
    if (output !== "json") return answerFile(c, reading, output, limits);
    return answerJson(logged(c, () => solveReading(reading, limits)));
  },

  async verify(c, limits) {
    const claim = await readJson(c, limits);
    return answerJson(logged(c, () => verifyWithin(claim, limits)));
  },

  // The room for uploads is no limit on any one request, and the schema of this answer is strict.
  methods: (_, { inFlightBytes, ...limits }) => answerJson<T.MethodsAnswer>({ methods: METHODS, limits }),

  health: () => answerJson<T.Health>({ status: "ok", version: ABOUT.version }),

  openapi: async (c) => answer(await openApiJson(c.req.path.slice(0, -routes.openapi.path.length) || "/")),
};
