/** Checks the options of `readProblem`. */
import { errorAt, type TouringError, within } from "../../error.ts";
import {
  expected,
  readChoice,
  readFlag,
  readNumber,
  readObject,
  readRadius,
  refuseUnknownFields,
} from "../../input.ts";
import type { Input, JsonProblem } from "../../schema/types.ts";
import { readOptions } from "../../solver/geometry.ts";
import type { ReadLimits, ReadOptions } from "../types.ts";
import { DECIMAL_MARKS, ESS_RULES, INPUT_FORMATS } from "../vocabulary.ts";
import { inUnit, type Length, parseLength } from "./numbers.ts";

const DEFAULT_LIMITS: ReadLimits = {
  bytes: 64 * 2 ** 20,
  inflatedBytes: 16 * 2 ** 20,
  depth: 64,
  values: 10_000_000,
  regions: 1_000_000,
  work: Number.POSITIVE_INFINITY,
};

/** The XML parser recurses, so a deeper limit could overflow the stack. */
const DEEPEST = 500;

const LIMITED: Record<keyof ReadLimits, string> = {
  bytes: "bytes",
  inflatedBytes: "bytes once unpacked",
  depth: "levels of nesting",
  values: "values",
  regions: "regions",
  work: "units of work to read",
};

const OVERRIDES = [
  "space",
  "closed",
  "epsilon",
  "method",
  "certificate",
  "maxWork",
  "order",
  "seed",
] as const;
const OPTIONS = [
  "format",
  "radius",
  "task",
  "ess",
  "encoding",
  "decimal",
  "avoidFences",
  "altitude",
  "clearance",
  ...OVERRIDES,
  "limits",
];

export interface Settings
  extends Pick<Input<ReadOptions>, "format" | "task" | "ess" | "encoding" | "decimal"> {
  readonly radius: Length | undefined;
  readonly clearance: Length | undefined;
  readonly avoidFences: boolean;
  /** In metres. */
  readonly altitude: number | undefined;
  readonly overrides: Pick<JsonProblem, (typeof OVERRIDES)[number]>;
  readonly limits: ReadLimits;
}

export function pastLimit(name: keyof typeof LIMITED, limits: ReadLimits): TouringError {
  const message = `the file has more than ${limits[name]} ${LIMITED[name]}; split it, or read it with the library and a higher limits.${name}`;
  return errorAt("limit_exceeded", "", message);
}

function readLimits(value: unknown): ReadLimits {
  const limits = { ...DEFAULT_LIMITS };
  if (value === undefined) return limits;
  try {
    const fields = readObject(value, "");
    refuseUnknownFields(fields, Object.keys(limits));
    for (const name of Object.keys(limits) as (keyof ReadLimits)[]) {
      const limit = fields[name] ?? limits[name];
      if (typeof limit !== "number" || !(limit >= 1)) throw expected(name, "a count of 1 or more", limit);
      limits[name] = limit;
    }
    if (limits.depth > DEEPEST) throw expected("depth", `at most ${DEEPEST}`, limits.depth);
  } catch (error) {
    throw within("limits", error);
  }
  return limits;
}

function readLength(value: unknown, path: string, check = readRadius): Length | undefined {
  if (value === undefined) return undefined;
  if (typeof value !== "string") return { value: check(value, path) };
  const length = parseLength(value, value.includes(",") ? undefined : "point");
  if (!length) throw expected(path, "a length such as 400, 400m or 2.5km", value);
  check(length.value, path);
  return length;
}

export function readSettings(options: Input<ReadOptions>): Settings {
  refuseUnknownFields(readObject(options, "options"), OPTIONS);
  const { format, radius, task, ess, encoding, decimal } = options;
  const overrides = Object.fromEntries(
    OVERRIDES.filter((name) => options[name] !== undefined).map((name) => [name, options[name]]),
  );
  readOptions(overrides);
  if (format !== undefined) readChoice(format, "format", INPUT_FORMATS);
  if (ess !== undefined) readChoice(ess, "ess", ESS_RULES);
  if (decimal !== undefined) readChoice(decimal, "decimal", DECIMAL_MARKS);
  if (task !== undefined && typeof task !== "string" && !Number.isInteger(task)) {
    throw expected("task", "a number counted from 1, or a name", task);
  }
  const altitude = readLength(options.altitude, "altitude", readNumber);
  return {
    format,
    task,
    ess,
    encoding,
    decimal,
    radius: readLength(radius, "radius"),
    clearance: readLength(options.clearance, "clearance"),
    avoidFences: readFlag(options.avoidFences, "avoidFences"),
    altitude: altitude && inUnit(altitude, 1),
    overrides,
    limits: readLimits(options.limits),
  };
}
