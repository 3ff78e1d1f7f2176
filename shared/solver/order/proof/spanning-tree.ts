/**
 * The least spanning tree of balls, where an edge costs the gap between two balls and the price of each. Borůvka's
 * method: every component takes its cheapest edge out, found in a k-d tree, until one component is left.
 */
import { rootOf } from "../../math/indices.ts";
import { distanceAt } from "../../math/vector.ts";
import type { CenterTree } from "../model/tree.ts";
import type { ReportingBudget } from "../reporting-budget.ts";

const MIXED = -1;

export class SpanningTree {
  /** The regions. Everything else is by place in this list. */
  readonly items: Int32Array;
  readonly prices: Float64Array;
  readonly degrees: Int32Array;
  private readonly tree: CenterTree;
  private readonly budget: ReportingBudget;
  private readonly radii: Float64Array;
  private readonly parents: Int32Array;
  /** For each place, no edge out of its component costs less. If it has a partner, the edge to it costs just that. */
  private readonly floors: Float64Array;
  private readonly partners: Int32Array;
  /** For each component, the place that its cheapest edge out leaves from. */
  private readonly exits: Int32Array;
  /** For each node of the k-d tree: its least price, its least price less radius, and its one component. */
  private readonly leastPrices: Float64Array;
  private readonly leastNets: Float64Array;
  private readonly components: Int32Array;
  private readonly stack = new Int32Array(64);

  constructor(tree: CenterTree, radii: Float64Array, budget: ReportingBudget) {
    const { length } = tree.items;
    this.tree = tree;
    this.budget = budget;
    this.items = tree.items;
    this.radii = Float64Array.from(tree.items, (region) => radii[region]);
    this.prices = new Float64Array(length);
    this.degrees = new Int32Array(length);
    this.parents = new Int32Array(length);
    this.floors = new Float64Array(length);
    this.partners = new Int32Array(length);
    this.exits = new Int32Array(length);
    this.leastPrices = new Float64Array(2 * tree.leaves);
    this.leastNets = new Float64Array(2 * tree.leaves);
    this.components = new Int32Array(2 * tree.leaves);
  }

  /** The tree's cost at the present prices. It leaves the `degrees`. */
  span(): number {
    const { parents, floors, partners, exits, degrees } = this;
    const { length } = parents;
    for (let place = 0; place < length; place++) parents[place] = place;
    degrees.fill(0);
    floors.fill(-Infinity);
    partners.fill(-1);
    let cost = 0;
    for (let edges = 1; edges < length; ) {
      this.label();
      exits.fill(-1);
      // The edges that still lead out come first, so that most other places need no search.
      for (let place = 0; place < length; place++) {
        if (partners[place] >= 0 && parents[partners[place]] === parents[place]) partners[place] = -1;
        const exit = exits[parents[place]];
        if (partners[place] >= 0 && (exit < 0 || floors[place] < floors[exit])) exits[parents[place]] = place;
      }
      for (let place = 0; place < length; place++) {
        const exit = exits[parents[place]];
        const toBeat = exit < 0 ? Infinity : floors[exit];
        if (floors[place] < toBeat && this.findPartner(place, toBeat)) exits[parents[place]] = place;
      }
      // Edges that close a ring all cost the same, so any one of them may be left out.
      for (const exit of exits) {
        if (exit < 0 || rootOf(parents, exit) === rootOf(parents, partners[exit])) continue;
        parents[rootOf(parents, exit)] = rootOf(parents, partners[exit]);
        degrees[exit]++;
        degrees[partners[exit]]++;
        cost += floors[exit];
        edges++;
      }
      this.budget.spend(2 * length);
    }
    return cost;
  }

  /** Points each place straight at its component, and sums up the nodes. */
  private label(): void {
    const { tree, parents, prices, radii, leastPrices, leastNets, components } = this;
    for (let leaf = 0; leaf < tree.leaves; leaf++) {
      const node = tree.leaves + leaf;
      leastPrices[node] = leastNets[node] = Infinity;
      components[node] = rootOf(parents, tree.firstOf(leaf));
      for (let place = tree.firstOf(leaf), last = tree.firstOf(leaf + 1); place < last; place++) {
        parents[place] = rootOf(parents, place);
        if (parents[place] !== components[node]) components[node] = MIXED;
        leastPrices[node] = Math.min(leastPrices[node], prices[place]);
        leastNets[node] = Math.min(leastNets[node], prices[place] - radii[place]);
      }
    }
    for (let node = tree.leaves - 1; node > 0; node--) {
      leastPrices[node] = Math.min(leastPrices[2 * node], leastPrices[2 * node + 1]);
      leastNets[node] = Math.min(leastNets[2 * node], leastNets[2 * node + 1]);
      components[node] = components[2 * node] === components[2 * node + 1] ? components[2 * node] : MIXED;
    }
  }

  /** Whether an edge out of the place's component costs less than `toBeat`. If so, the cheapest is its partner. */
  private findPartner(place: number, toBeat: number): boolean {
    const { tree, parents, prices, radii, stack } = this;
    const { points, leaves, dimension: d } = tree;
    let least = toBeat;
    let steps = 0;
    for (let top = tree.pushAround(place, stack); top > 0; steps++) {
      const node = stack[--top];
      if (this.components[node] === parents[place]) continue;
      const net = tree.distanceTo(node, place) - radii[place] + this.leastNets[node];
      if (prices[place] + Math.max(net, this.leastPrices[node]) >= least) continue;
      if (node < leaves) {
        top = tree.pushChildren(node, place, stack, top);
        continue;
      }
      for (
        let other = tree.firstOf(node - leaves), last = tree.firstOf(node - leaves + 1);
        other < last;
        other++
      ) {
        if (parents[other] === parents[place]) continue;
        const gap = distanceAt(points, place * d, points, other * d, d) - (radii[place] + radii[other]);
        const cost = Math.max(0, gap) + (prices[place] + prices[other]);
        steps++;
        if (cost >= least) continue;
        least = cost;
        this.partners[place] = other;
      }
    }
    this.floors[place] = least;
    this.budget.spend(steps * (0.5 + d / 4));
    return least < toBeat;
  }
}
