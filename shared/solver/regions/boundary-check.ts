/**
 * A bound rests on a boundary, and a tour on `closest`. So a boundary that a shape has worked out must agree with
 * its `closest` and its `support` before a search may use it. At each edge:
 *
 * - an arc ends at its two vertices;
 * - the edge's start and its middle are points of the shape;
 * - the shape's closest point to one far beyond the edge is no further that way than the boundary reaches;
 * - the boundary reaches no further that way than the shape's support allows.
 *
 * An edge that cuts across a convex shape, as one does where a corner was lost, fails the third.
 */
import { charge } from "../budget/meter.ts";
import { distance, largestMagnitude, ULP } from "../math/vector.ts";
import { type Arc, type Contour, edgeCount, pushPoint, signedArea, TURN } from "./boundary.ts";
import type { Shape } from "./shape.ts";
import { partsOf } from "./union.ts";

/** A disagreement counts beyond this share of the shape's size, and rounding. */
const SHARE = 1e-9;

const probe = new Float64Array(2);
const nearest = new Float64Array(2);
const anchor = new Float64Array(2);
const inward = new Float64Array(2);

/** The least of inward·(p − anchor) over the contours. */
function lowest(contours: readonly Contour[]): number {
  const x = inward[0];
  const y = inward[1];
  let least = Infinity;
  for (const { vertices, arcs, center } of contours) {
    const base = x * ((center?.[0] ?? 0) - anchor[0]) + y * ((center?.[1] ?? 0) - anchor[1]);
    for (let at = 0; at < vertices.length; at += 2) {
      least = Math.min(least, base + x * vertices[at] + y * vertices[at + 1]);
      const arc = arcs?.[at / 2];
      if (!arc) continue;
      const alongA = x * arc.ax + y * arc.ay;
      const alongB = x * arc.bx + y * arc.by;
      const past = Math.atan2(-alongB, -alongA) - arc.from - arc.sweep / 2;
      if (Math.abs(past - TURN * Math.round(past / TURN)) > Math.abs(arc.sweep) / 2) continue;
      least = Math.min(least, base + x * arc.x + y * arc.y - Math.sqrt(alongA * alongA + alongB * alongB));
    }
  }
  return least;
}

/** An edge's middle, and its direction there. For an arc, its two ends follow. */
function landmarks(vertices: Contour["vertices"], at: number, next: number, arc: Arc | undefined): number[] {
  if (!arc) {
    const dx = vertices[next] - vertices[at];
    const dy = vertices[next + 1] - vertices[at + 1];
    return [vertices[at] + dx / 2, vertices[at + 1] + dy / 2, dx, dy];
  }
  const { ax, ay, bx, by, from, sweep } = arc;
  const points: number[] = [];
  const cos = sweep * Math.cos(from + sweep / 2);
  const sin = sweep * Math.sin(from + sweep / 2);
  pushPoint(points, arc, from + sweep / 2);
  points.push(bx * cos - ax * sin, by * cos - ay * sin);
  pushPoint(points, arc, from);
  pushPoint(points, arc, from + sweep);
  return points;
}

function agrees(shape: Shape, contour: Contour, all: readonly Contour[]): boolean {
  const { role, vertices, arcs = [], center = [0, 0] } = contour;
  let size = 0;
  let radius = 0;
  for (let at = 2; at < vertices.length; at++)
    size = Math.max(size, Math.abs(vertices[at] - vertices[at % 2]));
  for (const arc of arcs) {
    const reach = arc ? Math.abs(arc.ax) + Math.abs(arc.ay) + Math.abs(arc.bx) + Math.abs(arc.by) : 0;
    radius = Math.max(radius, reach);
    size = Math.max(size, reach * Math.abs((arc?.sweep ?? 0) / TURN));
  }
  const rounding = 64 * ULP * (largestMagnitude(center) + largestMagnitude(vertices) + radius);
  const tolerance = SHARE * size + rounding;
  if (role !== "line" && !(signedArea(contour) * (role === "hole" ? -1 : 1) >= -rounding * size))
    return false;
  const isOnShape = (x: number, y: number): boolean => {
    anchor[0] = center[0] + x;
    anchor[1] = center[1] + y;
    shape.closest(anchor, nearest);
    return distance(anchor, nearest, 2) <= tolerance;
  };
  const isAt = (points: number[], from: number, at: number): boolean =>
    Math.abs(points[from] - vertices[at]) + Math.abs(points[from + 1] - vertices[at + 1]) <= tolerance;

  for (let at = 0; at < vertices.length; at += 2) {
    charge(20 + 3 * shape.cost + (vertices.length + 6 * arcs.length) / 4);
    if (!isOnShape(vertices[at], vertices[at + 1])) return false;
    if (at / 2 === edgeCount(contour)) break;
    const next = (at + 2) % vertices.length;
    const marks = landmarks(vertices, at, next, arcs[at / 2]);
    if (marks.length > 4 && !(isAt(marks, 4, at) && isAt(marks, 6, next))) return false;
    if (!isOnShape(marks[0], marks[1])) return false;
    const length = Math.sqrt(marks[2] ** 2 + marks[3] ** 2);
    if (length === 0) continue;
    inward[0] = -marks[3] / length;
    inward[1] = marks[2] / length;
    const least = lowest(all);
    for (let k = 0; k < 2; k++) probe[k] = anchor[k] - 4 * size * inward[k];
    shape.closest(probe, probe);
    const reached = inward[0] * (probe[0] - anchor[0]) + inward[1] * (probe[1] - anchor[1]);
    if (!(reached >= least - tolerance && least >= shape.support(inward, anchor) - tolerance)) return false;
  }
  return true;
}

/** A given ring may run either way. */
function withRegionOnLeft(contour: Contour): Contour {
  const { role, vertices } = contour;
  if (role === "line" || !(signedArea(contour) * (role === "hole" ? -1 : 1) < 0)) return contour;
  const reversed = [vertices[0], vertices[1]];
  for (let at = vertices.length - 2; at > 0; at -= 2) reversed.push(vertices[at], vertices[at + 1]);
  return { ...contour, vertices: reversed };
}

/** A plane shape's boundary, with the region on the left of every ring. Undefined if it fails its check. */
export function checkedBoundary(shape: Shape): Contour[] | undefined {
  const checked: Contour[] = [];
  for (const part of partsOf(shape)) {
    const contours = part.boundary();
    if (contours.length === 0) return undefined;
    for (const contour of contours) {
      if (!contour.isGiven && !agrees(part, contour, contours)) return undefined;
      checked.push(contour.isGiven ? withRegionOnLeft(contour) : contour);
    }
  }
  return checked;
}
