/**
 * Counts the work that no search can decline: reading, and the iterations inside a shape. It is done at any depth,
 * so it goes to the meter of the running task and is not handed a budget.
 *
 * A first tour needs some of it, however small `maxWork` is. So a task may overdraw by a fixed amount and by a
 * multiple of its input's size. Past that it ends with `budget_too_small`.
 */
import { errorAt } from "../../error.ts";
import { Work } from "./work.ts";

const OVERDRAFT = 2e6;

interface Meter {
  ceiling: number;
  /** What has been charged and is not in `budget.used`, which never passes its limit. */
  unpaid: number;
  budget: Work | undefined;
}

let running: Meter | undefined;
let total = 0;

function reading({ unpaid, budget }: Meter): number {
  return unpaid + (budget?.used ?? 0);
}

/** Runs a task under a meter of its own. With no `maxWork` it is counted and never cut off. */
export function metered<T>(maxWork: number | undefined, task: () => T): T {
  const outer = running;
  const meter: Meter = { ceiling: (maxWork ?? Infinity) + OVERDRAFT, unpaid: 0, budget: undefined };
  running = meter;
  try {
    return task();
  } finally {
    running = outer;
    total += reading(meter);
  }
}

/** The work of all metered tasks that have ended, with overdrafts, and whether they threw or not. */
export function workDone(): number {
  return total;
}

/** The budget of the running task's search. All that is charged, before and after, comes out of it. */
export function openBudget(limit: number): Work {
  const budget = new Work(limit);
  if (running && !running.budget) {
    running.budget = budget;
    charge(0);
  }
  return budget;
}

/** Counts a step that has to run. Throws if the overdraft is spent. */
export function charge(units: number): void {
  if (!running) return;
  const { budget } = running;
  running.unpaid += Math.ceil(units);
  if (budget) {
    const paid = Math.min(running.unpaid, Math.floor(budget.left));
    budget.used += paid;
    running.unpaid -= paid;
  }
  if (reading(running) > running.ceiling) {
    const message =
      "these regions take more work than this just to read and measure; raise it, or simplify them";
    throw errorAt("budget_too_small", "maxWork", message);
  }
}

/**
 * Counts a step of reading whose work is about linear in the input, and so is always allowed. It adds `allowance`
 * to the overdraft, for measuring what it read. A search may read a region again and again, so what its budget
 * pays for adds nothing.
 */
export function chargeInput(units: number, allowance = 0): void {
  if (!running) return;
  if (!running.budget || running.budget.left < units) running.ceiling += Math.ceil(units) + allowance;
  running.unpaid += Math.ceil(units);
  if (running.budget) charge(0);
}
