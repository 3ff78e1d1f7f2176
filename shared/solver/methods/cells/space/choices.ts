/**
 * Chooses among the pieces of each region with a diagram. Each round takes its lightest lap and finds the best
 * tour of the lap's pieces. Where a slope cost the lap some of that length, the lap gets a node of its own with
 * the right slope.
 */

import type { Vector } from "../../../math/vector.ts";
import { legInto, legOutOf, type Proof } from "../../../problem/chain.ts";
import { Sphere } from "../../../regions/sphere.ts";
import type { Relaxation } from "../search.ts";
import { Diagram, type Leg, type Node } from "./diagram.ts";
import { pointsOf } from "./landing.ts";
import type { Piece } from "./piece.ts";
import type { Trials } from "./trials.ts";

export type Options = readonly (readonly Piece[])[];

/** A loss is a peak if it is this share of the greatest near it. */
const PEAK = 0.7;
/** A lap has been studied enough once it has gained this share of what it could. */
const ENOUGH = 0.3;

export class Choices implements Relaxation {
  bound: number;
  readonly bytes = 0;
  private readonly trials: Trials;
  private readonly diagram: Diagram;
  /** Gives the families that stand for this one, once a sphere in some layer has to be split. */
  private readonly branch: (layer: number, piece: Piece, bound: number) => Relaxation[];

  constructor(options: Options, bound: number, trials: Trials, branch: Choices["branch"]) {
    const { dimension: d, loop } = trials.chain;
    const count = options.length;
    const diagram = new Diagram(loop ? count : count + 1, d, trials.search);
    const points = pointsOf(trials.points, d);
    this.bound = bound;
    this.trials = trials;
    this.diagram = diagram;
    this.branch = branch;
    options.forEach((pieces, i) => {
      const [before, after] = loop
        ? [points.at(i - 1), points[(i + 1) % count]]
        : [points[i - 1], points[i + 1]];
      diagram.reserve(pieces.length, 0);
      for (const piece of pieces) diagram.addBetween(piece, i, before, after);
    });
    if (!loop) diagram.add(undefined, count, new Float64Array(d), new Float64Array(d));
    diagram.layers.forEach((nodes, k, layers) => {
      const next = layers[(k + 1) % layers.length];
      diagram.reserve(0, nodes.length * next.length);
      for (const a of nodes) for (const b of next) diagram.link(a, b, diagram.weigh(a, b));
    });
  }

  /** Runs to the end, so that there is only ever one diagram. */
  tighten(): Relaxation[] {
    const { diagram, trials } = this;
    const { search, chain } = trials;
    for (let lap = diagram.sweep(); lap; lap = diagram.sweep()) {
      const { rounding } = trials;
      const weight = lap.reduce((sum, leg) => sum + leg.weight, 0);
      this.bound = Math.max(this.bound, weight - rounding);
      if (this.bound >= search.cutoff) return this.settle();
      search.discard(diagram.prune(search.cutoff + 2 * rounding) - rounding);

      const nodes = lap.slice(0, chain.shapes.length).map((leg) => leg.from);
      const { relaxed, landed } = trials.attempt(
        nodes.map((node) => node.piece as Piece),
        search.epsilon / 64,
      );
      const gap = search.length - weight;
      const least = gap / (3 * nodes.length);
      const missesMatter = relaxed.length - weight < gap / 2;
      const missed = nodes.filter(
        ({ piece }, i) => missesMatter && piece?.ways && 2 * landed.misses[i] > least,
      );
      const sphere = missed.find(({ piece }) => piece?.part instanceof Sphere);
      if (sphere) return this.branch(sphere.layer, sphere.piece as Piece, this.bound);
      const gain = this.study(lap, weight, relaxed, least) - weight;
      for (const { layer } of missed) diagram.split(lap[layer].from);
      if (gap <= rounding / 64 || (missed.length === 0 && gain <= 0)) return this.settle();
    }
    return [];
  }

  private settle(): Relaxation[] {
    this.trials.search.discard(this.bound);
    return [];
  }

  /** Gives a lap the slopes of its best tour, where they gain most and more than `least`. Returns its new weight. */
  private study(lap: Leg[], weight: number, relaxed: Proof, least: number): number {
    const { diagram } = this;
    const { chain } = this.trials;
    const points = pointsOf(relaxed.points, chain.dimension);
    const legs = pointsOf(relaxed.directions, chain.dimension);
    const still = new Float64Array(chain.dimension);
    const into = (i: number): Vector => legs[legInto(chain, i)] ?? still;
    const out = (i: number): Vector => legs[legOutOf(chain, i)] ?? still;
    const losses = points.map((_, i) => {
      const node = lap[i].from;
      const kept = diagram.lowest(node, into(i), node.slope) + diagram.lowest(node, node.slope, out(i));
      return diagram.lowest(node, into(i), out(i)) - kept;
    });
    for (;;) {
      // A long run of copies serves this lap alone, while single ones serve every lap that passes the same way.
      const peaks = [...losses.keys()].filter(
        (i) => losses[i] > least && losses[i] >= PEAK * Math.max(...losses.slice(Math.max(0, i - 2), i + 3)),
      );
      for (const i of peaks) {
        const node = this.separate(lap, i);
        node.point = points[i].slice();
        node.slope = points[i].map((_, k) => (into(i)[k] + out(i)[k]) / 2);
        for (const leg of [...node.into, ...node.out]) leg.weight = diagram.weigh(leg.from, leg.to);
        losses[i] = 0;
      }
      const heavier = lap.reduce((sum, leg, i) => {
        leg.weight = Math.max(leg.weight, diagram.weightAlong(leg.from, leg.to, out(i)));
        return sum + leg.weight;
      }, 0);
      if (peaks.length === 0 || heavier - weight > ENOUGH * (relaxed.lowerBound - weight)) return heavier;
    }
  }

  /** Gives a lap its own node. If laps keep pulling at its slope they differ further off, so more is copied. */
  private separate(lap: Leg[], layer: number): Node {
    const count = lap.length;
    const reach = Math.min(count - 1, lap[layer].from.revisions >> 1);
    for (let k = reach; k >= 0; k--) this.diagram.isolate(lap, (layer - k + count) % count, false);
    for (let k = reach; k >= 0; k--) this.diagram.isolate(lap, (layer + k) % count, true);
    lap[layer].from.revisions++;
    return lap[layer].from;
  }
}
