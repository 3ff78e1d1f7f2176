import { type Reading, readEach, readPoint } from "../../input.ts";
import type { Point, Problem, Region, SolveOptions, SolveProgress, Tour } from "../../schema/types.ts";
import { refuseOracle, refusePaperMethod } from "../order/refusals.ts";
import { renumbered } from "../order/router.ts";
import { solveFreeOrder } from "../order/solve.ts";
import { readEarthPoint } from "../problem/itinerary.ts";
import type { Options } from "../problem/options.ts";
import { boxOf, centerOf } from "../regions/extent.ts";
import { readShape } from "../regions/read-shape.ts";
import { earthOf } from "../spaces/earth/surface.ts";
import { readZone } from "../spaces/earth/zones.ts";
import { metricOf } from "../spaces/metric.ts";
import type { Session } from "./session.ts";

/** Checks a region, and gives its middle. */
function readMiddle(region: unknown, { space }: Options, reading: Reading): Point {
  if (space !== "euclidean") {
    const { lon, lat } = readZone(region, earthOf(space)).middle;
    return [lon, lat];
  }
  const shape = readShape(region, reading);
  refuseOracle(shape, "");
  return centerOf(boxOf(shape));
}

/** Hands the search its last order as the given one. A new region joins it where the detour is least. */
export class OrderSession implements Session {
  private readonly problem: Problem;
  private readonly options: Options;
  private readonly solveWith: (
    problem: Problem,
    options: Options,
    onProgress?: SolveOptions["onProgress"],
  ) => Tour;
  private readonly reading: Reading = { dimension: 0 };
  /** A point in or near each region. */
  private points: Point[];
  private order: number[];

  constructor(problem: Problem, options: Options, solveWith: OrderSession["solveWith"] = solveFreeOrder) {
    this.problem = problem;
    this.options = options;
    this.solveWith = solveWith;
    refusePaperMethod(options);
    this.setEnd("start", problem.start);
    this.setEnd("end", problem.end);
    this.points = readEach(problem.regions, "regions", 0, (region) =>
      readMiddle(region, options, this.reading),
    );
    this.order = this.points.map((_, i) => i);
  }

  get count(): number {
    return this.order.length;
  }

  solve(onProgress?: SolveOptions["onProgress"]): Tour {
    const { problem, order } = this;
    const restored = <T extends Pick<Tour, "points" | "order">>(found: T): T & { order: number[] } => {
      const points = found.points.slice();
      for (let k = 0; k < order.length; k++) points[order[k]] = found.points[k];
      return { ...found, points, order: (found.order as number[]).map((k) => order[k]) };
    };
    const regions = order.map((i) => problem.regions[i]);
    try {
      const listener = onProgress && ((progress: SolveProgress) => onProgress(restored(progress)));
      const tour = restored(this.solveWith({ ...problem, regions }, this.options, listener));
      this.points = tour.points.map((point) => point.slice());
      this.order = tour.order.slice();
      return tour;
    } catch (error) {
      throw renumbered(error, order);
    }
  }

  setEnd(which: "start" | "end", point: Point | undefined): void {
    if (point !== undefined) {
      const reading = { ...this.reading };
      if (this.options.space === "euclidean") readPoint(point, which, reading);
      else readEarthPoint(point, which);
      this.reading.dimension = reading.dimension;
    }
    this.problem[which] = point;
  }

  put(index: number, removed: 0 | 1, region: Region): void {
    const reading = { ...this.reading };
    const point = readMiddle(region, this.options, reading);
    this.reading.dimension = reading.dimension;
    if (removed === 1) this.remove(index);
    const place = this.cheapestPlace(point);
    this.order = this.order.map((i) => (i < index ? i : i + 1));
    this.order.splice(place, 0, index);
    this.points.splice(index, 0, point);
    this.problem.regions.splice(index, 0, region);
  }

  remove(index: number): void {
    this.order = this.order.filter((i) => i !== index).map((i) => (i < index ? i : i - 1));
    this.points.splice(index, 1);
    this.problem.regions.splice(index, 1);
  }

  private cheapestPlace(point: Point): number {
    const { start, end } = this.problem;
    const { closed, space } = this.options;
    const metric = metricOf(space);
    const leg = (from?: Point, to?: Point): number => (from && to ? metric(from, to) : 0);
    const visits = this.order.map((i) => this.points[i]);
    const stops = [start, ...visits, closed ? (start ?? visits[0]) : end];
    let best = 0;
    let least = Infinity;
    for (let k = closed && !start ? 1 : 0; k <= visits.length; k++) {
      const detour = leg(stops[k], point) + leg(point, stops[k + 1]) - leg(stops[k], stops[k + 1]);
      if (detour < least) [best, least] = [k, detour];
    }
    return best;
  }
}
