import { Stop } from "../../../budget/stop.ts";
import { ULP } from "../../../math/vector.ts";
import type { Chain, Proof } from "../../../problem/chain.ts";
import { roughSize } from "../../../regions/extent.ts";
import { standStill } from "../../conic/common-point.ts";
import { solveConvex } from "../../conic/method.ts";
import type { Search } from "../search.ts";
import { type Landing, land, polish } from "./landing.ts";
import type { ConvexPiece } from "./piece.ts";
import { complete, withMissed } from "./thinning.ts";

/** Enough to tell a good basin from a bad one. */
const QUICK_POLISH = 4;

/** Tries choices of a piece in each region, and keeps the best tour that comes of them. */
export class Trials {
  /** Its ends, if it had any, are shapes like the others. */
  readonly chain: Chain;
  /** That of the attempt at hand. */
  search: Search;
  /** Whether a patch is split as soon as it is missed, or only once the slopes round it are good. */
  isEager = false;
  /** The work at which the attempt gives way to the next. */
  deadline = Infinity;
  /** Of the largest region. */
  private readonly size: number;
  points: Float64Array;
  best: Landing | undefined;

  constructor(chain: Chain, points: Float64Array, search: Search) {
    this.chain = chain;
    this.points = points;
    this.search = search;
    this.size = chain.shapes.reduce((most, shape) => Math.max(most, roughSize(shape)), 0);
  }

  /** What rounding may add to a bound on a tour. */
  get rounding(): number {
    const { chain, search } = this;
    return (chain.shapes.length + 1) * (search.negligible + 4 * chain.dimension * ULP * search.length);
  }

  /** The best tour of pieces of the kept regions, and the tour of those regions that is nearest to it. */
  relax(pieces: readonly ConvexPiece[], epsilon: number): { relaxed: Proof; landed: Landing } {
    const { search } = this;
    if (search.work.used > this.deadline) throw new Stop("budget");
    const chain = { ...this.chain, shapes: pieces.map(({ shape }) => shape) };
    search.pay(pieces.reduce((sum, { part }) => sum + 500 + part.cost, 2000));
    const relaxed = solveConvex(chain, { epsilon, work: search.work });
    // The bound of a solve that ran out of work must not be taken for the limit of precision.
    if (relaxed.reason === "budget") search.pay(Infinity);
    // A bound of 0 is given for directions that prove less, and only no direction at all proves that much.
    if (relaxed.lowerBound <= 0) relaxed.directions.fill(0);
    let landed = land(chain, pieces, relaxed.points);
    // Pieces that share a point bound nothing, so only a dive can tell whether their regions share one too.
    const isShared = relaxed.length < 1e-6 * search.length;
    const { misses } = landed;
    for (let before = Infinity; isShared && landed.length < before / 2; ) {
      before = landed.length;
      landed = polish(chain, { ...landed, misses: misses.map(() => Infinity) }, QUICK_POLISH, search.work);
    }
    return { relaxed, landed: { ...landed, misses } };
  }

  /**
   * Makes a tour of the kept regions the incumbent, if it is short enough. If it is too short to be beaten, and
   * the other regions do not fit into it, returns the regions to keep from now on.
   */
  offer(landed: Landing, kept: readonly number[]): number[] | undefined {
    const { chain, search } = this;
    const isWhole = kept.length === chain.shapes.length;
    const isTooShort = (): boolean => !isWhole && landed.length < (search.cutoff + search.length) / 2;
    const toBeat = search.length * (this.best ? 1 : 1 + search.epsilon / 32);
    if (!(isWhole ? landed.length < toBeat : isTooShort())) return undefined;
    search.pay(chain.shapes.reduce((sum, shape) => sum + (isWhole ? 0 : 1000 + 40 * shape.cost), 0));
    const whole = isWhole ? landed : complete(chain, kept, landed);
    const tour = whole.misses.some(Boolean) ? polish(chain, whole, QUICK_POLISH, search.work) : whole;
    if (tour.length < toBeat) {
      this.best = tour;
      this.points = tour.points;
      search.length = tour.length;
      // No bound could prove a tour that only comes close to a length of 0.
      const still = tour.length < 1e-7 * this.size && standStill(chain, tour.points, 1e-11, 100);
      if (still) {
        this.best = undefined;
        this.points = still;
        search.length = 0;
      }
    }
    return isTooShort() ? withMissed(chain, kept, tour.points) : undefined;
  }
}
