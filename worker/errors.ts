import { TouringError } from "../shared/error.ts";
import { type ErrorStatus, PROBLEM_JSON, toProblemDetails } from "../shared/schema/problem-details.ts";
import type { ProblemDetails } from "../shared/schema/service-types.ts";
import { type LogFields, type ServiceContext, stateOf } from "./env.ts";
import { GRACE_SECONDS } from "./uploads.ts";

/** The frames alone: a message could quote coordinates. */
function framesOf({ name, stack = "" }: Error): string[] {
  const frames = stack.split("\n").filter((line) => line.startsWith("    at "));
  return [name, ...frames.map((frame) => frame.trim())];
}

/** Anything but a `TouringError` is a fault of ours: the log gets its stack, and the caller no detail. */
export function detailsOf(error: unknown, log: LogFields): ProblemDetails {
  if (error instanceof TouringError) return toProblemDetails(error);
  log.stack = framesOf(error as Error);
  return toProblemDetails(
    new TouringError("internal", "The service failed. Report this with the request id."),
  );
}

export function answerError(error: Error, c: ServiceContext): Response {
  const { log, requestId } = stateOf(c);
  const details = detailsOf(error, log);
  log.code = details.code;
  if (details.code === "overloaded") c.header("Retry-After", String(GRACE_SECONDS));
  const body = JSON.stringify({ ...details, requestId });
  return c.body(body, details.status as ErrorStatus, { "content-type": PROBLEM_JSON });
}
