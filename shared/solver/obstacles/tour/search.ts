/** The shortest tour of regions in a given order in one map, and its proof. docs/internals/obstacles.md tells how. */
import FlatQueue from "flatqueue";
import { Stop } from "../../budget/stop.ts";
import { ULP } from "../../math/vector.ts";
import type { Corridor } from "../map/corridor.ts";
import type { Place } from "../map/free-space.ts";
import type { ShortestPath } from "../map/pathfinder.ts";
import type { Roadmap } from "../map/roadmap.ts";
import { hypot, type Xy } from "../plane.ts";
import { PathBounds, type PathGraph, type Price, priceAt } from "./graph.ts";
import { GraphBuilder, type StopSequence, sizeOf } from "./layers.ts";
import { placeNear, stopsAlong } from "./stops.ts";
import type { ChartedRegion } from "./target.ts";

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
  readonly bound: number;
  /** The gap when it last narrowed, and how many rounds of late have failed to narrow it. */
  readonly gap: number;
  readonly idle: number;
}

/** After so many stalls every cell is split. */
const MOST_STALLS = 6;

export class TourSearch {
  best: Walk | undefined;
  /** The best tour's length, with the prices at its ends. */
  value = Infinity;
  readonly layers: GraphBuilder;
  readonly sequence: StopSequence;
  private readonly component: number;
  private readonly roadmap: Roadmap;
  private readonly branches = new FlatQueue<Branch>();
  /** The least bound of all that has been dropped, and that of the branch at hand. */
  private dropped = Infinity;
  private current = 0;
  private size = 0;

  constructor(sequence: StopSequence, component: number, roadmap: Roadmap, corridor: Corridor) {
    this.sequence = sequence;
    this.component = component;
    this.roadmap = roadmap;
    this.layers = new GraphBuilder(sequence, roadmap, corridor);
  }

  /** True at any moment. */
  get bound(): number {
    const least = Math.min(this.dropped, this.current, this.branches.peekValue() ?? Infinity);
    const { targets, tolerance } = this.sequence;
    const sums = 16 * targets.length + this.roadmap.space.kind.length;
    return Math.max(0, least * (1 - sums * ULP) - 4 * targets.length * tolerance);
  }

  /** Tries the tour through these points of the regions, or through others near them. */
  offer(points: readonly (Xy | undefined)[]): void {
    const { sequence, roadmap } = this;
    const stops = sequence.cells.map((cells, i) =>
      placeNear(points[i], cells, roadmap.space, this.component),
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
    this.current = bound ?? this.current;
  }

  /** Goes on until the bound is within epsilon of its best tour, or of `rival`, a tour found elsewhere. */
  run(epsilon: number, rival: number): void {
    if (this.value <= 0 || rival === 0 || epsilon === Infinity) return;
    const { prices, targets } = this.sequence;
    // A price may make a longer path the better one.
    const reach = ({ bounds }: ChartedRegion): number => hypot(bounds[2] - bounds[0], bounds[3] - bounds[1]);
    const spare = prices[0].at ? reach(targets[0]) + reach(targets[targets.length - 1]) : 0;
    const graph = this.layers.first((this.best?.length ?? Infinity) + spare);
    if (!graph) throw new Stop("precision");
    const slots = new Int32Array(this.roadmap.space.kind.length);
    this.roadmap.space.budget.spend(slots.length >> 4);
    this.add({ graph, anchor: -1, prices, bound: 0, gap: Infinity, idle: 0 });
    const cutoff = (): number => Math.min(rival, this.value) / (1 + epsilon);
    for (
      this.current = Infinity;
      (this.branches.peekValue() ?? Infinity) < cutoff();
      this.current = Infinity
    ) {
      const branch = this.branches.pop() as Branch;
      this.current = branch.bound;
      if (branch.anchor <= 0) this.size -= sizeOf(branch.graph);
      const sweep = new PathBounds(branch.graph, this.roadmap, slots, branch.anchor, branch.prices);
      this.current = Math.max(branch.bound, sweep.bound);
      const path = sweep.lightest();
      if (this.current < cutoff()) this.improve(sweep, path);
      if (this.current < cutoff()) this.refine(branch, sweep, path, cutoff(), epsilon);
      else this.dropped = Math.min(this.dropped, this.current);
    }
  }

  private add(branch: Branch): void {
    const anchors = this.sequence.isLoop ? branch.graph.groups[1] : 0;
    if (anchors > 0 || !this.sequence.isLoop) this.size += sizeOf(branch.graph);
    if (this.size > 2 * this.layers.maxSize) throw new Stop("memory");
    if (!this.sequence.isLoop) this.branches.push(branch, branch.bound);
    for (let anchor = 0; anchor < anchors; anchor++) this.branches.push({ ...branch, anchor }, branch.bound);
  }

  private improve({ graph }: PathBounds, path: readonly number[]): void {
    this.roadmap.space.budget.spend(40 * this.sequence.targets.length + path.length);
    const nodes = path.map((node) => graph.nodes[node]);
    const { points, length } = stopsAlong(nodes, this.sequence, this.roadmap.space);
    const best = this.value;
    // Routing is dear, so it waits for a gain that matters.
    if (!(length >= best - 0.1 * (best - this.current))) this.offer(points);
  }

  /** Drops what cannot beat the best tour, and halves the cells whose blur may hide a shorter one. */
  private refine(
    branch: Branch,
    sweep: PathBounds,
    path: readonly number[],
    cutoff: number,
    epsilon: number,
  ): void {
    const { graph, anchor } = branch;
    const { nodes, groups } = graph;
    const gap = cutoff * (1 + epsilon) - this.current;
    const isNarrower = gap < 0.6 * branch.gap;
    const idle = isNarrower ? Math.max(0, branch.idle - 3) : branch.idle + 1;
    const stalls = idle >> 1;
    const keeps = (bound: number): boolean => {
      if (bound >= cutoff) this.dropped = Math.min(this.dropped, bound);
      return bound < cutoff;
    };
    // A cell's blur is at most a few times its radius, so one that is smaller than this is not to blame.
    const share = gap / (16 * this.sequence.targets.length);
    const negligible = share / 4 ** stalls;
    const sweeping = stalls < 3 ? -Infinity : gap * 4 ** (stalls - MOST_STALLS);
    const depths = new Int8Array(nodes.length);
    for (let node = 0; node < nodes.length; node++) {
      const { radius } = nodes[node].cell;
      if (!keeps(sweep.ofNode[node])) depths[node] = -1;
      else if (radius > share) {
        const excess = sweep.excess[node];
        const blur = sweep.blurOf(node);
        if ((blur > negligible && excess <= blur * 2 ** (1 + stalls)) || excess <= sweeping) depths[node] = 1;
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
    this.add({
      graph: finer,
      anchor: -1,
      prices,
      bound: this.current,
      gap: isNarrower ? gap : branch.gap,
      idle,
    });
  }
}
