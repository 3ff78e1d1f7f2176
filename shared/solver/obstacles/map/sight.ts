/**
 * What a point sees, by triangular expansion (Bungiu and others 2014): a window between two rays is pushed through
 * the free triangles, and each vertex strictly within it cuts it in two. A line of sight ends at the first vertex that
 * it meets. A path that goes straight on there passes a corner or a pinch, so none is lost.
 */
import { grown } from "../../math/indices.ts";
import { side } from "../plane.ts";
import { type FreeSpace, NOOK, type Place } from "./free-space.ts";
import { nextEdge, previousEdge } from "./mesh.ts";

/** Whether the segment is free. It may say no to one that passes through a vertex. */
export function sees(space: FreeSpace, from: Place, to: Place): boolean {
  const { vertex, passage, points } = space.mesh;
  const sideOf = (v: number): number => side(from.x, from.y, to.x, to.y, points[2 * v], points[2 * v + 1]);
  let exit = -1;
  for (const t of space.trianglesAt(from)) {
    let isInside = true;
    for (let h = 3 * t; h < 3 * t + 3; h++) {
      if (space.sideOfEdge(h, to.x, to.y) >= 0) continue;
      isInside = false;
      if (sideOf(vertex[h]) < 0 && sideOf(vertex[nextEdge(h)]) > 0) exit = h;
    }
    if (isInside) return true;
  }
  while (exit >= 0 && passage[exit] >= 0) {
    space.budget.spend(2);
    const right = nextEdge(passage[exit]);
    const left = nextEdge(right);
    const turn = sideOf(vertex[left]);
    exit = turn > 0 ? right : left;
    if (space.sideOfEdge(exit, to.x, to.y) >= 0) return true;
    if (turn === 0) return false;
  }
  return false;
}

/** Three numbers for each window: the edge that it is about to cross, and the vertices on its right and left rays. */
let windows: Int32Array = new Int32Array(3 * 256);

/**
 * The corners and pinches that a taut path may go to next. If it is at `corner`, only the directions in which it is
 * tangent there are searched. A vertex may be listed twice.
 */
export function cornersSeen(space: FreeSpace, from: Place, corner = -1): number[] {
  const { vertex, passage, points } = space.mesh;
  const { kind } = space;
  const { x, y } = from;
  const seen: number[] = [];
  /** Notes a vertex in sight. Returns it, or its complement if the path cannot leave towards it. */
  const meet = (v: number): number => {
    if (corner >= 0 && !space.isTangent(corner, points[2 * v], points[2 * v + 1])) return ~v;
    if (kind[v] !== NOOK && space.isTangent(v, x, y)) seen.push(v);
    return v;
  };
  let top = 0;
  const open = (h: number, right: number, left: number): void => {
    // The directions that are not tangent form a convex wedge.
    if (passage[h] < 0 || (right & left) < 0) return;
    if (top === windows.length) windows = grown(windows, 2 * top);
    windows[top++] = h;
    windows[top++] = right;
    windows[top++] = left;
  };
  for (const t of space.trianglesAt(from)) {
    for (let h = 3 * t; h < 3 * t + 3; h++) {
      if (space.sideOfEdge(h, x, y) > 0) open(h, meet(vertex[h]), meet(vertex[nextEdge(h)]));
    }
  }
  let steps = 0;
  while (top > 0) {
    let left = windows[--top];
    const right = windows[--top];
    let entry = passage[windows[--top]];
    const r = 2 * (right < 0 ? ~right : right);
    let l = 2 * (left < 0 ? ~left : left);
    for (; entry >= 0 && (right & left) >= 0; steps++) {
      const toLeft = previousEdge(entry);
      const apex = vertex[toLeft];
      const apexX = points[2 * apex];
      const apexY = points[2 * apex + 1];
      if (side(points[r], points[r + 1], apexX, apexY, x, y) <= 0) {
        entry = passage[toLeft];
        continue;
      }
      if (side(points[l], points[l + 1], apexX, apexY, x, y) < 0) {
        const middle = meet(apex);
        open(toLeft, middle, left);
        left = middle;
        l = 2 * apex;
      }
      entry = passage[nextEdge(entry)];
    }
  }
  space.budget.spend(10 + 2 * steps);
  return seen;
}
