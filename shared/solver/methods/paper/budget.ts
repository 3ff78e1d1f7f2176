/** Refusals of runs that cannot fit, made before the work is done or the memory is taken. */
import { errorAt } from "../../../error.ts";
import type { Work } from "../../budget/work.ts";

/** What one run may hold. It leaves a 128 MB Worker room for the request and for garbage. */
const MEMORY_LIMIT = 40e6;

export function requireMemory(bytes: number): void {
  if (bytes <= MEMORY_LIMIT) return;
  const message = `this method needs more than its ${MEMORY_LIMIT / 1e6} MB here; raise epsilon, or use auto`;
  throw errorAt("budget_too_small", "epsilon", message);
}

export function refuseWork(work: Work, units: number): never {
  const needed = (work.used + units).toExponential(1);
  const message = `this method needs about ${needed} units or more here and has ${work.limit}; raise maxWork or epsilon, or use auto`;
  throw errorAt("budget_too_small", "maxWork", message);
}

export function requireWork(work: Work, units: number): void {
  if (units > work.left) refuseWork(work, units);
}

/** Pays for preparation that the method cannot do without. */
export function payOrRefuse(work: Work, units: number): void {
  requireWork(work, units);
  work.spend(units);
}
