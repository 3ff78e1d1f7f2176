/** Which failures can pass with time, and how long to wait for that. */
import { TouringError } from "../shared/error.ts";
import type { Reply } from "./answer.ts";

const FIRST_DELAY = 250;
const LONGEST_BACKOFF = 10_000;
/** A caller would rather hear of a longer wait than sit through it. */
const LONGEST_WAIT = 60_000;

/** Retry-After holds seconds or a date. */
function retryAfter(header: string | null | undefined): number | undefined {
  if (!header) return undefined;
  const wait = /^[\d.]+$/.test(header) ? 1000 * Number(header) : Date.parse(header) - Date.now();
  return Number.isNaN(wait) ? undefined : Math.max(0, wait);
}

/** Milliseconds until the next attempt, or nothing if it would fail in the same way. */
export function retryDelay(
  error: TouringError,
  reply: Reply | undefined,
  failures: number,
): number | undefined {
  if (error.code === "limit_exceeded") return undefined;
  const status = reply?.status ?? 0;
  const passes = error.code === "network" || (status >= 502 && status <= 504);
  const asked = passes || status === 429 ? retryAfter(reply?.headers.get("retry-after")) : undefined;
  if (asked !== undefined) return asked <= LONGEST_WAIT ? asked : undefined;
  // The jitter keeps clients that failed together from returning together.
  return passes
    ? Math.min(FIRST_DELAY * 2 ** failures, LONGEST_BACKOFF) * (0.5 + Math.random() / 2)
    : undefined;
}

export function throwIfAborted(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw new TouringError("aborted", "The call was aborted.", { cause: signal.reason });
}

/** Ends early if the signal aborts. */
export function pause(milliseconds: number, signal: AbortSignal | undefined): Promise<void> {
  return new Promise((resolve) => {
    const wake = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener("abort", wake);
      resolve();
    };
    const timer = setTimeout(wake, signal?.aborted ? 0 : milliseconds);
    signal?.addEventListener("abort", wake);
  });
}

/** Runs concurrent requests under one signal. When the task ends, as after a failure, the rest are aborted. */
export async function together<Result>(
  signal: AbortSignal | undefined,
  task: (signal: AbortSignal, abort: () => void) => Promise<Result>,
): Promise<Result> {
  throwIfAborted(signal);
  const controller = new AbortController();
  const abort = (): void => controller.abort(signal?.reason);
  signal?.addEventListener("abort", abort);
  try {
    return await task(controller.signal, abort);
  } finally {
    abort();
    signal?.removeEventListener("abort", abort);
  }
}
