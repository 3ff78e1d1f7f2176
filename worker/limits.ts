import { TouringError } from "../shared/error.ts";
import type { Limits } from "../shared/schema/service-types.ts";
import type { Env } from "./env.ts";

/** For each limit: its variable in wrangler.toml, and its value if that is not set. */
export const LIMIT_VARIABLES: Record<keyof Limits, readonly [`MAX_${string}`, number]> = {
  bodyBytes: ["MAX_BODY_BYTES", 8_000_000],
  fileBytes: ["MAX_FILE_BYTES", 2_000_000],
  values: ["MAX_VALUES", 750_000],
  regions: ["MAX_REGIONS", 50_000],
  vertices: ["MAX_VERTICES", 100_000],
  outputPoints: ["MAX_OUTPUT_POINTS", 10_000],
  batchSize: ["MAX_BATCH_SIZE", 1000],
  work: ["MAX_WORK", 500_000_000],
};

export const USE_THE_LIBRARY = "The embedded solver, touring-regions/solver, has no such limit.";

export function readLimits(env: Env): Limits {
  const entries = Object.entries(LIMIT_VARIABLES).map(([limit, [variable, fallback]]) => {
    const value = Math.floor(Number(env[variable] ?? fallback));
    if (value >= 1 && Number.isFinite(value)) return [limit, value];
    throw new TouringError("internal", `The service is misconfigured: set ${variable} to 1 or more.`);
  });
  return Object.fromEntries(entries);
}

export function nameLimit(limit: keyof Limits, limits: Limits): string {
  return `this service's ${limit} limit of ${limits[limit]} (${LIMIT_VARIABLES[limit][0]})`;
}

/** `what` is the subject of "… is past this service's limit". */
export function pastLimit(limit: keyof Limits, limits: Limits, what: string, path = ""): TouringError {
  const message = `${what} is past ${nameLimit(limit, limits)}. ${USE_THE_LIBRARY}`;
  const status = limit === "bodyBytes" || limit === "fileBytes" || limit === "values" ? 413 : 422;
  return new TouringError("limit_exceeded", message, { path, status });
}
