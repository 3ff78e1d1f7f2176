/**
 * Equal spacing by projection. A boundary point p of a convex body, inside a box, is the closest point to the
 * place where its normal leaves the box. Projection never lengthens a distance, so a lattice that comes within
 * δ of every point on the box's faces projects to points that come within δ of p.
 */

import type { Work } from "../../budget/work.ts";
import { copyPoint, distance, distanceAt, type Vector } from "../../math/vector.ts";
import type { Box } from "../../regions/box.ts";
import { boxOf } from "../../regions/extent.ts";
import type { Shape } from "../../regions/shape.ts";

import { payOrRefuse, requireMemory } from "./budget.ts";
import type { Layer } from "./dynamic-program.ts";

/** The ellipsoid that a path from `from` to `to` stays in if it is no longer than `length`. */
export interface Window {
  readonly from: Vector;
  readonly to: Vector;
  readonly length: number;
}

/** Takes a flat box, which runs from one corner to the opposite one, to be sampled within `radius` or not at all. */
export type PatchVisitor = (from: Vector, to: Vector, radius: number | undefined) => void;

/** A convex body, with the patches whose lattices are projected on it. */
export interface SampleCover {
  readonly body: Shape;
  patches(visit: PatchVisitor): void;
}

/** The work of finding one patch. */
const PATCH_COST = 40;

/** Whether the window may come within `margin` of the point. */
export function isNear({ from, to, length }: Window, point: Vector, margin: number): boolean {
  const d = from.length;
  return distance(from, point, d) + distance(point, to, d) <= length + 2 * margin;
}

/** Visits the faces of a box. In the plane they run counterclockwise, which the Monge step needs for its speed. */
export function forEachFace(
  { min, max }: Pick<Box, "min" | "max">,
  visit: (from: number[], to: number[]) => void,
): void {
  const d = min.length;
  for (let face = 0; face < 2 * d; face++) {
    const axis = face % d;
    const isHigh = face >= d;
    const low: number[] = [];
    const high: number[] = [];
    for (let k = 0; k < d; k++) {
      low.push(k === axis && isHigh ? max[k] : min[k]);
      high.push(k === axis && !isHigh ? min[k] : max[k]);
    }
    if ((axis === 0) === isHigh) visit(low, high);
    else visit(high, low);
  }
}

/** The faces of the part of a body's box that the window's box holds. */
function uniformCover(body: Shape, { from, to, length }: Window, radius: number): SampleCover {
  const patches = (visit: PatchVisitor): void => {
    const box = boxOf(body);
    const span = distance(from, to, box.dimension);
    const reach = (k: number): number =>
      Math.sqrt(Math.max(0, (length - span) * (length + span)) + (to[k] - from[k]) ** 2);
    const min = Array.from(box.min, (low, k) => Math.max(low, (from[k] + to[k] - reach(k)) / 2));
    const max = Array.from(box.max, (high, k) => Math.min(high, (from[k] + to[k] + reach(k)) / 2));
    if (min.every((low, k) => low <= max[k])) forEachFace({ min, max }, (a, b) => visit(a, b, radius));
  };
  return { body, patches };
}

/** Writes how many cells a patch is cut into along each axis, and returns their product. */
function divide(from: Vector, to: Vector, radius: number | undefined, steps: number[]): number {
  if (radius === undefined) return 0;
  const side = (2 * radius) / Math.sqrt(from.length - 1);
  let count = 1;
  for (let k = 0; k < from.length; k++) {
    steps[k] = Math.ceil(Math.abs(to[k] - from[k]) / side) || 1;
    count *= steps[k];
  }
  return count;
}

/** The projected centres of the patches' cells, less repeats and those further than `margin` from the window. */
export function sample(covers: readonly SampleCover[], window: Window, margin: number, work: Work): Layer {
  const d = window.from.length;
  const steps: number[] = [];
  const measure = (): { size: number; cost: number } => {
    let size = 0;
    let cost = 0;
    for (const { body, patches } of covers) {
      patches((from, to, radius) => {
        const count = divide(from, to, radius, steps);
        size += count;
        payOrRefuse(work, PATCH_COST * d);
        requireMemory(size * (8 * d + 12));
        cost += PATCH_COST * d + count * (body.cost + 2 * d);
      });
    }
    return { size, cost };
  };
  const points = (size: number): Float64Array => {
    const all = new Float64Array(size * d);
    const point = new Float64Array(d);
    let end = 0;
    for (const { body, patches } of covers) {
      patches((from, to, radius) => {
        const count = divide(from, to, radius, steps);
        for (let cell = 0; cell < count; cell++) {
          for (let k = 0, rest = cell; k < d; k++) {
            const next = (rest / steps[k]) | 0;
            point[k] = from[k] + ((rest - next * steps[k] + 0.5) / steps[k]) * (to[k] - from[k]);
            rest = next;
          }
          body.closest(point, point);
          if (!isNear(window, point, margin) || (end > 0 && distanceAt(all, end - d, point, 0, d) === 0))
            continue;
          copyPoint(point, 0, all, end, d);
          end += d;
        }
      });
    }
    return all.subarray(0, end);
  };
  return { measure, points };
}

/** Points within `radius` of every boundary point that the bodies have in the window. */
export function sampleUniformly(bodies: readonly Shape[], window: Window, radius: number, work: Work): Layer {
  return sample(
    bodies.map((body) => uniformCover(body, window, radius)),
    window,
    radius,
    work,
  );
}
