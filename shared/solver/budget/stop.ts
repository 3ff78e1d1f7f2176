import type { StopReason } from "../../schema/types.ts";

/** Thrown to end a search from any depth. Its best tour and its best bound must be sound at any moment. */
export class Stop {
  readonly reason: StopReason;

  constructor(reason: StopReason) {
    this.reason = reason;
  }
}

/** Runs a task, and returns the reason if it had to stop. */
export function untilStopped(task: () => void): StopReason | undefined {
  try {
    task();
    return undefined;
  } catch (error) {
    if (error instanceof Stop) return error.reason;
    throw error;
  }
}
