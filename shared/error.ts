import type { Issue } from "./schema/types.ts";

export type ErrorCode =
  // The problem
  | "invalid_input"
  | "unknown_field"
  | "not_finite"
  | "dimension_mismatch"
  | "negative_radius"
  | "inverted_box"
  | "empty_region"
  | "unbounded_region"
  | "self_intersection"
  | "conflicting_ends"
  | "out_of_range"
  | "not_supported"
  | "method_not_applicable"
  | "budget_too_small"
  | "unreachable"
  // A file
  | "unknown_format"
  | "invalid_file"
  | "ambiguous_file"
  // The service
  | "invalid_json"
  | "limit_exceeded"
  | "unauthorized"
  | "rate_limited"
  | "overloaded"
  | "not_found"
  | "method_not_allowed"
  | "internal"
  // The client
  | "network"
  | "timeout"
  | "aborted"
  | "bad_response";

export interface ErrorDetails {
  /** Where in the input, such as `regions[3].radius`. Empty for the input as a whole. */
  path?: string;
  issues?: Issue[];
  /** The HTTP status, when a server answered. */
  status?: number;
  requestId?: string;
  cause?: unknown;
}

/** The one error that the solver, the readers and the client throw. */
export class TouringError extends Error {
  override readonly name = "TouringError";
  readonly code: ErrorCode;
  readonly path: string;
  readonly issues: Issue[];
  readonly status?: number;
  readonly requestId?: string;

  constructor(code: ErrorCode, message: string, details: ErrorDetails = {}) {
    super(message, details.cause === undefined ? undefined : { cause: details.cause });
    this.code = code;
    this.path = details.path ?? details.issues?.[0]?.path ?? "";
    this.issues = details.issues ?? [{ path: this.path, message }];
    this.status = details.status;
    this.requestId = details.requestId;
  }
}

/** The most issues that one error lists. */
export const MAX_ISSUES = 20;

/** An error whose message reads "path: message". */
export function errorAt(code: ErrorCode, path: string, message: string, cause?: unknown): TouringError {
  return new TouringError(code, path ? `${path}: ${message}` : message, {
    issues: [{ path, message }],
    cause,
  });
}

/**
 * The same error, seen from the object that holds the faulty one. Readers throw with paths of their own
 * and callers add the rest, so no path is built for good input.
 */
export function within(parent: string, error: unknown): unknown {
  if (!(error instanceof TouringError)) return error;
  const { path, message } = error.issues[0];
  return errorAt(
    error.code,
    parent + (path === "" || path[0] === "[" ? "" : ".") + path,
    message,
    error.cause,
  );
}
