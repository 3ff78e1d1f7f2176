/** The loop that the searches share: tighten the loosest relaxation until none can beat the incumbent. */
import type { StopReason } from "../../../schema/types.ts";
import { Stop, untilStopped } from "../../budget/stop.ts";
import type { Work } from "../../budget/work.ts";

/** A graph whose shortest path is no longer than any tour of some family. */
export interface Relaxation {
  /** No tour of the family is shorter, apart from those given to `Search.discard`. */
  readonly bound: number;
  /** The memory that it holds while it waits its turn. */
  readonly bytes: number;
  /** One round of work. Returns the relaxations that now stand for the family: none if it is settled. */
  tighten(): Relaxation[];
}

/** 40 MB leave a Worker room for other requests. A budget beyond a service's earns more, up to 1 GB. */
export function bytesAllowed({ limit }: Work): number {
  return 40e6 * Math.min(25, Math.max(1, limit / 5e8));
}

/** Tours that are proven to be this long need no more search. The rest of epsilon is left for rounding. */
export function cutoffFor(length: number, epsilon: number): number {
  return length - (Math.abs(length) * 0.9 * epsilon) / (1 + epsilon);
}

export class Search {
  readonly epsilon: number;
  readonly work: Work;
  /** The length of the incumbent, the best tour so far. */
  length: number;
  /** A length that the coordinates cannot tell from 0. */
  readonly negligible: number;
  lowerBound = -Infinity;
  reason: StopReason | undefined;
  /** The least bound of the tours that are no longer searched. */
  private floor = Infinity;
  /** The memory that the search may use, and how much of it is held by relaxations that wait their turn. */
  private readonly room: number;
  private waitingBytes = 0;

  constructor(epsilon: number, work: Work, length: number, negligible: number, room: number) {
    this.epsilon = epsilon;
    this.work = work;
    this.length = length;
    this.negligible = negligible;
    this.room = room;
  }

  get cutoff(): number {
    return Math.abs(this.length) <= this.negligible ? -Infinity : cutoffFor(this.length, this.epsilon);
  }

  discard(bound: number): void {
    this.floor = Math.min(this.floor, bound);
  }

  /** The memory left for the relaxation at work. */
  get spareBytes(): number {
    return this.room - this.waitingBytes;
  }

  allow(bytes: number): void {
    if (bytes > this.spareBytes) throw new Stop("memory");
  }

  /** Between them the relaxations must stand for an optimal tour. The last is taken first. */
  run(open: Relaxation[]): void {
    this.reason = untilStopped(() => {
      while (open.length > 0) this.advance(open);
    });
    for (const { bound } of open) this.discard(bound);
    this.lowerBound = Math.min(this.floor, this.length);
  }

  private advance(open: Relaxation[]): void {
    const relaxation = open[open.length - 1];
    this.waitingBytes -= relaxation.bytes;
    const isSettled = relaxation.bound >= this.cutoff;
    if (isSettled) this.discard(relaxation.bound);
    else this.work.pay(open.length / 8);
    const children = isSettled ? [] : relaxation.tighten();
    open.pop();
    for (const child of children) {
      // The lowest bound goes first. Once memory is short the newest does, which settles families instead of starting more.
      let at = open.length;
      const first = this.waitingBytes < this.room / 4 ? 0 : Math.max(0, at - 2);
      while (at > first && open[at - 1].bound < child.bound) at--;
      open.splice(at, 0, child);
      this.waitingBytes += child.bytes;
    }
  }
}

/** A relaxation that is not built until its turn comes. */
export function deferred(bound: number, build: () => Relaxation): Relaxation {
  return { bound, bytes: 0, tighten: () => [build()] };
}
