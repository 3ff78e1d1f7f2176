/**
 * Last-step shortest-path maps (Dror, Efrat, Lubiw and Mitchell), built only where they are asked.
 *
 * Let fᵢ(q) be the length of the shortest path to q through polygons 0…i:
 *
 *     fᵢ(q) = min over p in Pᵢ of fᵢ₋₁(p) + ‖q − p‖
 *
 * It is convex, and its gradient is the direction in which that path arrives. At a vertex v of Pᵢ, with
 * g = ∇fᵢ₋₁(v) and u the unit vector from v to q, the minimand has the slope (g − u)·e along an edge e.
 * Walking downhill along the edges that face q ends in one of three last steps:
 *
 *   - a vertex with no slope down: the path bends there;
 *   - an edge that g enters: it reflects, and fᵢ(q) = fᵢ₋₁(the mirror image of q);
 *   - an edge that g leaves: it passes straight through, and fᵢ(q) = fᵢ₋₁(q).
 *
 * Each g is itself a query one polygon back, and is kept. The answers are exact if no polygon meets the next.
 */
import type { Vector } from "../math/vector.ts";

export const BEND = 0;
export const REFLECT = 1;
export const PASS = 2;
/** The query lies in the polygon, so the path passes there too. */
export const INSIDE = 3;
/** The walk has reached a vertex whose g is not known yet. */
const UNKNOWN = 4;
/** The budget is spent. */
export const EXHAUSTED = -1;

/** A query: its point as mirrored so far, and the matrix that undoes those mirrors. */
const QUERY = 6;

export class LastStepMaps {
  /** The work done so far. */
  used = 0;
  /** For each ring, the offset of the vertex where its last walk ended, or where the edge it ended on begins. */
  readonly cursors: Int32Array;
  /** The stack of open queries. The first is the caller's: it writes x and y there. */
  readonly queries: Float64Array;
  /** For each ring, where its g begin in `arrivals`. */
  readonly offsets: Int32Array;
  /** g at each vertex, or NaN. */
  readonly arrivals: Float64Array;
  /** For each open query, the ring that it has gone back to. */
  private readonly levels: Int32Array;
  private readonly rings: readonly Vector[];
  private readonly start: Vector | undefined;
  private readonly budget: number;

  /** Each ring has one vertex, two, or more that turn left. With no start, paths begin anywhere in ring 0. */
  constructor(rings: readonly Vector[], start: Vector | undefined, budget: number) {
    const count = rings.length;
    this.rings = rings;
    this.start = start;
    this.budget = budget;
    this.cursors = new Int32Array(count).fill(-1);
    this.levels = new Int32Array(count + 1);
    this.queries = new Float64Array(QUERY * (count + 1));
    this.offsets = new Int32Array(count + 1);
    for (let i = 0; i < count; i++) this.offsets[i + 1] = this.offsets[i] + rings[i].length;
    this.arrivals = new Float64Array(this.offsets[count]).fill(Number.NaN);
    if (!start) this.arrivals.fill(0, 0, rings[0].length);
  }

  /** The last step at ring i towards the caller's point, which is mirrored if the step reflects. */
  lastStep(i: number): number {
    for (;;) {
      const step = this.walk(i, 0);
      if (step !== UNKNOWN) return step;
      if (!this.learn(i)) return EXHAUSTED;
    }
  }

  /** Works out g at the cursor of a ring. The stack is our own, because it may grow as deep as the chain. */
  learn(ring: number): boolean {
    const { rings, cursors, levels, queries, start } = this;
    levels[0] = ring;
    this.open(1);
    for (let depth = 1; depth > 0; ) {
      if (this.used > this.budget) return false;
      const at = depth * QUERY;
      const level = levels[depth];
      if (level < 0) {
        this.close(depth--, start as Vector, 0);
        continue;
      }
      const x = queries[at];
      const y = queries[at + 1];
      const step = this.walk(level, at);
      if (step === UNKNOWN) this.open(++depth);
      else if (step === BEND) this.close(depth--, rings[level], cursors[level]);
      // The way from a point to its mirror image meets the edge at right angles, as a free start does.
      else if (level === 0 && !start) this.close(depth--, [x, y], 0);
      else levels[depth]--;
    }
    return true;
  }

  /** Opens a query for the vertex at which the query below it is waiting. */
  private open(depth: number): void {
    const { queries, levels } = this;
    const owner = levels[depth - 1];
    const ring = this.rings[owner];
    const vertex = this.cursors[owner];
    const at = depth * QUERY;
    levels[depth] = owner - 1;
    queries[at] = ring[vertex];
    queries[at + 1] = ring[vertex + 1];
    queries[at + 2] = queries[at + 5] = 1;
    queries[at + 3] = queries[at + 4] = 0;
  }

  /** Answers a query whose path, unfolded, runs straight from this source. */
  private close(depth: number, source: Vector, sourceAt: number): void {
    const { queries, arrivals } = this;
    const owner = this.levels[depth - 1];
    const slot = this.offsets[owner] + this.cursors[owner];
    const at = depth * QUERY;
    const x = queries[at] - source[sourceAt];
    const y = queries[at + 1] - source[sourceAt + 1];
    const scale = 1 / (Math.sqrt(x * x + y * y) + Number.MIN_VALUE * 2 ** 100);
    arrivals[slot] = (queries[at + 2] * x + queries[at + 3] * y) * scale;
    arrivals[slot + 1] = (queries[at + 4] * x + queries[at + 5] * y) * scale;
    this.used++;
  }

  /** A first vertex to try: the best one if the polygon were small and its light came from the one before. */
  private guess(level: number, x: number, y: number): number {
    const ring = this.rings[level];
    const before = level > 0 ? this.rings[level - 1] : (this.start ?? ring);
    const across = (ring.length >> 2) << 1;
    const beforeAcross = (before.length >> 2) << 1;
    const middleX = (ring[0] + ring[across]) / 2;
    const middleY = (ring[1] + ring[across + 1]) / 2;
    const inX = middleX - (before[0] + before[beforeAcross]) / 2;
    const inY = middleY - (before[1] + before[beforeAcross + 1]) / 2;
    const outX = x - middleX;
    const outY = y - middleY;
    const ratio = Math.sqrt((inX * inX + inY * inY) / (outX * outX + outY * outY)) || 1;
    const slopeX = inX - ratio * outX;
    const slopeY = inY - ratio * outY;
    let best = 0;
    let least = Infinity;
    for (let at = 0; at < ring.length; at += 2) {
      const value = slopeX * ring[at] + slopeY * ring[at + 1];
      if (value < least) {
        least = value;
        best = at;
      }
    }
    this.used += 1 + (ring.length >> 4);
    return best;
  }

  /** Walks from the ring's cursor to the last step of the query at `at`. */
  private walk(level: number, at: number): number {
    const { queries, arrivals, cursors } = this;
    const ring = this.rings[level];
    const size = ring.length;
    const base = this.offsets[level];
    const x = queries[at];
    const y = queries[at + 1];
    let vertex = cursors[level] < 0 ? this.guess(level, x, y) : cursors[level];

    // Begin on the nearest edge that faces the query: behind the polygon the slope has false zeros.
    let stride = 2;
    let facing = false;
    for (let ahead = vertex, behind = vertex, seen = 0; seen < size; seen += 4) {
      const next = ahead + 2 === size ? 0 : ahead + 2;
      const previous = (behind === 0 ? size : behind) - 2;
      this.used++;
      if (faces(ring, ahead, next, x, y)) {
        vertex = ahead;
        facing = true;
        break;
      }
      if (faces(ring, previous, behind, x, y)) {
        vertex = behind;
        stride = size - 2;
        facing = true;
        break;
      }
      ahead = next;
      behind = previous;
    }

    for (let moves = 0; ; moves += 2) {
      cursors[level] = vertex;
      const gX = arrivals[base + vertex];
      if (Number.isNaN(gX)) return UNKNOWN;
      this.used++;
      const vX = ring[vertex];
      const vY = ring[vertex + 1];
      const reach = Math.sqrt((x - vX) * (x - vX) + (y - vY) * (y - vY));
      if (reach === 0) return INSIDE;
      const slopeX = gX * reach - (x - vX);
      const slopeY = arrivals[base + vertex + 1] * reach - (y - vY);
      const next = vertex + stride - (vertex + stride < size ? 0 : size);
      const previous = vertex - stride + (vertex < stride ? size : 0);
      const downBehind = slopeX * (ring[previous] - vX) + slopeY * (ring[previous + 1] - vY) < 0;
      if (downBehind && moves > 0) {
        if (!facing) return INSIDE;
        return stride === 2
          ? this.cross(level, previous, vertex, at)
          : this.cross(level, vertex, previous, at);
      }
      if (moves > size) return BEND;
      if (slopeX * (ring[next] - vX) + slopeY * (ring[next + 1] - vY) < 0) vertex = next;
      else if (downBehind) {
        vertex = previous;
        stride = size - stride;
      } else return BEND;
    }
  }

  /** Passes through an edge, or mirrors the query in it. */
  private cross(level: number, from: number, to: number, at: number): number {
    const { queries, arrivals } = this;
    const ring = this.rings[level];
    const base = this.offsets[level];
    this.cursors[level] = from;
    const normalX = ring[to + 1] - ring[from + 1];
    const normalY = ring[from] - ring[to];
    const gX = arrivals[base + from] + arrivals[base + to];
    const gY = arrivals[base + from + 1] + arrivals[base + to + 1];
    const height = (queries[at] - ring[from]) * normalX + (queries[at + 1] - ring[from + 1]) * normalY;
    if (height * (gX * normalX + gY * normalY) > 0) return PASS;
    const scale = 2 / (normalX * normalX + normalY * normalY);
    queries[at] -= scale * height * normalX;
    queries[at + 1] -= scale * height * normalY;
    for (let row = at + 2; row < at + QUERY; row += 2) {
      const part = scale * (queries[row] * normalX + queries[row + 1] * normalY);
      queries[row] -= part * normalX;
      queries[row + 1] -= part * normalY;
    }
    this.used++;
    return REFLECT;
  }
}

/** Whether the point is strictly outside the edge. */
function faces(ring: Vector, from: number, to: number, x: number, y: number): boolean {
  return (x - ring[from]) * (ring[to + 1] - ring[from + 1]) > (y - ring[from + 1]) * (ring[to] - ring[from]);
}
