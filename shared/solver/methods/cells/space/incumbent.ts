import type { Chain, Proof } from "../../../problem/chain.ts";
import { standStill } from "../../conic/common-point.ts";
import { solveConvex } from "../../conic/method.ts";
import type { Search } from "../search.ts";
import { type Landing, land, polish } from "./landing.ts";
import type { ConvexPiece } from "./piece.ts";

/** Enough to tell a good basin from a bad one. */
const QUICK_POLISH = 4;

/** Tries choices of a piece in each region, and keeps the best tour that comes of them. */
export class Incumbent {
  /** Its ends, if it had any, are shapes like the others. */
  readonly chain: Chain;
  readonly search: Search;
  /** Of the largest region. */
  private readonly size: number;
  best: Landing;

  constructor(chain: Chain, first: Landing, search: Search) {
    this.chain = chain;
    this.best = first;
    this.search = search;
    this.size = first.pieces.reduce((most, { size }) => Math.max(most, size), 0);
  }

  /** The best tour of some pieces, and how far it misses each region. */
  try(pieces: readonly ConvexPiece[]): { relaxed: Proof; misses: readonly number[] } {
    const { search } = this;
    const chain = { ...this.chain, shapes: pieces.map(({ shape }) => shape()) };
    search.work.pay(pieces.reduce((sum, { part }) => sum + 500 + part.cost, 2000));
    const relaxed = solveConvex(chain, { epsilon: search.epsilon / 64, work: search.work });
    // The bound of a solve that ran out of work must not be taken for the limit of precision.
    if (relaxed.reason === "budget") search.work.pay(Infinity);
    // A bound of 0 is given for directions that prove less, and only no direction at all proves that much.
    if (relaxed.lowerBound <= 0) relaxed.directions.fill(0);
    let landed = land(chain, pieces, relaxed, search.work);
    // Pieces that share a point bound nothing, so only a dive can tell whether their regions share one too.
    const isShared = relaxed.length < 1e-6 * search.length;
    const { misses } = landed;
    for (let before = Infinity; isShared && landed.length < before / 2; ) {
      before = landed.length;
      landed = polish(chain, { ...landed, misses: misses.map(() => Infinity) }, QUICK_POLISH, search.work);
    }
    this.offer({ ...landed, misses }, relaxed);
    return { relaxed, misses };
  }

  private offer(landed: Landing, relaxed: Proof): void {
    const { chain, search } = this;
    if (!(landed.length < search.length)) return;
    const tour =
      landed.pieces.some((p) => p.middle && !p.part.conic) ||
      landed.length - relaxed.length > (search.epsilon / 64) * landed.length
        ? polish(chain, landed, QUICK_POLISH, search.work)
        : landed;
    // No bound could prove a tour that only comes close to a length of 0.
    const still = tour.length < 1e-7 * this.size ? standStill(chain, tour.points, 1e-11, 100) : undefined;
    this.best = still ? { ...tour, points: still, length: 0 } : tour;
    search.length = this.best.length;
  }
}
