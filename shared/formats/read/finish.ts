/** What every reading goes through, whatever its format: the meter, the checks and the options. */
import { errorAt, TouringError } from "../../error.ts";
import type { JsonProblem } from "../../schema/types.ts";
import { metered, refuseEndOnClosed, workDone } from "../../solver/geometry.ts";
import type { ReadResult } from "../types.ts";
import type { InputFormat } from "../vocabulary.ts";
import { type Context, invalid, type Task } from "./context.ts";
import { inUnit } from "./numbers.ts";
import { pastLimit } from "./settings.ts";

const IDLE_OPTIONS = {
  radius: "The radius option is not used: the file leaves no point without a size.",
  ess: "The ess option is not used: the file has no speed section.",
  avoidFences: "The avoidFences option is not used: the file has no geofence.",
  clearance: "The clearance option is not used: the file has no obstacle and no fence.",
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
  if (regions.length === 0 && !end) context.warn("The file holds only a start, so the path has no length.");
  if (space !== undefined && context.settings.overrides.space === "euclidean") {
    throw errorAt(
      "invalid_input",
      "space",
      'the file gives latitudes and longitudes; give "wgs84" or "fai-sphere"',
    );
  }
}

function checkOptions(format: InputFormat, { obstacles, fence }: JsonProblem, context: Context): void {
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
  if (settings.clearance?.value && !obstacles?.length && !fence) context.warn(IDLE_OPTIONS.clearance);
}

function finish(format: InputFormat, task: Task, context: Context): Omit<ReadResult, "work"> {
  const { problem: read, unit = 1, ...details } = task;
  const { limits, overrides, clearance, altitude } = context.settings;
  if (read.regions.length + (read.obstacles?.length ?? 0) > limits.regions)
    throw pastLimit("regions", limits);
  if (format !== "json") checkContent(read, context);
  checkOptions(format, read, context);
  const problem = { ...read, ...overrides, ...(clearance && { clearance: inUnit(clearance, unit) }) };
  // A mission with fixed parts is put in order while it is read.
  if (task.mission?.orderProven !== undefined) problem.order = "given";
  refuseEndOnClosed(problem.closed === true, problem.end);
  const known = Object.entries({ ...details, altitude }).filter(([, value]) => value !== undefined);
  return { problem, format, warnings: context.warnings, ...Object.fromEntries(known) };
}

/** Runs a reader under the limit on work, and makes a reading of its task. */
export function readingOf(context: Context, read: () => [InputFormat, Task]): ReadResult {
  const { limits } = context.settings;
  const before = workDone();
  let reading: Omit<ReadResult, "work">;
  try {
    reading = metered(limits.work, () => finish(...read(), context));
  } catch (error) {
    const isSpent = error instanceof TouringError && error.code === "budget_too_small";
    throw isSpent && workDone() - before > limits.work ? pastLimit("work", limits) : error;
  }
  return { ...reading, work: workDone() - before };
}
