/** Checks every line that a mission flies against its own geofence. */
import { errorAt } from "../../error.ts";
import type { Point, Problem } from "../../schema/types.ts";
import { verify } from "../../solver/index.ts";
import { DEGREE, surfaceOf } from "../surface.ts";
import { COMMAND, ROTORCRAFT } from "./commands.ts";
import { type Flight, followMission, nameOfItem, type Place } from "./flight.ts";
import { circleAround, hasGeofence, zonesOf } from "./geofence.ts";
import type { Mission } from "./types.ts";

interface Line {
  readonly name: string;
  readonly points: Point[];
}

const EARTH = surfaceOf("wgs84");
const CURVE_STEPS = 64;

/** Which parameter is the radius of a circling command. */
const RADIUS_PARAM: Readonly<Record<number, number | undefined>> = {
  17: 2,
  18: 2,
  19: 2,
  31: 1,
  34: 0,
  35: 0,
};

/** The arc from one place to another that turns through an angle, clockwise if that is positive. */
function arcBetween(from: Point, to: Point, angle: number): Point[] {
  const diameter = EARTH.distance(from, to) / Math.sin((angle / 2) * DEGREE);
  const heading = EARTH.bearing(from, to) - angle / 2;
  const between = Array.from({ length: CURVE_STEPS - 1 }, (_, i) => {
    const half = (angle * (i + 1)) / (2 * CURVE_STEPS);
    return EARTH.move(from, heading + half, diameter * Math.sin(half * DEGREE));
  });
  return [from, ...between, to];
}

function legTo(from: Pick<Place, "name" | "at">, { name, at, item }: Place): Line {
  const angle = item.command === COMMAND.arc ? (item.params[0] ?? 0) % 360 : 0;
  return {
    name: `the leg from ${from.name} to ${name}`,
    points: angle ? arcBetween(from.at, at, angle) : [from.at, at],
  };
}

function circlingAt({ name, at, item }: Place, { vehicle = 0 }: Mission): Line[] {
  const radius = Math.abs(item.params[RADIUS_PARAM[item.command] ?? -1] ?? 0);
  const hovers = ROTORCRAFT.includes(vehicle) && [17, 19, 31].includes(item.command);
  if (radius === 0 || hovers) return [];
  const ring = circleAround(at, radius, CURVE_STEPS);
  return [{ name: `the circle of ${name}`, points: [...ring, ring[0]] }];
}

function linesOf(mission: Mission, { start, places, returns, repeats }: Flight): Line[] {
  const home = start && { name: "home", at: start };
  const lines = places.flatMap((place, k) => {
    const from = places[k - 1] ?? home;
    return [...(from ? [legTo(from, place)] : []), ...circlingAt(place, mission)];
  });
  const last = places[places.length - 1];
  if (start && returns) lines.push({ name: `the return from ${last.name}`, points: [last.at, start] });
  return [...lines, ...repeats.map(([from, to]) => legTo(places[from], places[to]))];
}

/** The first violation of a problem's zones by a line, if there is one. */
export function breachOf(
  path: Point[],
  { space, obstacles, fence, clearance }: Omit<Problem, "regions">,
): string | undefined {
  const line = { space, start: path[0], end: path.at(-1), regions: [], obstacles, fence, clearance };
  return verify(line, { points: [], path }).violations[0]?.message;
}

/** @param problem What was solved, which tells whether it had the geofence. */
export function requireWithinGeofence(mission: Mission, problem: Problem): void {
  if (!hasGeofence(mission)) return;
  const flight = followMission(mission);
  if (flight.unknown.length > 0) {
    const message = `the mission cannot be checked against its geofence: the file does not say where ${nameOfItem(flight.unknown[0])} leads`;
    throw errorAt("not_supported", "geoFence", message);
  }
  const zones = { space: problem.space, ...zonesOf(mission) };
  // Lines that follow on from one another are checked at once. Only a breach is then looked for leg by leg.
  const runs: Line[][] = [];
  for (const line of linesOf(mission, flight)) {
    const run = runs.at(-1);
    if (run?.at(-1)?.points.at(-1) === line.points[0]) run.push(line);
    else runs.push([line]);
  }
  const check = (run: Line[]): void => {
    const breach = breachOf([run[0].points[0], ...run.flatMap(({ points }) => points.slice(1))], zones);
    if (breach === undefined) return;
    if (run.length > 1)
      for (const half of [run.slice(0, run.length >> 1), run.slice(run.length >> 1)]) check(half);
    const obstacle = /obstacles\[(\d+)]/.exec(breach);
    const zone = obstacle ? zones.obstacles?.[Number(obstacle[1])] : zones.fence;
    const cure =
      problem.fence || problem.obstacles
        ? "it is not one that can be routed, so move it in the ground station"
        : "give the avoidFences option (--avoid-fences) to route round it";
    throw errorAt(
      "not_supported",
      "geoFence",
      `the mission is not written, since ${run[0].name} breaks its geofence at ${zone?.name}; ${cure}`,
    );
  };
  runs.forEach(check);
}
