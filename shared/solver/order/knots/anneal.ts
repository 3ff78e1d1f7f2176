/** Simulated annealing on a tour of knots: ruin it near one region, repair it, and keep the result if it is not much longer. */
import { upTo } from "../cities/cities.ts";
import type { Model, Visits } from "../model/model.ts";
import { nearestAmong } from "../model/tree.ts";
import type { Pace } from "../pace.ts";
import type { Random } from "../random.ts";
import { Exchanges } from "./chain.ts";
import { KnotTour } from "./knot-tour.ts";
import { P, Repair } from "./repair.ts";
import { Ruin } from "./ruin.ts";

/** Which of a region's nearest it knows. The further ones see past a crowd to the next strand of the tour. */
const RANKS = [0, 1, 2, 3, 4, 5, 7, 9, 12, 16, 22, 30];

function neighbours({ centers, dimension, count }: Model, pace: Pace): Int32Array {
  const ranks = RANKS.filter((rank) => rank < count - 1);
  const width = ranks[ranks.length - 1] + 1;
  const rows = nearestAmong(centers, dimension, upTo(count), width, pace);
  return upTo(count * ranks.length).map(
    (k) => rows[Math.floor(k / ranks.length) * width + ranks[k % ranks.length]],
  );
}

export class Annealer {
  readonly tour: KnotTour;
  private readonly ruin: Ruin;
  private readonly repair: Repair;
  private readonly pace: Pace;
  private readonly random: Random;
  steps = 0;
  stats = new Float64Array(12);
  exchanges: Exchanges;
  kept = 0;

  constructor(model: Model, pace: Pace, random: Random) {
    const near = neighbours(model, pace);
    this.tour = new KnotTour(model);
    this.ruin = new Ruin(this.tour, near, random);
    this.repair = new Repair(this.tour, near, random);
    this.pace = pace;
    this.exchanges = new Exchanges(this.tour, near, random);
    this.random = random;
  }

  /** Cools from `heat` for that much work, and gives the shortest tour that it saw. */
  run(from: Visits, work: number, hot = P.T0, cold = P.T1): Visits {
    const { tour, pace, random } = this;
    const began = pace.used;
    tour.load(from);
    let best = from;
    let savedAt = began;
    let temperature = 0;
    let leg = 0;
    for (let step = 0; pace.used < began + work; step++) {
      if (step % 64 === 0) {
        leg = tour.length / (tour.knots + 1);
        const done = (pace.used - began) / work;
        temperature = leg * hot * (cold / hot) ** done * Math.min(1, 0.02 + (1 - done) / 0.15);
        this.repair.leastGain = P.TIGHT * temperature;
      }
      const limit = tour.length - temperature * Math.log(1 - random.next());
      const seed = random.below(tour.count);
      let isWhole = true;
      const kind = random.next() < (P.LK ?? 0) ? 0 : random.next() < P.SWAP ? 1 : 2;
      const was = tour.length;
      if (kind === 0) {
        isWhole = this.exchanges.run(seed, limit - tour.length + (P.AL ?? 0.5) * leg, (P.NZ ?? 0.5) * leg);
        if (isWhole) this.ruin.fray();
      } else if (kind === 1) isWhole = this.ruin.reconnect(seed, limit + (P.RL ?? 2) * leg);
      else this.ruin.removeStrings(seed);
      this.steps++;
      if (isWhole && this.repair.run(limit, leg)) {
        tour.keep();
        this.kept++;
      } else tour.undo();
      if (tour.length < best.length * (1 - 1e-7) && pace.used > savedAt + 200 * tour.count) {
        best = tour.visits();
        savedAt = pace.used;
      }
      this.stats[kind * 4]++;
      this.stats[kind * 4 + 1] += tour.detours.work;
      if (Math.abs(tour.length - was) > 0.02 * leg) this.stats[kind * 4 + 2]++;
      if (isWhole) this.stats[kind * 4 + 3]++;
      pace.spend(tour.detours.work + 4);
      tour.detours.work = 0;
    }
    return tour.length < best.length ? tour.visits() : best;
  }
}
