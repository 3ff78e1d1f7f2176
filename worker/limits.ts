import { TouringError } from "../shared/error.ts";
import { countParts, type ProblemSize, problemSize, SIZE_LIMITS } from "../shared/schema/problem-size.ts";
import type { Limits } from "../shared/schema/service-types.ts";
import type { AppLimits, AppOptions, Env } from "./env.ts";

/** For each limit: its variable in wrangler.toml, and its value if that is not set. */
export const LIMIT_VARIABLES: Record<keyof AppLimits, readonly [`MAX_${string}`, number]> = {
  bodyBytes: ["MAX_BODY_BYTES", 8_000_000],
  fileBytes: ["MAX_FILE_BYTES", 2_000_000],
  inFlightBytes: ["MAX_IN_FLIGHT_BYTES", 14_000_000],
  values: ["MAX_VALUES", 750_000],
  regions: ["MAX_REGIONS", 50_000],
  vertices: ["MAX_VERTICES", 100_000],
  outputPoints: ["MAX_OUTPUT_POINTS", 10_000],
  batchSize: ["MAX_BATCH_SIZE", 1000],
  work: ["MAX_WORK", 350_000_000],
};

export const USE_THE_LIBRARY = "The embedded solver, touring-regions/solver, has no such limit.";

export function isCount(value: unknown): boolean {
  return Number.isFinite(value) && (value as number) >= 1;
}

export function readLimits(env: Env, given: AppOptions["limits"] = {}): AppLimits {
  const entries = Object.entries(LIMIT_VARIABLES).map(([limit, [variable, fallback]]) => {
    const value = Math.floor(Number(given[limit as keyof AppLimits] ?? env[variable] ?? fallback));
    if (isCount(value)) return [limit, value];
    throw new TouringError("internal", `The service is misconfigured: set ${variable} to 1 or more.`);
  });
  return Object.fromEntries(entries);
}

export function nameLimit<Limit extends keyof AppLimits>(
  limit: Limit,
  limits: Record<Limit, number>,
): string {
  return `this service's ${limit} limit of ${limits[limit]} (${LIMIT_VARIABLES[limit][0]})`;
}

/** `what` is the subject of "… is past this service's limit". */
export function pastLimit(limit: keyof Limits, limits: Limits, what: string, path = ""): TouringError {
  const message = `${what} is past ${nameLimit(limit, limits)}. ${USE_THE_LIBRARY}`;
  const status = limit === "bodyBytes" || limit === "fileBytes" || limit === "values" ? 413 : 422;
  return new TouringError("limit_exceeded", message, { path, status });
}

/** Refuses a problem that is too large, before the solver takes memory for it. */
export function sizeWithin(problem: unknown, limits: Limits): ProblemSize {
  const size = problemSize(problem);
  for (const limit of SIZE_LIMITS) {
    if (size[limit] <= limits[limit]) continue;
    const weighed = size.setting ? `, as they weigh ${size.setting},` : "";
    throw pastLimit(limit, limits, `A problem of ${size[limit]} ${limit}${weighed}`, "regions");
  }
  return size;
}

/** A file's outlines and labels take many times the memory of the tour. */
export function refuseLargeOutput(problem: unknown, limits: Limits): void {
  const { regions, vertices } = countParts(problem);
  if (regions + vertices <= limits.outputPoints) return;
  throw pastLimit(
    "outputPoints",
    limits,
    `Writing ${regions + vertices} regions and vertices as a file`,
    "output",
  );
}
