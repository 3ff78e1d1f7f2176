import { charge } from "../budget/meter.ts";
import { Work } from "../budget/work.ts";
import { bytesAllowed } from "../methods/cells/search.ts";

/** The budget of the solve that is running. A map outlives its solve, so it holds this and not the budget. */
export class BudgetSlot {
  work: Work = new Work(0);

  /** How many times the usual memory may be used. */
  get memory(): number {
    return bytesAllowed(this.work) / bytesAllowed(new Work(0));
  }

  /** Ends the search if the budget does not cover the step. */
  spend(units: number): void {
    this.work.pay(units);
  }

  /** Runs a task on a budget of its own. */
  private on<T>(own: Work, task: () => T): T {
    const { work } = this;
    this.work = own;
    try {
      return task();
    } finally {
      this.work = work;
      if (own.limit === Infinity && own.used > work.left) charge(own.used);
      else work.absorb(own.used);
    }
  }

  /** Runs a task on at most this share of what is left. */
  sparingly<T>(share: number, task: () => T): T {
    return this.on(new Work(Math.floor(share * this.work.left)), task);
  }

  /** Runs a task that has to end, such as writing down a tour that has been found. */
  regardless<T>(task: () => T): T {
    return this.on(new Work(Infinity), task);
  }
}
