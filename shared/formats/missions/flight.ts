/** Follows a mission as its vehicle would, taking each item at most once, to find the places that it flies to. */
import type { Point } from "../../schema/types.ts";
import { samePlace } from "../read/values.ts";
import { counted } from "../wording.ts";
import {
  COMMAND,
  FIRMWARE,
  FIXED_WING,
  isLocal,
  type Kind,
  kindOf,
  positionOf,
  startsLanding,
} from "./commands.ts";
import type { Mission, MissionItem } from "./types.ts";

export interface Place {
  readonly item: MissionItem;
  readonly index: number;
  readonly kind: Kind;
  /** No two are alike. It is the name of its region, and what ties the two together. */
  readonly name: string;
  readonly at: Point;
  /** The index where its items begin: its own, or that of the marker or pattern that leads up to it. */
  readonly lead: number;
  /** The commands that are run between this place and the next. */
  readonly actions: MissionItem[];
}

export interface Flight {
  /** Home, or else the place of take-off. */
  start: Point | undefined;
  /** The commands before the first place. */
  readonly opening: MissionItem[];
  readonly places: Place[];
  /** Whether it ends with a return to launch. */
  returns: boolean;
  /** The index of that return, or else the one after the last item that is flown. */
  end: number;
  /** The index of each jump that is taken, by that of its target. */
  readonly jumps: Map<number, number>;
  /** The legs that are flown only when a part repeats, as indices of `places`. */
  readonly repeats: [from: number, to: number][];
  /** The items that take the vehicle to where the file does not say. */
  readonly unknown: MissionItem[];
}

export function nameOfItem({ number, pattern, entry }: MissionItem): string {
  return pattern ? `the ${JSON.stringify(pattern)} block at mission.items[${entry}]` : `item ${number}`;
}

/** Finds the index that a jump leads to. A plan's jumps cannot lead into a pattern. */
export function jumpTargets(items: readonly MissionItem[]): (jump: MissionItem) => number | undefined {
  const numbers = new Map<number | null, number>();
  const tags = new Map<number | null, number>();
  for (let i = items.length - 1; i >= 0; i--) {
    if (!items[i].pattern) numbers.set(items[i].number, i);
    if (items[i].command === COMMAND.tag) tags.set(items[i].params[0], i);
  }
  return ({ command, params }) => (command === COMMAND.jumpToTag ? tags : numbers).get(params[0]);
}

/** ArduPilot's rotorcraft climb where they stand, whatever position the take-off has kept. */
function climbsInPlace({ firmware, vehicle }: Mission): boolean {
  return firmware === FIRMWARE.ardupilot && vehicle !== FIXED_WING;
}

/** ArduPilot goes on from the ground only with a take-off. A second landing is another choice, for any vehicle. */
function isBeyondLanding(item: MissionItem, { firmware }: Mission): boolean {
  const kind = kindOf(item);
  const flies = item.command === COMMAND.returnToLaunch || (kind !== undefined && kind !== "Take-off");
  return startsLanding(item) || (flies && firmware !== FIRMWARE.px4);
}

export function followMission(mission: Mission, warn: (sentence: string) => void = () => {}): Flight {
  const { items } = mission;
  const flight: Flight = {
    start: positionOf(mission.home),
    opening: [],
    places: [],
    returns: false,
    end: 0,
    jumps: new Map(),
    repeats: [],
    unknown: [],
  };
  const { places } = flight;
  const targetOf = jumpTargets(items);
  /** For each item that has been run, the index of the next place. */
  const reached = new Map<number, number>();
  const names = new Set<string>();
  let landed = false;
  let lead: number | undefined;

  const repeatFrom = (index: number): void => {
    const to = reached.get(index) as number;
    if (to < places.length) flight.repeats.push([places.length - 1, to]);
  };

  const afterJump = (jump: MissionItem, index: number): number => {
    const target = targetOf(jump);
    if (target === undefined) warn(`The jump at item ${jump.number} is not followed: its target is missing.`);
    if (target === undefined || !jump.params[1]) return index + 1;
    if (!reached.has(target)) {
      flight.jumps.set(target, index);
      return target;
    }
    warn(`The jump at item ${jump.number} repeats a part of the mission, which is counted once.`);
    repeatFrom(target);
    return index + 1;
  };

  const destinationOf = (item: MissionItem, kind: Kind): Point | undefined => {
    const at = positionOf(item);
    if (isLocal(item)) flight.unknown.push(item);
    if (!at && (kind === "Waypoint" || isLocal(item)))
      warn(`Left out ${kind.toLowerCase()} ${item.number}, which has no latitude and longitude.`);
    if (!at || kind !== "Take-off") return at;
    if (places.length === 0) flight.start ??= at;
    const from = places.at(-1)?.at ?? (flight.start as Point);
    if (samePlace(from, at) && places.length === 0) return undefined;
    if (!climbsInPlace(mission)) return at;
    if (!samePlace(from, at))
      warn(`The position of take-off ${item.number} is not flown to: ArduPilot climbs where it stands.`);
    return undefined;
  };

  let index = 0;
  while (index < items.length && !reached.has(index)) {
    const item = items[index];
    if (landed && isBeyondLanding(item, mission)) break;
    reached.set(index, places.length);
    flight.returns = item.command === COMMAND.returnToLaunch;
    if (flight.returns) break;
    if (item.command === COMMAND.unlisted) flight.unknown.push(item);
    const opensPattern = item.pattern !== undefined && item.entry !== items[index - 1]?.entry;
    if (startsLanding(item) || opensPattern) lead ??= index;
    const kind = kindOf(item);
    const at = kind && destinationOf(item, kind);
    // No turn may come before a take-off.
    if (kind === "Take-off") lead = undefined;
    if (kind) landed = kind === "Landing";
    if (kind && at) {
      const plain = `${kind} ${item.number}`;
      const name = names.has(plain) ? `${plain} (place ${places.length + 1})` : plain;
      names.add(name);
      places.push({ item, index, kind, at, name, lead: lead ?? index, actions: [] });
      lead = undefined;
    } else (places.at(-1)?.actions ?? flight.opening).push(item);
    const isJump = item.command === COMMAND.jump || item.command === COMMAND.jumpToTag;
    index = isJump ? afterJump(item, index) : index + 1;
  }
  if (!flight.returns && reached.has(index)) repeatFrom(index);
  // A landing marker that no place follows leads up to the return, or to a landing on the spot.
  flight.end = lead ?? index;

  if (reached.size < items.length) {
    const after = flight.returns ? "the return to launch" : landed ? "the landing" : "a loop";
    const skipped = counted(items.length - reached.size, "item");
    warn(`Left out ${skipped} that the vehicle jumps over or that come after ${after}.`);
  }
  return flight;
}
