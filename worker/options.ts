/** Checks the options of `createApp`. A misspelt one would leave the service open, or a limit unset. */
import { errorAt, within } from "../shared/error.ts";
import { expected, readFlag, readObject, refuseUnknownFields } from "../shared/input.ts";
import type { AppOptions } from "./env.ts";
import { isCount, LIMIT_VARIABLES } from "./limits.ts";

function checkLimits(value: unknown): void {
  try {
    const limits = readObject(value, "");
    refuseUnknownFields(limits, Object.keys(LIMIT_VARIABLES));
    for (const [name, limit] of Object.entries(limits)) {
      if (limit !== undefined && !isCount(limit)) throw expected(name, "a count of 1 or more", limit);
    }
  } catch (error) {
    throw within("limits", error);
  }
}

export function checkOptions(options: AppOptions): void {
  refuseUnknownFields(readObject(options, "options"), ["limits", "apiKeys", "corsOrigins", "log"]);
  readFlag(options.log, "log");
  if (options.limits !== undefined) checkLimits(options.limits);
  for (const name of ["apiKeys", "corsOrigins"] as const) {
    const list: unknown = options[name];
    if (list === undefined) continue;
    if (Array.isArray(list) && list.every((item) => typeof item === "string" && /^\S+$/.test(item))) continue;
    // The value is not shown, since it may hold a key.
    throw errorAt("invalid_input", name, "give an array of texts, none empty or with white space");
  }
}
