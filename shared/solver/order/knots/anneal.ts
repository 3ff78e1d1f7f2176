/** Simulated annealing on a tour of knots: spoil it near one region, repair it, and keep the result unless it is much longer. */
import { upTo } from "../cities/cities.ts";
import type { Model, Visits } from "../model/model.ts";
import { nearestAmong } from "../model/tree.ts";
import type { Pace } from "../pace.ts";
import type { Random } from "../random.ts";
import { Exchanges } from "./exchanges.ts";
import { KnotTour } from "./knot-tour.ts";
import { findNeighbours, WIDTH } from "./neighbours.ts";
import { P, Repair } from "./repair.ts";

const RANKS = [0, 1, 2, 3, 4, 5, 7, 9, 12, 16, 22, 30];

export class Annealer {
  readonly tour: KnotTour;
  private readonly exchanges: Exchanges;
  private readonly repair: Repair;
  private readonly pace: Pace;
  private readonly random: Random;

  constructor(model: Model, pace: Pace, random: Random) {
    this.tour = new KnotTour(model, WIDTH);
    this.exchanges = new Exchanges(this.tour, random);
    this.repair = new Repair(this.tour, random);
    this.pace = pace;
    this.random = random;
  }

  run(from: Visits, work: number): Visits {
    const { tour, pace, random } = this;
    const until = pace.used + work;
    const { centers, dimension: d } = tour.detours;
    tour.load(from);
    if (P.NB) findNeighbours(tour, pace);
    else {
      const ranks = RANKS.map((rank) => rank % (tour.count - 1));
      const width = Math.min(31, tour.count - 1);
      const rows = nearestAmong(centers, d, upTo(tour.count), width, pace);
      tour.near.set(tour.near.map((_, k) => rows[Math.floor(k / 12) * width + ranks[k % 12]]));
    }
    const all = upTo(tour.count);
    let best = this.cool(from, all, work * (1 - P.PS), P.T0);
    while (pace.used < until) {
      const c = random.below(tour.count);
      const keys = Float64Array.from(all, (i) =>
        Math.hypot(centers[i * d] - centers[c * d], centers[i * d + 1] - centers[c * d + 1]),
      );
      const size = Math.min(tour.count, Math.ceil((P.PK * (0.5 + random.next()) * tour.count) / tour.knots));
      const seeds = all
        .slice()
        .sort((a, b) => keys[a] - keys[b])
        .subarray(0, size);
      tour.load(best);
      best = this.cool(
        best,
        seeds,
        Math.min(until - pace.used, (P.PW * size * tour.knots) / tour.count),
        P.T0,
      );
    }
    return best;
  }

  private cool(from: Visits, seeds: Int32Array, work: number, hot: number): Visits {
    const { tour, pace, random } = this;
    const began = pace.used;
    let best = from;
    let savedAt = began;
    let temperature = 0;
    let leg = 0;
    for (let step = 0; pace.used < began + work; step++) {
      if (step % 16 === 0) {
        const done = (pace.used - began) / work;
        leg = tour.length / (tour.knots + 1);
        temperature = leg * hot * (P.T1 / hot) ** done * Math.min(1, 0.02 + (1 - done) / P.Q);
        this.repair.leastGain = P.TIGHT * temperature;
      }
      const limit = tour.length - temperature * Math.log(1 - random.next());
      const port = this.anyPort(seeds[random.below(seeds.length)]);
      const isSpoilt =
        random.next() < P.LK
          ? this.exchanges.propose(port, limit - tour.length + P.AL * leg, P.NZ * leg)
          : this.removeString(port >> 1);
      if (isSpoilt && this.repair.run(limit, leg)) tour.keep();
      else tour.undo();
      if (tour.length < best.length * (1 - 1e-7) && pace.used > savedAt + 200 * tour.count) {
        best = tour.visits();
        savedAt = pace.used;
      }
      pace.spend(tour.detours.takeWork() + 8);
    }
    return tour.length < best.length ? tour.visits() : best;
  }

  /** Either end of a leg that meets the region. */
  private anyPort(region: number): number {
    const { tour, random } = this;
    const port = tour.isKnot(region) ? 2 * region + random.below(2) : tour.portNear(region);
    return random.below(2) === 0 ? port : tour.link[port];
  }

  /** Removes a knot, and then knots on either side of the gap. */
  private removeString(first: number): boolean {
    const { tour, random } = this;
    for (
      let knot = first, left = 1 + random.below(P.LEN);
      left > 0 && tour.knots > 1 && knot < tour.count;
      left--
    ) {
      const next = tour.link[2 * knot + random.below(2)] >> 1;
      tour.remove(knot);
      tour.detours.work += 4;
      knot = next;
    }
    return tour.changedCount > 0;
  }
}
