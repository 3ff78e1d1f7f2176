/** What the commands do, from the bytes of their files to their outcome. */
import { errorAt, within } from "../../shared/error.ts";
import {
  type OutputFormat,
  type ReadOptions,
  type ReadResult,
  readProblem,
  writeTour,
} from "../../shared/formats/index.ts";
import { Context } from "../../shared/formats/read/context.ts";
import { parseJson } from "../../shared/formats/read/json.ts";
import { readSettings } from "../../shared/formats/read/settings.ts";
import { readText } from "../../shared/formats/read/text.ts";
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

/** Tells what the job is doing now. */
export type Report = (stage: string) => void;

/** The client and its schemas are loaded only when they are needed, which a local run would feel. */
async function connect(service: ClientOptions, report: Report): Promise<Client> {
  report(`Waiting for ${new URL(service.baseUrl).host}`);
  return (await import("../index.ts")).createClient(service);
}

function read({ file, options }: Job, report: Report): Promise<ReadResult> {
  report("Reading");
  return readProblem(file, { ...options, limits: LIMITS });
}

async function solveHere(job: Job, report: Report): Promise<ReadResult & { tour: Tour }> {
  const task = await read(job, report);
  if (job.output === "gpx") requireEarth(task.problem);
  report(`Solving ${task.problem.regions.length.toLocaleString("en")} regions`);
  return { ...task, tour: solve(task.problem) };
}

async function runSolve(job: Job, report: Report): Promise<Outcome> {
  const { service, output } = job;
  // The service is always asked for JSON, the one answer that has the status and the warnings.
  const solved = service
    ? await (await connect(service, report)).solveFile(job.file, job.options)
    : await solveHere(job, report);
  const { tour, warnings } = solved;
  const stopped = tour.status === "stopped";
  report("Writing");
  return {
    exitCode: stopped ? EXIT.stopped : EXIT.ok,
    result: output === "table" ? tourTable(solved) : writeTour(solved, output),
    messages: [
      ...warnings,
      ...(stopped ? [`The tour is not proven within epsilon. ${tour.detail ?? ""}`] : []),
    ].map((text) => message("warning", text)),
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
