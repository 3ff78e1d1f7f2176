import { TouringError } from "../shared/error.ts";
import { type ErrorStatus, PROBLEM_JSON, toProblemDetails } from "../shared/schema/problem-details.ts";
import type { ServiceContext } from "./env.ts";

/** The frames alone: a message could quote coordinates. */
function framesOf(error: Error): string[] {
  const frames = (error.stack ?? "").split("\n").filter((line) => line.startsWith("    at "));
  return [error.name, ...frames.map((frame) => frame.trim())];
}

export function answerError(error: Error, c: ServiceContext): Response {
  const known = error instanceof TouringError;
  if (!known) c.var.log.stack = framesOf(error);
  const details = toProblemDetails(
    known ? error : new TouringError("internal", "The service failed. Report this with the request id."),
  );
  c.var.log.code = details.code;
  const body = JSON.stringify({ ...details, requestId: c.var.requestId });
  return c.body(body, details.status as ErrorStatus, { "content-type": PROBLEM_JSON });
}
