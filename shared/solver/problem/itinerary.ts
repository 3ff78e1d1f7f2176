/** Reads the geometry of a problem on the earth. */
import { errorAt } from "../../error.ts";
import { readEach } from "../../input.ts";
import type { Problem } from "../../schema/types.ts";
import { chord, type Earth, earthOf } from "../spaces/earth/surface.ts";
import { readSite, readZone, roundZone, type Zone } from "../spaces/earth/zones.ts";
import type { Options } from "./options.ts";

export { readEarthPoint } from "../spaces/earth/zones.ts";

const MAX_LEG = 2000e3;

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

/** No leg between the two zones is shorter, up to rounding. */
export function leastLeg(earth: Earth, from: Zone, to: Zone): number {
  return Math.max(0, earth.shortestOver(chord(from.middle, to.middle)) - from.extent - to.extent);
}

function refuseLongLegs({ earth, zones, loop, offset, count }: Itinerary, closed: boolean): void {
  const name = (i: number): string =>
    i >= offset && i < offset + count ? `regions[${i - offset}]` : i === 0 || closed ? "start" : "end";
  for (let i = 1; i < zones.length + (loop ? 1 : 0); i++) {
    const from = zones[i - 1];
    const to = zones[i % zones.length];
    if (chord(from.middle, to.middle) < 0.9 * MAX_LEG) continue;
    const gap = earth.course(from.middle, to.middle).s12 - from.extent - to.extent;
    if (gap > MAX_LEG + 1) {
      const fault = `${Math.ceil(gap / 1000)} km or more from ${name(i - 1)}`;
      const cure = `keep legs within ${MAX_LEG / 1000} km, and check that points are [longitude, latitude]`;
      throw errorAt("out_of_range", name(i % zones.length), `${fault}; on the earth ${cure}`);
    }
  }
}

/** `known` holds the zones of regions that were read before. */
export function readItinerary(
  problem: Problem,
  { space, closed }: Options,
  known?: WeakMap<object, Zone>,
): Itinerary {
  const earth = earthOf(space);
  const readEnd = (path: "start" | "end"): Zone[] =>
    problem[path] === undefined ? [] : [roundZone(earth, readSite(problem[path], path, earth))];
  const start = readEnd("start");
  const end = closed ? start : readEnd("end");
  const regions = readEach(problem.regions, "regions", 0, (region) => {
    let zone = known?.get(region as object);
    if (!zone) {
      zone = readZone(region, earth);
      known?.set(region as object, zone);
    }
    return zone;
  });
  const itinerary = {
    earth,
    zones: start.concat(regions, end),
    loop: closed && start.length === 0 && regions.length > 1,
    offset: start.length,
    count: regions.length,
  };
  refuseLongLegs(itinerary, closed);
  return itinerary;
}
