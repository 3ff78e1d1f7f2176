/** A `TouringError` as it travels over HTTP. */
import type { ErrorCode, TouringError } from "../error.ts";
import { MAX_ISSUES } from "../error.ts";
import type { ProblemDetails } from "./service-types.ts";

export const PROBLEM_JSON = "application/problem+json";

export const ERROR_TITLES = {
  400: "Bad Request",
  401: "Unauthorized",
  404: "Not Found",
  405: "Method Not Allowed",
  413: "Content Too Large",
  422: "Unprocessable Content",
  429: "Too Many Requests",
  500: "Internal Server Error",
  503: "Service Unavailable",
} as const;

export type ErrorStatus = keyof typeof ERROR_TITLES;

const STATUSES: Partial<Record<ErrorCode, ErrorStatus>> = {
  invalid_json: 400,
  unauthorized: 401,
  not_found: 404,
  method_not_allowed: 405,
  rate_limited: 429,
  internal: 500,
  overloaded: 503,
};

export function toProblemDetails(error: TouringError): ProblemDetails {
  const status = (error.status as ErrorStatus | undefined) ?? STATUSES[error.code] ?? 422;
  const { code, message, path, issues } = error;
  return {
    type: "about:blank",
    title: ERROR_TITLES[status],
    status,
    code,
    detail: message,
    path,
    issues: issues.slice(0, MAX_ISSUES),
  };
}
