/** QGC WPL: a row for each item, of index, current, frame, command, seven parameters and autocontinue. */
import { type Context, invalid, type Task } from "./context.ts";
import { type MissionItem, missionTask, placeOf } from "./mission.ts";
import { pastLimit } from "./settings.ts";
import { numberAt } from "./values.ts";

export const WPL_HEADER = /^[ \t"]{0,80}QGC\s{1,9}WPL\s{1,9}\d+.*/im;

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
  const params = fields
    .slice(4, 11)
    .map((field) => (/^-?nan$/i.test(field) ? undefined : numberAt(field, path)));
  return { path, number, frame, command, params };
}

export function readWpl(text: string, context: Context): Task {
  const { limits } = context.settings;
  const lines = text.split("\n", limits.values / FIELDS + 1);
  if (lines.length * FIELDS > limits.values) throw pastLimit("values", limits);
  const first = lines.findIndex((line) => WPL_HEADER.test(line));
  if (first < 0) throw invalid("line 1", 'a mission begins with "QGC WPL 110"');
  const items = lines.flatMap((line, at) => {
    if (at <= first || line.trimStart().startsWith("#")) return [];
    const fields = splitFields(line.slice(0, 2000));
    return fields.length === 0 ? [] : readItem(fields, `line ${at + 1}`);
  });
  // Ground stations write the home position as a waypoint numbered 0.
  const [home] = items;
  if (home?.number !== 0 || home.command !== 16) return missionTask(undefined, items, context);
  return missionTask(placeOf(home.params[4], home.params[5], home.path), items.slice(1), context);
}
