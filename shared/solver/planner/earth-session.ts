import type { Point, Problem, Region, Tour } from "../../schema/types.ts";
import { EarthMemory } from "../methods/cells/earth/memory.ts";
import { solveOnEarth } from "../methods/cells/earth/solve.ts";
import { readEarthPoint, readItinerary } from "../problem/itinerary.ts";
import type { Options } from "../problem/options.ts";
import { earthOf } from "../spaces/earth/surface.ts";
import { readZone } from "../spaces/earth/zones.ts";
import type { Session } from "./session.ts";

/** The memory knows a region by its identity, so a region is replaced and never changed. */
export class EarthSession implements Session {
  private readonly problem: Problem;
  private readonly options: Options;
  private readonly memory = new EarthMemory();

  constructor(problem: Problem, options: Options) {
    readItinerary(problem, options, this.memory.zonesOn(earthOf(options.space)));
    this.problem = problem;
    this.options = options;
  }

  get count(): number {
    return this.problem.regions.length;
  }

  solve(): Tour {
    return solveOnEarth(this.problem, this.options, this.memory);
  }

  setEnd(which: "start" | "end", point: Point | undefined): void {
    this.problem[which] = point === undefined ? undefined : readEarthPoint(point, which);
  }

  put(index: number, removed: 0 | 1, region: Region): void {
    const earth = earthOf(this.options.space);
    this.memory.zonesOn(earth).set(region, readZone(region, earth));
    this.problem.regions.splice(index, removed, region);
  }

  remove(index: number): void {
    this.problem.regions.splice(index, 1);
  }
}
