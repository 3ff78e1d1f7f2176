/** What the readers of plain lists of waypoints share, whose missions cannot be written in their own format. */
import type { Point } from "../../schema/types.ts";
import type { Context, Task } from "../read/context.ts";
import { counted } from "../wording.ts";
import { lengthThrough, requireSomewhere } from "./task.ts";
import type { Altitude } from "./types.ts";

export interface ListedWaypoint {
  readonly at: Point;
  readonly altitude: Altitude | null;
  /** How many things the aircraft does there. */
  readonly actions: number;
}

export function waypointsTask(waypoints: readonly ListedWaypoint[], closed: boolean, context: Context): Task {
  const places = waypoints.map(({ at }) => at);
  requireSomewhere(places, context);
  const altitudes = waypoints.map(({ altitude }) => altitude);
  for (const altitude of altitudes) context.noteAltitude(altitude?.metres);
  const actions = waypoints.reduce((sum, waypoint) => sum + waypoint.actions, 0);
  const lost = actions > 0 ? `speeds, headings and ${counted(actions, "action")}` : "speeds and headings";
  context.warn(`Only the places and altitudes are read: no output has the mission's ${lost}.`);
  const regions = places.map((at, i) => ({ ...context.spot(at), name: `Waypoint ${i + 1}` }));
  return {
    problem: { space: "wgs84", regions, ...(closed && { closed }) },
    originalLength: lengthThrough(places, closed, context),
    ...(altitudes.some(Boolean) && { altitudes }),
  };
}
