/** Refines searches, the one with the weakest bound first, until the best route is proven. */
import { ULP } from "../../../math/vector.ts";
import type { Itinerary } from "../../../problem/itinerary.ts";
import { chord, SITE_ERROR } from "../../../spaces/earth/surface.ts";
import { FAR } from "./bound.ts";
import type { Budget } from "./budget.ts";
import { type Candidate, type Layer, layersOf } from "./candidate.ts";
import { LegBound } from "./leg-bound.ts";
import { LoopSearch, loopSearches } from "./loop.ts";
import { relax, suitsRelaxing } from "./relax.ts";
import type { BestRoute } from "./route.ts";
import { Search } from "./search.ts";
import { type Trace, trace } from "./trace.ts";

/** The most cells that a lasting search keeps in one layer. */
const CROWD = 200;

/** A search, and how its last round went. */
interface Branch {
  readonly search: Search;
  /** How far its bound was from the best route. */
  readonly gap: number;
  /** The metres that the cells it split were thought to lose. */
  readonly blamed: number;
  /** Rises while the gap stays and no cell is to blame for it, to split more cells. */
  readonly zeal: number;
}

export class Proof {
  private readonly itinerary: Itinerary;
  private readonly best: BestRoute;
  private readonly budget: Budget;
  private readonly legs: LegBound;
  /** The relative rounding of a sum of legs. */
  private readonly rounding: number;
  private bound = 0;

  constructor(itinerary: Itinerary, best: BestRoute, budget: Budget) {
    this.itinerary = itinerary;
    this.best = best;
    this.budget = budget;
    this.legs = new LegBound(itinerary.earth, budget);
    this.rounding = 2 * ULP * (itinerary.zones.length + 4);
  }

  /** Proven so far. */
  get lowerBound(): number {
    return this.bound * (1 - this.rounding);
  }

  /** The bound that proves the best route, with a little to spare for measuring it again. */
  private enough(epsilon: number): number {
    const { length } = this.best;
    const spare = this.itinerary.zones.length * SITE_ERROR + length * this.rounding;
    const bound = (length + spare) / (1 + 0.99 * epsilon);
    // Rounding takes a few spares off any bound. If epsilon leaves no room for them, near will have to do.
    return length - bound > 4 * spare ? bound : length - 20 * spare;
  }

  /** Tries the convex relaxation. True if that is proof enough. */
  byRelaxing(epsilon: number): boolean {
    if (!suitsRelaxing(this.itinerary)) return false;
    this.bound = relax(this.itinerary, epsilon, this.best, this.budget);
    return this.bound >= this.enough(epsilon);
  }

  /** Searches from nothing, and keeps nothing. */
  once(epsilon: number): void {
    const { zones, loop } = this.itinerary;
    const { legs, budget } = this;
    if (loop) this.refine(loopSearches(zones, legs, budget), epsilon);
    else this.refine([new Search(layersOf(zones, [], budget), legs, budget)], epsilon);
  }

  /** Searches a path whose last zones have the layers `tail`, and returns any layers for the next. */
  lasting(epsilon: number, tail: readonly Layer[]): readonly Layer[] {
    const { zones } = this.itinerary;
    const fresh = zones.length - tail.length;
    const layers = layersOf(zones.slice(0, fresh), tail, this.budget);
    const search = new Search(layers, this.legs, this.budget, true);
    if (tail.length > 0) {
      this.tune(epsilon * this.best.length);
      this.bound = Math.max(this.bound, search.sweepBack());
      if (this.bound >= this.enough(epsilon)) return layers;
    }
    // It does better than it must, so that the next few searches need no splitting.
    this.refine([search], this.enough(epsilon / 4) > this.enough(epsilon) ? epsilon / 4 : epsilon);
    if (!search.lasting) return [];
    this.tune(epsilon * this.best.length);
    if (fresh > 1) search.sweepBack(true);
    return layers;
  }

  /** Chords will do for geodesics as long as they lose little beside the gap. */
  private tune(gap: number): void {
    this.legs.tolerance = gap / (8 * this.itinerary.zones.length);
  }

  private refine(searches: Search[], epsilon: number): void {
    const open = searches.map((search): Branch => ({ search, gap: FAR, blamed: 0, zeal: 1 }));
    let settled = FAR;
    while (open.length > 0) {
      this.budget.pay(open.length + 80 * this.itinerary.zones.length);
      let at = 0;
      for (let k = 1; k < open.length; k++) if (open[k].search.bound < open[at].search.bound) at = k;
      const [branch] = open.splice(at, 1);
      this.bound = Math.max(this.bound, Math.min(settled, branch.search.bound));
      this.tune(branch.gap);
      const next = this.round(branch, epsilon);
      settled = Math.min(settled, next ? branch.search.floor : branch.search.bound);
      if (next) open.push(...next);
      else branch.search.release();
    }
    this.bound = Math.max(this.bound, settled);
  }

  /** Sweeps, tries the route that the sweep suggests, and splits. Returns nothing if the branch is done. */
  private round(branch: Branch, epsilon: number): Branch[] | undefined {
    const { search } = branch;
    const { best } = this;
    if (search.bound >= this.enough(epsilon)) return undefined;
    if (search.sweepBack() >= best.length) return undefined;
    const traced = this.inZoneOrder(trace(search), search);
    const polished = best.offer(traced.route.slice(), branch.zeal > 2);
    if (search.bound < this.enough(epsilon)) search.sweepForth(this.enough(epsilon));
    if (search.bound >= this.enough(epsilon)) {
      // Another valley may be lower by less than epsilon. It costs little to look.
      if (!polished && this.strays(traced)) best.offer(traced.route, true);
      return undefined;
    }
    const gap = best.length - search.bound;
    const stalled = gap > 0.7 * branch.gap;
    let zeal = stalled ? branch.zeal * (branch.blamed < gap / 2 ? 2 : 1) : Math.max(1, branch.zeal / 4);
    // Cells that were ruled out can hold a lasting search back, or crowd it. Then it lets them go.
    if (zeal > 4 || search.layers.some(({ candidates }) => candidates.length > CROWD)) search.lasting = false;
    for (; zeal < 1e15; zeal *= 4) {
      const next = this.split(search, gap, zeal);
      if (next) return next;
    }
    // No cell is to blame. A smaller gap brings in more geodesics, which may be all it takes.
    return gap < branch.gap / 2 ? [{ ...branch, gap }] : undefined;
  }

  /** Splits the cells that may be to blame for the gap. Returns nothing if there are none. */
  private split(search: Search, gap: number, zeal: number): Branch[] | undefined {
    const { layers } = search;
    const share = gap / layers.length;
    let worst = 0;
    const isCoarse = (candidate: Candidate, excess: number): boolean => {
      const { loss, cell } = candidate;
      if (cell.reach < 4 * SITE_ERROR || 2 * zeal * loss < share) return false;
      if (excess > zeal * (2 * loss + share)) return false;
      worst = Math.max(worst, loss);
      return true;
    };
    const ends = search instanceof LoopSearch ? 1 : 0;
    let blamed = 0;
    for (let at = ends; at < layers.length - ends; at++) {
      search.split(at, isCoarse);
      blamed += worst;
      worst = 0;
    }
    // To split an anchor copies the search, so that waits until the anchor is much to blame.
    const searches =
      search instanceof LoopSearch
        ? search.advance((anchor) => 4 * zeal * anchor.loss > gap && isCoarse(anchor, 0))
        : [search];
    blamed += worst;
    return blamed > 0 || searches[0] !== search
      ? searches.map((next) => ({ search: next, gap, blamed, zeal }))
      : undefined;
  }

  private inZoneOrder(traced: Trace, search: Search): Trace {
    if (!(search instanceof LoopSearch)) return traced;
    const cut = this.itinerary.zones.length - search.turn;
    const turned = <T>(items: T[]): T[] => [...items.slice(cut, -1), ...items.slice(0, cut)];
    return { route: turned(traced.route), reaches: turned(traced.reaches) };
  }

  /** Whether a traced route leaves the neighbourhood of the best one. */
  private strays({ route, reaches }: Trace): boolean {
    const sites = this.best.sites();
    return route.some((station, i) => station && chord(station.site, sites[i]) > 4 * reaches[i]);
  }
}
