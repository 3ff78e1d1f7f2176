/** Looks for shorter orders: first among the regions' centres, and then among the knots of the best tour. */
import { distanceAt } from "../math/vector.ts";
import type { Cities } from "./cities/cities.ts";
import { CitySearch } from "./cities/search.ts";
import type { Incumbent } from "./incumbent.ts";
import { Annealer } from "./knots/anneal.ts";
import type { Model } from "./model/model.ts";
import { nearestAmong } from "./model/tree.ts";
import type { Pace } from "./pace.ts";
import { Random } from "./random.ts";

function centersOf(model: Model, pace: Pace): Cities {
  const { count, isLoop, centers, dimension: d } = model;
  const freeStart = model.start ? -1 : count;
  const freeEnd = model.end ? -1 : count + 1;
  return {
    count,
    isLoop,
    cost(a, b) {
      if (
        (a >= count || b >= count) &&
        (a === freeStart || a === freeEnd || b === freeStart || b === freeEnd)
      )
        return 0;
      if (d !== 2) return distanceAt(centers, a * d, centers, b * d, d);
      return Math.sqrt(
        (centers[2 * a] - centers[2 * b]) ** 2 + (centers[2 * a + 1] - centers[2 * b + 1]) ** 2,
      );
    },
    nearest: (among, width) => nearestAmong(centers, d, among, width, pace),
  };
}

export class Improver {
  private readonly model: Model;
  private readonly incumbent: Incumbent;
  private readonly pace: Pace;
  private readonly random: Random;
  private readonly cities: CitySearch;
  private annealer: Annealer | undefined;
  /** The real length of the centres' tour, as a share of its length through the centres. */
  private rigidity = 1;

  /** Offers a first order. There are two regions or more. */
  constructor(model: Model, incumbent: Incumbent, pace: Pace, seed: number) {
    this.model = model;
    this.incumbent = incumbent;
    this.pace = pace;
    this.random = new Random(seed);
    this.cities = new CitySearch(centersOf(model, pace), pace, incumbent.order);
    this.cities.descend(pace.used + pace.left / 2);
    this.rigidity = (incumbent.offer(this.cities.order()) ?? incumbent).length / this.cities.length;
  }

  run(work: number): void {
    const { cities, incumbent, pace, model } = this;
    const until = pace.used + work;
    const share = this.rigidity > 0.999 ? 1 : 0.3 * this.rigidity ** 8;
    const before = cities.length;
    cities.improve(pace.used + share * work, this.random);
    if (cities.length < before * (1 - 1e-12)) incumbent.offer(cities.order());
    if (pace.used >= until) return;
    this.annealer ??= new Annealer(model, pace, this.random);
    const from = incumbent.visits(model);
    const found = this.annealer.run(from, until);
    if (found !== from) incumbent.offer(found.order);
  }
}
