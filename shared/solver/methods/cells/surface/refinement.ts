/** The search of one subproblem, a round at a time: sweep forwards, backtrack, sweep backwards, drop and split. */

import { Stop } from "../../../budget/stop.ts";
import { ULP } from "../../../math/vector.ts";
import type { Settings } from "../../../problem/chain.ts";
import { deferred, type Relaxation, Search } from "../search.ts";
import { chooseAnchor } from "./anchor.ts";
import { Backtrack } from "./backtrack.ts";
import { firstGraph } from "./first-graph.ts";
import { Focus } from "./focus.ts";
import { DROP, type Graph } from "./graph.ts";
import { polish, ROUGH } from "./polish.ts";
import type { GraphPool } from "./pool.ts";
import type { Prices } from "./prices.ts";
import { FREE, priceFrom } from "./subproblem.ts";
import { sweepBackwards, sweepForwards } from "./sweeps.ts";

/** With so many legs a layer, polishing every backtrack costs little beside the sweeps. */
const CROWDED = 300;
/** A round that leaves more of the gap than this has stalled. */
const STALLED = 0.6;

const pull = new Float64Array(3);

/** What the relaxations of one layering share. */
interface Tools {
  /** Those of the incumbent. */
  readonly prices: Prices;
  readonly backtrack: Backtrack;
  readonly pool: GraphPool;
  /** Hears of each new incumbent, and may end the search. */
  readonly isFutile: (() => boolean) | undefined;
}

class Refinement implements Relaxation {
  bound: number;
  readonly bytes: number;
  private readonly graph: Graph;
  private readonly tools: Tools;
  /** Of the round before. */
  private readonly gap: number;
  private readonly doubt: number;

  constructor(graph: Graph, tools: Tools, bound: number, gap: number, doubt: number) {
    this.graph = graph;
    this.bytes = graph.bytes;
    this.tools = tools;
    this.bound = bound;
    this.gap = gap;
    this.doubt = doubt;
  }

  tighten(): Relaxation[] {
    const children = this.round();
    if (children.length === 0) this.graph.layering.search.discard(this.bound);
    this.tools.pool.give(this.graph);
    return children;
  }

  private round(): Relaxation[] {
    const { graph, tools } = this;
    const { prices, backtrack, pool } = tools;
    const { search, subproblem } = graph.layering;
    const { margin } = subproblem;
    const shortest = sweepForwards(graph);
    // A point may be out by the margin, which counts on each of its sides but a free one.
    const sides =
      2 * subproblem.outlines.length - (subproblem.gates?.filter((gate) => gate === FREE).length ?? 0);
    const rounding = shortest < Infinity ? sides * margin + graph.last * 16 * ULP * Math.abs(shortest) : 0;
    this.bound = Math.max(this.bound, shortest - rounding);
    if (this.bound >= search.cutoff) return [];

    const length = backtrack.through(graph);
    if (length < search.length - margin || graph.legCount > CROWDED * graph.last) this.offerBacktrack();
    const gap = length - shortest;
    if (this.bound >= search.cutoff || !(gap > rounding / 64)) return [];

    const doubt = gap > STALLED * this.gap ? Math.min(1, 4 * this.doubt + 1 / 64) : this.doubt / 4;
    const focus = new Focus(graph, backtrack, shortest, gap, doubt);
    search.discard(sweepBackwards(graph, search.cutoff + rounding, focus) - rounding);
    const isEmpty = graph.fate[0] === DROP;
    const count = focus.conclude();
    this.bound = isEmpty ? Infinity : Math.max(this.bound, prices.screen(graph));
    const children: Relaxation[] = [];
    for (let half = 0; half < count && this.bound < search.cutoff; half++) {
      children.push(new Refinement(pool.childOf(graph, half, Infinity), tools, this.bound, gap, doubt));
    }
    return children;
  }

  private offerBacktrack(): void {
    const { search } = this.graph.layering;
    const { prices, backtrack } = this.tools;
    const { candidate } = backtrack;
    polish(candidate, ROUGH, search.work);
    const length = candidate.length();
    if (!(length < search.length)) return;
    search.length = length;
    prices.candidate.copy(candidate);
    prices.update();
    if (this.tools.isFutile?.()) throw new Stop("budget");
  }
}

/** Improves the tour that the prices are of, the incumbent, until it is proven or the search stops. */
export function refine(
  prices: Prices,
  { epsilon, work }: Settings,
  pool: GraphPool,
  isFutile?: () => boolean,
): Search {
  const { subproblem, points } = prices.candidate;
  const { geometry, outlines, gates, margin } = subproblem;
  const last = outlines.length - 1;
  const search = new Search(epsilon, work, prices.candidate.length(), margin, pool.room);
  const root = (offset: number, reach: number): Relaxation =>
    deferred(prices.bound, () => {
      const graph = firstGraph(prices, offset, reach, search, pool);
      return new Refinement(
        graph,
        { prices, backtrack: new Backtrack(subproblem), pool, isFutile },
        prices.bound,
        Infinity,
        0,
      );
    });
  if (gates) {
    // The cells hold every tour but one: a point inside all regions, which the gates may draw away from every boundary.
    for (let k = 0; k < 3; k++) pull[k] = prices.directions[k] - prices.directions[6 * last + 3 + k];
    const atFirst = priceFrom(gates[0], points, 0) - priceFrom(gates[1], points, 0);
    search.discard(atFirst + geometry.lowestWithin(outlines, 0, last, pull, points, 0) - 2 * margin);
    search.run([root(-1, 1)]);
  } else {
    const { region, count } = chooseAnchor(subproblem, work);
    const offsetOf = (k: number): number => (region - k + outlines.length) % outlines.length;
    search.run(Array.from({ length: count }, (_, k) => root(offsetOf(k), k + 1)).reverse());
  }
  return search;
}
