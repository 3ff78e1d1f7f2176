/** The search of one course, a round at a time: sweep forwards, walk back, sweep backwards, drop and split. */

import { ULP } from "../../../math/vector.ts";
import type { Settings } from "../../../problem/chain.ts";
import { deferred, type Relaxation, Search } from "../search.ts";
import { chooseAnchor } from "./anchor.ts";
import { Focus } from "./focus.ts";
import { DROP, type Graph } from "./graph.ts";
import { plant } from "./plant.ts";
import { polish, ROUGH } from "./polish.ts";
import type { Prices } from "./prices.ts";
import type { Store } from "./store.ts";
import { sweepBackwards, sweepForwards } from "./sweeps.ts";
import { Walk } from "./walk.ts";

/** With so many legs a layer, polishing every walk costs little beside the sweeps. */
const CROWDED = 300;
/** A round that leaves more of the gap than this has stalled. */
const STALLED = 0.6;

class Refinement implements Relaxation {
  bound: number;
  private readonly graph: Graph;
  /** Those of the best route so far. */
  private readonly prices: Prices;
  private readonly walk: Walk;
  /** Of the round before. */
  private readonly gap: number;
  private readonly doubt: number;

  constructor(graph: Graph, prices: Prices, walk: Walk, bound: number, gap: number, doubt: number) {
    this.graph = graph;
    this.prices = prices;
    this.walk = walk;
    this.bound = bound;
    this.gap = gap;
    this.doubt = doubt;
  }

  get bytes(): number {
    return this.graph.bytes;
  }

  tighten(): Relaxation[] {
    const heirs = this.round();
    if (heirs.length === 0) this.graph.frame.search.discard(this.bound);
    this.graph.frame.store.give(this.graph);
    return heirs;
  }

  private round(): Relaxation[] {
    const { graph, prices, walk } = this;
    const { search, margin } = graph.frame;
    const shortest = sweepForwards(graph);
    const rounding = shortest < Infinity ? graph.last * (2 * margin + 16 * ULP * Math.abs(shortest)) : 0;
    this.bound = Math.max(this.bound, shortest - rounding);
    if (this.bound >= search.cutoff) return [];

    const length = walk.through(graph);
    if (length < search.length - margin || graph.legCount > CROWDED * graph.last) this.offerWalk();
    const gap = length - shortest;
    if (this.bound >= search.cutoff || gap <= rounding / 64) return [];

    const doubt = gap > STALLED * this.gap ? Math.min(1, 4 * this.doubt + 1 / 64) : this.doubt / 4;
    const focus = new Focus(graph, walk, shortest, gap, doubt);
    search.discard(sweepBackwards(graph, search.cutoff + rounding, focus) - rounding);
    const isEmpty = graph.fate[0] === DROP;
    const count = focus.conclude();
    this.bound = isEmpty ? Infinity : Math.max(this.bound, prices.screen(graph));
    const heirs: Relaxation[] = [];
    for (let half = 0; half < count && this.bound < search.cutoff; half++) {
      heirs.push(new Refinement(graph.successor(half, Infinity), prices, walk, this.bound, gap, doubt));
    }
    return heirs;
  }

  private offerWalk(): void {
    const { search } = this.graph.frame;
    const { route } = this.walk;
    polish(route, ROUGH, search.work);
    if (route.length() >= search.length) return;
    search.length = route.length();
    this.prices.route.copy(route);
    this.prices.update();
  }
}

/** Improves the route that the prices are of, until it is proven or the search stops. */
export function searchCourse(prices: Prices, { epsilon, work }: Settings, store: Store): Search {
  const { course } = prices.route;
  const search = new Search(epsilon, work, prices.route.length(), course.margin, store.room);
  const family = (offset: number, reach: number): Relaxation =>
    deferred(prices.bound, () => {
      const graph = plant(prices, offset, reach, search, store);
      return new Refinement(graph, prices, new Walk(course), prices.bound, Infinity, 0);
    });
  if (course.gates) search.run([family(-1, 1)]);
  else {
    const total = course.outlines.length;
    const { region, count } = chooseAnchor(course, work);
    search.run(
      Array.from({ length: count }, (_, k) => family((region - k + total) % total, k + 1)).reverse(),
    );
  }
  return search;
}
