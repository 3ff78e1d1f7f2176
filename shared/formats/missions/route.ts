/** A tour as a vehicle flies it: each stop in turn, with the turns that lead up to it. */
import { errorAt } from "../../error.ts";
import type { Point } from "../../schema/types.ts";
import { surfaceOf } from "../surface.ts";
import type { SolvedProblem } from "../types.ts";
import { COMMAND, FRAME_ABOVE, newItem } from "./commands.ts";
import type { Altitude, MissionItem } from "./types.ts";

export interface Arrival {
  /** The index of its region. Absent for the end, or the return to the start. */
  readonly region?: number;
  readonly at: Point;
  /** The whole leg, with both its ends. */
  readonly leg: Point[];
}

export function arrivalsOf({ problem, tour }: SolvedProblem): Arrival[] {
  const { start, end, closed, regions } = problem;
  const { points, path, legs, order = [...points.keys()] } = tour;
  if (points.length !== regions.length)
    throw errorAt(
      "invalid_input",
      "tour.points",
      "give the tour of this problem, with a point for each region",
    );
  const stops: Omit<Arrival, "leg">[] = order.map((i) => {
    const region = regions[i];
    return { region: i, at: region.type === "point" ? region.at : points[i] };
  });
  const last = end ?? (closed ? (start ?? stops[0]?.at) : undefined);
  if (last) stops.push({ at: last });
  return stops.map((stop, k) => {
    const from = stops[k - 1]?.at ?? start;
    const i = start ? k : k - 1;
    const turns = legs?.[i] && path?.slice((legs[i - 1]?.pathIndex ?? 0) + 1, legs[i].pathIndex);
    return { ...stop, leg: from ? [from, ...(turns ?? []), stop.at] : [stop.at] };
  });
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
