/** A long chain of points, discs and circles on the earth, kept as balls in space by a planner of its own. */
import type { Point, Region } from "../../schema/types.ts";
import { centerOfBall, siteUnder } from "../methods/cells/earth/balls.ts";
import { type EarthSolution, solutionOfBalls } from "../methods/cells/earth/solve.ts";
import type { Settings } from "../problem/chain.ts";
import type { Itinerary } from "../problem/itinerary.ts";
import type { Options } from "../problem/options.ts";
import { chord, type Site } from "../spaces/earth/surface.ts";
import type { Zone } from "../spaces/earth/zones.ts";
import { EuclideanSession } from "./euclidean-session.ts";

export class EarthBalls {
  readonly isLoop: boolean;
  private readonly origin: Site;
  private readonly session: EuclideanSession;
  /** As of the last solve: each zone, its ball's point, and the site under that. */
  private readonly zones: Zone[];
  private readonly points: number[] = [];
  private readonly sites: (Site | undefined)[] = [];

  constructor({ zones, loop }: Itinerary, { epsilon, work }: Settings, options: Options) {
    this.isLoop = loop;
    this.origin = zones[0].middle;
    this.zones = zones.slice();
    // Half of the budget is left for a search, in case the balls prove too little.
    const inSpace = { space: "euclidean", method: "conic", closed: loop, certificate: false } as const;
    this.session = new EuclideanSession(
      { regions: zones.map((zone) => this.ballOf(zone)) },
      { ...options, ...inSpace, epsilon: Math.min(epsilon / 4, 1e-7), maxWork: work.limit / 2 },
    );
  }

  private ballOf(zone: Zone): Region {
    return { type: "ball", center: centerOfBall(zone, this.origin), radius: zone.extent };
  }

  /** Makes the same edits. Several that change the count and lie apart also replace all between them. */
  private follow(zones: readonly Zone[]): void {
    const { session, zones: own, points, sites } = this;
    for (let at = 0; own.length !== zones.length; ) {
      while (own[at] === zones[at]) at++;
      if (own.length > zones.length) {
        session.remove(at);
        own.splice(at, 1);
        sites.splice(at, 1);
        points.splice(3 * at, 3);
      } else {
        session.put(at, 0, this.ballOf(zones[at]));
        own.splice(at, 0, zones[at]);
        sites.splice(at, 0, undefined);
        points.splice(3 * at, 0, 0, 0, 0);
      }
    }
    for (let at = 0; at < zones.length; at++) {
      if (own[at] === zones[at]) continue;
      session.put(at, 1, this.ballOf(zones[at]));
      own[at] = zones[at];
      sites[at] = undefined;
    }
  }

  /** Undefined if the work runs out. */
  solve(itinerary: Itinerary, { work }: Settings): EarthSolution | undefined {
    const { origin, points, sites } = this;
    this.follow(itinerary.zones);
    const tour = this.session.solve();
    work.spend(Math.min(work.left, tour.work));
    tour.points.forEach(([x, y, z]: Point, i) => {
      if (points[3 * i] === x && points[3 * i + 1] === y && points[3 * i + 2] === z) return;
      [points[3 * i], points[3 * i + 1], points[3 * i + 2]] = [x, y, z];
      // A site depends on its own point, on the next, and on the site before.
      sites[i] = sites[Math.max(0, i - 1)] = undefined;
    });
    const balls = { origin, points, lowerBound: tour.lowerBound };
    for (let i = 0, hasMoved = false; i < tour.points.length; i++) {
      const old = sites[i];
      if (old && !hasMoved) continue;
      const site = siteUnder(itinerary, balls, i, sites[i - 1], work);
      hasMoved = !(old && site && chord(old, site) === 0);
      sites[i] = site;
    }
    return solutionOfBalls(itinerary, balls, sites);
  }
}
