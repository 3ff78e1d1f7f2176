/**
 * Makes walls meet only at their ends. A vertex within rounding of a wall becomes a vertex of it, so that a shared
 * wall leaves no crack, and walls that cross get a vertex there. That bends them by a rounding, so it is repeated
 * until nothing changes.
 */

import { Stop } from "../../budget/stop.ts";
import { turn } from "../../math/plane-hull.ts";
import type { BudgetSlot } from "../budget-slot.ts";
import {
  type Bounds,
  boundsRound,
  boxSearch,
  distanceToSegment,
  footOn,
  hypot,
  roundingOf,
} from "../plane.ts";

/** The owner of a wall of the fence. Others are indices of obstacles. */
export const FENCE = -1;

const MAX_ROUNDS = 40;

/** Segments with the forbidden side on their left. Together they form closed rings. */
export class Walls {
  readonly points: number[] = [];
  /** Three numbers for each wall: the vertices that it leads from and to, and its owner. */
  list: number[] = [];
  /** The most that there is memory for. */
  readonly limit: number;

  constructor(limit: number) {
    this.limit = limit;
  }

  addRing(ring: readonly number[], owner: number): void {
    const first = this.points.length / 2;
    const count = ring.length / 2;
    if (count < 3) return;
    for (let k = 0; k < count; k++) {
      this.points.push(ring[2 * k], ring[2 * k + 1]);
      this.list.push(first + k, first + ((k + 1) % count), owner);
    }
    if (this.list.length > 3 * this.limit) throw new Stop("memory");
  }
}

/** One round: finds where walls touch or cross, and then cuts them there. */
class Junctions {
  private readonly walls: Walls;
  private readonly floor: number;
  /** Vertices that give way to an earlier one. */
  private readonly merged = new Map<number, number>();
  private readonly cuts = new Map<number, number[]>();
  private cutCount = 0;

  constructor(walls: Walls, floor: number) {
    this.walls = walls;
    this.floor = floor;
  }

  get isEmpty(): boolean {
    return this.merged.size === 0 && this.cuts.size === 0;
  }

  private survivor(vertex: number): number {
    let last = vertex;
    for (let next = this.merged.get(last); next !== undefined; next = this.merged.get(last)) last = next;
    if (last !== vertex) this.merged.set(vertex, last);
    return last;
  }

  private merge(u: number, v: number): void {
    const [a, b] = [this.survivor(u), this.survivor(v)];
    if (a !== b) this.merged.set(Math.max(a, b), Math.min(a, b));
  }

  private cut(wall: number, vertex: number): void {
    const cuts = this.cuts.get(wall);
    if (cuts) cuts.push(vertex);
    else this.cuts.set(wall, [vertex]);
    if (++this.cutCount > 2 * this.walls.limit) throw new Stop("memory");
  }

  /** Whether the vertex touches the wall, other than as one of its ends. */
  private snap(wall: number, vertex: number): boolean {
    const { points, list } = this.walls;
    const a = list[wall];
    const b = list[wall + 1];
    if (vertex === a || vertex === b) return false;
    const ax = points[2 * a];
    const ay = points[2 * a + 1];
    const bx = points[2 * b];
    const by = points[2 * b + 1];
    const x = points[2 * vertex];
    const y = points[2 * vertex + 1];
    const tolerance = Math.max(this.floor, roundingOf(ax, ay, bx, by));
    if (distanceToSegment(ax, ay, bx, by, x, y) > tolerance) return false;
    if (hypot(x - ax, y - ay) <= 2 * tolerance) this.merge(a, vertex);
    else if (hypot(x - bx, y - by) <= 2 * tolerance) this.merge(b, vertex);
    else this.cut(wall, vertex);
    return true;
  }

  private sideOf(wall: number, vertex: number): number {
    const { points, list } = this.walls;
    return turn(points, 2 * list[wall], 2 * list[wall + 1], 2 * vertex);
  }

  examine(s: number, t: number): void {
    const { points, list } = this.walls;
    const a = list[s];
    const b = list[s + 1];
    const c = list[t];
    const d = list[t + 1];
    if (+this.snap(s, c) | +this.snap(s, d) | +this.snap(t, a) | +this.snap(t, b)) return;
    if (a === c || a === d || b === c || b === d) return;
    const atA = this.sideOf(t, a);
    const atB = this.sideOf(t, b);
    if (Math.sign(atA) * Math.sign(atB) >= 0) return;
    if (Math.sign(this.sideOf(s, c)) * Math.sign(this.sideOf(s, d)) >= 0) return;
    for (let k = 0; k < 2; k++) {
      const value = points[2 * a + k] + (atA / (atA - atB)) * (points[2 * b + k] - points[2 * a + k]);
      // Within the other wall's box, so that a level or upright wall stays exactly so.
      const low = Math.min(points[2 * c + k], points[2 * d + k]);
      points.push(Math.min(Math.max(value, low), Math.max(points[2 * c + k], points[2 * d + k])));
    }
    this.cut(s, points.length / 2 - 1);
    this.cut(t, points.length / 2 - 1);
  }

  /** Returns, for each wall that there is now, whether it is new. */
  apply(): boolean[] {
    const { points, list } = this.walls;
    const result: number[] = [];
    const isNew: boolean[] = [];
    for (let wall = 0; wall < list.length; wall += 3) {
      const a = list[wall];
      const b = list[wall + 1];
      const share = (v: number): number =>
        footOn(
          points[2 * a],
          points[2 * a + 1],
          points[2 * b],
          points[2 * b + 1],
          points[2 * v],
          points[2 * v + 1],
        );
      const stops = this.cuts.get(wall)?.sort((u, v) => share(u) - share(v) || u - v) ?? [];
      stops.push(b);
      let from = this.survivor(a);
      for (const stop of stops) {
        const to = this.survivor(stop);
        if (to === from) continue;
        result.push(from, to, list[wall + 2]);
        isNew.push(from !== a || to !== b);
        from = to;
      }
    }
    if (result.length > 3 * this.walls.limit) throw new Stop("memory");
    this.walls.list = result;
    return isNew;
  }
}

/** `floor` is the least distance at which things are told apart. */
export function joinWalls(walls: Walls, floor: number, budget: BudgetSlot): void {
  let isNew: boolean[] | undefined;
  for (let round = 0; walls.list.length > 0; round++) {
    if (round === MAX_ROUNDS) throw new Stop("precision");
    const { points, list } = walls;
    const count = list.length / 3;
    budget.spend(200 + 24 * count);
    const boundsAt = (i: number): Bounds => boundsRound(points, list[3 * i], list[3 * i + 1], 1, floor);
    const search = boxSearch(count, boundsAt);
    const junctions = new Junctions(walls, floor);
    for (let i = 0; i < count; i++) {
      if (isNew && !isNew[i]) continue;
      const near = search(boundsAt(i));
      budget.spend(16 + 5 * near.length);
      for (const j of near) if (j > i || (isNew && !isNew[j])) junctions.examine(3 * i, 3 * j);
    }
    if (junctions.isEmpty) return;
    isNew = junctions.apply();
  }
}
