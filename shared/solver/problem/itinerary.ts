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

/** `known` holds the zones of regions and ends that were read before. */
export function readItinerary(
  problem: Problem,
  { space, closed }: Options,
  known?: WeakMap<object, Zone>,
): Itinerary {
  const earth = earthOf(space);
  const remembered = (value: unknown, read: (value: unknown, earth: Earth) => Zone): Zone => {
    let zone = known?.get(value as object);
    if (!zone) {
      zone = read(value, earth);
      known?.set(value as object, zone);
    }
    return zone;
  };
  const readEnd = (path: "start" | "end"): Zone[] =>
    problem[path] === undefined
      ? []
      : [remembered(problem[path], (point) => roundZone(earth, readSite(point, path, earth)))];
  const start = readEnd("start");
  const end = closed ? start : readEnd("end");
  const regions = readEach(problem.regions, "regions", 0, (region) => remembered(region, readZone));
  return {
    earth,
    zones: start.concat(regions, end),
    loop: closed && start.length === 0 && regions.length > 1,
    offset: start.length,
    count: regions.length,
  };
}
