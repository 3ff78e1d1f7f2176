import { Stop } from "../budget/stop.ts";
import type { Work } from "../budget/work.ts";

/** About 50 ms. */
const WORK_PER_BEAT = 2.5e6;

/** Spends from a budget, and calls back at even steps of work. Both may end the search with a `Stop`. */
export class Pace {
  readonly work: Work;
  limit: number;
  private readonly onBeat: (() => void) | undefined;
  private nextBeat: number;

  /** It stops at `limit`, which may leave some of the budget for whatever comes after. */
  constructor(work: Work, limit: number = work.limit, onBeat?: () => void) {
    this.limit = limit;
    this.work = work;
    this.onBeat = onBeat;
    this.nextBeat = work.used + WORK_PER_BEAT;
  }

  get used(): number {
    return this.work.used;
  }

  get left(): number {
    return this.limit - this.work.used;
  }

  spend(units: number): void {
    if (units > this.left || !this.work.spend(units)) throw new Stop("budget");
    if (this.work.used < this.nextBeat) return;
    this.nextBeat = this.work.used + WORK_PER_BEAT;
    this.onBeat?.();
  }
}
