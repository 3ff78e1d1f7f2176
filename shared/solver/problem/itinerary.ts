/** Reads the geometry of a problem on the earth. */
import { readEach } from "../../input.ts";
import type { Problem } from "../../schema/types.ts";
import { type Earth, earthOf } from "../spaces/earth/surface.ts";
import { readSite, readZone, roundZone, type Zone } from "../spaces/earth/zones.ts";
import type { Options } from "./options.ts";

export { readEarthPoint } from "../spaces/earth/zones.ts";

/** A checked problem on the earth. A start and an end are zones like any other, so both ends are free. */
export interface Itinerary {
  readonly earth: Earth;
  readonly zones: readonly Zone[];
  /** The last zone leads back to the first. */
  readonly loop: boolean;
  /** The zone of the first region, and how many regions there are. */
  readonly offset: number;
  readonly count: number;
}

export function readEnd(point: unknown, path: "start" | "end", earth: Earth): Zone | undefined {
  return point === undefined ? undefined : roundZone(earth, readSite(point, path, earth));
}

export function itineraryOf(
  earth: Earth,
  start: Zone | undefined,
  regions: readonly Zone[],
  end: Zone | undefined,
  closed: boolean,
): Itinerary {
  const last = closed ? start : end;
  return {
    earth,
    zones: (start ? [start] : []).concat(regions, last ?? []),
    loop: closed && !start && regions.length > 1,
    offset: start ? 1 : 0,
    count: regions.length,
  };
}

export function readItinerary(problem: Problem, { space, closed }: Options): Itinerary {
  const earth = earthOf(space);
  const start = readEnd(problem.start, "start", earth);
  const end = readEnd(problem.end, "end", earth);
  const regions = readEach(problem.regions, "regions", 0, (region) => readZone(region, earth));
  return itineraryOf(earth, start, regions, end, closed);
}
