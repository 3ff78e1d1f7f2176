/**
 * A ring of layers whose nodes are convex pieces, each with a point c and a slope g. A tour is a lap of the
 * ring; an open one also passes a gate, a node that is nowhere. For any z of length at most 1, a leg weighs
 *
 *     z·(c_b − cₐ) + min over a of (gₐ − z)·(p − cₐ) + min over b of (z − g_b)·(q − c_b)
 *
 * The slopes cancel round a lap, so its weight is a bound on its tours, and an exact one if the z are the
 * directions of the best of them and each g lies between its two z. One slope cannot suit every lap through a
 * node, so nodes are copied until the laps that matter have their own.
 */
import { MAX_DIMENSION } from "../../../../input.ts";
import { distance, type Vector } from "../../../math/vector.ts";
import type { Search } from "../search.ts";
import type { ConvexPiece } from "./piece.ts";

export interface PieceNode {
  /** None at the gate. */
  readonly piece: ConvexPiece | undefined;
  readonly layer: number;
  point: Float64Array;
  slope: Float64Array;
  into: Link[];
  out: Link[];
  /** How often it, or the node it is a copy of, has been given a new slope. */
  revisions: number;
  isCopied: boolean;
  /** The lightest ways from the first layer to here and on to it again, in the last sweep. */
  before: number;
  after: number;
  /** The weight of the lightest lap through it, when legs were last pruned. */
  through: number;
}

export interface Link {
  from: PieceNode;
  to: PieceNode;
  weight: number;
  /** The weight of the lightest lap through it. */
  through: number;
}

const DESCENTS = 3;
/** Between specks that are small beside their distance, the line through their points is direction enough. */
const SMALL = 0.2;
const NODE_BYTES = 1000;
const LEG_BYTES = 130;

const difference = new Float64Array(MAX_DIMENSION);
const direction = new Float64Array(MAX_DIMENSION);
const nowhere = new Float64Array(MAX_DIMENSION);
const tail = new Float64Array(MAX_DIMENSION);
const head = new Float64Array(MAX_DIMENSION);

/** A point, or a patch. Along a flat piece, a direction that is slightly off costs too much. */
function isSpeck({ size, cover, shape }: ConvexPiece): boolean {
  return size === 0 || cover !== shape;
}

export class Diagram {
  readonly layers: PieceNode[][];
  /** The direction in which the latest best tour of a lap leaves each layer. Laps near it need much the same. */
  latest: Vector[] = [];
  private readonly dimension: number;
  private readonly search: Search;
  private nodeCount = 0;
  private legCount = 0;

  constructor(layers: number, dimension: number, search: Search) {
    this.layers = Array.from({ length: layers }, () => []);
    this.dimension = dimension;
    this.search = search;
  }

  /** Stops the search unless so many more nodes and legs fit. */
  reserve(nodes: number, legs: number): void {
    this.search.allow(NODE_BYTES * (this.nodeCount + nodes) + LEG_BYTES * (this.legCount + legs));
    this.search.pay(20 * nodes + 5 * legs);
  }

  add(
    piece: ConvexPiece | undefined,
    layer: number,
    point: Float64Array,
    slope: Float64Array,
    revisions = 0,
  ): PieceNode {
    const node = {
      piece,
      layer,
      point,
      slope,
      into: [],
      out: [],
      revisions,
      isCopied: false,
      before: Infinity,
      after: Infinity,
      through: Infinity,
    };
    this.layers[layer].push(node);
    this.nodeCount++;
    return node;
  }

  /** Adds a node whose point and slope suit a tour from `before` to `after`. Either may be absent. */
  addBetween(
    piece: ConvexPiece,
    layer: number,
    before: Vector | undefined,
    after: Vector | undefined,
  ): PieceNode {
    const d = this.dimension;
    const from = before ?? after ?? nowhere;
    const to = after ?? from;
    const { cover } = piece;
    const point = Float64Array.from({ length: d }, (_, k) => (from[k] + to[k]) / 2);
    this.search.pay(100 + 8 * cover.cost);
    cover.closest(point, point);
    let length = 0;
    // Each step goes to the point that the two legs would pull it to if they were springs.
    for (let step = 0; step < 3; step++) {
      const back = distance(from, point, d);
      length = back + distance(point, to, d);
      if (length === 0) break;
      for (let k = 0; k < d; k++) point[k] = from[k] + (back / length) * (to[k] - from[k]);
      cover.closest(point, point);
    }
    return this.add(
      piece,
      layer,
      point,
      point.map((_, k) => (length > 0 ? (to[k] - from[k]) / length : 0)),
    );
  }

  link(from: PieceNode, to: PieceNode, weight: number, through = Infinity): Link {
    const leg = { from, to, weight, through };
    from.out.push(leg);
    to.into.push(leg);
    this.legCount++;
    return leg;
  }

  /** The slope that suits the latest tour in a layer. */
  latestSlope(layer: number): Float64Array {
    const before = this.latest.at(layer - 1) as Vector;
    return Float64Array.from(this.latest[layer], (z, k) => (before[k] + z) / 2);
  }

  /** A bound on (u − v)·(p − c) over a node's piece. A thorough one is as good as its convex shape gives. */
  private lowest({ piece, point }: PieceNode, u: Vector, v: Vector, isThorough: boolean): number {
    if (!piece) return 0;
    const { cover, shape } = piece;
    this.search.pay(4 + (isThorough ? shape : cover).cost);
    for (let k = 0; k < this.dimension; k++) difference[k] = u[k] - v[k];
    const least = cover.support(difference, point);
    return isThorough && cover !== shape ? Math.max(least, shape.support(difference, point)) : least;
  }

  /** What a node's slope costs a lap that arrives and leaves in these directions. */
  loss(node: PieceNode, into: Vector, out: Vector): number {
    const kept = this.lowest(node, into, node.slope, true) + this.lowest(node, node.slope, out, true);
    return this.lowest(node, into, out, true) - kept;
  }

  weightAlong(a: PieceNode, b: PieceNode, z: Vector, isThorough = false): number {
    let rise = 0;
    for (let k = 0; k < this.dimension; k++) rise += z[k] * (b.point[k] - a.point[k]);
    return rise + this.lowest(a, a.slope, z, isThorough) + this.lowest(b, z, b.slope, isThorough);
  }

  /** The best weight over a few likely z. */
  weigh(a: PieceNode, b: PieceNode): number {
    if (!a.piece || !b.piece) return this.weightAlong(a, b, nowhere);
    const d = this.dimension;
    const size = a.piece.size + b.piece.size;
    let best = -Infinity;
    const isSmall =
      isSpeck(a.piece) && isSpeck(b.piece) && size + 1e-149 < SMALL * distance(a.point, b.point, d);
    if (!isSmall) {
      best = Math.max(this.weightAlong(a, b, a.slope), this.weightAlong(a, b, b.slope));
      if (this.latest.length > 0) best = Math.max(best, this.weightAlong(a, b, this.latest[a.layer]));
    }
    tail.set(a.point);
    head.set(b.point);
    for (let step = 0; ; step++) {
      const length = distance(tail, head, d);
      if (length < 1e-150) return best;
      for (let k = 0; k < d; k++) direction[k] = (head[k] - tail[k]) / length;
      const weight = this.weightAlong(a, b, direction);
      if (step > 0 && weight <= best) return best;
      best = Math.max(best, weight);
      if (step === DESCENTS || isSmall || size === 0) return best;
      // Both ends move down the slope of the cost that the weight is a bound on. The larger has more room.
      const share = a.piece.size / size;
      for (let k = 0; k < d; k++) {
        tail[k] += length * share * (direction[k] - a.slope[k]);
        head[k] += length * (1 - share) * (b.slope[k] - direction[k]);
      }
      this.search.pay(2 * (a.piece.cover.cost + b.piece.cover.cost));
      a.piece.cover.closest(tail, tail);
      b.piece.cover.closest(head, head);
    }
  }

  /** Sets each leg's `through`, and returns the lightest lap: the leg that leaves each layer. */
  sweep(): Link[] | undefined {
    const { layers } = this;
    const count = layers.length;
    const first = layers.reduce((best, nodes, k) => (nodes.length < layers[best].length ? k : best), 0);
    let lap: Link[] | undefined;
    let least = Infinity;
    for (const nodes of layers) for (const node of nodes) for (const leg of node.out) leg.through = Infinity;
    for (const origin of layers[first]) {
      this.search.pay(8 * this.nodeCount + 5 * this.legCount);
      for (const node of layers[first]) node.before = node.after = node === origin ? 0 : Infinity;
      for (let k = 1; k < count; k++) {
        for (const node of layers[(first + k) % count]) {
          node.before = Infinity;
          for (const { from, weight } of node.into) node.before = Math.min(node.before, from.before + weight);
        }
      }
      for (let k = count - 1; k >= 0; k--) {
        for (const node of layers[(first + k) % count]) {
          let after = Infinity;
          for (const leg of node.out) {
            after = Math.min(after, leg.weight + leg.to.after);
            leg.through = Math.min(leg.through, node.before + leg.weight + leg.to.after);
          }
          if (k > 0) node.after = after;
          else if (node === origin && after < least) {
            least = after;
            lap = this.lapFrom(origin);
          }
        }
      }
    }
    return lap;
  }

  private lapFrom(origin: PieceNode): Link[] {
    const lap = new Array<Link>(this.layers.length);
    let node = origin;
    do {
      lap[node.layer] = node.out.reduce((best, leg) =>
        leg.weight + leg.to.after < best.weight + best.to.after ? leg : best,
      );
      node = lap[node.layer].to;
    } while (node !== origin);
    return lap;
  }

  /** Drops the legs through which no lap is lighter than `cutoff`. Returns the lightest lap dropped. */
  prune(cutoff: number): number {
    let dropped = Infinity;
    const matters = ({ through }: Link): boolean => {
      if (through >= cutoff) dropped = Math.min(dropped, through);
      return through < cutoff;
    };
    this.search.pay(8 * this.nodeCount + 5 * this.legCount);
    this.nodeCount = this.legCount = 0;
    this.layers.forEach((nodes, k) => {
      for (const node of nodes) {
        if (!node.into.every(matters)) node.into = node.into.filter(matters);
        if (!node.out.every(matters)) node.out = node.out.filter(matters);
        this.legCount += node.out.length;
        node.through = node.out.reduce((least, leg) => Math.min(least, leg.through), Infinity);
      }
      this.layers[k] = nodes.filter((node) => node.into.length + node.out.length > 0);
      this.nodeCount += this.layers[k].length;
    });
    return dropped;
  }

  /**
   * Gives the lap a copy of its node in a layer that no other leg enters, or with `leaving` that no other
   * leaves. Every lap still has its way round, with the weight that it had.
   */
  isolate(lap: Link[], layer: number, leaving: boolean): void {
    const previous = (layer || lap.length) - 1;
    const node = lap[layer].from;
    const [own, others] = leaving ? [node.out, node.into] : [node.into, node.out];
    if (own.length === 1 || !node.piece) return;
    this.reserve(1, others.length + own.length / 8);
    node.isCopied = true;
    const copy = this.add(node.piece, layer, node.point, node.slope, node.revisions);
    const [moved, doubled] = leaving ? [layer, previous] : [previous, layer];
    own.splice(own.indexOf(lap[moved]), 1);
    lap[moved][leaving ? "from" : "to"] = copy;
    (leaving ? copy.out : copy.into).push(lap[moved]);
    for (const leg of others) {
      const twin = leaving
        ? this.link(leg.from, copy, leg.weight, leg.through)
        : this.link(copy, leg.to, leg.weight, leg.through);
      if (leg === lap[doubled]) lap[doubled] = twin;
    }
  }
}
