/** Regions to visit in order, round a loop or between two gates. A fixed start or end is a region of one point. */
import type { Geometry } from "./geometry.ts";
import type { Outline } from "./outline.ts";

/** An end that is free, but for a price: the slope (gx, gy, gz) times the step to or from (x, y, z). */
export interface Gate {
  readonly x: number;
  readonly y: number;
  readonly z: number;
  readonly gx: number;
  readonly gy: number;
  readonly gz: number;
}

export type Gates = readonly [Gate, Gate];

export const FREE: Gate = { x: 0, y: 0, z: 0, gx: 0, gy: 0, gz: 0 };

export interface Subproblem {
  readonly geometry: Geometry;
  readonly outlines: readonly Outline[];
  /** Absent in a loop. */
  readonly gates: Gates | undefined;
  /** A distance beyond the rounding of any coordinate. */
  readonly margin: number;
}

export function wholeProblem(geometry: Geometry, outlines: readonly Outline[], isLoop: boolean): Subproblem {
  const margin = outlines.reduce((most, outline) => Math.max(most, outline.margin), 0);
  return { geometry, outlines, gates: isLoop ? undefined : [FREE, FREE], margin };
}

export function partOf(whole: Subproblem, outlines: readonly Outline[], gates = whole.gates): Subproblem {
  return { geometry: whole.geometry, outlines, gates, margin: whole.margin };
}

/** The price of the step from a gate to a point. The step back costs its negative. */
export function priceFrom({ x, y, z, gx, gy, gz }: Gate, points: Float64Array, at: number): number {
  return gx * (points[at] - x) + gy * (points[at + 1] - y) + gz * (points[at + 2] - z);
}

export function writeSlope({ gx, gy, gz }: Gate, sign: number, out: Float64Array, at: number): void {
  out[at] = sign * gx;
  out[at + 1] = sign * gy;
  out[at + 2] = sign * gz;
}

/** The work of one pass over every outline. */
export function passCost({ outlines }: Subproblem): number {
  return outlines.reduce((sum, outline) => sum + outline.cost, 0);
}
