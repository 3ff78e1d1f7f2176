/** A MAVLink mission as a problem. The path starts at home, and a return to launch closes it. */
import type { JsonProblem, JsonRegion, Point } from "../../schema/types.ts";
import { type Context, invalid, listed, type Task } from "../read/context.ts";
import { pastLimit } from "../read/settings.ts";
import { samePlace } from "../read/values.ts";
import { surfaceOf } from "../surface.ts";
import { counted } from "../wording.ts";
import { COMMAND, kindOf } from "./commands.ts";
import { type Flight, followMission, type Place } from "./flight.ts";
import { inFreeOrder } from "./free-order.ts";
import { hasGeofence, type Zones, zonesOf } from "./geofence.ts";
import { holdsOf } from "./holds.ts";
import type { Mission } from "./types.ts";

/** The length through the places as the file has them, with the ends that the options leave the problem. */
export function lengthThrough(
  places: readonly Point[],
  closed: boolean | undefined,
  context: Context,
): number {
  const { overrides } = context.settings;
  const { distance } = surfaceOf(overrides.space ?? "wgs84");
  const line = (overrides.closed ?? closed) ? [...places, places[0]] : places;
  return line.reduce((sum, at, i) => (i === 0 ? 0 : sum + distance(line[i - 1], at)), 0);
}

export function requireSomewhere(places: readonly Point[], context: Context): void {
  if (places.some((at) => !samePlace(at, places[0]))) return;
  throw invalid(
    "",
    ["the mission has no place to visit beyond where it starts.", ...context.warnings].join(" "),
  );
}

function regionOf({ item, kind, at, name }: Place, isHeld: boolean, context: Context): JsonRegion {
  if (kind === "Loiter")
    context.warn(`The circling at item ${item.number} is not counted: the path goes to its centre.`);
  if (kind === "Arc") context.warn(`The arc to item ${item.number} is counted as a straight leg.`);
  if (kind === "Waypoint") context.noteAltitude(item.params[6]);
  if (isHeld) return { type: "point", at, name };
  const accepted = item.command === COMMAND.waypoint ? item.params[1] : undefined;
  const region = context.spot(at, accepted || undefined);
  if (region.type === "point" && !context.settings.radius)
    context.warn(
      "Waypoints with no acceptance radius are visited exactly; the radius option gives them one.",
    );
  return { ...region, name };
}

function warnOfActions({ opening, places }: Flight, context: Context): void {
  const unremarked: number[] = [COMMAND.unlisted, COMMAND.jump, COMMAND.jumpToTag];
  const commands = [...opening, ...places.flatMap(({ actions }) => actions)]
    .filter((item) => !kindOf(item) && !unremarked.includes(item.command))
    .map(({ command }) => String(command));
  if (commands.length === 0) return;
  context.warn(
    `The path ignores ${counted(commands.length, "item")} with no place to fly to (command ${listed([...new Set(commands)])}); plan and wpl output keeps each with its waypoint.`,
  );
}

function zonesToAvoid(mission: Mission, context: Context): Zones {
  const { avoidFences, clearance } = context.settings;
  if (!hasGeofence(mission)) return {};
  context.used.add("avoidFences");
  if (!avoidFences) {
    context.warn(
      "The geofence is not used, so the path may cross it; the avoidFences option (--avoid-fences) keeps to it.",
    );
    return {};
  }
  if (!clearance?.value)
    context.warn(
      "The path may touch the geofence, which a real vehicle would then cross; the clearance option keeps it away.",
    );
  return zonesOf(mission);
}

export function missionTask(mission: Mission, context: Context): Task {
  const { overrides, limits, altitude } = context.settings;
  const flight = followMission(mission, (sentence) => context.warn(sentence));
  const { start, places, returns } = flight;
  if (places.length > limits.regions) throw pastLimit("regions", limits);
  warnOfActions(flight, context);
  const line = [...(start ? [start] : []), ...places.map(({ at }) => at)];
  requireSomewhere(line, context);
  if (returns && !start)
    context.warn("The return to launch is left out, since the file does not say where home is.");
  if (altitude !== undefined)
    context.warn("The altitude option is not used: a mission keeps its own altitudes.");

  const isFree = overrides.order === "free";
  const holds = holdsOf(mission, flight);
  const problem: JsonProblem = {
    space: "wgs84",
    ...(start && { start }),
    regions: places.map((place, k) =>
      regionOf(place, Boolean(holds[k].position ?? (isFree && holds[k].order)), context),
    ),
    ...(start && returns && { closed: true }),
    ...zonesToAvoid(mission, context),
  };
  const task = {
    problem,
    startName: start && "Home",
    originalLength: lengthThrough(line, problem.closed, context),
    mission,
  };
  return isFree ? { ...task, ...inFreeOrder(problem, mission, flight, holds, context) } : task;
}
