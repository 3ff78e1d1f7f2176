/**
 * Shortest paths between places. Such a path turns only at corners, and is tangent to each, so it is a path in the
 * graph of the corners that see each other so. A corner's edges are found when a search first leaves it, and kept.
 */
import FlatQueue from "flatqueue";
import { apart, hypot } from "../plane.ts";
import type { FreeSpace, Place } from "./free-space.ts";
import { cornersSeen, sees } from "./sight.ts";

/** Twelve bytes each. Past this the graph is forgotten, and found again as it is needed. */
const MAX_EDGES = 2 ** 20;

export interface Route {
  readonly length: number;
  /** The vertices between its ends. */
  readonly turns: readonly number[];
}

export class Roadmap {
  readonly space: FreeSpace;
  /** The edges of corner v are those from `first[v]` up to `last[v]`, after `explore(v)`. */
  readonly first: Int32Array;
  readonly last: Int32Array;
  targets: Int32Array = new Int32Array(1024);
  lengths: Float64Array = new Float64Array(1024);
  private size = 0;
  private readonly queue = new FlatQueue<number>();
  /** The state of a search. An entry holds only if its stamp is that of the search. */
  private readonly cost: Float64Array;
  private readonly parent: Int32Array;
  private readonly reached: Int32Array;
  private readonly settled: Int32Array;
  private readonly seesGoal: Int32Array;
  private stamp = 0;

  constructor(space: FreeSpace) {
    const count = space.kind.length;
    this.space = space;
    this.first = new Int32Array(count).fill(-1);
    this.last = new Int32Array(count);
    this.cost = new Float64Array(count);
    this.parent = new Int32Array(count);
    this.reached = new Int32Array(count);
    this.settled = new Int32Array(count);
    this.seesGoal = new Int32Array(count);
  }

  explore(v: number): void {
    if (this.first[v] >= 0) return;
    const place = this.space.placeOf(v);
    const seen = cornersSeen(this.space, place, v);
    if (this.size + seen.length > MAX_EDGES) {
      this.first.fill(-1);
      this.size = 0;
    }
    while (this.size + seen.length > this.targets.length) {
      const { targets, lengths } = this;
      this.targets = new Int32Array(2 * targets.length);
      this.lengths = new Float64Array(2 * targets.length);
      this.targets.set(targets);
      this.lengths.set(lengths);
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

  /** A*, with the straight distance to the goal. Returns the last corner of a shortest path, or -1. */
  private search(from: Place, goal: Place): number {
    const { space, queue, cost, parent, reached, settled, seesGoal, first, last } = this;
    const { points } = space.mesh;
    if (this.stamp === 2 ** 30) {
      for (const stamps of [reached, settled, seesGoal]) stamps.fill(0);
      this.stamp = 0;
    }
    const stamp = ++this.stamp;
    const { x, y } = goal;
    for (const v of cornersSeen(space, goal)) seesGoal[v] = stamp;
    queue.clear();
    for (const v of cornersSeen(space, from)) {
      if (reached[v] === stamp) continue;
      reached[v] = stamp;
      parent[v] = -1;
      cost[v] = hypot(points[2 * v] - from.x, points[2 * v + 1] - from.y);
      queue.push(v, cost[v] + hypot(points[2 * v] - x, points[2 * v + 1] - y));
    }
    while (queue.length > 0) {
      const u = queue.pop() as number;
      if (settled[u] === stamp) continue;
      settled[u] = stamp;
      if (seesGoal[u] === stamp) return u;
      this.explore(u);
      space.purse.pay(6 + ((last[u] - first[u]) >> 1));
      const { targets, lengths } = this;
      for (let e = first[u]; e < last[u]; e++) {
        const v = targets[e];
        const through = cost[u] + lengths[e];
        if (reached[v] === stamp && (through >= cost[v] || settled[v] === stamp)) continue;
        reached[v] = stamp;
        cost[v] = through;
        parent[v] = u;
        queue.push(v, through + hypot(points[2 * v] - x, points[2 * v + 1] - y));
      }
    }
    return -1;
  }

  /** A shortest path, or nothing if there is none. */
  route(from: Place, to: Place): Route | undefined {
    const { space } = this;
    if (space.componentOf(from) !== space.componentOf(to)) return undefined;
    if (sees(space, from, to)) return { length: apart(from, to), turns: [] };
    const end = this.search(from, to);
    if (end < 0) return undefined;
    const turns: number[] = [];
    for (let v = end; v >= 0; v = this.parent[v]) turns.push(v);
    return { length: this.cost[end] + apart(space.placeOf(end), to), turns: turns.reverse() };
  }
}
