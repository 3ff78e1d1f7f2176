import { readEach } from "../../input.ts";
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
import { mend } from "../methods/cells/surface/mend.ts";
import type { Outline } from "../methods/cells/surface/outline.ts";
import { type SurfaceTour, tourOnSurface } from "../methods/cells/surface/solve.ts";
import type { Settings } from "../problem/chain.ts";
import { type Itinerary, itineraryOf, readEnd } from "../problem/itinerary.ts";
import type { Options } from "../problem/options.ts";
import { type Earth, earthOf } from "../spaces/earth/surface.ts";
import { readZone, type Zone } from "../spaces/earth/zones.ts";
import { EarthBalls } from "./earth-balls.ts";
import type { Session } from "./session.ts";

export class EarthSession implements Session {
  private readonly options: Options;
  private readonly earth: Earth;
  private readonly regions: Zone[];
  private readonly ends: { start?: Zone; end?: Zone };
  private readonly outlines = new WeakMap<Zone, Outline>();
  private balls: EarthBalls | undefined;
  /** The last search, and what the last one from nothing took. */
  private last: SurfaceTour | undefined;
  private coldWork = 0;

  constructor(problem: Problem, options: Options) {
    const earth = earthOf(options.space);
    this.options = options;
    this.earth = earth;
    this.ends = { start: readEnd(problem.start, "start", earth), end: readEnd(problem.end, "end", earth) };
    this.regions = readEach(problem.regions, "regions", 0, (region) => readZone(region, earth));
  }

  get count(): number {
    return this.regions.length;
  }

  solve(): Tour {
    const settings = settingsOnEarth(this.options);
    const itinerary = itineraryOf(
      this.earth,
      this.ends.start,
      this.regions,
      this.ends.end,
      this.options.closed,
    );
    const relaxed = this.relax(itinerary, settings);
    const solution =
      relaxed && isProven(relaxed, settings)
        ? relaxed
        : (this.mend(itinerary, settings) ?? this.search(itinerary, settings, relaxed));
    return tourOnEarth(itinerary, solution, settings, this.options);
  }

  private relax(itinerary: Itinerary, settings: Settings): EarthSolution | undefined {
    if (!this.balls?.follow(itinerary))
      this.balls = suitsBalls(itinerary) ? new EarthBalls(itinerary, this.options) : undefined;
    const solution = this.balls?.solve(itinerary, settings);
    if (!solution) this.balls = undefined;
    return solution;
  }

  private outlineOf(zone: Zone, settings: Settings): Outline | StopReason {
    const known = this.outlines.get(zone);
    const outline = known ?? outlineOnEarth(this.earth, zone, settings);
    if (!known && typeof outline !== "string") this.outlines.set(zone, outline);
    return outline;
  }

  /** A proven tour, or nothing. It leaves enough work for a search from nothing. */
  private mend(itinerary: Itinerary, { epsilon, work }: Settings): EarthSolution | undefined {
    const { last, coldWork } = this;
    const allowed = { epsilon, work: new Work(Math.min(2 * coldWork, work.left - 2 * coldWork)) };
    if (!last || itinerary.loop || allowed.work.limit <= 0) return undefined;
    (last.incumbent.subproblem.geometry as EarthGeometry).work = allowed.work;
    const outlines = itinerary.zones.map((zone) => this.outlineOf(zone, allowed));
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
    const found = tourOnSurface(geometry, zones, (zone) => this.outlineOf(zone, settings), loop, settings);
    this.last = typeof found === "string" || loop ? undefined : found;
    this.coldWork = settings.work.used - before;
    return conclude(itinerary, found, relaxed);
  }

  setEnd(which: "start" | "end", point: Point | undefined): void {
    this.ends[which] = readEnd(point, which, this.earth);
  }

  put(index: number, removed: 0 | 1, region: Region): void {
    this.regions.splice(index, removed, readZone(region, this.earth));
  }

  remove(index: number): void {
    this.regions.splice(index, 1);
  }
}
