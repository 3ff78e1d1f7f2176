/** Holds a claimed `path` and its `legs` against the stops that they must pass. */
import { errorAt } from "../../error.ts";
import type { Leg, Point } from "../../schema/types.ts";
import type { Metric } from "../spaces/metric.ts";

function isSame(a: Point | undefined, b: Point): boolean {
  return a?.every((value, k) => value === b[k]) ?? false;
}

export function lengthOf(line: readonly Point[], metric: Metric, from = 0, to = line.length - 1): number {
  let length = 0;
  for (let k = from; k < to; k++) length += metric(line[k], line[k + 1]);
  return length;
}

/** Where in the path each stop is: as the legs say, or else as early as can be. Throws if one is not there. */
export function placesOf(stops: readonly Point[], path: readonly Point[], legs?: readonly Leg[]): number[] {
  const last = stops.length - 1;
  if (last < 0 ? path.length > 0 : !isSame(path[0], stops[0]) || !isSame(path.at(-1), stops[last])) {
    throw errorAt("invalid_input", "path", "it must begin at the tour's first stop and end at its last");
  }
  let at = 0;
  return stops.map((stop, k) => {
    if (legs && k > 0) {
      const { pathIndex } = legs[k - 1];
      if (pathIndex < at || !isSame(path[pathIndex], stop) || (k === last && pathIndex < path.length - 1)) {
        throw errorAt(
          "invalid_input",
          `legs[${k - 1}].pathIndex`,
          `the leg does not end at path[${pathIndex}]`,
        );
      }
      at = pathIndex;
    }
    while (at < path.length && !isSame(path[at], stop)) at++;
    if (at === path.length) throw errorAt("invalid_input", "path", `it does not pass [${stop}] in its turn`);
    return at;
  });
}
