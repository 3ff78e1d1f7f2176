/**
 * The graph of the corners that see each other along a tangent to both. A shortest path turns only at corners and is
 * tangent to each, so between them it follows this graph. A corner's edges are found when first asked for, and kept.
 */

import { hypot } from "../plane.ts";
import { Corridor } from "./corridor.ts";
import type { FreeSpace, Place } from "./free-space.ts";
import { Pathfinder, type ShortestPath } from "./pathfinder.ts";
import { cornersSeen } from "./sight.ts";

/** Up to sixteen bytes each. Past this the graph is forgotten, and found again as it is needed. */
const MAX_EDGES = 2 ** 20;

export class Roadmap {
  readonly space: FreeSpace;
  /** The edges of corner v are those from `first[v]` up to `last[v]`, after `explore(v)`. */
  readonly first: Int32Array;
  readonly last: Int32Array;
  readonly targets: number[] = [];
  readonly lengths: number[] = [];
  readonly corridor: Corridor;
  private size = 0;
  private readonly pathfinder: Pathfinder;

  constructor(space: FreeSpace) {
    const count = space.kind.length;
    this.space = space;
    this.first = new Int32Array(count).fill(-1);
    this.last = new Int32Array(count);
    this.corridor = new Corridor(space);
    this.pathfinder = new Pathfinder(space);
  }

  explore(v: number): void {
    if (this.first[v] >= 0) return;
    const place = this.space.placeOf(v);
    const seen = cornersSeen(this.space, place, v);
    if (this.size + seen.length > MAX_EDGES) {
      this.first.fill(-1);
      this.size = 0;
    }
    const { points } = this.space.mesh;
    this.first[v] = this.size;
    for (let k = 0; k < seen.length; k++) {
      const u = seen[k];
      if (k > 0 && u === seen[k - 1]) continue;
      this.targets[this.size] = u;
      this.lengths[this.size++] = hypot(points[2 * u] - place.x, points[2 * u + 1] - place.y);
    }
    this.last[v] = this.size;
  }

  /** A shortest path, or nothing if there is none. */
  route(from: Place, to: Place): ShortestPath | undefined {
    return this.pathfinder.route(from, to);
  }
}
