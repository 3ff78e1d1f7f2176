/** The commands that QGroundControl makes of the patterns that it saves without them. */
import type { Fields } from "../../input.ts";
import type { Point } from "../../schema/types.ts";
import { isObject } from "../../schema/untrusted.ts";
import { pastLimit } from "../read/settings.ts";
import { listAt, numberAt, samePlace } from "../read/values.ts";
import { DEGREE, surfaceOf, wrapDegrees } from "../surface.ts";
import type { ReadLimits } from "../types.ts";
import { COMMAND, FRAME_ABOVE, MISSION_FRAME, newItem } from "./commands.ts";
import { coordinateAt, ringAt } from "./geofence.ts";
import type { MissionItem } from "./types.ts";

const EARTH = surfaceOf("wgs84");

function action(command: number, ...params: (number | null)[]): MissionItem {
  return newItem(command, MISSION_FRAME, ...params);
}

export function landingPattern(fields: Fields, path: string, isVtol: boolean): MissionItem[] {
  const place = (name: string): number[] => {
    const [longitude, latitude] = coordinateAt(fields[name], `${path}.${name}`);
    return [latitude, longitude, numberAt(listAt(fields[name], path)[2], `${path}.${name}[2]`)];
  };
  const approach = place("loiterCoordinate" in fields ? "loiterCoordinate" : "landingApproachCoordinate");
  const isRelative =
    fields.altitudesAreRelative ?? (fields.loiterAltitudeRelative || fields.landAltitudeRelative);
  const frame = isRelative === false ? FRAME_ABOVE.sea : FRAME_ABOVE.home;
  const items = [action(COMMAND.landStart)];
  if (fields.useDoChangeSpeed)
    items.push(
      action(COMMAND.changeSpeed, 0, numberAt(fields.finalApproachSpeed, `${path}.finalApproachSpeed`), -1),
    );
  if (fields.stopTakingPhotos) items.push(action(COMMAND.triggerByDistance), action(COMMAND.stopPhotos));
  if (fields.stopVideoPhotos) items.push(action(COMMAND.stopVideo));
  if (fields.useLoiterToAlt === false)
    items.push(newItem(COMMAND.waypoint, frame, 0, 0, 0, null, ...approach));
  else {
    const radius = numberAt(fields.loiterRadius, `${path}.loiterRadius`) * (fields.loiterClockwise ? 1 : -1);
    items.push(newItem(COMMAND.loiterToAltitude, frame, 1, radius, 0, 1, ...approach));
  }
  const command = isVtol ? COMMAND.vtolLand : COMMAND.land;
  return [...items, newItem(command, frame, 0, 0, 0, isVtol ? null : 0, ...place("landCoordinate"))];
}

/** The corners of the ring whose sides lie `distance` outside those given, clockwise. */
function offsetRing(corners: Point[], distance: number): Point[] {
  const ring = corners.filter((at, i) => !samePlace(at, corners[(i + 1) % corners.length]));
  const headings = ring.map((at, i) => EARTH.bearing(at, ring[(i + 1) % ring.length]));
  const turns = headings.map((heading, i) => wrapDegrees(heading - (headings.at(i - 1) as number)));
  const side = Math.sign(turns.reduce((sum, turn) => sum + turn, 0)) || 1;
  const offset = ring.map((at, i) =>
    EARTH.move(at, headings[i] - turns[i] / 2 - 90 * side, distance / Math.cos((turns[i] / 2) * DEGREE)),
  );
  return side > 0 ? offset : offset.reverse();
}

/**
 * A lap for each layer, from the first corner and back to it. Older files lack the altitudes, which stay null.
 * A few bytes can ask for any number of laps, so it is told for how many places there is `room`.
 */
export function structureScan(fields: Fields, path: string, limits: ReadLimits, room: number): MissionItem[] {
  const camera = isObject(fields.CameraCalc) ? fields.CameraCalc : {};
  const number = (name: string): number => {
    const value = fields[name] ?? camera[name];
    return value === undefined ? Number.NaN : numberAt(value, `${path}.${name}`);
  };
  const ring = offsetRing(ringAt(fields.polygon, `${path}.polygon`), number("DistanceToSurface") || 0);
  if (ring.length === 0) return [];
  const layers = number("Layers") || 1;
  if (layers * (ring.length + 1) > room) throw pastLimit("regions", limits);
  const known = (value: number): number | null => (Number.isNaN(value) ? null : value);
  const waypoint = ([longitude, latitude]: Point, altitude: number): MissionItem =>
    newItem(COMMAND.waypoint, FRAME_ABOVE.home, 0, 0, 0, null, latitude, longitude, known(altitude));
  const first = number(fields.StartFromTop ? "StructureHeight" : "ScanBottomAlt");
  const step = number("AdjustedFootprintFrontal") * (fields.StartFromTop ? -1 : 1);
  const laps = Array.from({ length: layers }, (_, layer) => {
    const [entry, ...rest] = [...ring, ring[0]].map((at) => waypoint(at, first + (layer + 0.5) * step));
    const shoot = action(COMMAND.triggerByDistance, known(number("AdjustedFootprintSide")), 0, 1);
    return [entry, shoot, ...rest, action(COMMAND.triggerByDistance)];
  });
  return [
    waypoint(ring[0], number("EntranceAltitude")),
    action(COMMAND.aimBesideTrack, 0, 0, 0, 0, number("GimbalPitch") || 0, 0, 90),
    ...laps.flat(),
    action(COMMAND.aimNowhere),
    waypoint(ring[0], number("EntranceAltitude")),
  ];
}
