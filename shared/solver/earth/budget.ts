import type { StopReason } from "../../schema/types.ts";
import type { Work } from "../work.ts";
import type { Cell } from "./cell.ts";
import { PLACE_WORK } from "./surface.ts";

/** A cell with its bounds takes about 1 kB. */
const MAX_CELLS = 40_000;

/** Thrown to end a search. Its best route and its best bound are sound at any moment. */
export class Halt {
  readonly reason: StopReason;

  constructor(reason: StopReason) {
    this.reason = reason;
  }
}

/** The work and the memory that a search may take. */
export class Budget {
  readonly work: Work;
  private cells = 0;

  constructor(work: Work) {
    this.work = work;
  }

  pay(units: number): void {
    if (!this.work.spend(units)) throw new Halt("budget");
  }

  /** Counts cells that are about to be kept or, if negative, that were let go. */
  hold(cells: number): void {
    this.cells += cells;
    if (this.cells > MAX_CELLS) throw new Halt("memory");
  }

  split(cell: Cell): Cell[] {
    this.pay(2 * PLACE_WORK + cell.cost);
    return cell.split();
  }
}
