/** Errors, and where on the page each belongs. */
import { TouringError } from "../../../shared/error.ts";
import { type Place, placeOfPath, regionAt } from "./sketch.ts";
import type { Fault, State } from "./store.ts";

export function toFault(error: unknown): Fault {
  const { code, message, issues } =
    error instanceof TouringError
      ? error
      : new TouringError("internal", error instanceof Error ? error.message : String(error));
  return { code, message, issues };
}

/** A message in the page's own terms, which count regions from 1. */
export function asSentence(message: string): string {
  return message
    .replace(/regions\[(\d+)\]/g, (_, index) => `region ${Number(index) + 1}`)
    .replace(/^[a-z]/, (letter) => letter.toUpperCase())
    .replace(/[^.?]$/, "$&.");
}

/** The message for each region or end that is at fault. */
export function faultsByPlace({ outcome, sketch }: State): Map<Place, string> {
  const faults = new Map<Place, string>();
  for (const { path, message } of outcome?.fault?.issues ?? []) {
    const place = placeOfPath(path);
    if (place === undefined || !regionAt(sketch, place) || faults.has(place)) continue;
    const field = /\.(.+)/.exec(path)?.[1];
    faults.set(place, asSentence(field ? `${field}: ${message}` : message));
  }
  return faults;
}

export type Cause = "key" | "edge" | "method" | "problem";

/** The control that can mend a fault. */
export function causeOf({ code, issues }: Fault): Cause {
  if (code === "unauthorized" || issues[0].path === "apiKey") return "key";
  if (["network", "timeout", "bad_response", "rate_limited", "limit_exceeded"].includes(code)) return "edge";
  return code === "method_not_applicable" || code === "budget_too_small" ? "method" : "problem";
}

/** The message, led by the numbers of all the regions that it is about. */
export function describeFault({ message, issues }: Fault): string {
  const numbers = issues
    .filter((issue) => issue.message === issues[0].message)
    .map(({ path }) => placeOfPath(path))
    .filter((place) => typeof place === "number")
    .map((index) => index + 1);
  if (numbers.length === 0) return asSentence(message);
  return asSentence(
    `${numbers.length > 1 ? "regions" : "region"} ${numbers.join(", ")}: ${issues[0].message}`,
  );
}
