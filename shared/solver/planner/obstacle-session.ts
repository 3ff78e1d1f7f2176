import type { Reading } from "../../input.ts";
import type { Problem, Region, SolveOptions, Tour } from "../../schema/types.ts";
import { type Areas, type Figure, readBarriers, refuseOtherMethods } from "../obstacles/areas.ts";
import { solveInTerrain } from "../obstacles/solve.ts";
import { Terrain } from "../obstacles/terrain.ts";
import { readStop, readTrip, type Trip } from "../obstacles/trip.ts";
import { hasObstacles, type Options } from "../problem/options.ts";

/** Keeps the map of the obstacles and the fence. It knows a region by its identity, so none may be changed. */
export class ObstacleSession {
  private readonly options: Options;
  private readonly figures = new WeakMap<object, Figure>();
  /** Absent while nothing is in the way. */
  private terrain: Terrain | undefined;

  constructor(options: Options) {
    this.options = options;
  }

  get isNeeded(): boolean {
    return this.terrain !== undefined;
  }

  private read(problem: Problem, reading: Reading): Trip {
    return readTrip(problem, this.options, reading, this.figures);
  }

  /** Takes new obstacles or a new fence for the problem. If it throws, nothing has changed. */
  update(problem: Problem, change: Areas): void {
    const { options } = this;
    const areas = { ...this.terrain?.barriers.areas, ...change };
    if (!hasObstacles(areas)) {
      this.terrain = undefined;
      return;
    }
    refuseOtherMethods(options);
    const reading: Reading = { dimension: 0 };
    this.read(problem, reading);
    this.terrain = new Terrain(readBarriers(areas, options.space, reading.dimension), options);
  }

  /** Throws for a region that cannot be toured among obstacles, if there are any. */
  check(region: Region): void {
    if (this.terrain) this.figures.set(region, readStop(region, this.options.space, { dimension: 2 }));
  }

  solve(problem: Problem, onProgress: SolveOptions["onProgress"]): Tour {
    return solveInTerrain(this.terrain as Terrain, this.read(problem, { dimension: 2 }), onProgress);
  }
}
