/** Reads what came back, which may be from a proxy or a captive portal instead of the service. */
import { type ErrorCode, TouringError } from "../shared/error.ts";
import { CONTENT_TYPES, type OutputFormat } from "../shared/formats/vocabulary.ts";
import { findFaults } from "../shared/schema/check.ts";
import type { Route } from "../shared/schema/routes.ts";
import { problemDetailsSchema } from "../shared/schema/service.ts";
import type { ProblemDetails } from "../shared/schema/service-types.ts";
import { isObject } from "../shared/schema/untrusted.ts";

export interface Reply {
  status: number;
  headers: Headers;
  text: string;
}

/** The statuses that mean the same whoever sends them. */
const CODES: Record<number, ErrorCode> = { 401: "unauthorized", 413: "limit_exceeded", 429: "rate_limited" };

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function requestIdOf({ headers }: Reply): string | undefined {
  return headers.get("x-request-id") ?? undefined;
}

function unexpected(reply: Reply, fault?: string): TouringError {
  const { status, headers } = reply;
  const what = fault ?? `${headers.get("content-type") ?? "no content type"} instead of the service's answer`;
  const message = `Got HTTP ${status} with ${what}. Check baseUrl, and any proxy on the way.`;
  return new TouringError(CODES[status] ?? "bad_response", message, {
    status,
    requestId: requestIdOf(reply),
  });
}

/** Cloudflare's error 1102 as JSON, as plain text and as a page. */
const ERROR_1102 = /"error_code":\s*1102\b|error code: 1102\b|cf-error-code">1102</;

function outOfResources({ status }: Reply): TouringError {
  const message =
    "Cloudflare ended the Worker at its limit of CPU time or memory (error 1102). The free plan allows 10 ms a request. Send a smaller problem or a lower maxWork, or deploy with limits that fit the plan.";
  return new TouringError("limit_exceeded", message, { status });
}

export function readFailure(reply: Reply): TouringError {
  if (reply.status >= 500 && ERROR_1102.test(reply.text)) return outOfResources(reply);
  const body = parse(reply.text);
  if (!isObject(body)) return unexpected(reply);
  const details = { type: "", title: "", path: "", issues: [], ...body, status: reply.status };
  if (findFaults(problemDetailsSchema, details, true).length > 0) return unexpected(reply);
  const { code, detail, status } = details as unknown as ProblemDetails;
  const { path, issues } = body as Partial<ProblemDetails>;
  return new TouringError(code, detail, { path, issues, status, requestId: requestIdOf(reply) });
}

/** Fields that a later service adds are let through, so that an old client keeps working. */
export function readAnswer(reply: Reply, route: Route, output: unknown = "json"): unknown {
  if (output !== "json") {
    const [type] = CONTENT_TYPES[output as OutputFormat].split(";");
    if (reply.headers.get("content-type")?.startsWith(type)) return reply.text;
    throw unexpected(reply);
  }
  const answer = parse(reply.text);
  if (answer === undefined) throw unexpected(reply);
  const [fault] = findFaults(route.answer, answer, true);
  if (fault) throw unexpected(reply, `an answer that breaks its schema at ${fault.path || "the top"}`);
  return answer;
}
