import { readEach } from "../../input.ts";
import type { Point, Problem, Region, StopReason, Tour } from "../../schema/types.ts";
import type { Work } from "../budget/work.ts";
import { suitsBalls } from "../methods/cells/earth/balls.ts";
import {
  conclude,
  type EarthSolution,
  isProven,
  outlineOnEarth,
  searchOnEarth,
  settingsOnEarth,
  tourOnEarth,
} from "../methods/cells/earth/solve.ts";
import type { Outline } from "../methods/cells/surface/outline.ts";
import type { Settings } from "../problem/chain.ts";
import { type Itinerary, itineraryOf, readEnd } from "../problem/itinerary.ts";
import type { Options } from "../problem/options.ts";
import { type Earth, earthOf } from "../spaces/earth/surface.ts";
import { readZone, type Zone } from "../spaces/earth/zones.ts";
import { BlockReoptimiser } from "./block-reoptimiser.ts";
import { EarthBalls } from "./earth-balls.ts";
import type { Session } from "./session.ts";

export class EarthSession implements Session {
  private readonly options: Options;
  private readonly earth: Earth;
  private readonly regions: Zone[];
  private readonly ends: { start?: Zone; end?: Zone };
  private balls: EarthBalls | undefined;
  private reoptimiser: BlockReoptimiser | undefined;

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

  private mend(itinerary: Itinerary, settings: Settings): EarthSolution | undefined {
    const { earth, zones, loop } = itinerary;
    if (loop) return undefined;
    const outlineOf = (place: number, work: Work): Outline | StopReason =>
      outlineOnEarth(earth, zones[place], work);
    return this.reoptimiser?.close(
      { regions: zones, outlineOf, conclude: (tour) => conclude(itinerary, tour) },
      settings,
    );
  }

  private search(itinerary: Itinerary, settings: Settings, relaxed?: EarthSolution): EarthSolution {
    const before = settings.work.used;
    const found = searchOnEarth(itinerary, settings);
    const isKept = typeof found !== "string" && !itinerary.loop;
    this.reoptimiser = isKept
      ? new BlockReoptimiser(found, itinerary.zones, settings.work.used - before)
      : undefined;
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
