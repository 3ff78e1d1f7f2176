import type { OracleRegion, Problem, Region } from "../../shared/schema/types.ts";
import { readShape } from "../../shared/solver/regions/table.ts";

/** A convex region, hidden behind its closest-point function. */
export function asOracle(region: Region): OracleRegion {
  const shape = readShape(region, { dimension: 0 });
  return {
    type: "oracle",
    closest(query) {
      const point = new Float64Array(query);
      shape.closest(point, point);
      return [...point];
    },
  };
}

export function withOracles(problem: Problem): Problem {
  return { ...problem, regions: problem.regions.map(asOracle) };
}
