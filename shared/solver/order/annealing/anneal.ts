/**
 * Simulated annealing on a tour of turn points: spoil it near one region, repair it, and keep the result unless it is
 * much longer. Temperatures and allowances are shares of the mean leg.
 */
import { upTo } from "../../math/indices.ts";
import type { Model, Visits } from "../model/model.ts";
import { nearestAmong } from "../model/tree.ts";
import type { Random } from "../random.ts";
import type { ReportingBudget } from "../reporting-budget.ts";
import { Exchanges } from "./exchanges.ts";
import { Repair } from "./repair.ts";
import { TurnTour } from "./turn-tour.ts";

/** Which of a region's nearest it knows. The further ones see past a crowd to the next strand of the tour. */
const RANKS = [0, 1, 2, 3, 4, 5, 7, 9, 12, 16, 22, 30];

/** The first temperature, given this much work for each region. With less, a melted tour would not set again. */
const HOTTEST = 0.9;
const AMPLE_WORK = 2e5;
/** The temperature falls to this share of the first, and in the last stretch of the work to nearly 0. */
const COOLING = 0.15;
const LAST_STRETCH = 0.15;

/** The share of the steps that try exchanges, and by how much those may seem too long. The others remove a string. */
const EXCHANGES = 0.75;
const ALLOWANCE = 0.6;
const LONGEST_STRING = 7;

function neighbours({ centers, dimension, count }: Model, budget: ReportingBudget): Int32Array {
  const ranks = RANKS.filter((rank) => rank < count - 1);
  const width = ranks[ranks.length - 1] + 1;
  const rows = nearestAmong(centers, dimension, upTo(count), width, budget);
  return upTo(count * ranks.length).map(
    (k) => rows[Math.floor(k / ranks.length) * width + ranks[k % ranks.length]],
  );
}

export class Annealer {
  private readonly tour: TurnTour;
  private readonly exchanges: Exchanges;
  private readonly repair: Repair;
  private readonly budget: ReportingBudget;
  private readonly random: Random;

  /** There are two regions or more. */
  constructor(model: Model, budget: ReportingBudget, random: Random) {
    this.tour = new TurnTour(model, neighbours(model, budget));
    this.exchanges = new Exchanges(this.tour, random);
    this.repair = new Repair(this.tour, random);
    this.budget = budget;
    this.random = random;
  }

  /** Heats a tour and cools it until that much work is used. Gives the shortest that it kept, which may be `from`. */
  run(from: Visits, until: number): Visits {
    const { tour, budget, random } = this;
    const { count } = tour;
    const began = budget.used;
    const hot = HOTTEST * Math.min(1, (until - began) / count / AMPLE_WORK) ** 0.7;
    tour.load(from);
    let best = from;
    let savedAt = began;
    // Sweeping along the first tour keeps what a step reads in the cache.
    for (
      let place = 0;
      budget.used < until;
      place = (place + 1 + random.below((2 * count) / tour.turnCount)) % count
    ) {
      const done = (budget.used - began) / (until - began);
      const heat = hot * Math.exp(done * Math.log(COOLING)) * Math.min(1, 0.02 + (1 - done) / LAST_STRETCH);
      this.step(from.order[place], heat);
      if (tour.length < best.length * (1 - 1e-7) && budget.used > savedAt + 500 * count) {
        best = tour.visits();
        savedAt = budget.used;
      }
      budget.spend(tour.detours.takeWork() + 12);
    }
    return tour.length < best.length ? tour.visits() : best;
  }

  private step(region: number, heat: number): void {
    const { tour, random } = this;
    const leg = tour.length / (tour.turnCount + 1);
    const rise = -heat * leg * Math.log(1 - random.next());
    const limit = tour.length + rise;
    const near = tour.isTurn(region) ? 2 * region + random.below(2) : tour.portNear(region);
    const port = random.below(2) === 0 ? near : tour.link[near];
    if (random.next() < EXCHANGES) this.exchanges.propose(port, rise + ALLOWANCE * leg, ALLOWANCE * leg);
    else this.removeString(port >> 1);
    if (tour.changedCount > 0 && this.repair.run(limit, leg, heat * leg)) tour.keep();
    else tour.undo();
  }

  /** Removes a turn point, and then turn points on either side of the gap. */
  private removeString(first: number): void {
    const { tour, random } = this;
    let turn = first;
    for (
      let left = 1 + random.below(LONGEST_STRING);
      left > 0 && tour.turnCount > 1 && turn < tour.count;
      left--
    ) {
      const next = tour.link[2 * turn + random.below(2)] >> 1;
      tour.remove(turn);
      tour.detours.work += 4;
      turn = next;
    }
  }
}
