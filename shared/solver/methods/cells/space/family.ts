/**
 * Branches on the patches of spheres. A family of tours has some pieces to choose from in each region. If the best
 * of them misses a sphere, each patch of that piece gets a family of its own. No slope is needed where there is no
 * choice, but the families of several spheres multiply.
 */
import type { Relaxation } from "../search.ts";
import { Choices } from "./choices.ts";
import type { ConvexPiece, Menu } from "./piece.ts";
import type { Trials } from "./trials.ts";

export class Family implements Relaxation {
  readonly bound: number;
  readonly bytes: number;
  private readonly menu: Menu;
  private readonly trials: Trials;

  constructor(menu: Menu, bound: number, trials: Trials) {
    this.bound = bound;
    this.bytes = 1000 + 40 * trials.chain.dimension ** 2 + 8 * menu.length;
    this.menu = menu;
    this.trials = trials;
  }

  tighten(): Relaxation[] {
    const { menu, trials } = this;
    const { search } = trials;
    const all = [...menu.keys()];
    if (menu.some(([{ part }, other]) => other || !(part.conic || part.shell))) {
      return [new Choices(this.bound, trials, all, menu, (...choice) => this.branch(...choice))];
    }
    const pieces = menu.map(([piece]) => piece);
    const gap = 1 - this.bound / search.length;
    // While the gap is wide, a rough solve tells as much.
    for (const epsilon of [Math.min(1e-2, gap / 32), search.epsilon / 64]) {
      const { relaxed, landed } = trials.relax(pieces, epsilon);
      trials.offer(landed, all);
      const bound = Math.max(this.bound, relaxed.lowerBound - trials.rounding);
      const misses = landed.misses.map((miss, i) => (pieces[i].ways > 0 ? miss : 0));
      const worst = misses.reduce((best, miss, i) => (miss > misses[best] ? i : best), 0);
      const isMissed =
        misses[worst] > search.negligible &&
        landed.length - relaxed.length > relaxed.length - relaxed.lowerBound;
      if (bound < search.cutoff && isMissed) return this.branch(menu, worst, pieces[worst], bound);
      if (bound < search.cutoff && epsilon > search.epsilon / 64) continue;
      search.discard(bound);
      break;
    }
    return [];
  }

  private branch(menu: Menu, layer: number, piece: ConvexPiece, bound: number): Relaxation[] {
    const { trials } = this;
    trials.search.allow(piece.ways * this.bytes);
    trials.search.pay((piece.ways * this.bytes) / 4);
    const others = menu[layer].filter((other) => other !== piece);
    const alternatives = [...(others.length > 0 ? [others] : []), ...piece.split().map((patch) => [patch])];
    return alternatives.map((pieces) => new Family(menu.with(layer, pieces), bound, trials));
  }
}
