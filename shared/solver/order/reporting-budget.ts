import { Stop } from "../budget/stop.ts";
import type { Work } from "../budget/work.ts";

/** About 60 ms. */
const WORK_PER_REPORT = 2e6;

/** Spends from a budget, and calls back at even steps of work. Both may end the search with a `Stop`. */
export class ReportingBudget {
  readonly work: Work;
  readonly limit: number;
  private readonly report: (() => void) | undefined;
  private nextReport: number;

  /** It stops at `limit`, which may leave some of the budget for whatever comes after. */
  constructor(work: Work, limit: number = work.limit, report?: () => void) {
    this.limit = limit;
    this.work = work;
    this.report = report;
    this.nextReport = work.used + WORK_PER_REPORT;
  }

  get used(): number {
    return this.work.used;
  }

  get left(): number {
    return this.limit - this.work.used;
  }

  spend(units: number): void {
    if (units > this.left || !this.work.spend(units)) throw new Stop("budget");
    if (this.work.used < this.nextReport) return;
    this.nextReport = this.work.used + WORK_PER_REPORT;
    this.report?.();
  }
}
