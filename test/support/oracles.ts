import type { OracleRegion, PartRegion, Problem, Region, UnionRegion } from "../../shared/schema/types.ts";
import { readShape } from "../../shared/solver/regions/read-shape.ts";
import { clarabelReference } from "./clarabel.ts";
import type { Reference } from "./faults.ts";

/** A convex region, hidden behind its closest-point function. */
export function asOracle(region: Region): OracleRegion {
  const shape = readShape(region, { dimension: 0 });
  return {
    type: "oracle",
    closest(query) {
      const point = Float64Array.from({ length: shape.dimension }, (_, k) => query[k]);
      shape.closest(point, point);
      return [...point];
    },
  };
}

export function withOracles(problem: Problem): Problem {
  return { ...problem, regions: problem.regions.map(asOracle) };
}

/** The best of every choice of one convex part from each union. */
export function referenceOfUnions(problem: Problem<UnionRegion<PartRegion>>): Reference {
  return problem.regions
    .reduce<PartRegion[][]>(
      (so, { parts }) => so.flatMap((chosen) => parts.map((part) => [...chosen, part])),
      [[]],
    )
    .map((regions) => clarabelReference({ ...problem, regions }))
    .reduce((a, b) => (a.optimum < b.optimum ? a : b));
}
