import type { Input, Problem } from "../../schema/types.ts";
import { isObject } from "../../schema/untrusted.ts";
import { hasObstacles } from "../problem/options.ts";

/** Regions, and the work that they get by default: about 50 ms, 0.5 s, 5 s and 30 s. */
const STEPS = [
  [20, 2.5e6],
  [100, 1.7e7],
  [1e3, 1.7e8],
  [1e5, 7e8],
];

/** The points in a value that has not been checked. Each radius counts as the corners that stand in for its circle. */
function countVertices(value: unknown, depth = 0): number {
  if (depth > 6 || !(isObject(value) || Array.isArray(value))) return 0;
  if (Array.isArray(value) && typeof value[0] === "number") return 1;
  const own = "radius" in value ? 15 : 0;
  return Object.values(value).reduce((sum: number, part) => sum + countVertices(part, depth + 1), own);
}

/** The budget of a free order that has no `maxWork`. Among obstacles every leg is a search of its own. */
export function defaultOrderWork(problem: Input<Problem>): number {
  const { regions, obstacles, fence } = problem as Problem;
  const work = defaultWorkFor(regions.length);
  return hasObstacles({ obstacles, fence })
    ? 4 * work + 4e7 + 2000 * countVertices([obstacles, fence])
    : work;
}

export function defaultWorkFor(count: number): number {
  const next = STEPS.findIndex(([most]) => count <= most);
  if (next === 0) return STEPS[0][1];
  if (next < 0) return (STEPS[3][1] / STEPS[3][0]) * count;
  const [fewer, less] = STEPS[next - 1];
  const [more, most] = STEPS[next];
  return Math.round(less * (most / less) ** (Math.log(count / fewer) / Math.log(more / fewer)));
}
