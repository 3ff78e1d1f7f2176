import { Stop } from "../../../budget/stop.ts";
import type { Work } from "../../../budget/work.ts";
import { PLACE_WORK } from "../../../spaces/earth/surface.ts";
import type { Cell } from "./cell.ts";

/** The work and the memory that a search may take. */
export class Budget {
  readonly work: Work;
  private cellsLeft: number;

  constructor(work: Work, cells: number) {
    this.work = work;
    this.cellsLeft = cells;
  }

  pay(units: number): void {
    if (!this.work.spend(units)) throw new Stop("budget");
  }

  /** Counts cells that are about to be kept or, if negative, that were let go. */
  hold(cells: number): void {
    this.cellsLeft -= cells;
    if (this.cellsLeft < 0) throw new Stop("memory");
  }

  split(cell: Cell): Cell[] {
    this.pay(2 * PLACE_WORK + 200 + cell.cost);
    return cell.split();
  }
}
