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

import { reusable } from "../../../math/reuse.ts";
import type { Vector } from "../../../math/vector.ts";
import { after, before, facingVertex, likelyExit } from "./ring.ts";

export const BEND = 0;
export const REFLECT = 1;
export const PASS = 2;
/** The query lies in the polygon, so the path passes there too. */
export const INSIDE = 3;
/** The walk has reached a vertex whose g is not known yet. */
const UNKNOWN = 4;
/** The maps have given up. */
export const EXHAUSTED = -1;

/** A query: its point as mirrored so far, then the matrix that undoes those mirrors. */
const QUERY = 6;

/** The two edges at a vertex are the bits of a set, which spares the walk branches that no processor predicts. */
const AHEAD = 1;
const sides = (ahead: boolean, behind: boolean): number => +ahead | (+behind << 1);

const spaceForRings = reusable((count) => ({
  cursors: new Int32Array(count),
  offsets: new Int32Array(count),
  levels: new Int32Array(count + 1),
  queries: new Float64Array(QUERY * (count + 1)),
}));

/** In units of 32 coordinates. */
const spaceForArrivals = reusable((units) => new Float64Array(32 * units));

/** Only the newest instance may be used: they share their buffers. */
export class LastStepMaps {
  /** The work done so far. */
  used = 0;
  /** For each ring, the vertex where its last walk ended, or the first vertex of the edge where it did. */
  readonly cursors: Int32Array;
  /** For each ring, where its g begin in `arrivals`. */
  readonly offsets: Int32Array;
  /** g at each vertex, or NaN. */
  readonly arrivals: Float64Array;
  /** The stack of open queries. The first is the caller's, who writes its point. */
  readonly queries: Float64Array;
  /** For each open query, the ring that it has gone back to. */
  private readonly levels: Int32Array;
  private readonly rings: readonly Vector[];
  private readonly start: Vector | undefined;
  private readonly limit: number;
  private readonly pace: number;
  /** The work at which the maps give up. It rises with each ring that they have dealt with. */
  private ceiling = Infinity;

  /**
   * With no start, paths begin anywhere in the first ring. The maps give up once their work passes `limit`, or
   * runs well ahead of `pace` for each ring that they have dealt with.
   */
  constructor(rings: readonly Vector[], start: Vector | undefined, limit: number, pace: number) {
    this.rings = rings;
    this.start = start;
    this.limit = limit;
    this.pace = pace;
    const { cursors, offsets, levels, queries } = spaceForRings(rings.length);
    let size = 0;
    for (let i = 0; i < rings.length; size += rings[i++].length) offsets[i] = size;
    this.cursors = cursors;
    this.offsets = offsets;
    this.levels = levels;
    this.queries = queries;
    this.arrivals = spaceForArrivals(Math.ceil(size / 32)).fill(Number.NaN, 0, size);
    if (!start) this.arrivals.fill(0, 0, rings[0].length);
  }

  /** Guesses, from the end back, where the path leaves each ring. Then works out g there, from the start on. */
  prime(end: Vector | undefined): void {
    const { rings, start, cursors } = this;
    const count = rings.length;
    let target = end ?? rings[count - 1];
    for (let i = count - 1, at = 0; i >= 0; target = rings[i--]) {
      at = likelyExit(rings[i], i > 0 ? rings[i - 1] : (start ?? rings[0]), target, at);
      cursors[i] = at;
    }
    for (let i = 0; i < count && !this.isExhausted(); i++) {
      this.used += 3 + (rings[i].length >> 3);
      this.ceiling = Math.min(this.limit, this.pace * (i + (count >> 3) + 16));
      if (start || i > 0) this.learn(i);
    }
  }

  /** The last step at ring i towards the caller's point, which is mirrored if the step reflects. After `prime`. */
  lastStep(i: number): number {
    for (;;) {
      const step = this.walk(i, 0);
      if (this.isExhausted()) return EXHAUSTED;
      if (step !== UNKNOWN) return step;
      this.learn(i);
    }
  }

  /**
   * Works out g at the cursor of a ring, unless the work runs out. The stack is our own, because it may grow
   * as deep as the chain is long.
   */
  learn(ring: number): void {
    const { rings, start, cursors, levels, queries } = this;
    levels[0] = ring;
    this.open(1);
    for (let depth = 1; depth > 0 && !this.isExhausted(); ) {
      const at = depth * QUERY;
      const level = levels[depth];
      const x = queries[at];
      const y = queries[at + 1];
      const step = level < 0 ? BEND : this.walk(level, at);
      if (step === UNKNOWN) this.open(++depth);
      else if (level < 0) this.close(depth--, start as Vector, 0);
      else if (step === BEND) this.close(depth--, rings[level], cursors[level]);
      // The way from a point to its mirror image meets the edge at right angles, as a free start does.
      else if (level === 0 && !start) this.close(depth--, [x, y], 0);
      else levels[depth]--;
    }
  }

  private isExhausted(): boolean {
    return this.used > this.ceiling;
  }

  /** Opens a query for the vertex at which the query below it is waiting. */
  private open(depth: number): void {
    const { queries, levels, cursors } = this;
    const owner = levels[depth - 1];
    const ring = this.rings[owner];
    const vertex = cursors[owner];
    const at = depth * QUERY;
    levels[depth] = owner - 1;
    queries[at] = ring[vertex];
    queries[at + 1] = ring[vertex + 1];
    queries[at + 2] = queries[at + 5] = 1;
    queries[at + 3] = queries[at + 4] = 0;
  }

  /** Answers a query whose path, unfolded, runs straight from this source. */
  private close(depth: number, source: Vector, sourceAt: number): void {
    const { queries, levels, cursors, offsets, arrivals } = this;
    const owner = levels[depth - 1];
    const slot = offsets[owner] + cursors[owner];
    const at = depth * QUERY;
    const x = queries[at] - source[sourceAt];
    const y = queries[at + 1] - source[sourceAt + 1];
    const scale = 1 / (Math.sqrt(x * x + y * y) || 1);
    // An edge so short that its square is 0 makes a mirror of NaN, which would be asked for again and again.
    arrivals[slot] = (queries[at + 2] * x + queries[at + 3] * y) * scale || 0;
    arrivals[slot + 1] = (queries[at + 4] * x + queries[at + 5] * y) * scale;
    this.used += 2;
  }

  /** Walks downhill from the ring's cursor to the last step of the query at `at`. */
  private walk(level: number, at: number): number {
    const { queries, cursors, offsets, arrivals } = this;
    const ring = this.rings[level];
    const base = offsets[level];
    const queryX = queries[at];
    const queryY = queries[at + 1];
    let vertex = cursors[level];
    let cameFrom = 0;
    let turnedToFace = false;
    let inside = false;
    // Only slopes that overlaps have spoilt can lead all the way round.
    for (let moves = 0; moves <= ring.length; moves++) {
      cursors[level] = vertex;
      const gX = arrivals[base + vertex];
      if (Number.isNaN(gX)) return UNKNOWN;
      this.used += 2;
      const vertexX = ring[vertex];
      const vertexY = ring[vertex + 1];
      const x = queryX - vertexX;
      const y = queryY - vertexY;
      const reach = Math.sqrt(x * x + y * y);
      if (reach === 0) return INSIDE;
      const slopeX = gX * reach - x;
      const slopeY = arrivals[base + vertex + 1] * reach - y;
      const next = after(ring, vertex);
      const previous = before(ring, vertex);
      const aheadX = ring[next] - vertexX;
      const aheadY = ring[next + 1] - vertexY;
      const behindX = ring[previous] - vertexX;
      const behindY = ring[previous + 1] - vertexY;
      const down = sides(slopeX * aheadX + slopeY * aheadY < 0, slopeX * behindX + slopeY * behindY < 0);
      const facing = sides(x * aheadY > y * aheadX, x * behindY < y * behindX);
      if (down === 0 && facing !== 0) return BEND;
      if (down & cameFrom)
        return inside ? INSIDE : this.cross(level, cameFrom === AHEAD ? vertex : previous, at);
      if (down & facing || (down && (cameFrom || turnedToFace))) {
        const near = vertex;
        const ahead = (down & facing || down) & AHEAD;
        cameFrom = AHEAD << ahead;
        vertex = previous + ((next - previous) & -ahead);
        if (down & facing && this.surelyRises(level, near, vertex, at)) {
          return this.cross(level, ahead ? near : vertex, at);
        }
      } else if (cameFrom || turnedToFace) {
        // No edge faces a query in line with a flat polygon either, and that path bends at the tip.
        return inside && aheadX * behindX + aheadY * behindY < 0 ? INSIDE : BEND;
      } else {
        // Behind the polygon the slope has false zeros, so the walk sets out from an edge that faces the query.
        const found = facingVertex(ring, vertex, queries, at);
        this.used += ring.length >> 3;
        turnedToFace = true;
        inside = found < 0;
        // `| 0` tells the compiler that it is an integer, which keeps `vertex` in a register.
        if (!inside) vertex = found | 0;
      }
    }
    return BEND;
  }

  /**
   * Whether the slope has turned upward by the far end of an edge, judged without g there: f is convex, so g·e
   * only grows along the edge. A g that grazes the edge does not tell whether it enters or leaves.
   */
  private surelyRises(level: number, near: number, far: number, at: number): boolean {
    const { queries, arrivals } = this;
    const ring = this.rings[level];
    const slot = this.offsets[level] + near;
    const edgeX = ring[far] - ring[near];
    const edgeY = ring[far + 1] - ring[near + 1];
    const x = queries[at] - ring[far];
    const y = queries[at + 1] - ring[far + 1];
    const along = arrivals[slot] * edgeX + arrivals[slot + 1] * edgeY;
    const across = arrivals[slot] * edgeY - arrivals[slot + 1] * edgeX;
    return (
      along * Math.sqrt(x * x + y * y) > x * edgeX + y * edgeY && Math.abs(across) > 1e-6 * Math.abs(along)
    );
  }

  /** Passes through the edge that begins at `from`, or mirrors the query in it. */
  private cross(level: number, from: number, at: number): number {
    const { queries, cursors, offsets, arrivals } = this;
    const ring = this.rings[level];
    const base = offsets[level];
    const to = after(ring, from);
    cursors[level] = from;
    const normalX = ring[to + 1] - ring[from + 1];
    const normalY = ring[from] - ring[to];
    // At one end g may graze the edge, or not be known.
    const gX = (arrivals[base + from] || 0) + (arrivals[base + to] || 0);
    const gY = (arrivals[base + from + 1] || 0) + (arrivals[base + to + 1] || 0);
    const aboveX = (queries[at] - ring[from]) * normalX;
    const above = aboveX + (queries[at + 1] - ring[from + 1]) * normalY;
    // The walk cannot tell the two sides of a flat polygon apart, so the query may be behind this edge.
    const side = above < -1e-14 * Math.abs(aboveX) ? -1 : 1;
    if (side * (gX * normalX + gY * normalY) > 0) return PASS;
    const scale = 2 / (normalX * normalX + normalY * normalY);
    queries[at] -= scale * above * normalX;
    queries[at + 1] -= scale * above * normalY;
    for (let row = at + 2; row < at + QUERY; row += 2) {
      const part = scale * (queries[row] * normalX + queries[row + 1] * normalY);
      queries[row] -= part * normalX;
      queries[row + 1] -= part * normalY;
    }
    this.used += 2;
    return REFLECT;
  }
}
