/**
 * A mission in a free order. Places that are held cut it into stretches, whose best orders do not depend on one
 * another. A mission that is one stretch, up to a last place, is a problem with a free order. Any other has no
 * such form, so each of its stretches is ordered here, and the problem is the whole mission in the order found.
 */
import type { JsonProblem } from "../../schema/types.ts";
import { solve } from "../../solver/index.ts";
import { type Context, listed, type Task } from "../read/context.ts";
import { inUnit } from "../read/numbers.ts";
import { altitudeOf } from "./commands.ts";
import type { Flight, Place } from "./flight.ts";
import { freeStretches, type Holds, requireReorderable } from "./holds.ts";
import type { Mission } from "./types.ts";

/** Speeds, servos, relays, regions of interest, gimbal angles, and camera settings and triggers. */
const LASTING = [178, 181, 183, 195, 196, 197, 201, 205, 206, 211, 214, 216, 530, 531, 1000, 2500, 2501];

function warnOfMoves(free: readonly Place[], context: Context): void {
  const lasting = free.flatMap(({ actions }) => actions).filter(({ command }) => LASTING.includes(command));
  if (lasting.length > 0) {
    context.warn(
      `A setting such as a speed or a camera angle moves with its waypoint, and then holds on other legs than before: check item ${listed(lasting.map(({ number }) => String(number)))}.`,
    );
  }
  if (new Set(free.map(({ item }) => JSON.stringify(altitudeOf(item)))).size > 1)
    context.warn(
      "The new order joins waypoints of different altitudes by new legs: check them against the terrain.",
    );
}

export function inFreeOrder(
  problem: JsonProblem,
  mission: Mission,
  flight: Flight,
  holds: readonly Holds[],
  context: Context,
): Task {
  requireReorderable(mission, flight);
  const { overrides, limits, clearance } = context.settings;
  const { places, start } = flight;
  const closed = overrides.closed ?? problem.closed;
  const stretches = freeStretches(holds);
  warnOfMoves(
    stretches.flatMap(([from, to]) => places.slice(from, to)),
    context,
  );

  const held = holds.findIndex((hold) => hold.order);
  if (held < 0) return { problem: { ...problem, order: "free" } };
  if (held > 0 && held === places.length - 1 && !closed) {
    const { at: end, name: endName } = places[held];
    return { problem: { ...problem, regions: problem.regions.slice(0, held), end, order: "free" }, endName };
  }

  // Half of a limited budget is left for the solve that follows.
  const budget = Math.min(overrides.maxWork ?? Number.POSITIVE_INFINITY, limits.work) / 2;
  const free = stretches.reduce((sum, [from, to]) => sum + to - from, 0);
  const order = [...places.keys()];
  let orderProven = start !== undefined || !closed;
  for (const [from, to] of stretches) {
    const tour = solve({
      ...problem,
      ...overrides,
      clearance: clearance && inUnit(clearance, 1),
      start: places[from - 1]?.at ?? start,
      regions: problem.regions.slice(from, to),
      end: places[to]?.at ?? (closed ? (start ?? places[order[0]].at) : undefined),
      closed: false,
      maxWork: Number.isFinite(budget) ? Math.ceil((budget * (to - from)) / free) : undefined,
    });
    for (const [i, k] of (tour.order as number[]).entries()) order[from + i] = from + k;
    orderProven &&= tour.status === "solved";
  }
  const reasons = listed([...new Set(holds.flatMap((hold) => hold.order ?? []))]);
  context.warn(
    stretches.length === 0
      ? `The order stays as it is, because of ${reasons}.`
      : `Some places keep their turn, because of ${reasons}. The waypoints between them are in the ${orderProven ? "shortest order" : "best order found"}, and the lower bound is for that order.`,
  );
  const regions = order.map((k) => problem.regions[k]);
  return { problem: { ...problem, regions }, mission: { ...mission, orderProven } };
}
