/** The times of a task. No length depends on them, so one that cannot be read is only left out. */
import { describe } from "../../input.ts";
import type { RaceDetails } from "../types.ts";
import type { Context } from "./context.ts";
import { isBlank } from "./values.ts";

type Times = Omit<RaceDetails, "sss" | "ess">;

const MOST_GATES = 1000;

const TIMINGS: ReadonlyMap<string, Times["timing"]> = new Map([
  ["RACE", "race"],
  ["1", "race"],
  ["ELAPSED-TIME", "elapsed-time"],
  ["2", "elapsed-time"],
]);

function timeOf(value: unknown, context: Context): string | undefined {
  if (isBlank(value)) return undefined;
  const time =
    typeof value === "string" && /^([01]?\d|2[0-4]):([0-5]\d)(:[0-5]\d)?(\.\d+)?Z?$/i.exec(value.trim());
  if (time) return `${time[1].padStart(2, "0")}:${time[2]}${time[3] ?? ":00"}Z`;
  context.warn(`Left out the time ${describe(value)}, which is not written as 12:30:00Z.`);
  return undefined;
}

/** Undefined if the file gives none. */
export function readTimes(given: { [Name in keyof Times]?: unknown }, context: Context): Times | undefined {
  const gates = [given.gates]
    .flat()
    .slice(0, MOST_GATES)
    .flatMap((gate) => timeOf(gate, context) ?? []);
  const times = Object.entries({
    timing: typeof given.timing === "object" ? undefined : TIMINGS.get(String(given.timing).toUpperCase()),
    gates: gates.length > 0 ? gates : undefined,
    launchOpens: timeOf(given.launchOpens, context),
    launchCloses: timeOf(given.launchCloses, context),
    deadline: timeOf(given.deadline, context),
  }).filter(([, value]) => value !== undefined);
  return times.length > 0 ? Object.fromEntries(times) : undefined;
}
