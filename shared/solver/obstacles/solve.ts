/** Tours that keep out of obstacles and within a fence. docs/internals/obstacles.md tells how. */
import type { Reading } from "../../input.ts";
import type { Problem, SolveOptions, Tour } from "../../schema/types.ts";
import { openBudget } from "../budget/meter.ts";
import { defaultOrderWork } from "../order/budget.ts";
import type { Options } from "../problem/options.ts";
import { readBarriers, refuseOtherMethods } from "./areas.ts";
import { isCrowded, tourInCrowd } from "./crowded.ts";
import { freeOrderAmong } from "./free-order.ts";
import { tourAmong } from "./given-order.ts";
import { Terrain } from "./terrain.ts";
import { readTrip, type Trip } from "./trip.ts";

const DEFAULT_WORK = 4e8;

export function solveInTerrain(terrain: Terrain, trip: Trip, onProgress?: SolveOptions["onProgress"]): Tour {
  const { options } = terrain;
  const { start, end, closed, regions } = trip;
  if (options.order === "free") {
    const problem = { start, end, closed, regions: [...regions] };
    const work = openBudget(options.maxWork ?? defaultOrderWork({ ...problem, ...terrain.barriers.areas }));
    return freeOrderAmong(terrain, trip, problem, work, onProgress);
  }
  return tourAmong(terrain, trip, options.epsilon, openBudget(options.maxWork ?? DEFAULT_WORK));
}

export function solveAmongObstacles(
  problem: Problem,
  options: Options,
  onProgress?: SolveOptions["onProgress"],
): Tour {
  refuseOtherMethods(options);
  const reading: Reading = { dimension: 0 };
  const trip = readTrip(problem, options, reading);
  const barriers = readBarriers(problem, options.space, reading.dimension);
  if (options.order === "given" && isCrowded(barriers, options.clearance))
    return tourInCrowd(barriers, options, trip, openBudget(options.maxWork ?? DEFAULT_WORK));
  return solveInTerrain(new Terrain(barriers, options), trip, onProgress);
}
