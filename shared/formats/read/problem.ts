import { errorAt } from "../../error.ts";
import type { JsonProblem } from "../../schema/types.ts";
import { refuseEndOnClosed } from "../../solver/geometry.ts";
import type { ReadOptions, ReadResult } from "../types.ts";
import type { InputFormat } from "../vocabulary.ts";
import { Context, invalid } from "./context.ts";
import { detectFormat, READERS, Source } from "./formats.ts";
import { inUnit } from "./numbers.ts";
import { pastLimit, readSettings } from "./settings.ts";
import { type FileContent, readText } from "./text.ts";

const IDLE_OPTIONS = {
  radius: "The radius option is not used: the file leaves no point without a size.",
  ess: "The ess option is not used: the file has no speed section.",
  avoidFences: "The avoidFences option is not used: the file has no geofence.",
} as const;

/** What no reader of another program's format should let pass in silence. */
function checkContent({ regions, start, end, space }: JsonProblem, context: Context): void {
  if (regions.length === 0 && !start) {
    throw invalid("", ["the file holds no place to visit.", ...context.warnings].join(" "));
  }
  if (regions.length === 1 && !start && !end) {
    context.warn(
      "The file holds one region, so the path has no length. A line or a multi-geometry is one region; give each stop as its own point.",
    );
  }
  if (space !== undefined && context.settings.overrides.space === "euclidean") {
    throw errorAt(
      "invalid_input",
      "space",
      'the file gives latitudes and longitudes; give "wgs84" or "fai-sphere"',
    );
  }
}

function checkOptions(format: InputFormat, context: Context): void {
  const { settings, used } = context;
  if (!used.has("task") && settings.task !== undefined && String(settings.task) !== "1") {
    throw errorAt(
      "invalid_input",
      "task",
      `a file in the ${format} format holds one task; leave the option out`,
    );
  }
  if (settings.radius && !used.has("radius")) context.warn(IDLE_OPTIONS.radius);
  if (settings.ess === "pinned" && !used.has("ess")) context.warn(IDLE_OPTIONS.ess);
  if (settings.avoidFences && !used.has("avoidFences")) context.warn(IDLE_OPTIONS.avoidFences);
}

/**
 * Reads a file in any supported format, which it tells from the content.
 *
 * @throws TouringError for a file that is faulty, ambiguous or past a limit, with the place of the fault.
 */
export async function readProblem(file: FileContent, options: ReadOptions = {}): Promise<ReadResult> {
  const context = new Context(readSettings(options));
  const { limits, overrides, clearance, altitude } = context.settings;
  const source = new Source(await readText(file, context), limits);
  const format = context.settings.format ?? detectFormat(source);
  const { problem: read, work = 0, ...details } = READERS[format](source, context);
  if (read.regions.length > limits.regions) throw pastLimit("regions", limits);
  if (format !== "json") checkContent(read, context);
  checkOptions(format, context);
  const problem = { ...read, ...overrides, ...(clearance && { clearance: inUnit(clearance, 1) }) };
  // A mission with fixed parts is put in order while it is read.
  if (details.mission?.orderProven !== undefined) problem.order = "given";
  refuseEndOnClosed(problem.closed === true, problem.end);
  const known = Object.entries({ ...details, altitude }).filter(([, value]) => value !== undefined);
  return { problem, format, warnings: context.warnings, work, ...Object.fromEntries(known) };
}
