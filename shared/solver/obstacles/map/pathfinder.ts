/**
 * One shortest path, by Polyanya (Cui, Harabor and Grastien 2017). It is A* over windows and corners. A window is what
 * a root sees through an edge between two rays, and its key is the length of the shortest line from the root through
 * it to the goal. A corner that comes into sight becomes a root for the wedge that it hides.
 *
 * Rays pass through vertices, so what is seen is decided exactly. Rounding touches only the order of the search.
 */

import FlatQueue from "flatqueue";
import { Stop } from "../../budget/stop.ts";
import { grown } from "../../math/indices.ts";
import { apart, hypot, side } from "../plane.ts";
import { CORNER, type FreeSpace, NOOK, type Place } from "./free-space.ts";
import { nextEdge, previousEdge, triangleOf } from "./mesh.ts";
import { sees } from "./sight.ts";

export interface ShortestPath {
  readonly length: number;
  /** The vertices between its ends. */
  readonly turns: readonly number[];
}

/** A route may be longer than the shortest by this share, from rounding in the keys. */
export const ROUTE_ERROR = 1e-11;

const MAX_WINDOWS = 2 ** 19;

/** A window's key is looked at again after so many triangles. */
const RUN = 6;

/** Costs that differ by less than this share are tied, and their corner is left in every direction. */
const TIE = 1e-13;

/** For each triangle of a dead end, the edge that leads out of it; for others -1. */
function exitsOf({ mesh, kind }: FreeSpace): Int32Array {
  const { passage, vertex, isFree } = mesh;
  const exits = new Int32Array(isFree.length).fill(-1);
  for (let first = 0; first < isFree.length; first++) {
    for (let t = first; isFree[t] && exits[t] < 0; t = triangleOf(passage[exits[t]])) {
      let [ways, exit] = [0, -1];
      for (let h = 3 * t; h < 3 * t + 3; h++) {
        if (kind[vertex[h]] > CORNER) ways = 3;
        if (passage[h] < 0 || exits[triangleOf(passage[h])] === passage[h]) continue;
        ways++;
        exit = h;
      }
      if (ways !== 1) break;
      exits[t] = exit;
    }
  }
  return exits;
}

export class Pathfinder {
  private readonly space: FreeSpace;
  /** The mesh's vertices, then the start and the goal. */
  private readonly points: Float64Array;
  private readonly start: number;
  private readonly goal: number;
  private readonly exits: Int32Array;
  /** As the mesh's `passage`, but -1 into a dead end unless the goal is in it. */
  private readonly ways: Int32Array;
  /** A window's index, or the complement of a corner. */
  private readonly queue = new FlatQueue<number>();
  /**
   * Four numbers for each: the root, the edge by which it enters a triangle, and a vertex on each of its right and left
   * rays. The complement of a vertex stands for the ray away from it, which belongs to the window.
   */
  private windows: Int32Array = new Int32Array(1024);
  private size = 0;
  private readonly spare: number[] = [];
  /** The state of a search. An entry holds only if its stamp is that of the search. */
  private readonly cost: Float64Array;
  private readonly parent: Int32Array;
  private readonly reached: Int32Array;
  private readonly isTied: Uint8Array;
  private readonly isDue: Uint8Array;
  private readonly holdsGoal: Int32Array;
  private stamp = 0;
  /** The length of the best path so far. */
  private shortest = Infinity;
  private lastRoot = -1;
  private steps = 0;

  constructor(space: FreeSpace) {
    const { points, passage, isFree } = space.mesh;
    const count = points.length / 2;
    space.budget.spend(100 + 4 * count);
    this.space = space;
    this.start = count;
    this.goal = count + 1;
    this.points = new Float64Array(2 * count + 4);
    this.points.set(points);
    this.exits = exitsOf(space);
    this.ways = passage.slice();
    for (const exit of this.exits) if (exit >= 0) this.ways[passage[exit]] = -1;
    this.cost = new Float64Array(count + 1);
    this.parent = new Int32Array(count);
    this.reached = new Int32Array(count);
    this.isTied = new Uint8Array(count);
    this.isDue = new Uint8Array(count);
    this.holdsGoal = new Int32Array(isFree.length);
  }

  /** Opens or closes the way into the dead end that a triangle is in. */
  private setWayTo(triangle: number, isOpen: boolean): void {
    const { exits, ways } = this;
    const { passage } = this.space.mesh;
    for (let exit = exits[triangle]; exit >= 0; exit = exits[triangleOf(passage[exit])])
      ways[passage[exit]] = isOpen ? exit : -1;
  }

  /** A vertex has come into a root's sight. */
  private meet(root: number, v: number): void {
    const { points, space, cost, goal } = this;
    if (space.kind[v] === NOOK) return;
    const x = points[2 * root];
    const y = points[2 * root + 1];
    const through = cost[root] + hypot(points[2 * v] - x, points[2 * v + 1] - y);
    const isNew = this.reached[v] !== this.stamp;
    if ((!isNew && through > cost[v] * (1 + TIE)) || !space.isTangent(v, x, y)) return;
    if (isNew || through < cost[v] * (1 - TIE)) {
      this.reached[v] = this.stamp;
      this.isTied[v] = 0;
      this.parent[v] = root;
      cost[v] = through;
    } else if (this.isTied[v] || this.parent[v] === root) return;
    else this.isTied[v] = 1;
    this.isDue[v] = 1;
    this.steps++;
    this.queue.push(
      ~v,
      cost[v] + hypot(points[2 * v] - points[2 * goal], points[2 * v + 1] - points[2 * goal + 1]),
    );
  }

  private finish(root: number): void {
    const { points, goal } = this;
    const length =
      this.cost[root] +
      hypot(points[2 * goal] - points[2 * root], points[2 * goal + 1] - points[2 * root + 1]);
    if (length < this.shortest) {
      this.shortest = length;
      this.lastRoot = root;
    }
  }

  private keyOf(root: number, entry: number, right: number, left: number): number {
    const { points, goal } = this;
    const { vertex } = this.space.mesh;
    const x = points[2 * root];
    const y = points[2 * root + 1];
    // The edge as the root sees it: from its right end (ex, ey), along (dx, dy).
    const near = 2 * vertex[nextEdge(entry)];
    const ex = points[near] - x;
    const ey = points[near + 1] - y;
    const dx = points[2 * vertex[entry]] - points[near];
    const dy = points[2 * vertex[entry] + 1] - points[near + 1];
    let gx = points[2 * goal] - x;
    let gy = points[2 * goal + 1] - y;
    const before = dx * (gy - ey) - dy * (gx - ex);
    if (before > 0) {
      const mirror = (2 * before) / (dx * dx + dy * dy);
      gx += mirror * dy;
      gy -= mirror * dx;
    }
    let rx = right < 0 ? x - points[2 * ~right] : points[2 * right] - x;
    let ry = right < 0 ? y - points[2 * ~right + 1] : points[2 * right + 1] - y;
    if (rx * gy - ry * gx >= 0) {
      rx = left < 0 ? x - points[2 * ~left] : points[2 * left] - x;
      ry = left < 0 ? y - points[2 * ~left + 1] : points[2 * left + 1] - y;
      if (rx * gy - ry * gx <= 0) return this.cost[root] + hypot(gx, gy);
    }
    const slant = rx * dy - ry * dx;
    const isSteep = slant > 1e-4 * (Math.abs(rx) + Math.abs(ry)) * (Math.abs(dx) + Math.abs(dy));
    if (!isSteep) return this.cost[root] + hypot(gx, gy);
    const share = (ex * dy - ey * dx) / slant;
    return this.cost[root] + share * hypot(rx, ry) + hypot(gx - share * rx, gy - share * ry);
  }

  /** Queues the window that is about to cross edge h. */
  private open(root: number, h: number, right: number, left: number): void {
    const entry = this.ways[h];
    if (entry >= 0) this.enqueue(this.keyOf(root, entry, right, left), root, entry, right, left);
  }

  private enqueue(key: number, root: number, entry: number, right: number, left: number): void {
    this.steps++;
    if (key >= this.shortest) return;
    const index = this.spare.pop() ?? this.size++;
    if (4 * index === this.windows.length) {
      if (index >= MAX_WINDOWS) throw new Stop("memory");
      this.windows = grown(this.windows, 8 * index);
    }
    const { windows } = this;
    windows[4 * index] = root;
    windows[4 * index + 1] = entry;
    windows[4 * index + 2] = right;
    windows[4 * index + 3] = left;
    this.queue.push(index, key);
  }

  /** Positive if a vertex is to the left of a ray. */
  private sideOf(root: number, ray: number, v: number): number {
    const { points } = this;
    const from = 2 * (ray < 0 ? ~ray : root);
    const to = 2 * (ray < 0 ? root : ray);
    return side(points[from], points[from + 1], points[to], points[to + 1], points[2 * v], points[2 * v + 1]);
  }

  /** Pushes a window on until it is no longer the best. */
  private advance(index: number): void {
    const { windows, ways, goal } = this;
    const { vertex } = this.space.mesh;
    const root = windows[4 * index];
    let entry = windows[4 * index + 1];
    let right = windows[4 * index + 2];
    let left = windows[4 * index + 3];
    this.spare.push(index);
    for (let run = 1; entry >= 0; run++) {
      this.steps++;
      if (this.holdsGoal[triangleOf(entry)] === this.stamp) {
        if (this.sideOf(root, right, goal) >= 0 && this.sideOf(root, left, goal) <= 0) this.finish(root);
      }
      const toRight = nextEdge(entry);
      const toLeft = previousEdge(entry);
      const apex = vertex[toLeft];
      const ofRight = this.sideOf(root, right, apex);
      const ofLeft = ofRight <= 0 ? -1 : this.sideOf(root, left, apex);
      let exit = ofRight <= 0 ? toLeft : toRight;
      if (ofRight > 0 && ofLeft < 0) {
        this.meet(root, apex);
        if (ways[toLeft] >= 0 && ways[toRight] >= 0) {
          // The half towards the goal goes on, and is looked at below.
          const isLeft = this.sideOf(root, apex, goal) > 0;
          if (isLeft) this.open(root, toRight, right, apex);
          else this.open(root, toLeft, apex, left);
          exit = isLeft ? toLeft : toRight;
          run = RUN;
        } else if (ways[toLeft] >= 0) exit = toLeft;
        if (exit === toLeft) {
          right = apex;
        } else left = apex;
      } else if (ofRight === 0 && right < 0) {
        this.meet(root, apex);
        right = apex;
      } else if (ofLeft === 0 && left < 0) {
        this.meet(root, apex);
        left = apex;
      }
      entry = ways[exit];
      if (run % RUN !== 0 || entry < 0) continue;
      const key = this.keyOf(root, entry, right, left);
      if (key >= this.shortest || key > (this.queue.peekValue() ?? Infinity)) {
        this.enqueue(key, root, entry, right, left);
        return;
      }
    }
  }

  /** Looks from a root through every side of the triangles that hold it. */
  private lookRound(root: number, triangles: readonly number[]): void {
    const { space, points } = this;
    const { vertex } = space.mesh;
    for (const t of triangles) {
      if (this.holdsGoal[t] === this.stamp) this.finish(root);
      for (let h = 3 * t; h < 3 * t + 3; h++) {
        if (space.sideOfEdge(h, points[2 * root], points[2 * root + 1]) <= 0) continue;
        this.meet(root, vertex[h]);
        this.meet(root, vertex[nextEdge(h)]);
        this.open(root, h, vertex[h], vertex[nextEdge(h)]);
      }
    }
  }

  /** Looks from a corner into the wedge between its wall and the ray away from its parent. */
  private turn(u: number): void {
    const { space } = this;
    const { vertex, twin } = space.mesh;
    const ahead = ~this.parent[u];
    const lean =
      space.kind[u] === CORNER && !this.isTied[u]
        ? this.sideOf(u, ahead, space.before[u]) || this.sideOf(u, ahead, space.after[u])
        : 0;
    if (lean === 0) {
      this.lookRound(u, space.trianglesRound(space.leaving[u]));
      return;
    }
    // Edge h leaves u. The walk begins at the wall, clockwise for a left turn.
    const isLeft = lean > 0;
    let h = isLeft ? nextEdge(space.arriving[u]) : space.leaving[u];
    let last = isLeft ? space.before[u] : space.after[u];
    this.meet(u, last);
    for (let margin = this.sideOf(u, ahead, last); ; ) {
      if (this.holdsGoal[triangleOf(h)] === this.stamp) this.finish(u);
      if (margin === 0) return;
      const next = vertex[isLeft ? nextEdge(h) : previousEdge(h)];
      margin = (isLeft ? 1 : -1) * this.sideOf(u, ahead, next);
      const ray = margin < 0 ? ahead : next;
      if (margin >= 0) this.meet(u, next);
      this.open(u, nextEdge(h), isLeft ? ray : last, isLeft ? last : ray);
      if (margin <= 0) return;
      last = next;
      h = isLeft ? nextEdge(twin[h]) : twin[previousEdge(h)];
    }
  }

  private search(from: Place, to: Place, goals: readonly number[]): void {
    const { queue, start, space } = this;
    if (this.stamp === 2 ** 30) {
      this.reached.fill(0);
      this.holdsGoal.fill(0);
      this.stamp = 0;
    }
    this.stamp++;
    for (const t of goals) this.holdsGoal[t] = this.stamp;
    this.points[2 * start] = from.x;
    this.points[2 * start + 1] = from.y;
    this.points[2 * this.goal] = to.x;
    this.points[2 * this.goal + 1] = to.y;
    this.shortest = Infinity;
    queue.clear();
    this.size = this.spare.length = this.steps = 0;
    this.lookRound(start, space.trianglesAt(from));
    while (queue.length > 0 && (queue.peekValue() as number) < this.shortest) {
      const item = queue.pop() as number;
      if (item >= 0) this.advance(item);
      else if (this.isDue[~item]) {
        this.isDue[~item] = 0;
        this.turn(~item);
      }
      if (this.steps < 1000) continue;
      space.budget.spend(3 * this.steps);
      this.steps = 0;
    }
    space.budget.spend(30 + 3 * this.steps);
  }

  /** A shortest path, or nothing if there is none. */
  route(from: Place, to: Place): ShortestPath | undefined {
    const { space } = this;
    if (space.componentOf(from) !== space.componentOf(to)) return undefined;
    if (sees(space, from, to)) return { length: apart(from, to), turns: [] };
    const goals = space.trianglesAt(to);
    for (const t of goals) this.setWayTo(t, true);
    try {
      this.search(from, to, goals);
    } finally {
      for (const t of goals) this.setWayTo(t, false);
    }
    if (this.shortest === Infinity) return undefined;
    const turns: number[] = [];
    for (let v = this.lastRoot; v !== this.start; v = this.parent[v]) turns.push(v);
    return { length: this.shortest, turns: turns.reverse() };
  }
}
