import { charge } from "../budget/meter.ts";
import { Stop } from "../budget/stop.ts";
import { Work } from "../budget/work.ts";

/** The budget of the solve that is running. A map outlives its solve, so it holds this and not the budget. */
export class BudgetSlot {
  work: Work = new Work(0);

  /** How many times the usual memory may be used: one more for each 5e8 of a larger budget. */
  get memory(): number {
    return Math.min(25, Math.max(1, this.work.limit / 5e8));
  }

  /** Ends the search if the budget does not cover the step. */
  spend(units: number): void {
    if (!this.work.spend(units)) throw new Stop("budget");
  }

  /** Runs a task on at most this share of what is left. */
  sparingly<T>(share: number, task: () => T): T {
    const { work } = this;
    this.work = new Work(Math.floor(share * work.left));
    try {
      return task();
    } finally {
      work.spend(Math.min(work.left, this.work.used));
      this.work = work;
    }
  }

  /** Runs a task that has to end, such as writing down a tour that has been found. */
  regardless<T>(task: () => T): T {
    const { work } = this;
    this.work = new Work(Infinity);
    try {
      return task();
    } finally {
      const { used } = this.work;
      this.work = work;
      if (used > 0 && !work.spend(used)) charge(used);
    }
  }
}
