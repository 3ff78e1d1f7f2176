/** A new mission for a tour that did not come from one: a take-off, the waypoints, and a return if it is closed. */
import { errorAt } from "../../error.ts";
import { describe } from "../../input.ts";
import type { SolvedProblem } from "../types.ts";
import { COMMAND, FIRMWARE, FRAME_ABOVE, MISSION_FRAME, newItem } from "./commands.ts";
import { geofenceOf } from "./geofence.ts";
import { arrivalsOf, itemAt, turnsOf } from "./route.ts";
import type { Altitude, Mission } from "./types.ts";

type Heights = Pick<SolvedProblem, "problem" | "altitudes" | "altitude">;

/** The file's, or else the option's. A map's height above the sea is often the ground's, so the option replaces it. */
export function altitudeFor(
  { altitudes, altitude }: Heights,
  region: number | undefined,
): Altitude | undefined {
  const own = (region === undefined ? undefined : altitudes?.[region]) ?? undefined;
  return altitude === undefined || (own && own.above !== "sea") ? own : { metres: altitude, above: "home" };
}

export function requireAltitudes(heights: Heights): void {
  const { regions } = heights.problem;
  const lacking = regions.findIndex((_, i) => !altitudeFor(heights, i));
  if (lacking < 0 && (regions.length > 0 || heights.altitude !== undefined)) return;
  const name = regions[lacking]?.name;
  const place = lacking < 0 ? "the path" : name ? describe(name) : `region ${lacking + 1}`;
  const message = `a mission needs an altitude to fly at, and ${place} has none; give the altitude option (--altitude), in metres above the place of take-off`;
  throw errorAt("invalid_input", "altitude", message);
}

export function composeMission(solved: SolvedProblem): Mission {
  const arrivals = arrivalsOf(solved);
  if (arrivals.length === 0) throw errorAt("invalid_input", "regions", "a mission needs a place to fly to");
  const [start] = arrivals[0].leg;
  let height = altitudeFor(solved, arrivals[0].region) as Altitude;
  const items = [itemAt(COMMAND.takeOff, start, height)];
  for (const { region, at, leg } of arrivals) {
    const isReturn = region === undefined && !solved.problem.end;
    const next = (!isReturn && altitudeFor(solved, region)) || height;
    for (const turn of turnsOf(leg, height, next)) items.push(turn);
    items.push(
      isReturn ? newItem(COMMAND.returnToLaunch, MISSION_FRAME) : itemAt(COMMAND.waypoint, at, next),
    );
    height = next;
  }
  // The vehicle sets the height of home when it is armed.
  const home = newItem(COMMAND.waypoint, FRAME_ABOVE.sea, 0, 0, 0, 0, start[1], start[0]);
  return {
    home,
    items: items.map((item, i) => ({ ...item, number: i + 1 })),
    firmware: FIRMWARE.generic,
    plan: { geoFence: geofenceOf(solved.problem).geoFence },
  };
}
