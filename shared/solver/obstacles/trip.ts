/** Reads the ends and the regions of a problem among obstacles. */
import { errorAt } from "../../error.ts";
import { type Reading, readEach, readPoint } from "../../input.ts";
import type { Point, Problem, Region, Space } from "../../schema/types.ts";
import type { Options } from "../problem/options.ts";
import { holdsOracle } from "../regions/oracle.ts";
import { readEarthPoint } from "../spaces/earth/zones.ts";
import { type Figure, readFigure } from "./areas.ts";

export interface Trip {
  readonly start: Point | undefined;
  readonly end: Point | undefined;
  readonly closed: boolean;
  readonly regions: readonly Region[];
  /** One for each region. */
  readonly figures: readonly Figure[];
}

export function readEnd(
  value: unknown,
  path: "start" | "end",
  space: Space,
  reading: Reading,
): Point | undefined {
  if (value === undefined) return undefined;
  return space === "euclidean" ? readPoint(value, path, reading) : readEarthPoint(value, path);
}

export function readStop(region: unknown, space: Space, reading: Reading): Figure {
  const figure = readFigure(region, space, reading);
  if (!holdsOracle(figure.shape)) return figure;
  throw errorAt(
    "not_supported",
    "",
    "an oracle cannot be toured among obstacles; use another type of region",
  );
}

/** `known` holds the figures of regions that were read before. */
export function readTrip(
  problem: Problem,
  { space, closed }: Options,
  reading: Reading,
  known?: WeakMap<object, Figure>,
): Trip {
  const start = readEnd(problem.start, "start", space, reading);
  const end = readEnd(problem.end, "end", space, reading);
  const figures = readEach(problem.regions, "regions", 0, (region) => {
    const figure = known?.get(region as object) ?? readStop(region, space, reading);
    reading.dimension = figure.shape.dimension;
    known?.set(region as object, figure);
    return figure;
  });
  return { start, end, closed, regions: problem.regions, figures };
}

/** The trip through some of the regions, in this order. */
export function tripThrough(trip: Trip, sequence: readonly number[]): Trip {
  return {
    ...trip,
    regions: sequence.map((i) => trip.regions[i]),
    figures: sequence.map((i) => trip.figures[i]),
  };
}

/** What the problem calls a stop: the start, then each region, then the end. */
export function nameOfStop({ start, closed, regions }: Trip, stop: number): string {
  const region = stop - (start ? 1 : 0);
  if (region < 0) return "start";
  return region < regions.length ? `regions[${region}]` : closed ? "start" : "end";
}
