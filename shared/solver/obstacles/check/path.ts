import { MAX_ISSUES } from "../../../error.ts";
import type { Issue, Point, Problem } from "../../../schema/types.ts";
import type { Options } from "../../problem/options.ts";
import { nameOf, readBarriers, refuseOtherMethods } from "../areas.ts";
import { FENCE } from "../map/walls.ts";
import { Inspector } from "./inspector.ts";

/**
 * Reads the obstacles and the fence, and gives the test of a line against them: an issue at `path[k]` for each edge
 * that ends there and is not allowed. `dimension` is that of the rest of the problem, or 0. Its work is charged.
 *
 * @throws TouringError if they are bad, as `solve` does.
 */
export function pathChecker(
  problem: Problem,
  options: Options,
  dimension: number,
): (path: readonly Point[]) => Issue[] {
  refuseOtherMethods(options);
  const inspector = new Inspector(readBarriers(problem, options.space, dimension), options);
  const named = (owner: number): string => nameOf(owner, problem);
  const orNears = options.clearance > 0 ? ", or comes within the clearance" : "";
  return (path) => {
    const issues: Issue[] = [];
    const isStill = (k: number): boolean => path[k][0] === path[k - 1][0] && path[k][1] === path[k - 1][1];
    const isPoint = path.every((_, k) => k === 0 || isStill(k));
    for (
      let k = 0;
      k < (isPoint ? Math.min(1, path.length) : path.length) && issues.length < MAX_ISSUES;
      k++
    ) {
      if (!isPoint && (k === 0 || isStill(k))) continue;
      const owners = inspector.faultsOf(path[Math.max(0, k - 1)], path[k]);
      if (owners.length === 0) continue;
      const obstacles = owners.filter((owner) => owner !== FENCE).slice(0, 4);
      const faults = obstacles.length > 0 ? [`enters ${obstacles.map(named).join(" and ")}`] : [];
      if (owners.includes(FENCE)) faults.push(`leaves ${named(FENCE)}`);
      const what = isPoint ? "it" : `the edge from path[${k - 1}]`;
      issues.push({ path: `path[${k}]`, message: `${what} ${faults.join(" and ")}${orNears}` });
    }
    return issues;
  };
}
