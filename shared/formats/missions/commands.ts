/** The numbers of MAVLink's common.xml, and what each command means for the path. */
import type { Point } from "../../schema/types.ts";
import { positionAt, radiusAt } from "../read/values.ts";
import type { Altitude, MissionItem } from "./types.ts";

export const COMMAND = {
  /** Not MAVLink's: it stands for a pattern whose commands the file does not give. */
  unlisted: 0,
  waypoint: 16,
  returnToLaunch: 20,
  land: 21,
  takeOff: 22,
  loiterToAltitude: 31,
  arc: 36,
  spline: 82,
  vtolLand: 85,
  jump: 177,
  changeSpeed: 178,
  returnPathStart: 188,
  landStart: 189,
  aimBesideTrack: 196,
  aimNowhere: 197,
  triggerByDistance: 206,
  setCurrent: 224,
  tag: 600,
  jumpToTag: 601,
  stopPhotos: 2001,
  stopVideo: 2501,
} as const;

export const FIRMWARE = { generic: 0, ardupilot: 3, px4: 12 } as const;
export const FIXED_WING = 1;
/** Multirotors and helicopters, which hover where a plane would circle. */
export const ROTORCRAFT: readonly number[] = [2, 3, 4, 13, 14, 15, 29, 35, 43];

export const FRAME_ABOVE = { sea: 0, home: 3, ground: 10 } as const;
export const MISSION_FRAME = 2;

const ABOVE: Readonly<Record<number, Altitude["above"] | undefined>> = {
  0: "sea",
  5: "sea",
  3: "home",
  6: "home",
  10: "ground",
  11: "ground",
};

export type Kind = "Waypoint" | "Arc" | "Loiter" | "Take-off" | "Landing" | "Drop" | "Position";

/**
 * The commands that are marked `isDestination` and have a location, but for two that the vehicle does not
 * steer for: a gate (4501) and a fence's return point (5000).
 */
const DESTINATIONS: Readonly<Record<Kind, readonly number[]>> = {
  Waypoint: [16, 82],
  Arc: [36],
  Loiter: [17, 18, 19, 31, 34, 35],
  "Take-off": [22, 24, 84],
  Landing: [21, 23, 85],
  Drop: [94, 30001],
  Position: [81, 192, 252, 31000, 31001, 31002, 31003, 31004],
};

const KINDS = new Map(
  Object.entries(DESTINATIONS).flatMap(([kind, commands]) => commands.map((c) => [c, kind as Kind] as const)),
);

export function kindOf({ command }: MissionItem): Kind | undefined {
  return KINDS.get(command);
}

export function newItem(command: number, frame: number, ...params: (number | null)[]): MissionItem {
  const padded = Array.from({ length: 7 }, (_, k) => (k < params.length ? params[k] : 0));
  return { number: 0, command, frame, params: padded, autoContinue: true };
}

/** Whether its position is in metres from an origin that only the vehicle knows. */
export function isLocal({ command, frame }: MissionItem): boolean {
  return command === 23 || command === 24 || !(frame === MISSION_FRAME || ABOVE[frame]);
}

/** Undefined for zeros or blanks, which mean "where the vehicle is". */
export function positionOf(item: MissionItem, path = ""): Point | undefined {
  const [latitude, longitude] = item.params.slice(4);
  if (isLocal(item) || (!latitude && !longitude)) return undefined;
  return positionAt(longitude, latitude, path);
}

/** Refuses a place or a radius that cannot be one, while the reader still knows where in the file it is. */
export function checked(item: MissionItem, path: string): MissionItem {
  if (kindOf(item) && positionOf(item, path) && item.command === COMMAND.waypoint)
    radiusAt(item.params[1], path);
  return item;
}

export function altitudeOf({ frame, params }: MissionItem): Altitude | undefined {
  const above = ABOVE[frame];
  return above && params[6] !== null ? { metres: params[6], above } : undefined;
}

/** Whether its first parameter is the number of another item. */
export function namesItem({ command }: MissionItem): boolean {
  return command === COMMAND.jump || command === COMMAND.setCurrent;
}

/** Whether it marks where the way home or a landing begins, which the autopilot may go to at any time. */
export function startsLanding({ command }: MissionItem): boolean {
  return command === COMMAND.landStart || command === COMMAND.returnPathStart;
}
