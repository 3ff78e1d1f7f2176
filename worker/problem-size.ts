/** Measures a problem that nothing has checked yet, before the solver takes memory for it. */
import { isObject } from "../shared/schema/check.ts";
import type { Limits } from "../shared/schema/service-types.ts";
import { pastLimit } from "./limits.ts";

interface Size {
  regions: number;
  vertices: number;
  dimension: number;
}

function listed(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

function addRegion(size: Size, region: unknown): void {
  size.regions++;
  if (!isObject(region)) return;
  const { vertices, holes, points, axes, balls, halfspaces } = region;
  size.vertices += listed(vertices).length + listed(points).length + listed(axes).length;
  size.vertices += listed(balls).length + listed(halfspaces).length;
  for (const hole of listed(holes)) size.vertices += listed(hole).length;
}

/** Faults of form count as nothing here, since the solver refuses them. */
export function refuseLargeProblem(problem: unknown, limits: Limits): void {
  if (!isObject(problem)) return;
  const size: Size = { regions: 0, vertices: 0, dimension: 0 };
  for (const region of listed(problem.regions)) {
    if (isObject(region) && Array.isArray(region.parts))
      for (const part of region.parts) addRegion(size, part);
    else addRegion(size, region);
  }
  for (const limit of ["regions", "vertices"] as const) {
    if (size[limit] > limits[limit]) {
      throw pastLimit(limit, limits, `A problem of ${size[limit]} ${limit}`, "regions");
    }
  }
}
