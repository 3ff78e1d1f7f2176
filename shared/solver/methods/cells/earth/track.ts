/** One site for each zone, and the legs between them. A change of one site costs only its own legs. */
import { charge } from "../../../budget/meter.ts";
import { zeros } from "../../../math/slab.ts";
import type { Itinerary } from "../../../problem/itinerary.ts";
import { costOfGeodesic, geodesicBetween, LONGEST_SHOT } from "../../../spaces/earth/ray.ts";
import { chord, type Earth, type Site } from "../../../spaces/earth/surface.ts";

/** Between these chords, `Earth.estimate` is as exact as GeographicLib, and they agree to 1e-9. */
const SHORTEST = 20;
const LONGEST = 20e3;

/** A tour is measured whatever the budget. */
export function metresBetween(earth: Earth, from: Site, to: Site): number {
  const c = chord(from, to);
  if (c === 0 || (c >= SHORTEST && c <= LONGEST)) return earth.estimate(from, to);
  charge(costOfGeodesic(c));
  return c > LONGEST && c < LONGEST_SHOT
    ? geodesicBetween(earth, from, to).metres
    : earth.course(from, to).s12;
}

export class Track {
  readonly sites: Site[] = [];
  /** The longitude and the latitude of each site. */
  readonly degrees: Float64Array;
  /** Leg i leaves site i. It is negative until it has been measured. */
  private readonly legs: Float64Array;
  private readonly earth: Earth;

  constructor({ earth, zones, loop }: Itinerary, sites: readonly Site[] = []) {
    this.earth = earth;
    this.degrees = zeros(2 * zones.length);
    this.legs = zeros(loop ? zones.length : Math.max(0, zones.length - 1));
    for (let i = 0; i < sites.length; i++) this.set(i, sites[i]);
  }

  set(i: number, site: Site): void {
    const { legs, degrees } = this;
    const into = (i || degrees.length / 2) - 1;
    this.sites[i] = site;
    degrees[2 * i] = site.lon;
    degrees[2 * i + 1] = site.lat;
    if (i < legs.length) legs[i] = -1;
    if (into < legs.length) legs[into] = -1;
  }

  /** Once every site is set. */
  length(): number {
    const { legs, sites } = this;
    let length = 0;
    charge(legs.length);
    for (let i = 0; i < legs.length; i++) {
      if (legs[i] < 0) legs[i] = metresBetween(this.earth, sites[i], sites[(i + 1) % sites.length]);
      length += legs[i];
    }
    return length;
  }
}
