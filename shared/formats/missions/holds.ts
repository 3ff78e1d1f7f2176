/** What holds a place of a mission where it is, or in its order. Each reason is worded to follow "because of". */
import { errorAt } from "../../error.ts";
import { COMMAND, FIXED_WING, kindOf, namesItem, startsLanding } from "./commands.ts";
import { type Flight, nameOfItem } from "./flight.ts";
import type { Mission, MissionItem } from "./types.ts";

export interface Holds {
  /** Why it is visited exactly, whatever its radius. */
  position?: string;
  /** Why no other place may change sides with it. */
  order?: string;
  /** Why no turn may be added to the leg that leads to it. */
  leg?: string;
}

/** Commands after which the vehicle is not what it was, so that it matters what comes before them. */
const WATERSHEDS: Readonly<Record<number, string | undefined>> = {
  17: "endless loiter",
  21: "landing",
  22: "take-off",
  84: "take-off",
  85: "landing",
  176: "change of mode",
  179: "change of home",
  185: "flight termination",
  207: "fence switch",
  208: "parachute command",
  223: "engine command",
  400: "arming command",
  3000: "VTOL transition",
};

/** Commands that are measured along the leg that follows them. */
const ALONG_LEG: Readonly<Record<number, string | undefined>> = {
  30: "climb on course",
  114: "distance condition",
  4501: "gate",
};

/** What a command starts or stops. Between the two, the lines that are flown are the job. */
function switchOf({ command, params }: MissionItem): [what: string, on: boolean] | undefined {
  const isOn = (params[0] ?? 0) > 0;
  if (command === COMMAND.triggerByDistance || command === 214 || command === 260) return ["camera", isOn];
  if (command === 2000) return params[2] === 0 ? ["camera", true] : undefined;
  if (command === COMMAND.stopPhotos) return ["camera", false];
  if (command === 2500 || command === COMMAND.stopVideo) return ["video", command === 2500];
  return command === 216 ? ["sprayer", isOn] : undefined;
}

function holdRuns({ opening, places }: Flight, holds: Holds[]): void {
  const running = new Map<string, { from: number; start: MissionItem }>();
  for (const [k, actions] of [opening, ...places.map((place) => place.actions)].entries()) {
    for (const action of actions) {
      const [what, on] = switchOf(action) ?? [];
      if (!what || action.pattern) continue;
      const run = running.get(what);
      if (on && !run) running.set(what, { from: k - 1, start: action });
      if (on || !run) continue;
      running.delete(what);
      const reason = `the ${what} that runs from item ${run.start.number} to item ${action.number}`;
      if (run.from === k - 1) continue;
      // A video holds only its ends, since it films what lies between them in any order.
      const step = what === "video" ? k - 1 - run.from : 1;
      for (let i = run.from; i < k; i += step) if (i >= 0) holds[i].order ??= reason;
    }
  }
}

/** One for each place of the flight. */
export function holdsOf(mission: Mission, flight: Flight): Holds[] {
  const { places } = flight;
  const holds: Holds[] = places.map(() => ({}));
  const fix = (k: number, reason: string): void => {
    if (!holds[k]) return;
    holds[k].position ??= reason;
    holds[k].order ??= reason;
  };
  const fixLeg = (k: number, reason: string): void => {
    fix(k - 1, reason);
    fix(k, reason);
    if (holds[k]) holds[k].leg ??= reason;
  };
  let landing: string | undefined;
  for (const [k, { item, kind, name, actions }] of places.entries()) {
    const before = places[k - 1];
    const marker = (before?.actions ?? flight.opening).find(startsLanding);
    if (marker) landing = `the landing sequence that starts at item ${marker.number}`;
    const itself = name.toLowerCase();
    if (item.pattern) (before?.item.entry === item.entry ? fixLeg : fix)(k, nameOfItem(item));
    else if (landing) (marker ? fix : fixLeg)(k, landing);
    if (kind === "Arc" || kind === "Take-off") fixLeg(k, itself);
    else if (item.command === COMMAND.land && mission.vehicle === FIXED_WING)
      fixLeg(k, `the final approach to ${itself}`);
    else if (kind === "Loiter") holds[k].position ??= itself;
    else if (kind !== "Waypoint") fix(k, itself);
    if (kind === "Landing") landing = undefined;
    const onTheSpot = actions.find((action) => kindOf(action) === "Landing" || kindOf(action) === "Drop");
    if (onTheSpot) holds[k].position ??= `item ${onTheSpot.number}, which comes down there`;
    for (const { command, number } of [item, ...actions]) {
      if (WATERSHEDS[command]) holds[k].order ??= `the ${WATERSHEDS[command]} at item ${number}`;
      if (ALONG_LEG[command]) fixLeg(k + 1, `the ${ALONG_LEG[command]} at item ${number}`);
    }
  }
  holdRuns(flight, holds);
  return holds;
}

/** The runs `[from, to)` of two or more places that may be visited in any order. */
export function freeStretches(holds: readonly Holds[]): [from: number, to: number][] {
  const stretches: [number, number][] = [];
  let from = 0;
  for (let k = 0; k <= holds.length; k++) {
    if (k < holds.length && !holds[k].order) continue;
    if (k - from > 1) stretches.push([from, k]);
    from = k + 1;
  }
  return stretches;
}

/** @throws TouringError if there is no telling what the vehicle would do in another order. */
export function requireReorderable({ items }: Mission, { unknown }: Flight): void {
  const jump = items.find((item) => namesItem(item) || item.command === COMMAND.jumpToTag);
  if (!jump && unknown.length === 0) return;
  const cause = jump
    ? `the jump at item ${jump.number} depends on it`
    : `the file does not say where ${nameOfItem(unknown[0])} leads`;
  throw errorAt(
    "not_supported",
    "order",
    `the order of this mission cannot be changed safely, since ${cause}; remove that, or keep the order given`,
  );
}
