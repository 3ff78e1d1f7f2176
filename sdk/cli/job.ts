/** What the commands do, from the bytes of their files to their outcome. */
import { errorAt, within } from "../../shared/error.ts";
import {
  describeSaving,
  type OutputFormat,
  outputWarnings,
  type ReadOptions,
  type ReadResult,
  readProblem,
  type SolvedProblem,
  writeTour,
} from "../../shared/formats/index.ts";
import { requireFlyable } from "../../shared/formats/missions/index.ts";
import { Context } from "../../shared/formats/read/context.ts";
import { parseJson } from "../../shared/formats/read/json.ts";
import { readSettings } from "../../shared/formats/read/settings.ts";
import { readText } from "../../shared/formats/read/text.ts";
import { lengthWriter } from "../../shared/formats/wording.ts";
import { requireEarth } from "../../shared/formats/write/gpx.ts";
import { isObject } from "../../shared/schema/untrusted.ts";
import { type ClaimedTour, solve, type Tour, verify } from "../../shared/solver/index.ts";
import type { Client, ClientOptions } from "../index.ts";
import { EXIT, failure, message, type Outcome } from "./outcome.ts";
import { tourTable, verdictTable } from "./table.ts";

/** The files are the user's own, so only what a string can hold limits them. */
export const LIMITS = {
  bytes: 500 * 2 ** 20,
  inflatedBytes: 500 * 2 ** 20,
  values: 1e8,
  regions: 1e7,
} as const;

const NO_TOUR =
  'give a second file as "solve --output json" writes it, or one file with "problem" and "tour"';

export interface Job {
  command: "solve" | "verify";
  file: Uint8Array;
  /** For `verify`, unless the tour is in `file`. */
  tourFile?: Uint8Array;
  options: Omit<ReadOptions, "limits">;
  output: OutputFormat | "table";
  /** Absent: work in this process. */
  service?: Pick<ClientOptions, "apiKey" | "timeout"> & { baseUrl: string };
}

/** Tells what the job is doing now, and learns whether a search is to go on. */
export type Report = (stage: string) => boolean;

/** The client and its schemas are loaded only when they are needed, which a local run would feel. */
async function connect(service: ClientOptions, report: Report): Promise<Client> {
  report(`Waiting for ${new URL(service.baseUrl).host}`);
  return (await import("../index.ts")).createClient(service);
}

function read({ file, options }: Job, report: Report): Promise<ReadResult> {
  report("Reading");
  return readProblem(file, { ...options, limits: LIMITS });
}

function solveHere({ problem }: ReadResult, report: Report): Tour {
  const stage = `Solving ${problem.regions.length.toLocaleString("en")} regions`;
  const onEarth = (problem.space ?? "euclidean") !== "euclidean";
  report(stage);
  return solve(problem, {
    onProgress: ({ length }) => report(`${stage}: best so far ${lengthWriter(length, onEarth)(length)}`),
  });
}

async function solveFile(job: Job, report: Report): Promise<SolvedProblem & { warnings: string[] }> {
  const { service, output } = job;
  const isMission = output === "plan" || output === "wpl" || output === "kml";
  // The service is asked for JSON, the one answer that has the status and the warnings. That answer lacks the
  // items of a mission, so the file of one that is to be written is read here.
  if (service && !isMission) return (await connect(service, report)).solveFile(job.file, job.options);
  const reading = await read(job, report);
  if (output === "gpx") requireEarth(reading.problem);
  if (isMission) requireFlyable(reading, output);
  const tour = service
    ? await (await connect(service, report)).solve(reading.problem)
    : solveHere(reading, report);
  return { ...reading, tour };
}

async function runSolve(job: Job, report: Report): Promise<Outcome> {
  const { output, options } = job;
  const solved = await solveFile(job, report);
  const { tour, mission } = solved;
  report("Writing");
  const result = output === "table" ? tourTable(solved) : writeTour(solved, output);
  const warnings = [...solved.warnings, ...(tour.warnings ?? []), ...outputWarnings(solved, output)];
  const saving = output === "table" ? undefined : describeSaving(solved);
  const notes = saving ? [`The mission is ${saving}.`] : [];
  // An unproven order is the normal end of a large search, so it fails only a proof that was asked for.
  const isOrderOpen = tour.reason === "order" || mission?.orderProven === false;
  const stopped =
    (isOrderOpen && options.epsilon !== undefined) || (tour.status === "stopped" && tour.reason !== "order");
  if (stopped) warnings.push(`The tour is not proven within epsilon. ${tour.detail ?? ""}`.trim());
  else if (tour.reason === "order") notes.push(tour.detail ?? "This is the best order found.");
  return {
    exitCode: stopped ? EXIT.stopped : EXIT.ok,
    result,
    messages: [
      ...warnings.map((text) => message("warning", text)),
      ...notes.map((text) => message("note", text)),
    ],
  };
}

/** A Tour, or an object that holds one as `tour`. */
async function readTour(file: Uint8Array): Promise<ClaimedTour> {
  const context = new Context(readSettings({ limits: LIMITS }));
  let json: unknown;
  try {
    json = parseJson(await readText(file, context), context.settings.limits);
  } catch (error) {
    throw within("tour", error);
  }
  const tour = isObject(json) && isObject(json.tour) ? json.tour : json;
  if (isObject(tour) && "points" in tour) return tour as ClaimedTour;
  throw errorAt("invalid_input", "tour", NO_TOUR);
}

async function runVerify(job: Job, report: Report): Promise<Outcome> {
  const { problem, warnings, format } = await read(job, report);
  if (!job.tourFile && format !== "json") throw errorAt("invalid_input", "tour", NO_TOUR);
  const tour = await readTour(job.tourFile ?? job.file);
  report("Verifying");
  const verdict = job.service
    ? await (await connect(job.service, report)).verify({ problem, tour })
    : verify(problem, tour);
  return {
    exitCode: verdict.valid ? EXIT.ok : EXIT.invalidTour,
    result: job.output === "table" ? verdictTable(verdict) : `${JSON.stringify(verdict)}\n`,
    messages: job.tourFile ? warnings.map((text) => message("warning", text)) : [],
  };
}

export function runJob(job: Job, report: Report): Promise<Outcome> {
  return (job.command === "solve" ? runSolve : runVerify)(job, report).catch(failure);
}
