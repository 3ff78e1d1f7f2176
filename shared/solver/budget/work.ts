import { Stop } from "./stop.ts";

/** A budget in counted operations. One unit is about one distance between two points, 10 to 40 ns. */
export class Work {
  used = 0;
  readonly limit: number;

  constructor(limit: number) {
    this.limit = limit;
  }

  get left(): number {
    return this.limit - this.used;
  }

  /** Pays for a step before it runs. If it does not fit, nothing is paid and the step must not run. */
  spend(units: number): boolean {
    if (units > this.left) return false;
    this.used += Math.ceil(units);
    return true;
  }

  /** Counts what has been done already, as far as the budget reaches. */
  absorb(units: number): void {
    this.spend(Math.min(this.left, units));
  }

  /** As `spend`, but a step that does not fit ends the search. */
  pay(units: number): void {
    if (!this.spend(units)) throw new Stop("budget");
  }
}
