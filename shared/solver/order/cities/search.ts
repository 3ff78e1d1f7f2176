/**
 * Iterated 3-opt for a travelling salesman. A move trades two or three edges, and each new edge but the last leads
 * to one of a node's nearest. A kick is a double bridge between nearby nodes. The terminals of a path are joined
 * by an edge that is never traded, so every tour is a cycle.
 */

import { untilStopped } from "../../budget/stop.ts";
import type { Work } from "../../budget/work.ts";
import { upTo } from "../../math/indices.ts";
import { Random } from "../random.ts";
import { ReportingBudget } from "../reporting-budget.ts";
import { type Cities, keepLeast, nodeCount } from "./cities.ts";
import { Cycle } from "./cycle.ts";
import { greedyPath } from "./greedy.ts";

const NEIGHBOURS = 8;
/** A kick moves no more nodes than this, so that its cost does not grow with the tour. */
const LONGEST_KICK = 1000;

export class CitySearch {
  private readonly cities: Cities;
  private readonly budget: ReportingBudget;
  private readonly cycle: Cycle;
  private readonly width: number;
  /** For each node its candidates, cheapest first, and their costs. */
  private readonly near: Int32Array;
  private readonly nearCost: Float64Array;
  /** The nodes at which a move may be found. */
  private readonly pending: number[] = [];
  private readonly isPending: Uint8Array;
  private readonly cuts = new Int32Array(4);
  /** A gain below this may be rounding. */
  private readonly noise: number;
  private tried = 0;
  length = 0;

  /** Starts from the greedy tour, or from `first` if that is shorter. There are two cities or more. */
  constructor(cities: Cities, budget: ReportingBudget, first?: ArrayLike<number>) {
    const { count } = cities;
    const size = nodeCount(cities);
    this.cities = cities;
    this.budget = budget;
    const known = Math.min(NEIGHBOURS, count - 1);
    const rows = cities.nearest(upTo(count), known);
    const greedy = greedyPath(cities, rows, known, budget);
    const nodes = upTo(size);
    nodes.set(first && this.lengthOf(first) <= this.lengthOf(greedy) ? first : greedy);
    this.length = this.lengthOf(nodes.subarray(0, count));
    this.noise = 1e-13 * this.length;
    if (size > count) nodes.set([count + 1, count], count);
    this.cycle = new Cycle(nodes);
    this.width = Math.min(NEIGHBOURS + 2, size - 1);
    this.near = new Int32Array(size * this.width);
    this.nearCost = new Float64Array(size * this.width).fill(Infinity);
    this.isPending = new Uint8Array(size);
    for (const node of nodes) {
      this.listCandidates(node, rows.subarray(node * known, (node + 1) * known));
      this.wake(node);
    }
  }

  /** The cities in the order of the tour. */
  order(): number[] {
    const { count, isLoop } = this.cities;
    const { cycle } = this;
    const way = isLoop || cycle.beside(count, -1) === count + 1 ? 1 : -1;
    let node = isLoop ? cycle.beside(0, -1) : count;
    return Array.from({ length: count }, () => {
      node = cycle.beside(node, way);
      return node;
    });
  }

  /** Makes moves until there is none, or until that much work is used. */
  descend(until: number): void {
    while (this.pending.length > 0 && this.budget.used < until) {
      this.step();
      this.cycle.keep();
      this.pay();
    }
  }

  /** Kicks and descends, until that much work is used. The tour never gets longer. */
  improve(until: number, random: Random): void {
    const { cycle } = this;
    this.descend(until);
    while (this.budget.used < until && cycle.nodes.length > 4) {
      const before = this.length;
      this.kick(random);
      while (this.pending.length > 0) this.step();
      if (this.length <= before) cycle.keep();
      else {
        cycle.undo();
        this.length = before;
      }
      this.pay();
    }
  }

  private pay(): void {
    const units = 4 + 3 * this.tried + this.cycle.swaps / 10;
    this.tried = this.cycle.swaps = 0;
    this.budget.spend(units);
  }

  private lengthOf(order: ArrayLike<number>): number {
    const { cities } = this;
    const { count, isLoop } = cities;
    let length = cities.cost(order[count - 1], isLoop ? order[0] : count + 1);
    for (let k = isLoop ? 1 : 0; k < count; k++)
      length += cities.cost(k > 0 ? order[k - 1] : count, order[k]);
    return length;
  }

  /** Besides its nearest, a node tries the terminals and its first neighbours in the tour, which join clusters. */
  private listCandidates(node: number, nearest: Int32Array): void {
    const { cities, cycle, near, width } = this;
    const { count, isLoop } = cities;
    const others = node < count ? [...nearest] : Array.from(upTo(count));
    for (const other of [
      cycle.beside(node, 1),
      cycle.beside(node, -1),
      ...(isLoop ? [] : [count, count + 1]),
    ]) {
      if (other !== node && !others.includes(other)) others.push(other);
    }
    this.budget.spend(3 * others.length);
    const keys = this.nearCost.subarray(node * width, (node + 1) * width);
    near.fill(others[0], node * width, (node + 1) * width);
    for (const other of others) keepLeast(near, keys, node * width, width, other, cities.cost(node, other));
  }

  /** What is saved by cutting an edge of the tour. */
  private saving(a: number, b: number): number {
    const { cities } = this;
    return a >= cities.count && b >= cities.count ? -Infinity : cities.cost(a, b);
  }

  private wake(node: number): void {
    if (this.isPending[node]) return;
    this.isPending[node] = 1;
    this.pending.push(node);
  }

  private exchange(a: number, b: number, c: number, d: number): void {
    this.cycle.exchange(a, b, c);
    this.wake(a);
    this.wake(b);
    this.wake(c);
    this.wake(d);
  }

  private step(): void {
    const node = this.pending.pop() as number;
    this.isPending[node] = 0;
    if (!this.move(node, 1)) this.move(node, -1);
  }

  /** Makes the first move that gains, cutting t1t2, t3t4 and perhaps t5t6, and joining t2t3, t4t5 and back to t1. */
  private move(t1: number, way: number): boolean {
    const { cities, cycle, near, nearCost, width, noise } = this;
    const t2 = cycle.beside(t1, way);
    const g0 = this.saving(t1, t2);
    this.tried++;
    for (let i = t2 * width; i < (t2 + 1) * width && nearCost[i] < g0; i++) {
      const t3 = near[i];
      if (t3 === t1 || t3 === cycle.beside(t2, way)) continue;
      const span = cycle.steps(t2, t3, way);
      // With t4 before t3 the tour can close at once. With t4 after it, t2 to t3 is a ring that t5t6 must open.
      for (let side = -1; side <= 1; side += 2) {
        const t4 = cycle.beside(t3, side * way);
        const g1 = g0 - nearCost[i] + this.saving(t3, t4);
        this.tried++;
        if (side < 0 && g1 - cities.cost(t4, t1) > noise) {
          this.length -= g1 - cities.cost(t4, t1);
          this.exchange(t1, t2, t4, t3);
          return true;
        }
        for (let j = t4 * width; j < (t4 + 1) * width && nearCost[j] < g1; j++) {
          const t5 = near[j];
          if (t5 === t3 || t5 === t1 || t5 === cycle.beside(t4, side * way)) continue;
          const isWithin = cycle.steps(t2, t5, way) <= span;
          if (side > 0 && !isWithin) continue;
          for (let turn = isWithin ? 1 : -1; turn >= -1; turn -= 2) {
            if (turn < 0 && isWithin && (side < 0 || t5 === t2)) break;
            const t6 = cycle.beside(t5, turn * way);
            const gain = g1 - nearCost[j] + this.saving(t5, t6) - cities.cost(t6, t1);
            this.tried++;
            if (!(gain > noise)) continue;
            this.length -= gain;
            if (side < 0) {
              this.exchange(t1, t2, t4, t3);
              this.exchange(t1, t4, t6, t5);
            } else if (turn > 0) {
              this.exchange(t1, t2, t3, t4);
              this.exchange(t1, t3, t6, t5);
              this.exchange(t3, t5, t2, t4);
            } else {
              this.exchange(t1, t2, t6, t5);
              this.exchange(t2, t5, t3, t4);
            }
            return true;
          }
        }
      }
    }
    return false;
  }

  /** Cuts after four nodes of a random walk, and puts the three stretches between them in the opposite order. */
  private kick(random: Random): void {
    const { cities, cycle, cuts, near, width } = this;
    const { nodes, place } = cycle;
    const size = nodes.length;
    let node = random.below(size);
    const origin = place[node] + size - (size >> 1);
    for (let k = 0; k < 4; k++) {
      cuts[k] = (place[node] + 2 * size - origin) % size;
      for (let hops = 2 + random.below(4); hops > 0; hops--) node = near[node * width + random.below(width)];
    }
    cuts.sort();
    this.tried += 16;
    if (cuts[0] === cuts[1] || cuts[1] === cuts[2] || cuts[2] === cuts[3]) return;
    if (cuts[3] - cuts[0] > LONGEST_KICK) return;
    const a = nodes[(origin + cuts[0]) % size];
    const b = nodes[(origin + cuts[1]) % size];
    const c = nodes[(origin + cuts[2]) % size];
    const d = nodes[(origin + cuts[3]) % size];
    const afterA = cycle.beside(a, 1);
    const afterB = cycle.beside(b, 1);
    const afterC = cycle.beside(c, 1);
    const afterD = cycle.beside(d, 1);
    const saved =
      this.saving(a, afterA) + this.saving(b, afterB) + this.saving(c, afterC) + this.saving(d, afterD);
    if (saved === -Infinity) return;
    this.length +=
      cities.cost(a, afterC) +
      cities.cost(d, afterB) +
      cities.cost(c, afterA) +
      cities.cost(b, afterD) -
      saved;
    this.exchange(a, afterA, d, afterD);
    this.exchange(a, d, afterC, c);
    this.exchange(d, c, afterB, b);
    this.exchange(c, b, afterA, afterD);
  }
}

/** A good order of the cities, no longer than `first`. It may use all the work that is left. */
export function searchOrder(cities: Cities, seed: number, work: Work, first?: readonly number[]): number[] {
  let search: CitySearch | undefined;
  untilStopped(() => {
    if (cities.count < 2) return;
    search = new CitySearch(cities, new ReportingBudget(work), first);
    search.improve(Math.min(work.limit, work.used + 20 * cities.count ** 3), new Random(seed));
  });
  return search?.order() ?? Array.from(first ?? upTo(cities.count));
}
