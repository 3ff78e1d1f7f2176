/** Puts a tour back into its mission. Only places, their order and added turns change. */
import { errorAt, type TouringError } from "../../error.ts";
import type { Point } from "../../schema/types.ts";
import { samePlace } from "../read/values.ts";
import type { SolvedProblem } from "../types.ts";
import { requireWithinGeofence } from "./breach.ts";
import { altitudeOf, COMMAND, kindOf, MISSION_FRAME, namesItem, newItem } from "./commands.ts";
import { composeMission, requireAltitudes } from "./compose.ts";
import { type Flight, followMission, jumpTargets, type Place } from "./flight.ts";
import { type Holds, holdsOf, requireReorderable } from "./holds.ts";
import { type Arrival, arrivalsOf, turnsOf } from "./route.ts";
import type { Altitude, Mission, MissionItem } from "./types.ts";

function refusal(message: string): TouringError {
  return errorAt("not_supported", "output", message);
}

/** The items numbered from 1, with each jump still leading to the item that it led to. */
export function renumbered(items: readonly MissionItem[]): MissionItem[] {
  const targetOf = jumpTargets(items);
  return items.map((item, i) => {
    if (!namesItem(item)) return { ...item, number: i + 1 };
    const target = targetOf(item);
    if (target === undefined)
      throw refusal(
        `the jump at item ${item.number} leads to item ${item.params[0]}, which is missing; mend it`,
      );
    return { ...item, number: i + 1, params: item.params.with(0, target + 1) };
  });
}

/** The last altitude that the items fly at. A landing is at none, and to ArduPilot 0 means "as it is". */
function heightAfter(items: readonly MissionItem[]): Altitude | undefined {
  const last = items.findLast((item) => kindOf(item) && (item.params[6] || kindOf(item) === "Landing"));
  return last && kindOf(last) !== "Landing" ? altitudeOf(last) : undefined;
}

/** For each arrival at a place, the index of that place in the flight. */
function placesVisited(arrivals: readonly Arrival[], solved: SolvedProblem, flight: Flight): number[] {
  const { start, end, regions } = solved.problem;
  const byName = new Map<unknown, number>(flight.places.map(({ name }, k) => [name, k]));
  const order = arrivals.flatMap(({ region }) =>
    region === undefined ? [] : (byName.get(regions[region].name) ?? -1),
  );
  if (end) order.push(flight.places.length - 1);
  const sameStart = start && flight.start ? samePlace(start, flight.start) : start === flight.start;
  const count = flight.places.length;
  if (sameStart && order.length === count && new Set([...order, -1]).size > count) return order;
  throw errorAt(
    "invalid_input",
    "mission",
    "the problem no longer has the start and the places of this mission; read the file again, or leave the mission out and give an altitude",
  );
}

/** A place may change sides only with places that nothing holds. */
function requireHeldOrder(order: readonly number[], places: readonly Place[], holds: readonly Holds[]): void {
  let highest = -1;
  for (const [slot, k] of order.entries()) {
    const reason = holds[slot].order;
    if (reason && (k !== slot || highest > slot))
      throw refusal(
        `${places[slot].name} must keep its turn, because of ${reason}; read the file with the order option, which allows for that`,
      );
    highest = Math.max(highest, k);
  }
}

function moved({ item, name, at: from }: Place, at: Point, hasRadius: boolean, hold: Holds): MissionItem {
  const stays = samePlace(from, at);
  if (!stays && hold.position) throw refusal(`${name} cannot be moved, because of ${hold.position}`);
  const params = stays ? [...item.params] : item.params.with(4, at[1]).with(5, at[0]);
  // The move has spent the radius. With it, the vehicle would turn early and miss.
  if (hasRadius && item.command === COMMAND.waypoint) params[1] = 0;
  return { ...item, params };
}

/** The turns to add before each item, by its index. */
function turnsByItem(
  arrivals: readonly Arrival[],
  order: number[],
  flight: Flight,
  holds: readonly Holds[],
): Map<number, MissionItem[]> {
  const { places } = flight;
  const turns = new Map<number, MissionItem[]>();
  for (const [slot, { leg }] of arrivals.entries()) {
    if (leg.length <= 2) continue;
    const [from, to] = [slot - 1, slot].map((i): Place | undefined => places[order[i]]);
    const name = `the leg from ${from?.name ?? "home"} to ${to?.name ?? "home"}`;
    if (holds[slot]?.leg)
      throw refusal(
        `${name} has to go round a zone, but must stay straight because of ${holds[slot].leg}; move that in the ground station`,
      );
    const near = heightAfter(from ? [from.item, ...from.actions] : flight.opening);
    const far = to && heightAfter([to.item]);
    const either =
      near ?? far ?? [from, to].map((end) => end?.kind === "Waypoint" && altitudeOf(end.item)).find(Boolean);
    if (!either)
      throw refusal(`${name} has to go round a zone, but neither end has an altitude for the turns`);
    turns.set(places[slot]?.lead ?? flight.end, turnsOf(leg, either, far ?? either));
  }
  return turns;
}

/** A closed path needs a return to launch, which can be added only to a mission that ends in the air. */
function returnToAdd({ items }: Mission, { start, places, end }: Flight): MissionItem {
  const last = places[places.length - 1];
  if (
    start &&
    end === items.length &&
    ![last.item, ...last.actions].some((item) => kindOf(item) === "Landing")
  )
    return newItem(COMMAND.returnToLaunch, MISSION_FRAME);
  throw refusal(
    "a return to launch cannot be added to a mission that lands or has no home; leave the closed option out",
  );
}

function rewrite(mission: Mission, solved: SolvedProblem): Mission {
  const { regions, closed } = solved.problem;
  const flight = followMission(mission);
  const { places } = flight;
  const holds = holdsOf(mission, flight);
  const arrivals = arrivalsOf(solved);
  const order = placesVisited(arrivals, solved, flight);
  const isReordered = order.some((k, slot) => k !== slot);
  if (isReordered) {
    requireReorderable(mission, flight);
    requireHeldOrder(order, places, holds);
  }
  const turns = turnsByItem(arrivals, order, flight, holds);

  const items = [...mission.items];
  if (closed && !(flight.returns && flight.start)) items.push(returnToAdd(mission, flight));
  for (const [slot, k] of order.entries()) {
    const { at, region } = arrivals[slot];
    const hasRadius = region !== undefined && regions[region].type !== "point";
    items[places[k].index] = moved(places[k], at, hasRadius, holds[k]);
  }
  if (!isReordered && turns.size === 0 && items.length === mission.items.length) return { ...mission, items };

  // A jump that leads on to a place must lead to the turns before it. Added items borrow numbers below zero.
  for (const [target, [first]] of turns) {
    const index = flight.jumps.get(target);
    if (index === undefined) continue;
    first.number = -1 - index;
    items[index] = { ...items[index], params: items[index].params.with(0, first.number) };
  }

  // Without jumps, the items of a place run from its lead to the next one's.
  const groups = items.map((item) => [item]);
  const span = (k: number): [number, number] => [places[k].lead, places[k + 1]?.lead ?? flight.end];
  for (const [slot, k] of order.entries()) {
    if (k === slot) continue;
    groups.fill([], ...span(slot));
    groups[places[slot].lead] = items.slice(...span(k));
  }
  return { ...mission, items: renumbered(groups.flatMap((group, i) => [...(turns.get(i) ?? []), ...group])) };
}

/** @throws TouringError unless a tour of the reading could be written as a mission. */
export function requireFlyable(reading: Omit<SolvedProblem, "tour">, format: string): void {
  if ((reading.problem.space ?? "euclidean") === "euclidean")
    throw refusal(
      `${format} holds latitudes and longitudes, and this problem is not on the earth; use geojson, csv or svg`,
    );
  if (!reading.mission && format !== "kml") requireAltitudes(reading);
}

/** The mission that flies the tour. One that breaks its own geofence is refused. */
export function missionToFly(solved: SolvedProblem, format: string): Mission {
  requireFlyable(solved, format);
  const mission = solved.mission ? rewrite(solved.mission, solved) : composeMission(solved);
  requireWithinGeofence(mission, solved.problem);
  return mission;
}
