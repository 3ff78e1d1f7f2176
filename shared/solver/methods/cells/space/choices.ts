/**
 * Chooses among the pieces of each region with a diagram. Each round takes its lightest lap and finds the best
 * tour of the lap's pieces. A piece is split if that tour misses its region. Where a slope cost the lap some of the
 * tour's length, the lap gets a node of its own with the right slope; a line that needs this again is split instead.
 */

import { type Chain, legInto, legOutOf, type Proof } from "../../../problem/chain.ts";
import type { Relaxation } from "../search.ts";
import { Diagram, type Link, type PieceNode } from "./diagram.ts";
import { pointsOf } from "./landing.ts";
import { type ConvexPiece, type Menu, piecesOf } from "./piece.ts";
import { split } from "./splitting.ts";
import type { Trials } from "./trials.ts";

/** A loss is a peak if it is this share of the greatest near it. */
const PEAK = 0.7;
/** A lap has been studied enough once it has gained this share of what it could. */
const ENOUGH = 0.3;

export class Choices implements Relaxation {
  bound: number;
  readonly bytes = 0;
  private readonly trials: Trials;
  /** The regions that have a layer, and their chain. */
  private readonly kept: readonly number[];
  private readonly chain: Chain;
  private readonly diagram: Diagram;
  /** If there is one, it gives the families that stand for this one, in place of splitting a sphere here. */
  private readonly branch?: (menu: Menu, layer: number, piece: ConvexPiece, bound: number) => Relaxation[];

  constructor(
    bound: number,
    trials: Trials,
    kept: readonly number[],
    menu?: Menu,
    branch?: Choices["branch"],
  ) {
    const { dimension: d, loop, shapes } = trials.chain;
    const count = kept.length;
    const diagram = new Diagram(loop ? count : count + 1, d, trials.search);
    const points = kept.map((i) => trials.points.subarray(i * d, (i + 1) * d));
    this.bound = bound;
    this.trials = trials;
    this.kept = kept;
    this.chain = { ...trials.chain, shapes: kept.map((i) => shapes[i]) };
    this.diagram = diagram;
    this.branch = branch;
    (menu ?? this.chain.shapes.map(piecesOf)).forEach((pieces, i) => {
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
    const { diagram, trials, chain } = this;
    const { search } = trials;
    for (
      let began = search.work.used, lap = diagram.sweep();
      lap;
      began = search.work.used, lap = diagram.sweep()
    ) {
      const { rounding } = trials;
      const weight = lap.reduce((sum, leg) => sum + leg.weight, 0);
      this.bound = Math.max(this.bound, weight - rounding);
      if (this.bound >= search.cutoff) return this.settle();
      search.discard(diagram.prune(search.cutoff + 2 * rounding) - rounding);

      const nodes = lap.slice(0, chain.shapes.length).map((leg) => leg.from);
      const { relaxed, landed } = trials.relax(
        nodes.map((node) => node.piece as ConvexPiece),
        search.epsilon / 64,
      );
      const kept = trials.offer(landed, this.kept);
      if (this.bound >= search.cutoff) return this.settle();
      if (kept) return [new Choices(this.bound, trials, kept)];
      const overhead = search.work.used - began;

      const gap = search.length - weight;
      const least = gap / (3 * nodes.length);
      const directions = pointsOf(relaxed.directions, chain.dimension);
      const still = new Float64Array(chain.dimension);
      diagram.latest = lap.map((_, i) => directions[legOutOf(chain, i)] ?? still);
      const losses = nodes.map((node, i) =>
        diagram.loss(node, directions[legInto(chain, i)] ?? still, diagram.latest[i]),
      );
      const missesMatter = relaxed.length - weight < gap / 2;
      const coarse = nodes.filter(({ piece, isCopied }, i) => {
        if (!piece?.ways) return false;
        const isMissed = 2 * landed.misses[i] > least;
        if (piece.part.shell && !(trials.isEager && piece.ways === 2)) return isMissed && missesMatter;
        return isMissed || (isCopied && losses[i] > least && !this.branch);
      });
      const sphere = coarse.find(({ piece }) => piece?.part.shell);
      if (sphere && this.branch)
        return this.branch(this.menuLeft(), sphere.layer, sphere.piece as ConvexPiece, this.bound);
      for (const { layer } of coarse) losses[layer] = 0;
      const gain = this.study(lap, weight, relaxed, losses, least) - weight;
      for (const { layer } of coarse)
        this.refine(lap[layer].from, weight + gap / 2, (2 * overhead) / coarse.length);
      if (gap <= rounding / 64 || (coarse.length === 0 && gain <= 0)) return this.settle();
    }
    return [];
  }

  private menuLeft(): Menu {
    return this.kept.map((_, i) => [
      ...new Set(this.diagram.layers[i].map(({ piece }) => piece as ConvexPiece)),
    ]);
  }

  private settle(): Relaxation[] {
    this.trials.search.discard(this.bound);
    return [];
  }

  /** Splits a node. For an `allowance` of work like that of a round, it also splits light ones of about its size. */
  private refine(node: PieceNode, limit: number, allowance: number): void {
    const { work } = this.trials.search;
    const until = work.used + allowance;
    const { size } = node.piece as ConvexPiece;
    const peers = this.diagram.layers[node.layer].filter(
      ({ piece, through }) => piece?.ways && piece.size > 0.7 * size && through < limit,
    );
    split(this.diagram, node);
    for (const peer of peers.sort((a, b) => a.through - b.through)) {
      if (work.used < until && peer.into.length > 0 && peer.out.length > 0) split(this.diagram, peer);
    }
  }

  /** Gives a lap the slopes of its best tour, where they gain most and more than `least`. Returns its new weight. */
  private study(lap: Link[], weight: number, relaxed: Proof, losses: number[], least: number): number {
    const { diagram } = this;
    const points = pointsOf(relaxed.points, this.chain.dimension);
    for (;;) {
      // A long run of copies serves this lap alone, while single ones serve every lap that passes the same way.
      const peaks = [...losses.keys()].filter(
        (i) => losses[i] > least && losses[i] >= PEAK * Math.max(...losses.slice(Math.max(0, i - 2), i + 3)),
      );
      for (const i of peaks) {
        const node = this.separate(lap, i);
        node.point = points[i].slice();
        node.slope = diagram.latestSlope(i);
        for (const leg of [...node.into, ...node.out]) leg.weight = diagram.weigh(leg.from, leg.to);
        losses[i] = 0;
      }
      const heavier = lap.reduce((sum, leg, i) => {
        leg.weight = Math.max(leg.weight, diagram.weightAlong(leg.from, leg.to, diagram.latest[i], true));
        return sum + leg.weight;
      }, 0);
      if (peaks.length === 0 || heavier - weight > ENOUGH * (relaxed.lowerBound - weight)) return heavier;
    }
  }

  /** Gives a lap its own node. If laps keep pulling at its slope they differ further off, so more is copied. */
  private separate(lap: Link[], layer: number): PieceNode {
    const count = lap.length;
    const reach = Math.min(count - 1, lap[layer].from.revisions >> 1);
    for (const step of [-1, 1]) {
      const at = (k: number): number => (layer + step * k + count) % count;
      // What lies beyond a single point has no bearing on the slope.
      let k = 0;
      while (k < reach && lap[at(k + 1)].from.piece?.size) k++;
      for (; k >= 0; k--) this.diagram.isolate(lap, at(k), step > 0);
    }
    lap[layer].from.revisions++;
    return lap[layer].from;
  }
}
