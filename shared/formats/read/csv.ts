/** CSV and TSV: a row for each point or ball, under a header. */
import { errorAt, type TouringError } from "../../error.ts";
import { describe, MAX_DIMENSION, readNumber, readRadius } from "../../input.ts";
import type { Point } from "../../schema/types.ts";
import type { DecimalMark } from "../vocabulary.ts";
import {
  type Column,
  columnFor,
  findHeader,
  firstColumn,
  type Header,
  nameColumn,
  WKT_START,
} from "./columns.ts";
import { type Context, invalid, listed, type Task } from "./context.ts";
import { degreesIn, hemisphereColumns, warnOfDegrees } from "./degrees.ts";
import { type Feature, featureTask, roleNamed } from "./features.ts";
import { inUnit, markShownBy, parseLength, parseSmallNumber } from "./numbers.ts";
import { altitudeIn } from "./properties.ts";
import { eachRow, type Row, splitLine } from "./rows.ts";
import { pastLimit } from "./settings.ts";
import { lineAt } from "./text.ts";
import { misread, nameOf, positionAt } from "./values.ts";
import { WktColumn } from "./wkt.ts";

const TOTAL = /^((grand )?totals?|sum|summe|gesamt):?$/i;

export function missingHeader(text: string): TouringError {
  const message =
    "no header names the coordinates; put one such as x,y,radius or name,lat,lon,radius or name,wkt above the rows";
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
  if (axes.length === 0) return { axes: degrees.length === 2 ? degrees : [], onEarth: degrees.length === 2 };
  if (axes !== lettered && header.columns.some(({ meaning }) => meaning === "x0")) {
    throw invalid(`line ${header.line}`, "number the coordinates from x1, not from x0");
  }
  const onEarth = space !== undefined && space !== "euclidean" && axes.length > 1;
  return { axes: onEarth ? axes.slice(0, 2) : axes, onEarth };
}

/** The rows that give a place. Comments and repeated headers are passed over; notes earn a warning. */
function readRows(
  text: string,
  header: Header,
  axes: Column[],
  wkt: Column | undefined,
  context: Context,
): Row[] {
  const { limits } = context.settings;
  const width = header.columns.length;
  const places = wkt ? [...axes, wkt] : axes;
  const rows: Row[] = [];
  eachRow(text.slice(header.end), header.firstRow, header.delimiter, limits, (row) => {
    const { cells, path } = row;
    const hasDigits = ({ index }: Column): boolean => /\p{N}/u.test(cells[index] ?? "");
    if (!(axes.length > 0 && axes.every(hasDigits)) && !(wkt && WKT_START.test(cells[wkt.index] ?? ""))) {
      if (/^(#|\/\/)/.test(cells[0]) || places.every(({ index, heading }) => cells[index] === heading))
        return;
      const filled = cells.filter(Boolean);
      const isNote = filled.length === 1 && /\p{L}{2}/u.test(filled[0]);
      if (isNote || places.every(({ index }) => !cells[index])) {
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
  const wkt = WKT_START.test(text) ? firstColumn(header, "wkt") : undefined;
  const radius = columnFor(header, "radius");
  const name = nameColumn(header);
  const id = name?.meaning === "id" ? undefined : firstColumn(header, "id");
  const role = columnFor(header, "role");
  const stop = role ? undefined : columnFor(header, "stop");
  const rows = readRows(text, header, axes, wkt, context);
  const placed =
    axes.length > 0 ? rows.filter(({ cells }) => !wkt || axes.some(({ index }) => cells[index])) : [];
  const drawn = wkt && placed.length < rows.length ? new WktColumn(wkt, rows, new Set(placed)) : undefined;
  const space = axes.length === 0 && drawn ? drawn.space(context) : onEarth ? "wgs84" : "euclidean";
  const altitude = space === "euclidean" ? undefined : firstColumn(header, "altitude");
  const lengths = [...(onEarth ? [] : axes), ...(radius ? [radius] : [])];
  const mark = context.settings.decimal ?? inferMark(rows, lengths, onEarth ? axes : [], header.delimiter);
  // In the plane, lengths are in the unit of the first coordinate.
  const unit = onEarth ? 1 : (axes[0]?.unit ?? 1);
  const sides = onEarth ? hemisphereColumns(header, axes, placed) : [];
  const centerOf = (row: Row): Point => {
    if (!onEarth) return axes.map((axis) => lengthIn(row, axis, mark, unit));
    return positionAt(degreesIn(row, axes[0], sides[0]), degreesIn(row, axes[1], sides[1]), row.path);
  };
  // An apostrophe before a formula sign only tells a spreadsheet that the cell is text.
  const textIn = ({ cells }: Row, column: Column | undefined): string | undefined =>
    column && nameOf(cells[column.index]?.replace(/^'(?=[=+@-])/, ""));
  const features = rows.map((row): Feature => {
    const { cells, path } = row;
    return {
      path,
      name: textIn(row, name),
      id: textIn(row, id),
      role: role ? cells[role.index] : stop && roleNamed(cells[stop.index]),
      radius: radius && cells[radius.index] ? readRadius(lengthIn(row, radius, mark, unit), path) : undefined,
      altitude: altitude && altitudeIn(cells[altitude.index], altitude, context, mark),
      geometries: drawn?.geometriesOf(row, space, context) ?? [{ kind: "point", lines: [[centerOf(row)]] }],
    };
  });
  if (!onEarth && axes.length > 1 && !axes[0].unit) warnOfDegrees(features, context);
  const task = featureTask(features, { space, unit, straightEdges: drawn !== undefined }, context);
  const hasEnds = task.problem.start ?? task.problem.end;
  const used = [...axes, ...sides, radius, name, id, altitude, role, hasEnds && stop, drawn && wkt];
  warnOfUnused(text, header, used, rows, context);
  return task;
}
