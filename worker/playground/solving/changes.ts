/** What a drag changed, so that the solver's thread can be sent that alone and keep its planner. */
import type { Area, JsonProblem, JsonRegion, Point } from "../../../shared/schema/types.ts";

export type Change =
  | { field: "regions"; index: number; value: JsonRegion }
  | { field: "start" | "end"; value: Point }
  | { field: "obstacles"; value: Area[] }
  | { field: "fence"; value: Area };

const CHANGEABLE = ["start", "end", "obstacles", "fence"];

/** Past this many, a solve from the beginning is as quick. */
const MOST_CHANGES = 4;

/** The changes that turn one problem into the next; nothing if they differ in more than a few places. */
export function changesBetween(before: JsonProblem, after: JsonProblem): Change[] | undefined {
  if (before.regions.length !== after.regions.length) return undefined;
  const changes: Change[] = [];
  for (const field of Object.keys({ ...before, ...after }) as (keyof JsonProblem)[]) {
    if (field === "regions" || before[field] === after[field]) continue;
    if (!CHANGEABLE.includes(field) || !before[field] || !after[field]) return undefined;
    changes.push({ field, value: after[field] } as Change);
  }
  for (const [index, value] of after.regions.entries()) {
    if (value !== before.regions[index]) changes.push({ field: "regions", index, value });
  }
  return changes.length <= MOST_CHANGES ? changes : undefined;
}
