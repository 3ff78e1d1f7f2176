/** What a drag changed, so that the solver's thread can be sent that alone and keep its planner. */
import type { JsonProblem, JsonRegion, Point } from "../../../shared/schema/types.ts";

export type Change = { place: number; region: JsonRegion } | { place: "start" | "end"; at: Point };

/** Past this many, a solve from the beginning is as quick. */
const MOST_CHANGES = 4;

/** The changes that turn one problem into the next; nothing if they differ in more than a few places. */
export function changesBetween(before: JsonProblem, after: JsonProblem): Change[] | undefined {
  if (before.regions.length !== after.regions.length) return undefined;
  const changes: Change[] = [];
  for (const key of Object.keys({ ...before, ...after }) as (keyof JsonProblem)[]) {
    if (key === "regions" || before[key] === after[key]) continue;
    if ((key !== "start" && key !== "end") || !before[key] || !after[key]) return undefined;
    changes.push({ place: key, at: after[key] });
  }
  for (const [place, region] of after.regions.entries()) {
    if (region !== before.regions[place]) changes.push({ place, region });
  }
  return changes.length <= MOST_CHANGES ? changes : undefined;
}
