import { ULP } from "../../../math/vector.ts";
import type { Chain, Proof } from "../../../problem/chain.ts";
import { solveConvex } from "../../conic/method.ts";
import type { Search } from "../search.ts";
import { type Landing, land, polish } from "./landing.ts";
import type { Piece } from "./piece.ts";

/** Enough to tell a good basin from a bad one. */
const QUICK_POLISH = 4;

/** Tries choices of a piece in each region, and keeps the best tour that comes of them. */
export class Trials {
  /** Its ends, if it had any, are shapes like the others. */
  readonly chain: Chain;
  readonly search: Search;
  points: Float64Array;
  best: Landing | undefined;

  constructor(chain: Chain, points: Float64Array, search: Search) {
    this.chain = chain;
    this.points = points;
    this.search = search;
  }

  /** What rounding may add to a bound on a tour. */
  get rounding(): number {
    const { chain, search } = this;
    return (chain.shapes.length + 1) * (search.negligible + 4 * chain.dimension * ULP * search.length);
  }

  /** The best tour of the pieces within `epsilon`, and the tour of the regions that is nearest to it. */
  attempt(pieces: readonly Piece[], epsilon: number): { relaxed: Proof; landed: Landing } {
    const { chain, search } = this;
    const { work } = search;
    search.pay(pieces.reduce((sum, { part }) => sum + 500 + part.cost, 2000));
    const relaxed = solveConvex({ ...chain, shapes: pieces.map(({ shape }) => shape) }, { epsilon, work });
    // The bound of a solve that ran out of work must not be taken for the limit of precision.
    if (relaxed.reason === "budget") search.pay(Infinity);
    const landed = land(chain, pieces, relaxed.points);
    if (
      landed.length < search.length ||
      (!this.best && landed.length <= search.length * (1 + search.epsilon / 32))
    ) {
      this.best = landed.misses.some(Boolean) ? polish(chain, landed, QUICK_POLISH, work) : landed;
      this.points = this.best.points;
      search.length = this.best.length;
    }
    return { relaxed, landed };
  }
}
