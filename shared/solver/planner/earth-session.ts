import type { Point, Problem, Region, StopReason, Tour } from "../../schema/types.ts";
import { Work } from "../budget/work.ts";
import { suitsBalls } from "../methods/cells/earth/balls.ts";
import { EarthGeometry } from "../methods/cells/earth/geometry.ts";
import {
  conclude,
  type EarthSolution,
  isProven,
  outlineOnEarth,
  settingsOnEarth,
  tourOnEarth,
} from "../methods/cells/earth/solve.ts";
import type { Outline } from "../methods/cells/surface/geometry.ts";
import { mend } from "../methods/cells/surface/mend.ts";
import { type SurfaceTour, tourOnSurface } from "../methods/cells/surface/solve.ts";
import type { Settings } from "../problem/chain.ts";
import { type Itinerary, readEarthPoint, readItinerary } from "../problem/itinerary.ts";
import type { Options } from "../problem/options.ts";
import { earthOf } from "../spaces/earth/surface.ts";
import { readZone, type Zone } from "../spaces/earth/zones.ts";
import { EarthBalls } from "./earth-balls.ts";
import type { Session } from "./session.ts";

/** It knows a region or an end by its identity, so those are replaced and never changed. */
export class EarthSession implements Session {
  private readonly problem: Problem;
  private readonly options: Options;
  private readonly zones = new WeakMap<object, Zone>();
  private readonly outlines = new WeakMap<Zone, Outline>();
  private balls: EarthBalls | undefined;
  /** The last search, and what the last one from nothing took. */
  private last: SurfaceTour | undefined;
  private coldWork = 0;

  constructor(problem: Problem, options: Options) {
    readItinerary(problem, options, this.zones);
    this.problem = problem;
    this.options = options;
  }

  get count(): number {
    return this.problem.regions.length;
  }

  solve(): Tour {
    const settings = settingsOnEarth(this.options);
    const itinerary = readItinerary(this.problem, this.options, this.zones);
    const relaxed = this.relax(itinerary, settings);
    const solution =
      relaxed && isProven(relaxed, settings)
        ? relaxed
        : (this.mend(itinerary, settings) ?? this.search(itinerary, settings, relaxed));
    return tourOnEarth(itinerary, solution, settings, this.options);
  }

  private relax(itinerary: Itinerary, settings: Settings): EarthSolution | undefined {
    if (!suitsBalls(itinerary) || this.balls?.isLoop !== itinerary.loop) this.balls = undefined;
    if (suitsBalls(itinerary)) this.balls ??= new EarthBalls(itinerary, settings, this.options);
    return this.balls?.solve(itinerary, settings);
  }

  private outlineOf({ earth }: Itinerary, zone: Zone, settings: Settings): Outline | StopReason {
    const known = this.outlines.get(zone);
    const outline = known ?? outlineOnEarth(earth, zone, settings);
    if (!known && typeof outline !== "string") this.outlines.set(zone, outline);
    return outline;
  }

  /** A proven tour, or nothing. It leaves enough work for a search from nothing. */
  private mend(itinerary: Itinerary, { epsilon, work }: Settings): EarthSolution | undefined {
    const { last, coldWork } = this;
    const allowed = { epsilon, work: new Work(Math.min(2 * coldWork, work.left - 2 * coldWork)) };
    if (!last || itinerary.loop || allowed.work.limit <= 0) return undefined;
    (last.incumbent.subproblem.geometry as EarthGeometry).work = allowed.work;
    const outlines = itinerary.zones.map((zone) => this.outlineOf(itinerary, zone, allowed));
    const tour = outlines.every((outline) => typeof outline !== "string")
      ? mend(last, outlines, allowed)
      : undefined;
    work.spend(allowed.work.used);
    const solution = tour && !tour.reason ? conclude(itinerary, tour) : undefined;
    if (!solution || !isProven(solution, allowed)) return undefined;
    this.last = tour;
    return solution;
  }

  private search(itinerary: Itinerary, settings: Settings, relaxed?: EarthSolution): EarthSolution {
    const { earth, zones, loop } = itinerary;
    const before = settings.work.used;
    const geometry = new EarthGeometry(earth, settings.epsilon, settings.work);
    const found = tourOnSurface(
      geometry,
      zones,
      (zone) => this.outlineOf(itinerary, zone, settings),
      loop,
      settings,
    );
    this.last = typeof found === "string" || loop ? undefined : found;
    this.coldWork = settings.work.used - before;
    return conclude(itinerary, found, relaxed);
  }

  setEnd(which: "start" | "end", point: Point | undefined): void {
    this.problem[which] = point === undefined ? undefined : readEarthPoint(point, which);
  }

  put(index: number, removed: 0 | 1, region: Region): void {
    this.zones.set(region, readZone(region, earthOf(this.options.space)));
    this.problem.regions.splice(index, removed, region);
  }

  remove(index: number): void {
    this.problem.regions.splice(index, 1);
  }
}
