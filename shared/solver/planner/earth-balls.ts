/** A long chain of points, discs and circles on the earth, kept as balls in space by a planner of its own. */
import type { Region } from "../../schema/types.ts";
import { bringDown, centerOfBall, LONG_CHAIN } from "../methods/cells/earth/balls.ts";
import { type EarthSolution, solutionOfBalls } from "../methods/cells/earth/solve.ts";
import { Track } from "../methods/cells/earth/track.ts";
import type { Settings } from "../problem/chain.ts";
import type { Itinerary } from "../problem/itinerary.ts";
import type { Options } from "../problem/options.ts";
import { chord, type Site } from "../spaces/earth/surface.ts";
import { isCircular, type Zone } from "../spaces/earth/zones.ts";
import { EuclideanSession } from "./euclidean-session.ts";

export class EarthBalls {
  private readonly origin: Site;
  private readonly isLoop: boolean;
  private readonly session: EuclideanSession;
  /** As of the last solve: each zone, its ball's point, and the site under that. A point of NaN has no site yet. */
  private readonly zones: Zone[];
  private readonly points: number[];
  private track: Track;

  constructor(itinerary: Itinerary, options: Options) {
    const { zones, loop } = itinerary;
    this.origin = zones[0].middle;
    this.isLoop = loop;
    this.zones = zones.slice();
    this.points = Array.from({ length: 3 * zones.length }, () => Number.NaN);
    this.track = new Track(itinerary);
    const regions = zones.map((zone) => this.ballOf(zone));
    this.session = new EuclideanSession({ regions }, { ...options, space: "euclidean", closed: loop });
  }

  private ballOf(zone: Zone): Region {
    return { type: "ball", center: centerOfBall(zone, this.origin), radius: zone.extent };
  }

  /** Makes the edits that lead to the itinerary. False if it has to begin again. */
  follow(itinerary: Itinerary): boolean {
    const { session, zones: own, points } = this;
    const { zones, loop } = itinerary;
    const change = zones.length - own.length;
    if (loop !== this.isLoop || zones.length <= LONG_CHAIN || Math.abs(change) > own.length / 8) return false;
    const sites = change === 0 ? [] : this.track.sites;
    for (let at = 0; at < Math.max(own.length, zones.length); at++) {
      for (; own[at] !== zones[at] && own.length > zones.length; own.splice(at, 1)) {
        session.remove(at);
        sites.splice(at, 1);
        points.splice(3 * at, 3);
      }
      if (own[at] === zones[at]) continue;
      if (!isCircular(zones[at])) return false;
      const removed = own.length === zones.length ? 1 : 0;
      session.put(at, removed, this.ballOf(zones[at]));
      own.splice(at, removed, zones[at]);
      points.splice(3 * at, 3 * removed, Number.NaN, 0, 0);
      if (!removed) sites.splice(at, 0, zones[at].middle);
    }
    if (change !== 0) this.track = new Track(itinerary, sites);
    return true;
  }

  /** Undefined if the work runs out. */
  solve(itinerary: Itinerary, { epsilon, work }: Settings): EarthSolution | undefined {
    const { origin, points: known, track } = this;
    const { points, lowerBound } = this.session.solveConvex({ epsilon: Math.min(epsilon / 4, 1e-7), work });
    const balls = { origin, points, lowerBound };
    const isNew = (at: number): boolean =>
      points[at] !== known[at] || points[at + 1] !== known[at + 1] || points[at + 2] !== known[at + 2];
    // A site depends on its own point, on the next, and on the site before.
    for (let at = 0, hasMoved = false; at < points.length; at += 3) {
      if (!hasMoved && !isNew(at) && !(at + 3 < points.length && isNew(at + 3))) continue;
      const old = track.sites[at / 3];
      if (!bringDown(itinerary, balls, at / 3, track, work)) return undefined;
      hasMoved = !old || chord(old, track.sites[at / 3]) > 0;
      for (let k = at; k < at + 3; k++) known[k] = points[k];
    }
    return solutionOfBalls(track, balls);
  }
}
