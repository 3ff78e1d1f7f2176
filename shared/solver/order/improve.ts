/** Looks for shorter orders: first among the regions' centres, and then among the turn points of the best tour. */

import { Annealer } from "./annealing/anneal.ts";
import type { Cities } from "./cities/cities.ts";
import { CitySearch } from "./cities/search.ts";
import type { Incumbent } from "./incumbent.ts";
import { Detours } from "./model/detours.ts";
import type { Model } from "./model/model.ts";
import { nearestAmong } from "./model/tree.ts";
import { Random } from "./random.ts";
import type { ReportingBudget } from "./reporting-budget.ts";

function centersOf(model: Model, budget: ReportingBudget): Cities {
  const { count, isLoop, centers, dimension: d } = model;
  const detours = Detours.ofNodes(model);
  return {
    count,
    isLoop,
    cost: (a, b) => detours.length(a, b),
    nearest: (among, width) => nearestAmong(centers, d, among, width, budget),
  };
}

export class Improver {
  private readonly model: Model;
  private readonly incumbent: Incumbent;
  private readonly budget: ReportingBudget;
  private readonly random: Random;
  private readonly cities: CitySearch;
  private annealer: Annealer | undefined;
  /** The real length of the centres' tour, as a share of its length through the centres. */
  private readonly rigidity: number;
  private isStuck = false;

  /** Offers a first order. There are two regions or more. */
  constructor(model: Model, incumbent: Incumbent, budget: ReportingBudget, seed: number) {
    this.model = model;
    this.incumbent = incumbent;
    this.budget = budget;
    this.random = new Random(seed);
    this.cities = new CitySearch(centersOf(model, budget), budget, incumbent.order);
    this.cities.descend(budget.used + budget.left / 2);
    this.rigidity = (incumbent.offer(this.cities.order()) ?? incumbent).length / this.cities.length || 0;
  }

  run(most: number): void {
    const { cities, incumbent, budget, model } = this;
    // A few regions have few orders.
    const work = Math.min(most, 200 * model.count ** 3);
    const until = budget.used + work;
    // The centres stand in well for small regions, and wholly for points, for as long as their tour improves.
    const share = this.rigidity > 0.999 && !this.isStuck ? 1 : 0.3 * Math.min(1, this.rigidity) ** 8;
    const before = cities.length;
    cities.improve(budget.used + share * work, this.random);
    this.isStuck = cities.length >= before * (1 - 1e-12);
    if (!this.isStuck) incumbent.offer(cities.order());
    if (budget.used >= until) return;
    this.annealer ??= new Annealer(model, budget, this.random);
    const from = incumbent.visits(model);
    const found = this.annealer.run(from, until);
    if (found.order.some((region, k) => region !== from.order[k])) incumbent.offer(found.order);
  }
}
