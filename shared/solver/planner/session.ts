import type { Point, Region, SolveOptions, Tour } from "../../schema/types.ts";

/** A planner's state in one kind of space. It may keep what it is given, and checks it before any change. */
export interface Session {
  /** How many regions there are. */
  readonly count: number;
  solve(onProgress?: SolveOptions["onProgress"]): Tour;
  setEnd(which: "start" | "end", point: Point | undefined): void;
  /** Puts a region at `index`, in place of the one there if `removed` is 1. */
  put(index: number, removed: 0 | 1, region: Region): void;
  remove(index: number): void;
}
