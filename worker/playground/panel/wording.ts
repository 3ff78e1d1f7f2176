/** Results and regions in the page's words. */
import { lengthWriter, printable, shortened } from "../../../shared/formats/wording.ts";
import type { JsonProblem, JsonRegion, Tour } from "../../../shared/schema/types.ts";

export function lengthsOf({ space = "euclidean" }: JsonProblem, tour: Tour): (length: number) => string {
  return lengthWriter(tour.length, space !== "euclidean");
}

/** Rounded up, so that a claim to be within it stays true. */
export function percentAtLeast(share: number): string {
  const options = { style: "percent", maximumSignificantDigits: 2, roundingMode: "ceil" };
  return Math.max(share, 1e-9).toLocaleString("en", options as Intl.NumberFormatOptions);
}

export function describeProof({ length, lowerBound, gap }: Tour): string {
  if (gap === 0) return "Proven to be the shortest";
  if (lowerBound <= 0) return "Not proven to be near the shortest";
  return `Proven within ${percentAtLeast((length - lowerBound) / lowerBound)} of the shortest`;
}

export function describeGap(gap: number): string {
  return gap === 0 || gap >= 0.01 ? String(Number(gap.toPrecision(2))) : gap.toExponential(1);
}

export function describeExcess(tour: Tour, optimum: Tour): string {
  const excess = tour.length / optimum.length - 1;
  return excess > Math.max(1e-8, optimum.gap) ? `${percentAtLeast(excess)} longer` : "as short";
}

export function describeTime(milliseconds: number): string {
  if (milliseconds >= 1000) return `${(milliseconds / 1000).toFixed(1)} s`;
  return `${milliseconds.toFixed(milliseconds < 1 ? 2 : milliseconds < 10 ? 1 : 0)} ms`;
}

export function describeEpsilon(epsilon: number): string {
  return epsilon < 0.01 ? epsilon.toExponential() : String(epsilon);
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
