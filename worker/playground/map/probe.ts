/** Where a point stands to a mark on the sheet. */

import { apart, enclose } from "../../../shared/formats/draw/projection.ts";
import { type Mark, pointsOf } from "../../../shared/formats/draw/scene.ts";
import type { Point } from "../../../shared/schema/types.ts";
import { centerOf } from "./chart.ts";

function distanceToEdge(at: Point, [x, y]: Point, [toX, toY]: Point): number {
  const [dx, dy] = [toX - x, toY - y];
  const along = Math.max(0, Math.min(1, ((at[0] - x) * dx + (at[1] - y) * dy) / (dx * dx + dy * dy) || 0));
  return apart(at, [x + along * dx, y + along * dy]);
}

export function distanceToOutline(mark: Mark, at: Point): number {
  if (mark.kind === "circle") return Math.abs(apart(mark.at, at) - mark.radius);
  let least = Infinity;
  for (const points of pointsOf(mark)) {
    for (let i = 0; i < points.length; i++) {
      const before = points.at(i === 0 && mark.kind !== "area" ? 0 : i - 1) as Point;
      least = Math.min(least, distanceToEdge(at, before, points[i]));
    }
  }
  return least;
}

/** The rings that bound an area, or the one that a closed line is. */
function ringsOf(mark: Mark): Point[][] {
  if (mark.kind === "area") return mark.rings;
  return mark.kind === "line" && apart(mark.points[0], mark.points.at(-1) as Point) === 0
    ? [mark.points]
    : [];
}

/** Where the rings cross the height y, from the left. */
function crossings(rings: Point[][], y: number): number[] {
  const found: number[] = [];
  for (const ring of rings) {
    for (const [i, to] of ring.entries()) {
      const from = ring.at(i - 1) as Point;
      if (from[1] > y !== to[1] > y)
        found.push(from[0] + ((y - from[1]) / (to[1] - from[1])) * (to[0] - from[0]));
    }
  }
  return found.sort((a, b) => a - b);
}

/** A circle surrounds what is inside it, although that is not part of it. */
export function surrounds(mark: Mark, at: Point): boolean {
  if (mark.kind === "circle") return apart(mark.at, at) <= mark.radius;
  return crossings(ringsOf(mark), at[1]).filter((x) => x < at[0]).length % 2 === 1;
}

export interface Anchor {
  readonly at: Point;
  /** How far the outline is from there. */
  readonly room: number;
}

/** The heights tried for an anchor, as shares of the mark's own. Among equals the first wins. */
const HEIGHTS = [0.5, 0.35, 0.65, 0.17, 0.83];

/** A place for the mark's number: well inside it, or on it if it has no inside. */
export function anchorOf(mark: Mark): Anchor {
  if (mark.kind === "circle") return { at: mark.at, room: mark.radius };
  const [points] = pointsOf(mark);
  const rings = ringsOf(mark);
  const middle = (points.length - 1) / 2;
  let best = { at: centerOf({ min: points[Math.floor(middle)], max: points[Math.ceil(middle)] }), room: 0 };
  const { min, max } = enclose({ min: [], max: [] }, points);
  for (const share of HEIGHTS) {
    const y = min[1] + share * (max[1] - min[1]);
    const xs = crossings(rings, y).slice(0, 8);
    for (let i = 1; i < xs.length; i += 2) {
      const at = [(xs[i - 1] + xs[i]) / 2, y];
      const room = distanceToOutline(mark, at);
      if (room > 1.1 * best.room) best = { at, room };
    }
  }
  return best;
}
