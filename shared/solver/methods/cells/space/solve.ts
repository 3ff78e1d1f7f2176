/**
 * The search outside the plane. A family of tours has some convex pieces to choose from in each region. If the
 * best of them misses a sphere, each patch of that piece gets a family of its own.
 */

import { largestMagnitude, ULP } from "../../../math/vector.ts";
import type { Chain, Settings, Solution } from "../../../problem/chain.ts";
import { Polyline } from "../../../regions/polyline.ts";
import { bytesAllowed, deferred, type Relaxation, Search } from "../search.ts";
import { visitedBy } from "../visited.ts";
import { Choices, type Options } from "./choices.ts";
import { polish } from "./landing.ts";
import { type Piece, piecesOf } from "./piece.ts";
import { Trials } from "./trials.ts";

const MAX_POLISHES = 60;

class Family implements Relaxation {
  readonly bound: number;
  readonly bytes: number;
  private readonly options: Options;
  private readonly trials: Trials;

  constructor(options: Options, bound: number, trials: Trials) {
    this.bound = bound;
    this.bytes = 1000 + 40 * trials.chain.dimension ** 2 + 8 * options.length;
    this.options = options;
    this.trials = trials;
  }

  tighten(): Relaxation[] {
    const { options, trials } = this;
    const { search } = trials;
    if (options.some((pieces) => pieces.length > 1 || pieces[0].part instanceof Polyline)) {
      return [
        new Choices(options, this.bound, trials, (layer, piece, bound) => this.branch(layer, piece, bound)),
      ];
    }
    const pieces = options.map(([piece]) => piece);
    const gap = 1 - this.bound / search.length;
    // While the gap is wide, a rough solve tells as much.
    for (const epsilon of [Math.min(1e-2, gap / 32), search.epsilon / 64]) {
      const { relaxed, landed } = trials.attempt(pieces, epsilon);
      const bound = Math.max(this.bound, relaxed.lowerBound - trials.rounding);
      const misses = landed.misses.map((miss, i) => (pieces[i].ways > 0 ? miss : 0));
      const worst = misses.reduce((best, miss, i) => (miss > misses[best] ? i : best), 0);
      const isMissed =
        misses[worst] > search.negligible &&
        landed.length - relaxed.length > relaxed.length - relaxed.lowerBound;
      if (bound < search.cutoff && isMissed) return this.branch(worst, pieces[worst], bound);
      if (bound < search.cutoff && epsilon > search.epsilon / 64) continue;
      search.discard(bound);
      break;
    }
    return [];
  }

  private branch(layer: number, piece: Piece, bound: number): Relaxation[] {
    const { options, trials } = this;
    trials.search.allow(piece.ways * this.bytes);
    trials.search.pay((piece.ways * this.bytes) / 4);
    const others = options[layer].filter((other) => other !== piece);
    const alternatives = [...(others.length > 0 ? [others] : []), ...piece.split().map((patch) => [patch])];
    return alternatives.map((pieces) => new Family(options.with(layer, pieces), bound, trials));
  }
}

/** Improves on a first solution. */
export function solveInSpace(given: Chain, first: Solution, { epsilon, work }: Settings): Solution {
  const { dimension: d, start, end } = given;
  const [head, tail] = [start ? d : 0, end ? d : 0];
  const chain: Chain = {
    ...given,
    start: undefined,
    end: undefined,
    shapes: visitedBy(given),
  };
  const points = new Float64Array(chain.shapes.length * d);
  points.set(first.points, head);
  if (start) points.set(start);
  if (end) points.set(end, points.length - d);
  const search = new Search(
    epsilon,
    work,
    first.length,
    16 * ULP * largestMagnitude(points),
    bytesAllowed(work),
  );
  const trials = new Trials(chain, points, search);
  search.run([
    deferred(first.lowerBound, () => new Family(chain.shapes.map(piecesOf), first.lowerBound, trials)),
  ]);
  const best = trials.best
    ? polish(chain, trials.best, MAX_POLISHES, work)
    : { points, length: first.length };
  return {
    points: best.points.slice(head, points.length - tail),
    length: best.length,
    lowerBound: search.lowerBound,
    reason: search.reason,
  };
}
