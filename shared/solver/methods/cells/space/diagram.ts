/**
 * A ring of layers, one for each region, whose nodes are convex pieces. A tour is a lap of the ring. A link joins
 * two nodes, and may pass through a piece in each layer between them. Every tour that is still in the search has
 * a lap, which weighs no more than the tour is long.
 */
import type { Search } from "../search.ts";
import type { ConvexPiece } from "./piece.ts";

export interface PieceNode {
  readonly id: number;
  readonly piece: ConvexPiece;
  readonly layer: number;
  /** The stop and the directions of the tour that its slope was made for. */
  readonly point: Float64Array;
  arriving: Float64Array;
  leaving: Float64Array;
  slope: Float64Array;
  /** Whether that tour was the best of a lap, and not a guess. */
  isTilted: boolean;
  into: Link[];
  out: Link[];
  /** The lightest ways from the origin of the last sweep to here, and on to it again. */
  before: number;
  after: number;
  /** The weight of the lightest lap through it, when it was last an origin. */
  least: number;
}

/** No way from p to q through the pieces of a passage is shorter than constant − first·(p − o) + last·(q − o). */
export interface Minorant {
  readonly first: Float64Array;
  readonly last: Float64Array;
  readonly constant: number;
}

/** The nodes that some links pass through, in order. Often there are none. */
export interface Passage {
  readonly nodes: readonly PieceNode[];
  /** From the last lap that took it. */
  latest: Minorant | undefined;
}

export interface Link {
  readonly from: PieceNode;
  readonly to: PieceNode;
  readonly passage: Passage;
  /** The number of layers that it advances by. */
  readonly span: number;
  /** Infinite once the link is gone. */
  weight: number;
  /** The last one that raised its weight. */
  minorant: Minorant | undefined;
  /** The weight of the lightest lap through it, or through the link that it is a part of, at the last pruning. */
  through: number;
}

const NODE_BYTES = 2000;
const LINK_BYTES = 130;

export const isLive = (link: Link): boolean => link.weight < Infinity;

/** Filters in place, and returns how many are left. */
function keep<Item>(items: Item[], isKept: (item: Item) => boolean): number {
  let count = 0;
  for (const item of items) if (isKept(item)) items[count++] = item;
  if (count < items.length) items.length = count;
  return count;
}

export class Diagram {
  readonly layers: PieceNode[][];
  /** With those that have gone since the last pruning. */
  linkCount = 0;
  private readonly search: Search;
  private readonly passages = new Map<string, Passage>();
  private passageBytes = 0;
  private nextId = 0;
  private nodeCount = 0;

  constructor(layers: number, search: Search) {
    this.layers = Array.from({ length: layers }, () => []);
    this.search = search;
  }

  /** It starts with the slope and the directions of `parent`, or with none. */
  add(piece: ConvexPiece, layer: number, parent?: PieceNode): PieceNode {
    this.search.work.pay(100 + piece.cover.cost);
    const point = new Float64Array(piece.part.dimension);
    const slope = parent?.slope ?? point.slice();
    if (piece.middle) point.set(piece.middle);
    const node = {
      id: this.nextId++,
      piece,
      layer,
      point,
      arriving: parent?.arriving ?? slope,
      leaving: parent?.leaving ?? slope,
      slope,
      isTilted: false,
      into: [],
      out: [],
      before: Infinity,
      after: Infinity,
      least: parent?.least ?? -Infinity,
    };
    this.layers[layer].push(node);
    this.nodeCount++;
    return node;
  }

  /** The one passage that leaves a layer through these nodes. */
  passage(layer: number, nodes: readonly PieceNode[]): Passage {
    this.search.work.pay(10 + 3 * nodes.length);
    const key = `${layer} ${nodes.map(({ id }) => id)}`;
    const passage = this.passages.get(key) ?? { nodes, latest: undefined };
    if (!this.passages.has(key)) this.passageBytes += 200 + 16 * nodes.length;
    this.passages.set(key, passage);
    return passage;
  }

  link(from: PieceNode, to: PieceNode, passage: Passage, weight = -Infinity): Link {
    this.search.allow(NODE_BYTES * this.nodeCount + LINK_BYTES * ++this.linkCount + this.passageBytes);
    this.search.work.pay(5);
    const span = passage.nodes.length + 1;
    const link = { from, to, passage, span, weight, minorant: undefined, through: Infinity };
    from.out.push(link);
    to.into.push(link);
    return link;
  }

  /** Puts the parts of a node's piece in its place, each with its slope and its links. */
  split(node: PieceNode): PieceNode[] {
    const links = [...node.into.filter(({ from }) => from !== node), ...node.out].filter(isLive);
    const parts = (node.piece.split?.() ?? [node.piece]).map((piece) => this.add(piece, node.layer, node));
    for (const link of links) {
      const { from, to, passage, weight, minorant, through } = link;
      for (const part of parts) {
        const own = this.link(from === node ? part : from, to === node ? part : to, passage, weight);
        own.minorant = minorant;
        own.through = through;
      }
      link.weight = Infinity;
    }
    return parts;
  }

  /** Frees the laps through a link from the slope of its node `end`: longer links pass through that node instead. */
  bypass(link: Link, end: "from" | "to"): Link[] {
    const count = this.layers.length;
    const links: Link[] = [];
    for (const other of (end === "to" ? link.to.out : link.from.into).filter(isLive)) {
      const [a, b] = end === "to" ? [link, other] : [other, link];
      // No lap goes more than once round.
      if (a.span + b.span > (a.from === b.to ? count : count - 1)) continue;
      const passage = this.passage(a.from.layer, [...a.passage.nodes, a.to, ...b.passage.nodes]);
      links.push(this.link(a.from, b.to, passage, a.weight + b.weight));
    }
    link.weight = Infinity;
    return links;
  }

  /** Cuts each link that passes through a node in two, with no weights yet, so that the node can be split. */
  restore(node: PieceNode): void {
    const join = (from: PieceNode, nodes: PieceNode[], to: PieceNode): void => {
      const passage = this.passage(from.layer, nodes);
      this.search.work.pay(from.out.length / 2);
      if (!from.out.some((link) => link.to === to && link.passage === passage && isLive(link)))
        this.link(from, to, passage);
    };
    this.search.work.pay(4 * this.nodeCount + 2 * this.linkCount);
    for (const link of this.layers.flat().flatMap(({ out }) => out.filter(isLive))) {
      const { nodes } = link.passage;
      const at = (node.layer - link.from.layer - 1 + this.layers.length) % this.layers.length;
      if (nodes[at] !== node) continue;
      join(link.from, nodes.slice(0, at), node);
      join(node, nodes.slice(at + 1), link.to);
      link.weight = Infinity;
    }
  }

  /** Few nodes, one of which is on every lap: the ends of the links across some boundary between two layers. */
  origins(): PieceNode[] {
    const count = this.layers.length;
    const ends = this.layers.map((): PieceNode[] => []);
    this.search.work.pay(8 * this.nodeCount + this.linkCount);
    for (const nodes of this.layers) {
      for (const node of nodes) {
        let span = 0;
        for (const link of node.into) if (isLive(link)) span = Math.max(span, link.span);
        for (let k = 0; k < span; k++) ends[(node.layer - k + count) % count].push(node);
      }
    }
    return ends.reduce((best, nodes) => (nodes.length <= best.length ? nodes : best));
  }

  /** Sets each node's `after`, and the origin's `least`. */
  private sweepBack(origin: PieceNode): void {
    const { layers } = this;
    let visits = 0;
    for (const nodes of layers) for (const node of nodes) node.before = node.after = Infinity;
    origin.before = origin.after = 0;
    origin.least = Infinity;
    for (let k = layers.length; k > 0; k--) {
      for (const { after, into } of layers[(origin.layer + k) % layers.length]) {
        if (after === Infinity) continue;
        visits += into.length;
        for (const { from, span, weight } of into) {
          if (from === origin && span === k) origin.least = Math.min(origin.least, weight + after);
          else if (span < k && weight + after < from.after) from.after = weight + after;
        }
      }
    }
    this.search.work.pay(2 * this.nodeCount + visits);
  }

  /**
   * Lowers each link's `through` to the lightest lap through it and the origin. It goes no further from a node
   * that has none lighter than `limit`, and returns the lightest lap so left out.
   */
  private sweep(origin: PieceNode, limit: number): number {
    const { layers } = this;
    let [visits, skipped] = [0, Infinity];
    this.sweepBack(origin);
    for (let k = 0; k < layers.length; k++) {
      for (const { before, after, out } of layers[(origin.layer + k) % layers.length]) {
        if (k > 0 ? before + after >= limit : before > 0) {
          skipped = Math.min(skipped, before + after);
          continue;
        }
        visits += out.length;
        for (const link of out) {
          if (k + link.span > layers.length) continue;
          const arrival = before + link.weight;
          if (arrival + link.to.after < link.through) link.through = arrival + link.to.after;
          if (arrival < link.to.before) link.to.before = arrival;
        }
      }
    }
    this.search.work.pay(this.nodeCount + visits);
    return skipped;
  }

  /** The lightest lap through a node, if it is lighter than `limit`. */
  lightestLap(origin: PieceNode, limit: number): Link[] | undefined {
    this.sweepBack(origin);
    if (origin.least >= limit) return undefined;
    const lap: Link[] = [];
    for (let node = origin, left = this.layers.length; left > 0; ) {
      const link = node.out
        .filter(({ span }) => span <= left)
        .reduce((best, one) => (one.weight + one.to.after < best.weight + best.to.after ? one : best));
      lap.push(link);
      node = link.to;
      left -= link.span;
    }
    return lap;
  }

  /** Drops the links through which no lap is lighter than `limit`. Returns the lightest lap, and the lightest dropped. */
  prune(limit: number): { least: number; dropped: number } {
    const { layers } = this;
    let [least, dropped] = [Infinity, Infinity];
    for (const nodes of layers) for (const { out } of nodes) for (const link of out) link.through = Infinity;
    for (const origin of this.origins()) {
      dropped = Math.min(dropped, this.sweep(origin, limit));
      least = Math.min(least, origin.least);
    }
    this.search.work.pay(12 * this.nodeCount + 2 * this.linkCount);
    const isKept = (link: Link): boolean => {
      if (link.through < limit) return true;
      dropped = Math.min(dropped, link.through);
      return false;
    };
    this.nodeCount = this.linkCount = 0;
    for (const nodes of layers) {
      keep(nodes, ({ into, out }) => keep(into, isKept) + keep(out, isKept) > 0);
      this.nodeCount += nodes.length;
      for (const { out } of nodes) this.linkCount += out.length;
    }
    return { least, dropped };
  }
}
