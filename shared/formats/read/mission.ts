/** A MAVLink mission, however it was saved. The path starts at home, and returns there on command 20. */
import type { JsonProblem, JsonRegion, Point } from "../../schema/types.ts";
import { type Context, counted, listed, type Task } from "./context.ts";
import { isBlank, numberAt, positionAt, radiusAt } from "./values.ts";
import { samePlace } from "./zones.ts";

export interface MissionItem {
  readonly path: string;
  /** What the ground station calls it. */
  readonly number: number;
  readonly command: number;
  readonly frame: number;
  /** The seven parameters. The last three are latitude, longitude and altitude. */
  readonly params: readonly unknown[];
}

const WAYPOINT = 16;
const RETURN_TO_LAUNCH = 20;
const JUMPS = [177, 601];
const GLOBAL_FRAMES = [0, 3, 5, 6, 10, 11];

type Kind = "Waypoint" | "Loiter" | "Take-off" | "Landing";

/** The commands that fly to a place. */
const KINDS: Readonly<Record<number, Kind | undefined>> = {
  16: "Waypoint",
  17: "Loiter",
  18: "Loiter",
  19: "Loiter",
  21: "Landing",
  22: "Take-off",
  31: "Loiter",
  82: "Waypoint",
  84: "Take-off",
  85: "Landing",
  94: "Landing",
};

/** Undefined for zeros or blanks, which mean "where the vehicle is". */
export function placeOf(latitude: unknown, longitude: unknown, path: string): Point | undefined {
  const isUnset = (value: unknown): boolean => isBlank(value) || value === 0;
  return isUnset(latitude) && isUnset(longitude) ? undefined : positionAt(longitude, latitude, path);
}

export function missionTask(home: Point | undefined, items: readonly MissionItem[], context: Context): Task {
  const regions: JsonRegion[] = [];
  const problem: JsonProblem = { space: "wgs84", start: home, regions };
  const others: number[] = [];
  for (const [i, { path, number, command, frame, params }] of items.entries()) {
    const kind = KINDS[command];
    if (command === RETURN_TO_LAUNCH) {
      if (problem.start) problem.closed = true;
      else context.warn("The return to launch is left out, since the file does not say where home is.");
      if (i + 1 < items.length)
        context.warn(`Left out ${counted(items.length - i - 1, "item")} after the return to launch.`);
      break;
    }
    if (JUMPS.includes(command))
      context.warn(`The jump at item ${number} is not followed: each item is visited once, in order.`);
    else if (!kind) others.push(command);
    if (!kind) continue;
    const at = GLOBAL_FRAMES.includes(frame) || frame === 2 ? placeOf(params[4], params[5], path) : undefined;
    if (!at) {
      if (kind === "Waypoint")
        context.warn(`Left out waypoint ${number}, which has no latitude and longitude.`);
      continue;
    }
    if (kind === "Take-off" && regions.length === 0) {
      problem.start ??= at;
      if (samePlace(problem.start, at)) continue;
    }
    if (kind === "Loiter")
      context.warn(`The circling at item ${number} is not counted: the path goes to its centre.`);
    if (kind === "Waypoint" && !isBlank(params[6])) context.noteAltitude(numberAt(params[6], path));
    const accepted = (command === WAYPOINT && radiusAt(params[1], path)) || undefined;
    const region = context.spot(at, kind === "Waypoint" ? accepted : 0);
    if (kind === "Waypoint" && region.type === "point" && !context.settings.radius) {
      context.warn(
        "Waypoints with no acceptance radius are visited exactly; the radius option gives them one.",
      );
    }
    regions.push({ ...region, name: `${kind} ${number}` });
  }
  if (others.length > 0) {
    context.warn(
      `Left out ${counted(others.length, "item")} with no place to fly to (command ${listed([...new Set(others)].map(String))}).`,
    );
  }
  if (problem.start) return { problem, startName: "Home" };
  return { problem: { space: "wgs84", regions } };
}
