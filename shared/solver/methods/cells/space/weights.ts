/**
 * Each node has a slope g: a tour pays g·(p − o) to leave it from p, and is paid as much to arrive there. That
 * cancels round a lap. So with any minorant of the way from node a to node b, their link may weigh
 *
 *     constant + min over a of (gₐ − first)·(p − o) + min over b of (last − g_b)·(q − o)
 *
 * Any z of length at most 1 gives a minorant, with first = last = z and a constant of 0. A lap's weight is exact if
 * its minorants come from the directions of its best tour, and each g lies between the two directions at its node.
 */
import { MAX_DIMENSION } from "../../../../input.ts";
import { copyPoint, distance, ULP } from "../../../math/vector.ts";
import type { Search } from "../search.ts";
import { isLive, type Link, type Minorant, type PieceNode } from "./diagram.ts";

const DESCENTS = 3;
/** Between pieces that are this small beside their distance, the line through their middles is direction enough. */
const SMALL = 0.2;

const difference = new Float64Array(MAX_DIMENSION);
const direction = new Float64Array(MAX_DIMENSION);
/** The heaviest of the minorants that the last link was weighed by. */
const heaviest = {
  first: new Float64Array(MAX_DIMENSION),
  last: new Float64Array(MAX_DIMENSION),
  weight: -Infinity,
};
const tail = new Float64Array(MAX_DIMENSION);
const head = new Float64Array(MAX_DIMENSION);

export class Weights {
  /** The point o. It is in a region of this size, so no tour strays further from it than that and its length. */
  readonly origin: Float64Array;
  private readonly size: number;
  private readonly search: Search;

  constructor(origin: Float64Array, size: number, search: Search) {
    this.origin = origin;
    this.size = size;
    this.search = search;
  }

  /** What rounding may add to a lap's weight in each layer. */
  get rounding(): number {
    const { search } = this;
    return search.negligible + (this.origin.length + 8) * ULP * (this.size + search.length);
  }

  /** A bound on (u − v)·(p − o) over a node's piece. */
  lowest({ piece: { cover } }: PieceNode, u: Float64Array, v: Float64Array): number {
    const { origin } = this;
    this.search.work.pay(1 + cover.cost);
    for (let k = 0; k < origin.length; k++) difference[k] = u[k] - v[k];
    return cover.support(difference, origin);
  }

  /** Raises a link's weight by a minorant. Returns whether that is now the heaviest. */
  private raise(link: Link, first: Float64Array, last: Float64Array, constant: number): boolean {
    const { from, to } = link;
    // A link that is a whole lap leaves from the point where it arrives, and needs no slope.
    const weight =
      constant +
      (from === to
        ? this.lowest(from, last, first)
        : this.lowest(from, from.slope, first) + this.lowest(to, last, to.slope));
    if (!(weight > heaviest.weight)) return false;
    heaviest.weight = weight;
    copyPoint(first, 0, heaviest.first, 0, this.origin.length);
    copyPoint(last, 0, heaviest.last, 0, this.origin.length);
    link.weight = Math.max(link.weight, weight);
    return true;
  }

  /** The link keeps the minorant if it is heavier than `weight`. */
  offer(link: Link, minorant: Minorant | undefined, weight: number): void {
    heaviest.weight = weight;
    if (minorant && this.raise(link, minorant.first, minorant.last, minorant.constant))
      link.minorant = minorant;
  }

  /** Raises a link's weight to the best that a few likely minorants give. */
  weigh(link: Link): void {
    const { from: a, to: b, passage, span } = link;
    const d = this.origin.length;
    const size = a.piece.size + b.piece.size;
    const isSmall = a.piece.middle && b.piece.middle && size + 1e-149 < SMALL * distance(a.point, b.point, d);
    this.offer(link, link.minorant, -Infinity);
    if (!isSmall || span > 1) this.offer(link, passage.latest, heaviest.weight);
    if (!isSmall) {
      this.raise(link, a.leaving, a.leaving, 0);
      this.raise(link, b.arriving, b.arriving, 0);
    }
    copyPoint(a.point, 0, tail, 0, d);
    copyPoint(b.point, 0, head, 0, d);
    for (let step = 0; size < Infinity; step++) {
      const length = distance(tail, head, d);
      if (length < 1e-150) break;
      for (let k = 0; k < d; k++) direction[k] = (head[k] - tail[k]) / length;
      const isHeavier = this.raise(link, direction, direction, 0);
      if (step === DESCENTS || isSmall || size === 0 || (!isHeavier && (step > 0 || span > 1))) break;
      // Both ends move down the slope of the cost that the weight is a bound on. The larger has more room.
      const share = a.piece.size / size;
      for (let k = 0; k < d; k++) {
        tail[k] += length * share * (direction[k] - a.slope[k]);
        head[k] += length * (1 - share) * (b.slope[k] - direction[k]);
      }
      this.search.work.pay(2 * (a.piece.cover.cost + b.piece.cover.cost));
      a.piece.cover.closest(tail, tail);
      b.piece.cover.closest(head, head);
    }
  }

  /** Gives a node the slope that suits a tour. Its links lose at most the least of the change over its piece. */
  tilt(node: PieceNode, point: Float64Array, arriving: Float64Array, leaving: Float64Array): void {
    const { cover, middle } = node.piece;
    const slope = arriving.map((z, k) => (z + leaving[k]) / 2);
    const changes = [this.lowest(node, node.slope, slope), this.lowest(node, slope, node.slope)];
    node.slope = slope;
    node.arriving = arriving;
    node.leaving = leaving;
    node.point.set(middle ?? point);
    cover.closest(node.point, node.point);
    [node.into, node.out].forEach((links, side) => {
      for (const link of links) {
        if (!isLive(link)) continue;
        // A weight that is not a number would pass for that of a link that is gone.
        if (link.from !== link.to) link.weight = link.weight + (changes[side] - this.rounding) || -Infinity;
        this.weigh(link);
      }
    });
  }

  /** Tilts a node for the way in by one link and out by another, without solving for a tour. */
  align(node: PieceNode, into: Link, out: Link): void {
    const d = this.origin.length;
    this.weigh(into);
    const arriving = heaviest.last.slice(0, d);
    this.weigh(out);
    this.tilt(node, node.point, arriving, heaviest.first.slice(0, d));
  }
}
