/**
 * The shortest path through convex polygons, read from their last-step maps.
 *
 * Going back from the end gives each polygon's step. Between two bends the path is a straight line folded at
 * its reflections, so going forward gives the direction of each leg and the place where it meets each edge.
 */

import type { Work } from "../../../budget/work.ts";
import { zeros } from "../../../math/slab.ts";
import { copyPoint, type Vector } from "../../../math/vector.ts";
import type { Chain } from "../../../problem/chain.ts";
import type { Shape } from "../../../regions/shape.ts";
import { BEND, EXHAUSTED, INSIDE, LastStepMaps, PASS, REFLECT } from "./maps.ts";
import { after, before } from "./ring.ts";

export interface PolygonPath {
  /** One in each shape, even if the shapes overlap. */
  points: Float64Array;
  /** One for each leg. */
  directions: Float64Array;
  /** For each shape, BEND if its point is a vertex that the path needs. */
  steps: Int32Array;
}

/** So many edge lengths away, a point is only a direction. */
const FAR = 1e20;

/** A smaller slope is taken for a tie between parallel edges, which a vertex settles. */
const LEVEL = 1e-12;

const point = new Float64Array(2);

/** Writes the unit vector from a place to the maps' query, or 0 if they are the same. */
function aim(maps: LastStepMaps, fromX: number, fromY: number, directions: Float64Array, at: number): void {
  const x = maps.queries[0] - fromX;
  const y = maps.queries[1] - fromY;
  const length = Math.sqrt(x * x + y * y) || 1;
  directions[at] = x / length;
  directions[at + 1] = y / length;
}

/** A free end is a vertex with no slope down, or else on an edge that the path meets at right angles. */
function freeEnd(maps: LastStepMaps, ring: Vector, last: number): number {
  const { arrivals, cursors, queries } = maps;
  const base = maps.offsets[last];
  for (let at = 0; at < ring.length; at += 2) {
    cursors[last] = at;
    if (Number.isNaN(arrivals[base + at])) maps.learn(last);
    if (Number.isNaN(arrivals[base + at])) return EXHAUSTED;
  }
  const descends = (from: number, to: number): boolean => {
    const x = ring[to] - ring[from];
    const y = ring[to + 1] - ring[from + 1];
    return arrivals[base + from] * x + arrivals[base + from + 1] * y < -LEVEL * (Math.abs(x) + Math.abs(y));
  };
  for (let at = 0; at < ring.length; at += 2) {
    const next = after(ring, at);
    cursors[last] = at;
    if (!descends(at, next) && !descends(at, before(ring, at))) return BEND;
    const inwardX = ring[at + 1] - ring[next + 1];
    const inwardY = ring[next] - ring[at];
    const enters = arrivals[base + at] * inwardX + arrivals[base + at + 1] * inwardY > 0;
    if (enters && descends(at, next) && descends(next, at)) {
      queries[0] = (ring[at] + ring[next]) / 2 + FAR * inwardX;
      queries[1] = (ring[at + 1] + ring[next + 1]) / 2 + FAR * inwardY;
      return PASS;
    }
  }
  return BEND;
}

/**
 * Writes each step, each bend with the direction that leaves it, and the first direction. Returns where the
 * unfolded path begins. Here leg i arrives at shape i, whatever the ends.
 */
function traceBack(
  maps: LastStepMaps,
  chain: Chain,
  rings: readonly Vector[],
  path: PolygonPath,
): Vector | undefined {
  const { points, directions, steps } = path;
  const { queries, cursors } = maps;
  const last = rings.length - 1;
  let origin = chain.start;
  if (chain.end) copyPoint(chain.end, 0, queries, 0, 2);
  for (let i = last; i >= 0; i--) {
    if (i === 0) origin ??= [queries[0], queries[1]];
    steps[i] = i < last || chain.end ? maps.lastStep(i) : freeEnd(maps, rings[i], i);
    if (steps[i] === EXHAUSTED) return undefined;
    if (steps[i] !== BEND) continue;
    const x = rings[i][cursors[i]];
    const y = rings[i][cursors[i] + 1];
    aim(maps, x, y, directions, 2 * i + 2);
    queries[0] = points[2 * i] = x;
    queries[1] = points[2 * i + 1] = y;
  }
  if (origin) aim(maps, origin[0], origin[1], directions, 0);
  return origin;
}

/** Moves stop i to the point of its shape that is nearest to another stop. */
function snap(shape: Shape, points: Float64Array, i: number, x: number, y: number): void {
  point[0] = x;
  point[1] = y;
  shape.closest(point, point);
  copyPoint(point, 0, points, 2 * i, 2);
}

/** Writes the directions and points between the bends. A pass is placed where the path leaves the shape. */
function shootForward(
  chain: Chain,
  origin: Vector,
  rings: readonly Vector[],
  edges: Int32Array,
  path: PolygonPath,
): void {
  const { points, directions, steps } = path;
  let x = origin[0];
  let y = origin[1];
  for (let i = 0, at = 0; i < rings.length; i++, at += 2) {
    if (steps[i] !== BEND) {
      const ring = rings[i];
      const from = edges[i];
      const to = after(ring, from);
      const edgeX = ring[to] - ring[from];
      const edgeY = ring[to + 1] - ring[from + 1];
      const zX = directions[at];
      const zY = directions[at + 1];
      const across = zX * edgeY - zY * edgeX;
      const meeting = (zX * (y - ring[from + 1]) - zY * (x - ring[from])) / across;
      const share = meeting > 0 ? Math.min(meeting, 1) : 0;
      points[at] = ring[from] + share * edgeX;
      points[at + 1] = ring[from + 1] + share * edgeY;
      // A path that runs along the edge meets it anywhere, even behind the stop before.
      if ((points[at] - x) * zX + (points[at + 1] - y) * zY < 0) snap(chain.shapes[i], points, i, x, y);
      const fold = steps[i] === REFLECT ? (2 * across) / (edgeX * edgeX + edgeY * edgeY) : 0;
      directions[at + 2] = zX - fold * edgeY;
      directions[at + 3] = zY + fold * edgeX;
      if (steps[i] !== REFLECT) continue;
    }
    x = points[at];
    y = points[at + 1];
  }
}

/** If the next stop comes before the one on an edge, it lies in this shape too, and serves for both. */
function keepOrder({ shapes, end }: Chain, { points, directions, steps }: PolygonPath): void {
  const last = shapes.length - 1;
  for (let i = end ? last : last - 1; i >= 0; i--) {
    if (steps[i] === BEND) continue;
    const at = 2 * i;
    const x = end && i === last ? end[0] : points[at + 2];
    const y = end && i === last ? end[1] : points[at + 3];
    const lead = (x - points[at]) * directions[at + 2] + (y - points[at + 1]) * directions[at + 3];
    if (steps[i] === INSIDE || !(lead > 0)) snap(shapes[i], points, i, x, y);
  }
}

/**
 * The path through a chain that is not a free loop, given the `ringOf` each shape. It is the shortest if no
 * shape meets the next. Undefined if it needs more work than is left, or much more than `allowance`.
 */
export function shortestPath(
  chain: Chain,
  rings: readonly Vector[],
  work: Work,
  allowance: number,
): PolygonPath | undefined {
  const count = rings.length;
  if (!work.spend(6 * count)) return undefined;
  const maps = new LastStepMaps(rings, chain.start, work.left, allowance / count);
  const path = {
    points: zeros(2 * count),
    directions: zeros(2 * count + 2),
    steps: new Int32Array(count),
  };
  maps.prime(chain.end);
  const origin = traceBack(maps, chain, rings, path);
  work.spend(Math.min(maps.used, work.left));
  if (!origin) return undefined;
  shootForward(chain, origin, rings, maps.cursors, path);
  keepOrder(chain, path);
  if (!chain.start || !chain.end) {
    path.directions = path.directions.subarray(chain.start ? 0 : 2, chain.end ? undefined : -2);
  }
  return path;
}
