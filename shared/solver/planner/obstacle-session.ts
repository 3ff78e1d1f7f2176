import type { Reading } from "../../input.ts";
import type { Problem, Region, SolveOptions, Tour } from "../../schema/types.ts";
import {
  type Barriers,
  type Figure,
  readFence,
  readObstacles,
  refuseOtherMethods,
} from "../obstacles/areas.ts";
import { solveInTerrain } from "../obstacles/solve.ts";
import { Terrain } from "../obstacles/terrain.ts";
import { readStop, readTrip, type Trip } from "../obstacles/trip.ts";
import type { Options } from "../problem/options.ts";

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

  /** Takes the problem's obstacles or its fence in place of those it has. If it throws, nothing has changed. */
  update(problem: Problem, field: "obstacles" | "fence"): void {
    const { options } = this;
    const barriers: Barriers = { obstacles: [], fence: [], ...this.terrain?.barriers, [field]: [] };
    const value = problem[field];
    if (value !== undefined && !(field === "obstacles" && Array.isArray(value) && value.length === 0)) {
      refuseOtherMethods(options);
      const reading: Reading = { dimension: 0 };
      this.read(problem, reading);
      const read = field === "fence" ? readFence : readObstacles;
      Object.assign(barriers, { [field]: read(value, options.space, reading.dimension) });
    }
    const isOpen = barriers.obstacles.length + barriers.fence.length === 0;
    this.terrain = isOpen ? undefined : new Terrain(barriers, options);
  }

  /** Throws for a region that cannot be toured among obstacles, if there are any. */
  check(region: Region): void {
    if (this.terrain) this.figures.set(region, readStop(region, this.options.space, { dimension: 2 }));
  }

  solve(problem: Problem, onProgress: SolveOptions["onProgress"]): Tour {
    return solveInTerrain(this.terrain as Terrain, this.read(problem, { dimension: 2 }), onProgress);
  }
}
