/** A tour as a vehicle flies it: each stop in turn, with the turns that lead up to it. */
import type { Point } from "../../schema/types.ts";
import { stopsOf } from "../stops.ts";
import { surfaceOf } from "../surface.ts";
import type { SolvedProblem } from "../types.ts";
import { COMMAND, FRAME_ABOVE, newItem } from "./commands.ts";
import { withFewerTurns } from "./thin.ts";
import type { Altitude, MissionItem } from "./types.ts";

export interface Arrival {
  /** The index of its region. Absent for the end, or the return to the start. */
  readonly region?: number;
  readonly at: Point;
  /** The whole leg, with both its ends. */
  readonly leg: Point[];
}

export function arrivalsOf(solved: SolvedProblem): Arrival[] {
  const stops = stopsOf(solved);
  const places = stops.map(({ region, at }) => {
    // A point's own coordinates are free of the solver's rounding.
    const shape = region === undefined ? undefined : solved.problem.regions[region];
    return shape?.type === "point" ? shape.at : at;
  });
  const arrivals = stops.flatMap(({ order, region, via }, k) =>
    order === "start"
      ? []
      : { region, at: places[k], leg: k === 0 ? [places[k]] : [places[k - 1], ...via, places[k]] },
  );
  const legs = withFewerTurns(
    arrivals.map(({ leg }) => leg),
    solved.problem,
    solved.tour.length,
  );
  return arrivals.map((arrival, k) => ({ ...arrival, leg: legs[k] }));
}

export function itemAt(
  command: number,
  [longitude, latitude]: Point,
  { metres, above }: Altitude,
): MissionItem {
  return newItem(command, FRAME_ABOVE[above], 0, 0, 0, null, latitude, longitude, metres);
}

/**
 * A plain waypoint for each turn of a leg, on the slope between its ends. Altitudes above different things
 * have no slope between them, so the turns then take that of the far end.
 */
export function turnsOf(leg: readonly Point[], from: Altitude, to: Altitude): MissionItem[] {
  const { distance } = surfaceOf("wgs84");
  let total = 0;
  const along = leg.map((at, i) => (total += i === 0 ? 0 : distance(leg[i - 1], at)));
  const climb = from.above === to.above ? to.metres - from.metres : 0;
  return leg.slice(1, -1).map((at, i) => {
    const below = Math.trunc(100 * climb * (1 - along[i + 1] / total) || 0) / 100;
    return itemAt(COMMAND.waypoint, at, { ...to, metres: Number((to.metres - below).toPrecision(12)) });
  });
}
