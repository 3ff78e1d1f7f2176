import type { StopReason } from "../../schema/types.ts";
import type { Work } from "../work.ts";
import type { Cell } from "./cell.ts";
import { PLACE_WORK } from "./surface.ts";

/** Thrown to end a search. Its best route and its best bound are sound at any moment. */
class Halt {
  readonly reason: StopReason;

  constructor(reason: StopReason) {
    this.reason = reason;
  }
}

/** The work and the memory that a search may take. */
export class Budget {
  readonly work: Work;
  private cellsLeft: number;

  constructor(work: Work, cells: number) {
    this.work = work;
    this.cellsLeft = cells;
  }

  pay(units: number): void {
    if (!this.work.spend(units)) throw new Halt("budget");
  }

  /** Counts cells that are about to be kept or, if negative, that were let go. */
  hold(cells: number): void {
    this.cellsLeft -= cells;
    if (this.cellsLeft < 0) throw new Halt("memory");
  }

  /** Runs a task, and returns the reason if it had to stop. */
  attempt(task: () => void): StopReason | undefined {
    try {
      task();
      return undefined;
    } catch (halt) {
      if (halt instanceof Halt) return halt.reason;
      throw halt;
    }
  }

  split(cell: Cell): Cell[] {
    this.pay(2 * PLACE_WORK + 200 + cell.cost);
    return cell.split();
  }
}
