/** QGC WPL: a row for each item, of index, current, frame, command, seven parameters and autocontinue. */
import { errorAt } from "../../error.ts";
import { type Context, invalid, type Task } from "../read/context.ts";
import { pastLimit } from "../read/settings.ts";
import { numberAt } from "../read/values.ts";
import type { SolvedProblem } from "../types.ts";
import { COMMAND, checked, FIRMWARE, FIXED_WING, FRAME_ABOVE, kindOf, newItem } from "./commands.ts";
import { nameOfItem } from "./flight.ts";
import { missionToFly, renumbered } from "./rewrite.ts";
import { missionTask } from "./task.ts";
import type { Mission, MissionItem } from "./types.ts";

export const WPL_HEADER = /^[ \t"]{0,80}QGC\s{1,9}WPL\s{1,9}(\d+).*/im;

const FIELDS = 12;

function splitFields(line: string): string[] {
  // A comma is a decimal mark where something else already parts the fields.
  const fields = line.match(/[^\s;"]+/g) ?? [];
  return fields.length >= FIELDS - 1 && !/,\s/.test(line) ? fields : (line.match(/[^\s;",]+/g) ?? []);
}

function readItem(fields: string[], path: string): MissionItem {
  if (fields.length !== FIELDS && fields.length !== FIELDS - 1) {
    throw invalid(path, `expected ${FIELDS} fields; found ${fields.length}`);
  }
  const [number, , frame, command] = fields.slice(0, 4).map((field) => numberAt(field, path));
  const params = fields.slice(4, 11).map((field) => (/^-?nan$/i.test(field) ? null : numberAt(field, path)));
  const autoContinue = !/^(0|0[.,]0*|false)$/i.test(fields[11] ?? "");
  return checked({ number, command, frame, params, autoContinue }, path);
}

function hasNaN(items: readonly MissionItem[]): boolean {
  return items.some(({ params }) => params.includes(null));
}

/**
 * The file does not name its vehicle. It is the format of ArduPilot's ground stations, which write no NaN, and
 * which give a take-off a pitch only for a plane.
 */
function vehicleOf(items: readonly MissionItem[]): Pick<Mission, "firmware" | "vehicle"> {
  const takeOff = items.find((item) => kindOf(item) === "Take-off");
  if (takeOff?.command !== COMMAND.takeOff || hasNaN(items)) return { firmware: FIRMWARE.generic };
  return { firmware: FIRMWARE.ardupilot, ...(takeOff.params[0] ? { vehicle: FIXED_WING } : {}) };
}

export function readWpl(text: string, context: Context): Task {
  const { limits } = context.settings;
  const lines = text.split("\n", limits.values / FIELDS + 1);
  if (lines.length * FIELDS > limits.values) throw pastLimit("values", limits);
  const first = lines.findIndex((line) => WPL_HEADER.test(line));
  if (first < 0) throw invalid("line 1", 'a mission begins with "QGC WPL 110"');
  const items = lines.flatMap((line, at) => {
    if (at <= first || line.trimStart().startsWith("#")) return [];
    const row = line.slice(0, 2000).trim();
    const fields = splitFields(row);
    // The last field may be absent, so an empty one must not let the others slide into its place.
    if (fields.length === FIELDS - 1 && /([\t,;])[ "]*\1/.test(row))
      throw invalid(`line ${at + 1}`, "a field is empty; write 0 for one that is not used");
    return fields.length === 0 ? [] : readItem(fields, `line ${at + 1}`);
  });
  // Version 110 has the home position as a waypoint numbered 0. Version 120 has none.
  const hasHome =
    WPL_HEADER.exec(lines[first])?.[1] !== "120" &&
    items[0]?.number === 0 &&
    items[0].command === COMMAND.waypoint;
  const home = hasHome ? (items.shift() as MissionItem) : newItem(COMMAND.waypoint, FRAME_ABOVE.sea);
  return missionTask({ home, items, ...vehicleOf(items) }, context);
}

export function writeWpl(solved: SolvedProblem): string {
  const { home, items, firmware } = missionToFly(solved, "wpl");
  const incomplete = items.find(
    (item) =>
      item.pattern && (item.command === COMMAND.unlisted || (kindOf(item) && item.params[6] === null)),
  );
  if (incomplete) {
    const message = `the file does not hold the commands of ${nameOfItem(incomplete)}; write a plan instead`;
    throw errorAt("not_supported", "output", message);
  }
  // NaN asks PX4 for its default, so a mission that has some keeps them. ArduPilot refuses most.
  const unset = firmware !== FIRMWARE.ardupilot && hasNaN(solved.mission?.items ?? []) ? "NaN" : 0;
  const rows = [home, ...renumbered(items)].map(({ frame, command, params, autoContinue }, i) => {
    return [
      i,
      Number(i === 0),
      frame,
      command,
      ...params.map((value) => value ?? unset),
      Number(autoContinue),
    ].join("\t");
  });
  return `QGC WPL 110\n${rows.join("\n")}\n`;
}
