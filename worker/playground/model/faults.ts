/** Errors in the page's words, and where on the page each belongs. */
import { TouringError } from "../../../shared/error.ts";
import type { Issue, Method } from "../../../shared/schema/types.ts";
import { isPaperMethod } from "./methods.ts";
import { type Place, placesIn, regionAt } from "./sketch.ts";
import type { Fault, State } from "./store.ts";

export function toFault(error: unknown): Fault {
  const { code, message, issues } =
    error instanceof TouringError
      ? error
      : new TouringError("internal", error instanceof Error ? error.message : String(error));
  return { code, message, issues };
}

/** What the page calls an item of each list. It counts them from 1. */
const ITEMS: Record<string, string> = {
  regions: "region",
  obstacles: "obstacle",
  parts: "part",
  holes: "hole",
  vertices: "corner",
  points: "point",
  balls: "ball",
  halfspaces: "half-space",
  axes: "axis",
};

const LISTED = new RegExp(`\\.?\\b(${Object.keys(ITEMS).join("|")})\\[(\\d+)\\]`, "g");

/** Changes all of a message but the user's own names, which it quotes. */
function unquoted(message: string, change: (text: string) => string): string {
  return message.replace(/"[^"]*"|[^"]+/g, (part) => (part[0] === '"' ? part : change(part)));
}

function inPageWords(text: string): string {
  return text
    .replace(
      LISTED,
      (found, list, index) => `${found[0] === "." ? ", " : ""}${ITEMS[list]} ${Number(index) + 1}`,
    )
    .replace(/\binnerRadius\b/g, "inner radius")
    .replace(/ \(--[a-z-]+\)/g, "")
    .replace("give the avoidFences option", "choose “Keep to it” beside the note on the geofence")
    .replace(
      "read the file with the order option",
      "open the file again and choose “Best order” before any edit",
    )
    .replace("the altitude option", "an altitude");
}

export function asSentence(message: string): string {
  return unquoted(message, inPageWords)
    .replace(/^[a-z]/, (letter) => letter.toUpperCase())
    .replace(/[^.?]$/, "$&.");
}

/** The regions and obstacles that share the first issue, as "regions 2, 5". */
function subjectOf(issues: Issue[]): string {
  const paths = issues.filter(({ message }) => message === issues[0].message).map(({ path }) => path);
  const places = [...new Set(paths.flatMap(placesIn))];
  if (places.length > 1 && places.every((place) => typeof place === "number")) {
    const numbers = places.slice(0, 3).map((index) => index + 1);
    return `regions ${numbers.join(", ")}${places.length > 3 ? " and more" : ""}`;
  }
  return places.length === 0 ? "" : inPageWords(/^\w+(\[\d+\])?/.exec(paths[0])?.[0] ?? "");
}

/** Why a method cannot take a problem, as a clause that follows the method's name. */
export function describeRefusal({ issues }: Fault): string {
  const subject = subjectOf(issues);
  const reason = issues[0].message
    .replace(/;.*/, "")
    .replace(/^.*?\b(?=takes|needs)/, "")
    .replace(" that are not oracles", "")
    .replace("euclidean space", "a flat problem, not the earth")
    .replace("a start, and an end or closed", "a fixed start and end")
    .replace("balls and points", "disks, balls and points")
    .replace("a given order", "the order as listed");
  return subject.startsWith("region") ? `${reason}; not ${subject}` : reason;
}

/** Where the API's cure names a field or a header that the page does not have. */
const OWN_WORDS: Record<string, string> = {
  unauthorized: "This service needs a valid API key. Enter one, or solve in this browser.",
  timeout: "The service took too long to answer. Solve in this browser.",
  rate_limited: "The service has had too many requests from you. Wait a moment, or solve in this browser.",
};

/** The message, led by the numbers of the regions that it is about. */
export function describeFault(fault: Fault, method: Method = "auto"): string {
  const { code, message, issues } = fault;
  if (code in OWN_WORDS) return OWN_WORDS[code];
  if (code === "method_not_applicable") {
    return `The method “${method}” ${describeRefusal(fault)}. Choose “auto”, which takes any problem.`;
  }
  if (code === "budget_too_small" && isPaperMethod(method)) {
    return `This is too much work for “${method}”. Prove within a larger percentage, or choose “auto”.`;
  }
  if (code === "budget_too_small") return "The work allowed ran out before any path was found.";
  if (code === "limit_exceeded")
    return "This problem is over the service’s limits. Solve it in this browser.";
  const subject = subjectOf(issues);
  if (code === "unreachable" && subject) {
    // "it is cut off from start by fence" becomes "region 2 is cut off from the start by the fence".
    const told = issues[0].message.replace(/^(all of )?it\b|^/, (it, all = "") =>
      it ? all + subject : `${subject}: `,
    );
    return asSentence(
      unquoted(told, (text) => text.replace(/(?<!the )\b(start|end|fence|clearance)\b/g, "the $1")),
    );
  }
  return asSentence(subject ? `${subject}: ${issues[0].message}` : message);
}

/** The message for each place that is at fault. What stands in the way of one has none of its own. */
export function faultsByPlace({ outcome, sketch }: State): Map<Place, string> {
  const faults = new Map<Place, string>();
  const fault = outcome?.fault;
  const mark = (place: Place | undefined, words: string): void => {
    if (place !== undefined && regionAt(sketch, place) && !faults.has(place)) faults.set(place, words);
  };
  if (!fault || causeOf(fault) !== "problem") return faults;
  for (const { path, message } of fault.issues) {
    const field = /\.(.+)/.exec(path)?.[1];
    const words =
      fault.code === "unreachable" ? describeFault(fault) : field ? `${field}: ${message}` : message;
    mark(placesIn(path)[0], asSentence(words));
  }
  if (fault.code === "unreachable")
    for (const place of placesIn(fault.issues[0].message.replace(/"[^"]*"/g, ""))) mark(place, "");
  return faults;
}

export type Cause = "key" | "edge" | "method" | "problem";

const OF_THE_EDGE = ["network", "timeout", "bad_response", "rate_limited", "limit_exceeded", "overloaded"];

/** The control that can mend a fault. */
export function causeOf({ code, issues }: Fault): Cause {
  if (code === "unauthorized" || issues[0].path === "apiKey") return "key";
  if (OF_THE_EDGE.includes(code)) return "edge";
  return code === "method_not_applicable" || code === "budget_too_small" ? "method" : "problem";
}
