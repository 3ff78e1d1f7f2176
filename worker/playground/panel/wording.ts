/** Results and regions in the page's words. */
import { lengthWriter, printable, shortened } from "../../../shared/formats/wording.ts";
import type { JsonProblem, JsonRegion, StopReason, Tour } from "../../../shared/schema/types.ts";
import { isOnEarth } from "../model/sketch.ts";

export function lengthsOf(problem: JsonProblem, tour: Tour): (length: number) => string {
  return lengthWriter(tour.length, isOnEarth(problem));
}

/** Rounded up, so that a claim to be within it stays true. */
function percentAtLeast(share: number): string {
  const options = { style: "percent", maximumSignificantDigits: 2, roundingMode: "ceil" };
  return Math.max(share, 1e-9).toLocaleString("en", options as Intl.NumberFormatOptions);
}

/** The one figure for how good a tour is, and what it is measured against. */
export function describeProof(
  { length, lowerBound, gap, reason }: Tour,
  { order, regions }: JsonProblem,
): string {
  const within =
    gap > 0 && lowerBound > 0 ? `within ${percentAtLeast((length - lowerBound) / lowerBound)} of` : "";
  if (reason === "order") return `The best order found${within && `, proven ${within} the shortest`}`;
  const scope = regions.length < 2 ? "" : order === "free" ? " in any order" : " for this order";
  if (gap > 0 && !within) return `Not proven to be near the shortest${scope}`;
  return `Proven ${within || "to be"} the shortest${scope}`;
}

const STOPS: Record<StopReason, string> = {
  order: "No shorter order was found, but one may exist.",
  budget: "The work allowed ran out before the proof came as close as you asked.",
  precision: "Rounding allows no closer proof here. Prove within a larger percentage.",
  memory: "The proof ran out of memory. Prove within a larger percentage.",
};

export function describeStop({ reason, detail = "" }: Tour): string {
  // A later service may know other reasons.
  return reason ? (STOPS[reason] ?? detail) : "";
}

export function describeTime(milliseconds: number): string {
  if (milliseconds >= 1000) return `${(milliseconds / 1000).toFixed(1)} s`;
  return `${milliseconds.toFixed(milliseconds < 1 ? 2 : milliseconds < 10 ? 1 : 0)} ms`;
}

export function describeEpsilon(epsilon: number): string {
  return epsilon.toLocaleString("en", { style: "percent", maximumSignificantDigits: 6 });
}

export function kindOf({ type }: JsonRegion, dimension: number): string {
  const inThePlane: Partial<Record<string, string>> = {
    ball: "disk",
    sphere: "circle",
    ellipsoid: "ellipse",
  };
  const kind = (dimension === 2 && inThePlane[type]) || type;
  return kind[0].toUpperCase() + kind.slice(1);
}

export function nameOf({ name = "" }: JsonRegion): string {
  return shortened(printable(name), 80);
}
