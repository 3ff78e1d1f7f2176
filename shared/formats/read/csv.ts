/** CSV and TSV: a row for each point or ball, under a header. */
import { errorAt, type TouringError } from "../../error.ts";
import { describe, MAX_DIMENSION, readNumber, readRadius } from "../../input.ts";
import type { DecimalMark } from "../vocabulary.ts";
import { type Column, columnFor, findHeader, type Header, nameColumn } from "./columns.ts";
import { type Context, invalid, listed, named, setEnd, type Task } from "./context.ts";
import { inUnit, markShownBy, parseLength, parseSmallNumber } from "./numbers.ts";
import { eachRow, type Row, splitLine } from "./rows.ts";
import { pastLimit } from "./settings.ts";
import { lineAt } from "./text.ts";
import { misread, nameOf, positionAt } from "./values.ts";

const TOTAL = /^((grand )?totals?|sum|summe|gesamt):?$/i;

export function missingHeader(text: string): TouringError {
  const message =
    "no header names the coordinates; put one such as x,y,radius or name,lat,lon,radius above the rows";
  return errorAt("ambiguous_file", lineAt(text, text.search(/\S/)), message);
}

/** The columns of the coordinates, in the problem's order. */
function chooseAxes(header: Header, context: Context): { axes: Column[]; onEarth: boolean } {
  const { space } = context.settings.overrides;
  const leading = (meanings: string[]): Column[] => {
    const columns = meanings.map((meaning) => columnFor(header, meaning));
    return columns.slice(0, [...columns, undefined].indexOf(undefined)) as Column[];
  };
  const degrees = leading(["lon", "lat"]);
  if (degrees.length === 2 && space !== "euclidean") return { axes: degrees, onEarth: true };
  const lettered = leading(["x", "y", "z"]);
  const axes =
    lettered.length > 1 ? lettered : leading(Array.from({ length: MAX_DIMENSION }, (_, k) => `x${k + 1}`));
  if (axes.length === 0) return { axes: degrees, onEarth: true };
  if (axes !== lettered && header.columns.some(({ meaning }) => meaning === "x0")) {
    throw invalid(`line ${header.line}`, "number the coordinates from x1, not from x0");
  }
  const onEarth = space !== undefined && space !== "euclidean" && axes.length > 1;
  return { axes: onEarth ? axes.slice(0, 2) : axes, onEarth };
}

/** The rows that give a place. Comments and repeated headers are passed over; notes earn a warning. */
function readRows(text: string, header: Header, axes: Column[], context: Context): Row[] {
  const { limits } = context.settings;
  const width = header.columns.length;
  const rows: Row[] = [];
  eachRow(text.slice(header.end), header.firstRow, header.delimiter, limits, (row) => {
    const { cells, path } = row;
    const placed = axes.every(({ index }) => /\p{N}/u.test(cells[index] ?? ""));
    if (!placed) {
      if (/^(#|\/\/)/.test(cells[0]) || axes.every(({ index, heading }) => cells[index] === heading)) return;
      const filled = cells.filter(Boolean);
      const isNote = filled.length === 1 && /\p{L}{2}/u.test(filled[0]);
      if (isNote || axes.every(({ index }) => !cells[index])) {
        context.warn(`Left out ${path}, ${describe(filled[0])}, which has no coordinates.`);
        return;
      }
    }
    if (cells.length > width && cells.slice(width).some(Boolean)) {
      const message = `${cells.length} cells under ${width} headings; quote any cell that holds ${describe(header.delimiter)}`;
      throw errorAt("ambiguous_file", path, message);
    }
    if (rows.push(row) > limits.regions) throw pastLimit("regions", limits);
  });
  const sum = rows.at(-1)?.cells.find((cell) => TOTAL.test(cell));
  if (sum && rows.length > 2) {
    context.warn(
      `Left out ${rows.pop()?.path}, ${describe(sum)}, as a row of sums; rename it if it is a place.`,
    );
  }
  if (rows.length === 0) throw invalid(`line ${header.line}`, "there are no rows below the header");
  return rows;
}

/** How to read numbers such as 1,500: as the table's other numbers are written, or else as its delimiter suggests. */
function inferMark(
  rows: Row[],
  lengths: Column[],
  angles: Column[],
  delimiter: string,
): DecimalMark | undefined {
  const shown = new Set<DecimalMark | undefined>();
  let written = "";
  for (const { cells } of rows) {
    for (const { index } of angles) {
      if (/[.,]/.test(cells[index])) shown.add(cells[index].includes(",") ? "comma" : "point");
    }
    for (const { index } of lengths) {
      const cell = cells[index] ?? "";
      if (!cell.includes(",") && shown.has("point")) continue;
      shown.add(markShownBy(cell));
      if (cell.includes(",") && !written.includes(",")) written += ",";
      if (cell.includes(".") && !written.includes(".")) written += ".";
    }
  }
  shown.delete(undefined);
  if (shown.size > 0) return shown.size === 1 ? [...shown][0] : undefined;
  if (delimiter === ";") return written === "," ? "comma" : undefined;
  return written.includes(",") ? undefined : "point";
}

function lengthIn(row: Row, column: Column, mark: DecimalMark | undefined, unit: number): number {
  const cell = row.cells[column.index] ?? "";
  const length = parseLength(cell, mark);
  if (length)
    return readNumber(inUnit({ value: length.value, unit: length.unit ?? column.unit }, unit), row.path);
  if (!parseLength(cell, "point"))
    throw misread(row.path, `a number under ${describe(column.heading)}`, cell);
  const message = `${describe(cell)} under ${describe(column.heading)} could have decimals or thousands; give the decimal option, "point" or "comma"`;
  throw errorAt("ambiguous_file", row.path, message);
}

function warnOfUnused(
  text: string,
  header: Header,
  used: (Column | undefined)[],
  rows: Row[],
  context: Context,
): void {
  const filled = new Set<number>();
  for (const { cells } of rows) cells.forEach((cell, index) => void (cell && filled.add(index)));
  const unused = header.columns.filter((column) => !used.includes(column) && filled.has(column.index));
  if (unused.length > 0) {
    const headings = unused.map(({ heading, index }) =>
      heading ? describe(heading) : `number ${index + 1}`,
    );
    context.warn(`Columns not used: ${listed(headings)}.`);
  }
  for (const [at, line] of text.split("\n", header.line - 1).entries()) {
    const numbers = splitLine(line, header.delimiter).filter((cell) => parseSmallNumber(cell) !== undefined);
    if (numbers.length > 1) context.warn(`Left out line ${at + 1}, which is above the header.`);
  }
}

export function readCsv(text: string, context: Context): Task {
  const header = findHeader(text);
  if (!header) throw missingHeader(text);
  const { axes, onEarth } = chooseAxes(header, context);
  const radius = columnFor(header, "radius");
  const name = nameColumn(header);
  const role = columnFor(header, "role") ?? columnFor(header, "stop");
  const rows = readRows(text, header, axes, context);
  const lengths = [...(onEarth ? [] : axes), ...(radius ? [radius] : [])];
  const mark = context.settings.decimal ?? inferMark(rows, lengths, onEarth ? axes : [], header.delimiter);
  // In the plane, lengths are in the unit of the first coordinate.
  const unit = onEarth ? 1 : (axes[0].unit ?? 1);
  const task: Task = { problem: { ...(onEarth && { space: "wgs84" }), regions: [] } };
  for (const row of rows) {
    const { cells, path } = row;
    const center = onEarth
      ? positionAt(cells[axes[0].index], cells[axes[1].index], path)
      : axes.map((axis) => lengthIn(row, axis, mark, unit));
    const size =
      radius && cells[radius.index] ? readRadius(lengthIn(row, radius, mark, unit), path) : undefined;
    // An apostrophe before a formula sign only tells a spreadsheet that the cell is text.
    const label = name && nameOf(cells[name.index]?.replace(/^'(?=[=+@-])/, ""));
    const word = role && cells[role.index]?.toLowerCase();
    if ((word === "start" || word === "end") && !size) setEnd(task, word, center, label, path);
    else task.problem.regions.push(named(context.spot(center, size ?? context.defaultRadius(unit)), label));
  }
  const hasEnds = task.problem.start ?? task.problem.end;
  warnOfUnused(text, header, [...axes, radius, name, hasEnds && role], rows, context);
  return task;
}
