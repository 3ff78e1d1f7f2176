/** Measures a problem that nothing has checked yet, as the service's limits count it. */
import { MAX_DIMENSION } from "../input.ts";
import { isObject } from "./untrusted.ts";

export interface ProblemSize {
  regions: number;
  vertices: number;
  dimension: number;
  /** Where regions and vertices weigh more than 1, as a message says it. */
  setting?: string;
}

/** The limits that hold for a problem, and for a batch as a whole. */
export const SIZE_LIMITS = ["regions", "vertices"] as const;

/** A ball or half-space of an intersection takes the memory of so many vertices. */
const CONSTRAINT_WEIGHT = 4;

/** A region among obstacles takes the memory of so many without them. */
const AMONG_OBSTACLES_WEIGHT = 5;

/** A clearance rounds each corner of an obstacle into so many vertices. */
const CLEARANCE_WEIGHT = 4;

/** On the earth, a region or a vertex takes the memory of so many in the plane. */
const EARTH_WEIGHT = 5;

function listed(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

/** The length of the first list of numbers within the value. The deepest is in a union's intersection. */
function firstDimension(value: unknown, depth = 7): number {
  if (typeof value !== "object" || value === null || depth === 0) return 0;
  if (Array.isArray(value))
    return typeof value[0] === "number" ? value.length : firstDimension(value[0], depth - 1);
  for (const key in value) {
    const dimension = firstDimension(value[key as keyof object], depth - 1);
    if (dimension > 0) return dimension;
  }
  return 0;
}

function addRegion(size: ProblemSize, region: unknown): void {
  size.regions++;
  if (!isObject(region) || region.type === "ball") return;
  const { vertices, holes, points, axes, balls, halfspaces } = region;
  size.vertices += listed(vertices).length + listed(points).length + listed(axes).length;
  size.vertices += CONSTRAINT_WEIGHT * (listed(balls).length + listed(halfspaces).length);
  if (region.type === "box") size.vertices += 2 * size.dimension;
  for (const hole of listed(holes)) size.vertices += listed(hole).length;
}

function addRegions(size: ProblemSize, regions: unknown[]): void {
  for (const region of regions) {
    if (isObject(region) && Array.isArray(region.parts))
      for (const part of region.parts) addRegion(size, part);
    else addRegion(size, region);
  }
}

/** Obstacles and the fence count as regions. Faults of form count as nothing, since the solver refuses them. */
export function countParts(problem: unknown, wallWeight = 1): ProblemSize {
  const { regions, obstacles, fence } = isObject(problem) ? problem : ({} as Record<string, unknown>);
  const size: ProblemSize = { regions: 0, vertices: 0, dimension: firstDimension(listed(regions)) || 2 };
  addRegions(size, listed(obstacles));
  if (fence !== undefined) addRegions(size, [fence]);
  size.vertices *= wallWeight;
  addRegions(size, listed(regions));
  return size;
}

/** In d dimensions the solver holds a d × d block for a region and d numbers for a vertex. */
export function problemSize(problem: unknown): ProblemSize {
  const size = countParts(problem, isObject(problem) && problem.clearance ? CLEARANCE_WEIGHT : 1);
  const weighed = (setting: string, region: number, vertex: number): ProblemSize => ({
    ...size,
    setting,
    regions: Math.ceil(region * size.regions),
    vertices: Math.ceil(vertex * size.vertices),
  });
  const { dimension } = size;
  if (isObject(problem) && (problem.space === "wgs84" || problem.space === "fai-sphere")) {
    return weighed("on the earth", EARTH_WEIGHT, EARTH_WEIGHT);
  }
  if (isObject(problem) && (problem.fence !== undefined || listed(problem.obstacles).length > 0)) {
    return weighed("among obstacles", AMONG_OBSTACLES_WEIGHT, 1);
  }
  if (dimension <= 2 || dimension > MAX_DIMENSION) return size;
  return weighed(`in ${dimension} dimensions`, (dimension / 2) ** 2, dimension / 2);
}
