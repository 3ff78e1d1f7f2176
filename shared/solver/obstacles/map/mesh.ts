/**
 * The plane cut into triangles that are each free or forbidden. Free space is the union of the closed free ones: a
 * path may run along a wall and pass a point where two obstacles touch, and a shared wall has no free side.
 *
 * Edge h leads from `vertex[h]` to the next vertex, counterclockwise, of triangle ⌊h / 3⌋.
 */

import type { BudgetSlot } from "../budget-slot.ts";
import { type Bounds, extend, roundingOf } from "../plane.ts";
import { FRAME, Triangulation } from "./triangulation.ts";
import { FENCE, joinWalls, type Walls } from "./walls.ts";

/** The owner of an edge that is no wall. */
export const NOBODY = -2;

/** Two winding numbers are kept in one: that of the obstacles, plus this many times that of the fence. */
const FENCE_UNIT = 2 ** 24;

export interface Mesh {
  readonly points: Float64Array;
  readonly vertex: Int32Array;
  /** For each edge the same one in the other triangle, or -1 on the frame. */
  readonly twin: Int32Array;
  /** As `twin`, but -1 unless both triangles are free. */
  readonly passage: Int32Array;
  /** For each edge an obstacle that it is a wall of, or `FENCE`, or `NOBODY`. */
  readonly owner: Int32Array;
  readonly isFree: Uint8Array;
  /** Nothing outside this is in the mesh. */
  readonly frame: Bounds;
  /** Distances below this are not told apart, however small the coordinates. */
  readonly floor: number;
}

export function nextEdge(h: number): number {
  return h % 3 === 2 ? h - 2 : h + 1;
}

export function previousEdge(h: number): number {
  return h % 3 === 0 ? h + 2 : h - 1;
}

export function triangleOf(h: number): number {
  return (h / 3) | 0;
}

/** Whether the edge has a free triangle on its left and none on its right. */
export function isWall({ passage, isFree }: Mesh, h: number): boolean {
  return passage[h] < 0 && isFree[triangleOf(h)] === 1;
}

function frameRound(bounds: Bounds): Bounds {
  const [left, low, right, high] = bounds;
  const margin = Math.max(right - left, high - low, 1e9 * roundingOf(...bounds)) || 1;
  return [left - margin, low - margin, right + margin, high + margin];
}

/**
 * A triangle is free if no obstacle winds round it and the fence, if there is one, does. The mesh reaches well
 * beyond the walls and `cover`. It uses the walls up.
 */
export function buildMesh(
  walls: Walls,
  isFenced: boolean,
  cover: Bounds,
  floor: number,
  budget: BudgetSlot,
): Mesh {
  joinWalls(walls, floor, budget);
  const { list } = walls;
  budget.spend(500 + 10 * list.length);
  const frame = frameRound(extend([...cover], walls.points));
  const coordinates = [frame[0], frame[1], frame[2], frame[1], frame[2], frame[3], frame[0], frame[3]];
  const numbers = new Int32Array(walls.points.length / 2);
  for (let at = 0; at < list.length; at += 3) {
    if (numbers[list[at]] >= FRAME) continue;
    numbers[list[at]] = coordinates.length / 2;
    coordinates.push(walls.points[2 * list[at]], walls.points[2 * list[at] + 1]);
  }
  const points = Float64Array.from(coordinates);
  const triangulation = new Triangulation(points, budget);
  const { origin, next } = triangulation;
  const rise = new Float64Array(origin.length / 2);
  const owners = new Int32Array(origin.length / 2).fill(NOBODY);
  for (let at = 0; at < list.length; at += 3) {
    const e = triangulation.constrain(numbers[list[at]], numbers[list[at + 1]]);
    rise[e >> 1] += (e & 1 ? -1 : 1) * (list[at + 2] === FENCE ? FENCE_UNIT : 1);
    owners[e >> 1] = list[at + 2];
  }

  // Triangles are numbered as a flood from the frame meets them, which carries the winding numbers along.
  const size = origin.length - FRAME;
  const edges = new Int32Array(size);
  const edgeOf = new Int32Array(origin.length).fill(-1);
  const winding = new Float64Array(size / 3);
  let count = 0;
  const meet = (first: number, wound: number): void => {
    winding[count / 3] = wound;
    for (let k = 0, e = first; k < 3; k++, e = next[e]) {
      edgeOf[e] = count;
      edges[count++] = e;
    }
  };
  meet(0, 0);
  for (let h = 0; h < size; h++) {
    const e = edges[h] ^ 1;
    if (e >= 2 * FRAME && edgeOf[e] < 0) meet(e, winding[triangleOf(h)] + (e & 1 ? -1 : 1) * rise[e >> 1]);
  }
  const isFree = new Uint8Array(size / 3);
  for (let t = 0; t < isFree.length; t++) {
    const ofFence = Math.round(winding[t] / FENCE_UNIT);
    isFree[t] = +(winding[t] - ofFence * FENCE_UNIT <= 0 && (!isFenced || ofFence < 0));
  }
  const [vertex, twin, passage, owner] = [0, 1, 2, 3].map(() => new Int32Array(size));
  for (let h = 0; h < size; h++) {
    vertex[h] = origin[edges[h]];
    twin[h] = edgeOf[edges[h] ^ 1];
    passage[h] = twin[h] >= 0 && isFree[triangleOf(h)] && isFree[triangleOf(twin[h])] ? twin[h] : -1;
    owner[h] = owners[edges[h] >> 1];
  }
  return { points, vertex, twin, passage, owner, isFree, frame, floor };
}

/** The outlines of free space, with the forbidden side on their left. The mesh must be fenced. */
export function outlinesOf(mesh: Mesh): number[][] {
  const { points, vertex, twin } = mesh;
  const isDone = new Uint8Array(vertex.length);
  const rings: number[][] = [];
  for (let first = 0; first < vertex.length; first++) {
    if (isDone[first] || !isWall(mesh, first)) continue;
    const ring: number[] = [];
    for (let h = first; !isDone[h]; ) {
      isDone[h] = 1;
      ring.push(points[2 * vertex[h]], points[2 * vertex[h] + 1]);
      // Round the wall's first vertex, through what is forbidden, to the wall that ends there.
      h = twin[nextEdge(twin[h])];
      while (!isWall(mesh, h)) h = twin[nextEdge(h)];
    }
    rings.push(ring);
  }
  return rings;
}
