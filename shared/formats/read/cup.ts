/** SeeYou .cup: a table of waypoints, then tasks that list them by name. */
import { errorAt } from "../../error.ts";
import { describe } from "../../input.ts";
import type { Point } from "../../schema/types.ts";
import { middleOf } from "../draw/projection.ts";
import { surfaceOf } from "../surface.ts";
import { counted, LONGEST_NAME, shortened } from "../wording.ts";
import { columnFor, findHeader, firstColumn, nameColumn } from "./columns.ts";
import { type Context, invalid, listed, named, type Task } from "./context.ts";
import { readObsZone } from "./obs-zone.ts";
import { DELIMITERS, eachRow, type Row } from "./rows.ts";
import { pastLimit } from "./settings.ts";
import { nameOf, numberAt, positionAt, samePlace } from "./values.ts";
import { sailplaneTask, type Waypoint } from "./zones.ts";

export const TASKS_MARKER = /-{3} ?Related Tasks ?-{3}/i;

/** A latitude such as 5046.725N, with the delimiter and the longitude that follow it. */
export const CUP_POSITION = /\d{4}[.,]\d{1,9}[NS]"? ?([,;\t|]) ?"?\d{5}[.,]\d{1,9}[EW]/i;

/** Where a waypoint's fields are in its row. */
type Layout = Record<"name" | "code" | "lat" | "lon", number>;

interface TaskRows {
  readonly title: string | undefined;
  readonly row: Row;
  /** The rows below it, by their keyword. */
  readonly details: Record<"options" | "obszone" | "point" | "starts", Row[]>;
}

function splitFile(text: string, context: Context): { layout: Layout; waypoints: Row[]; tasks: TaskRows[] } {
  const header = findHeader(text);
  const delimiter = header?.delimiter ?? CUP_POSITION.exec(text)?.[1] ?? DELIMITERS[0];
  const layout = { name: 0, code: 1, lat: 3, lon: 4 };
  if (header) {
    layout.name = nameColumn(header)?.index ?? -1;
    layout.code = firstColumn(header, "code", "id")?.index ?? -1;
    for (const field of ["lat", "lon"] as const) layout[field] = columnFor(header, field)?.index ?? -1;
  }
  const waypoints: Row[] = [];
  const tasks: TaskRows[] = [];
  let inTasks = false;
  eachRow(text.slice(header?.end), header?.firstRow ?? 1, delimiter, context.settings.limits, (row) => {
    const [first] = row.cells;
    const keyword = /^(options$|obszone(?= *=)|point(?= *=)|starts(?= *=))/.exec(first.toLowerCase())?.[0];
    if (/^[*#]/.test(row.source) && !CUP_POSITION.test(row.source)) return;
    if (TASKS_MARKER.test(first)) inTasks = true;
    else if (!inTasks) waypoints.push(row);
    else if (keyword) {
      if (tasks.length === 0) throw invalid(row.path, `${describe(first)} comes before any task`);
      tasks[tasks.length - 1].details[keyword as keyof TaskRows["details"]].push(row);
    } else if (row.cells.slice(1).some(Boolean)) {
      tasks.push({ title: nameOf(first), row, details: { options: [], obszone: [], point: [], starts: [] } });
    } else context.warn(`Left out ${row.path}, ${describe(first)}, which lists no points.`);
  });
  return { layout, waypoints, tasks };
}

function readWaypoint(cells: string[], path: string, layout: Layout): Waypoint {
  // A task may list one waypoint many times by its code, and would repeat a huge name as often.
  const name = nameOf(shortened(cells[layout.name] ?? "", LONGEST_NAME));
  return { at: positionAt(cells[layout.lon], cells[layout.lat], path), name };
}

/** Finds waypoints by name, or failing that by name in another case or by code. Only those found are parsed. */
class Waypoints {
  readonly found = new Map<Row[], Waypoint>();
  readonly #indexes = [new Map<string, Row[]>(), new Map<string, Row[]>(), new Map<string, Row[]>()];
  readonly #layout: Layout;
  readonly #context: Context;
  /** The middle of the task's points that have no namesake. */
  readonly #middle: Point | undefined;

  constructor(rows: Row[], layout: Layout, names: string[], context: Context) {
    this.#layout = layout;
    this.#context = context;
    for (const row of rows) {
      const name = nameOf(row.cells[layout.name]);
      for (const [k, key] of [
        name,
        name?.toLowerCase(),
        nameOf(row.cells[layout.code])?.toLowerCase(),
      ].entries()) {
        if (key && !this.#indexes[k].get(key)?.push(row)) this.#indexes[k].set(key, [row]);
      }
    }
    const sure = names.map((name) => this.#rowsOf(name) ?? []).filter((found) => found.length === 1);
    const places = sure.map(([row]) => readWaypoint(row.cells, row.path, layout).at);
    this.#middle = places.length > 0 ? middleOf(places) : undefined;
  }

  find(name: string, path: string): Waypoint {
    const rows = this.#rowsOf(name);
    if (!rows) throw invalid(path, `no waypoint is named ${describe(name)}; add it above the tasks`);
    if (!this.found.has(rows)) this.found.set(rows, this.#choose(rows, name, path));
    return this.found.get(rows) as Waypoint;
  }

  #rowsOf(name: string): Row[] | undefined {
    const key = nameOf(name) ?? "";
    return this.#indexes.map((index, k) => index.get(k === 0 ? key : key.toLowerCase())).find(Boolean);
  }

  /** Of namesakes, the one that is much the nearest to the rest of the task. */
  #choose(rows: Row[], name: string, path: string): Waypoint {
    const middle = rows.length > 1 && this.#middle;
    const [nearest, ...others] = rows
      .map((row) => {
        const waypoint = readWaypoint(row.cells, row.path, this.#layout);
        return {
          waypoint,
          line: row.path,
          away: middle ? surfaceOf("wgs84").distance(middle, waypoint.at) : 0,
        };
      })
      .sort((a, b) => a.away - b.away);
    const rival = others.find(({ waypoint }) => !samePlace(waypoint.at, nearest.waypoint.at));
    if (!rival) return nearest.waypoint;
    const clash = `${describe(name)} names two places, on ${nearest.line} and ${rival.line}`;
    if (rival.away <= 3 * nearest.away) throw errorAt("ambiguous_file", path, `${clash}; rename one`);
    this.#context.warn(
      `${clash}; the one on ${nearest.line} is taken, which is nearest to the rest of the task.`,
    );
    return nearest.waypoint;
  }
}

/** The text after "=" in a row's first cell. */
function argumentOf({ cells }: Row): string {
  return cells[0]
    .slice(cells[0].indexOf("=") + 1)
    .trim()
    .replace(/^"(.*)"$/, "$1");
}

function indexOf(row: Row, count: number): number {
  const index = numberAt(argumentOf(row), row.path);
  if (!Number.isInteger(index) || index < 0 || index >= count) {
    throw invalid(
      row.path,
      `${describe(row.cells[0])} is not among the task's points, which run from 0 to ${count - 1}`,
    );
  }
  return index;
}

/**
 * Which of the names in a task's row are its course. The row should list the take-off and the landing
 * too, but programs leave those blank or out, and spreadsheets pad rows, so the zones help to tell.
 */
function courseOf(names: string[], { row, details }: TaskRows): { first: number; end: number } {
  const zones = details.obszone.reduce((most, zone) => Math.max(most, indexOf(zone, names.length) + 1), 0);
  if (names[0] && (zones === names.length || names.length < 3)) return { first: 0, end: names.length };
  const padded = row.cells.length > names.length + 1;
  const blankLanding = padded && (!names[0] || /[^"]""\n?$/.test(row.source));
  const noLanding = blankLanding || zones === names.length - 1 || names.length < 4;
  return { first: 1, end: noLanding ? names.length : names.length - 1 };
}

function readTask(task: TaskRows, rows: Row[], layout: Layout, context: Context): Task {
  const { row, details } = task;
  const names = row.cells
    .slice(1, row.cells.findLastIndex(Boolean) + 1)
    .map((name) => (name === "???" ? "" : name));
  if (names.length > context.settings.limits.regions + 2) throw pastLimit("regions", context.settings.limits);
  const inline = new Map(
    details.point.map((point) => [
      indexOf(point, row.cells.length),
      readWaypoint(point.cells.slice(1), point.path, layout),
    ]),
  );
  for (const [index, { name }] of inline) names[index] ||= name ?? `Point ${index}`;
  const course = courseOf(names, task);
  const end = names[course.end - 1] ? course.end : course.end - 1;
  const waypoints = new Waypoints(rows, layout, names.slice(course.first, end), context);
  const places = Array.from(
    names.slice(course.first, end),
    (name = "", i) => inline.get(course.first + i) ?? waypoints.find(name, row.path),
  );
  if (places.length === 0) throw invalid(row.path, "the task lists no points");
  const zones = new Map(
    details.obszone.map((zone) => [indexOf(zone, places.length), readObsZone(zone, context)]),
  );
  const starts = details.starts.flatMap((line) =>
    [argumentOf(line), ...line.cells.slice(1)].filter(Boolean).map((name) => waypoints.find(name, line.path)),
  );
  const alternatives = [...new Set(starts)].filter((start) => start !== places[0]);

  const ground = [
    names[0] !== names[course.first] && names[0],
    names[end] !== names[end - 1] && names[end],
  ].filter(Boolean);
  if (ground.length > 0)
    context.warn(`The take-off and landing (${listed(ground.map(describe))}) are not part of the task.`);
  if (rows.length > waypoints.found.size) {
    context.warn(
      `Left out ${counted(rows.length - waypoints.found.size, "waypoint")} that the task does not visit.`,
    );
  }
  if (details.options.some(({ source }) => /RandomOrder=True/i.test(source))) {
    context.warn("The task allows any order; its points are visited in the order listed.");
  }
  const turnpoints = places.map((place, i) => ({
    ...place,
    zone: zones.get(i),
    alternatives: i === 0 ? alternatives : [],
  }));
  return { ...sailplaneTask(turnpoints, context), title: task.title };
}

export function readCup(text: string, context: Context): Task {
  const { layout, waypoints, tasks } = splitFile(text, context);
  if (tasks.length > 0) return readTask(context.choose(tasks), waypoints, layout, context);
  const order = context.settings.overrides.order === "free" ? "all visited" : "visited in the order listed";
  context.warn(`The file has no task, so its waypoints are ${order}.`);
  const regions = waypoints.map(({ cells, path }) => {
    const { at, name } = readWaypoint(cells, path, layout);
    return named(context.spot(at), name);
  });
  return { problem: { space: "wgs84", regions } };
}
