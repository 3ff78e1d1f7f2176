/**
 * Where a tour with no fixed start may be taken to begin. Slide its first point along it, taking along each
 * point that it meets, until it is on the boundary of one of their regions. It is still inside the others.
 */
import type { Work } from "../../../budget/work.ts";
import { BOX, enclose, OUTSIDE, placeOf } from "./box.ts";
import type { Outline } from "./outline.ts";
import type { Course } from "./route.ts";

/** Longer runs of overlapping regions are not told apart. */
const LONGEST_RUN = 16;

const box = new Float64Array(BOX);

/** How many regions, from `first` on in steps of `step`, may be that one; `most` at most. */
export function openings({ outlines, margin }: Course, first: number, step: number, most: number): number {
  const total = outlines.length;
  let { minX, minY, maxX, maxY, solid } = outlines[first];
  let count = 1;
  for (; count < Math.min(total, most) && solid > 0; count++) {
    const next = outlines[(first + step * count + total) % total];
    minX = Math.max(minX, next.minX);
    minY = Math.max(minY, next.minY);
    maxX = Math.min(maxX, next.maxX);
    maxY = Math.min(maxY, next.maxY);
    if (minX > maxX + margin || minY > maxY + margin) break;
    solid = next.solid;
  }
  return count;
}

function avoids(outline: Outline, other: Outline, margin: number): boolean {
  for (let piece = 0; piece < outline.count; piece++) {
    enclose(box, 0, outline, piece, 1);
    if (placeOf(box, 0, other, margin) !== OUTSIDE) return false;
  }
  return true;
}

/** A loop begins on `region` or one of those before it, `count` in all. Small and few are best. */
export function chooseAnchor(course: Course, work: Work): { region: number; count: number } {
  const { outlines, margin } = course;
  const costs = outlines.map(
    ({ minX, minY, maxX, maxY }, k) =>
      (maxX - minX + maxY - minY) * openings(course, k, -1, LONGEST_RUN) ** 2,
  );
  const region = costs.reduce((best, cost, k) => (cost < costs[best] ? k : best), 0);
  const count = openings(course, region, -1, Infinity);
  // Regions whose boxes overlap may still be apart.
  for (let k = 0; k < outlines.length && count > 2; k++) {
    const [own, before] = [outlines[k], outlines.at(k - 1) as Outline];
    const cost = 6 * own.count * before.cost + 6 * before.count * own.cost;
    if (cost > work.left / (4 * outlines.length) || !work.spend(cost)) continue;
    if (avoids(own, before, margin) && avoids(before, own, margin)) return { region: k, count: 1 };
  }
  return { region, count };
}
