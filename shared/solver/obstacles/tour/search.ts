/** The shortest tour of regions in a given order in one map, and its proof. docs/internals/obstacles.md tells how. */

import { Stop } from "../../budget/stop.ts";
import { ULP } from "../../math/vector.ts";
import { type Relaxation, Search } from "../../methods/cells/search.ts";
import type { Place } from "../map/free-space.ts";
import type { ShortestPath } from "../map/pathfinder.ts";
import type { Roadmap } from "../map/roadmap.ts";
import { diagonalOf, type Xy } from "../plane.ts";
import { PathBounds, type PathGraph, type Price, priceAt } from "./graph.ts";
import { bytesOf, GraphBuilder, type StopSequence } from "./layers.ts";
import { placeNear, stopsAlong } from "./stops.ts";

/** A tour in a map. In a loop the last stop repeats the first. */
export interface Walk {
  readonly stops: readonly Place[];
  readonly routes: readonly ShortestPath[];
  readonly length: number;
}

export function walkThrough(stops: readonly Place[], roadmap: Roadmap): Walk | undefined {
  const routes: ShortestPath[] = [];
  let length = 0;
  for (let i = 1; i < stops.length; i++) {
    const route = roadmap.route(stops[i - 1], stops[i]);
    if (!route) return undefined;
    routes.push(route);
    length += route.length;
  }
  return { stops, routes, length };
}

/** Paths that are still to be bounded: all of a graph's, or in a loop those of one anchor. */
interface Branch {
  readonly graph: PathGraph;
  readonly anchor: number;
  readonly prices: readonly Price[];
  /** It rises as soon as the graph is swept. */
  bound: number;
  /** The gap when it last narrowed, and how many rounds of late have failed to narrow it. */
  readonly gap: number;
  readonly idle: number;
}

/** After so many stalls every cell is split. */
const MOST_STALLS = 6;
const WIDE_GAP = 0.1;

export class TourSearch {
  best: Walk | undefined;
  /** The best tour's length, with the prices at its ends. */
  value = Infinity;
  readonly layers: GraphBuilder;
  readonly sequence: StopSequence;
  private readonly roadmap: Roadmap;
  /** Before rounding is taken off. */
  private proven = 0;

  constructor(sequence: StopSequence, roadmap: Roadmap) {
    this.sequence = sequence;
    this.roadmap = roadmap;
    this.layers = new GraphBuilder(sequence, roadmap);
  }

  /** True at any moment. */
  get bound(): number {
    const { targets, tolerance } = this.sequence;
    const sums = 16 * targets.length + this.roadmap.space.kind.length;
    return Math.max(0, this.proven * (1 - sums * ULP) - 4 * targets.length * tolerance);
  }

  /** Tries the tour through these points of the regions, or through others near them. */
  offer(points: readonly (Xy | undefined)[]): void {
    const { sequence, roadmap } = this;
    const stops = sequence.cells.map((cells, i) =>
      placeNear(points[i], cells, roadmap.space, sequence.component),
    );
    if (sequence.isLoop) stops[stops.length - 1] = stops[0];
    const walk = walkThrough(stops, roadmap);
    if (!walk) return;
    const value =
      walk.length +
      priceAt(sequence.prices[0], stops[0]) +
      priceAt(sequence.prices[1], stops[stops.length - 1]);
    if (value < this.value) [this.best, this.value] = [walk, value];
  }

  /** Takes a tour and a bound that were found block by block. */
  settle(walk: Walk, bound: number | undefined): void {
    [this.best, this.value] = [walk, walk.length];
    this.proven = bound ?? this.proven;
  }

  /** Goes on until the bound is within epsilon of its best tour, or of `rival`, a tour found elsewhere. */
  run(epsilon: number, rival: number): void {
    if (this.value <= 0 || rival === 0 || epsilon === Infinity) return;
    const { prices, targets, isLoop } = this.sequence;
    // A price may make a longer path the better one.
    const spare = prices[0].at
      ? diagonalOf(targets[0].bounds) + diagonalOf(targets[targets.length - 1].bounds)
      : 0;
    const graph = this.layers.first((this.best?.length ?? Infinity) + spare);
    if (!graph) throw new Stop("precision");
    const { budget, kind } = this.roadmap.space;
    const slots = new Int32Array(kind.length);
    budget.spend(slots.length >> 4);
    const toBeat = Math.min(rival, this.value, Number.MAX_VALUE);
    const search = new Search(epsilon, budget.work, toBeat, 0, 2 * this.layers.room);
    /** One for each anchor. They share the graph, so the first answers for its memory. */
    const relaxationsOf = (parent: Branch): Relaxation[] => {
      search.allow(bytesOf(parent.graph));
      return Array.from({ length: isLoop ? parent.graph.groups[1] : 1 }, (_, k) => {
        const tighten = (): Relaxation[] => {
          const finer = this.tighten(branch, slots, search);
          return finer ? relaxationsOf(finer) : [];
        };
        const branch = {
          ...parent,
          anchor: isLoop ? k : -1,
          bytes: k > 0 ? 0 : bytesOf(parent.graph),
          tighten,
        };
        return branch;
      });
    };
    search.run(relaxationsOf({ graph, anchor: -1, prices, bound: 0, gap: Infinity, idle: 0 }));
    this.proven = search.lowerBound;
    if (search.reason) throw new Stop(search.reason);
  }

  /** Sweeps a branch, and tries its lightest path. Gives the finer branch that stands for it, unless it is settled. */
  private tighten(branch: Branch, slots: Int32Array, search: Search): Branch | undefined {
    const { roadmap, sequence } = this;
    const sweep = new PathBounds(branch.graph, roadmap, slots, branch.anchor, branch.prices);
    const path = sweep.lightest();
    branch.bound = Math.max(branch.bound, sweep.bound);
    if (branch.bound < search.cutoff) {
      roadmap.space.budget.spend(40 * sequence.targets.length + path.length);
      const nodes = path.map((node) => branch.graph.nodes[node]);
      const { points, length } = stopsAlong(nodes, sequence, roadmap.space);
      // Routing is dear, so it waits for a gain that matters.
      if (!(length >= this.value - 0.1 * (this.value - branch.bound))) this.offer(points);
      search.length = Math.min(search.length, this.value);
    }
    if (branch.bound < search.cutoff) return this.refine(branch, sweep, path, search);
    search.discard(branch.bound);
    return undefined;
  }

  /** Drops what cannot beat the best tour, and halves the cells whose blur may hide a shorter one. */
  private refine(branch: Branch, sweep: PathBounds, path: readonly number[], search: Search): Branch {
    const { graph, anchor } = branch;
    const { nodes, groups } = graph;
    const { cutoff } = search;
    const gap = search.length - branch.bound;
    const isNarrower = gap < 0.6 * branch.gap;
    const idle = isNarrower ? Math.max(0, branch.idle - 3) : branch.idle + 1;
    const stalls = idle >> 1;
    const keeps = (bound: number): boolean => {
      if (bound >= cutoff) search.discard(bound);
      return bound < cutoff;
    };
    // A cell's blur is at most a few times its radius, so one that is smaller than this is not to blame.
    const share = gap / (16 * this.sequence.targets.length);
    const negligible = share / 4 ** stalls;
    const sweeping = stalls < 3 ? -Infinity : gap * 4 ** (stalls - MOST_STALLS);
    // While the gap is wide little is dropped, and a round between two halvings would be wasted.
    const halvings = anchor < 0 && gap > WIDE_GAP * search.length ? 2 : 1;
    const depths = new Int8Array(nodes.length);
    for (let node = 0; node < nodes.length; node++) {
      const { radius } = nodes[node].cell;
      if (!keeps(sweep.ofNode[node])) depths[node] = -1;
      else if (radius > share) {
        const excess = sweep.excess[node];
        const blur = sweep.blurOf(node);
        if ((blur > negligible && excess <= blur * 2 ** (1 + stalls)) || excess <= sweeping)
          depths[node] = halvings;
      }
    }
    // What hides a cell from the next is not in its blur.
    for (const node of path) if (depths[node] === 0 && nodes[node].cell.radius > negligible) depths[node] = 1;
    let { prices } = branch;
    if (anchor >= 0) {
      // Each half of the anchor needs a search of its own, so it is halved only when it matters.
      const back = groups[groups.length - 2] + anchor;
      const isBlurred = stalls > 1 || 6 * (sweep.blurOf(anchor) + sweep.blurOf(back)) >= gap;
      depths[anchor] = depths[back] = Math.min(depths[anchor], depths[back]) < 0 ? -1 : +isBlurred;
      const [into, outOf] = [sweep.forward.slopes, sweep.backward.slopes];
      // It is paid on leaving and refunded on return, so any will do.
      const x = (into[2 * back] - outOf[2 * anchor]) / 2;
      const y = (into[2 * back + 1] - outOf[2 * anchor + 1]) / 2;
      prices = [
        { x, y, base: 0 },
        { x: -x, y: -y, base: 0 },
      ];
    }
    const finer = this.layers.refine(graph, depths, (link) => keeps(sweep.ofLink[link]));
    const isSame = finer.nodes.length === nodes.length && finer.nodes.every((node, k) => node === nodes[k]);
    if (stalls > MOST_STALLS && isSame) throw new Stop("precision");
    return {
      graph: finer,
      anchor: -1,
      prices,
      bound: branch.bound,
      gap: isNarrower ? gap : branch.gap,
      idle,
    };
  }
}
