import { type ErrorCode, TouringError } from "../../shared/error.ts";
import { printable } from "../../shared/formats/wording.ts";

export const EXIT = {
  ok: 0,
  badInput: 1,
  usage: 2,
  stopped: 3,
  invalidTour: 4,
  service: 5,
  internal: 70,
} as const;

/** What a command has to say. It is plain data, so that it can cross from a thread. */
export interface Outcome {
  exitCode: number;
  /** For standard output. */
  result: string;
  /** Lines for standard error. */
  messages: string[];
}

const SERVICE_FAILURES: readonly ErrorCode[] = [
  "unauthorized",
  "rate_limited",
  "not_found",
  "method_not_allowed",
  "internal",
  "network",
  "timeout",
  "aborted",
  "bad_response",
];

const HINTS: Partial<Record<ErrorCode, string>> = {
  unauthorized: "Give the key with --api-key or TOURING_REGIONS_API_KEY.",
  unreachable:
    "No allowed path gets there. Move the place or the zone, or try a larger --radius or a smaller --clearance.",
};

export function message(kind: "error" | "warning" | "note", text: string): string {
  return `${kind}: ${printable(text)}`;
}

export function failure(error: unknown): Outcome {
  if (!(error instanceof TouringError)) {
    return {
      exitCode: EXIT.internal,
      result: "",
      messages: [`internal error: ${(error as Error)?.stack ?? error}`],
    };
  }
  const hint = HINTS[error.code];
  const others = error.issues.slice(1).map((issue) => message("error", `${issue.path}: ${issue.message}`));
  return {
    exitCode: SERVICE_FAILURES.includes(error.code) ? EXIT.service : EXIT.badInput,
    result: "",
    messages: [message("error", `${error.message} [${error.code}]`), ...others, ...(hint ? [hint] : [])],
  };
}
