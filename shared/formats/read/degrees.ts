/** Degrees in a table: those whose sign is elsewhere, and those that pose as x and y. */
import { describe } from "../../input.ts";
import { enclose } from "../draw/projection.ts";
import type { Column, Header } from "./columns.ts";
import { type Context, invalid } from "./context.ts";
import type { Feature } from "./features.ts";
import { parseSmallNumber } from "./numbers.ts";
import type { Row } from "./rows.ts";

const SIDES = {
  lat: {
    heading: /^(n\W?s|north\W?south)\b|^(gps)?lat.*(hem|dir|ref|sign|n\W?s)/i,
    cell: /^(n|s|north|south|)$/i,
  },
  lon: {
    heading: /^(e\W?w|w\W?e|east\W?west)\b|^(gps)?l(on|ng).*(hem|dir|ref|sign|e\W?w)/i,
    cell: /^(e|w|east|west|)$/i,
  },
};

/** Such a column that its heading names, and one that only its letters and its place beside the axis suggest. */
function sidesOf(header: Header, axis: Column, rows: readonly Row[]): { headed?: Column; beside?: Column } {
  const { heading, cell } = axis.meaning === "lat" || axis.meaning === "y" ? SIDES.lat : SIDES.lon;
  const others = header.columns.filter(({ meaning }) => meaning === undefined);
  const hasLetters = ({ index }: Column): boolean =>
    rows.some(({ cells }) => /^\p{L}/u.test(cells[index] ?? ""));
  const strayIn = ({ index }: Column): Row | undefined =>
    rows.find(({ cells }) => !cell.test(cells[index] ?? ""));
  const headed = others
    .filter((column) => heading.test(column.heading.slice(0, 80)))
    .slice(0, 3)
    .find(hasLetters);
  const stray = headed && strayIn(headed);
  if (stray) {
    const found = describe(stray.cells[headed.index]);
    throw invalid(
      stray.path,
      `expected N or S, or E or W, under ${describe(headed.heading)}; found ${found}`,
    );
  }
  const near = others.filter(({ index }) => Math.abs(index - axis.index) <= 2);
  return { headed, beside: near.find((column) => hasLetters(column) && !strayIn(column)) };
}

/** The columns that give the axes their E or W, and N or S. A lone one with another heading may mean anything. */
export function hemisphereColumns(
  header: Header,
  axes: Column[],
  rows: readonly Row[],
): (Column | undefined)[] {
  const sides = axes.map((axis) => sidesOf(header, axis, rows));
  const isPair = sides.every(({ headed, beside }) => headed ?? beside);
  return sides.map(({ headed, beside }) => headed ?? (isPair ? beside : undefined));
}

/** An axis's cell, with the letter that its hemisphere column or its heading gives it. */
export function degreesIn({ cells }: Row, axis: Column, side: Column | undefined): string {
  const cell = cells[axis.index] ?? "";
  const headed = /[sw]/.test(axis.hemisphere ?? "") ? axis.hemisphere : undefined;
  const letter = ((side && cells[side.index]?.[0]) || headed)?.toUpperCase();
  if (!letter || !/[\d°'"′″]$/.test(cell) || /^[A-Z]/i.test(cell)) return cell;
  const digits = cell.replace(/[SW]/.test(letter) ? /^[+-]/ : /^\+/, "");
  // An exponent's E would read as east.
  return (/\de/i.test(digits) ? (parseSmallNumber(digits)?.toFixed(12) ?? digits) : digits) + letter;
}

/** Plane coordinates are seldom fractions that fit on the earth and either keep far from the origin or fill the globe. */
export function warnOfDegrees(features: readonly Feature[], context: Context): void {
  if (context.settings.overrides.space !== undefined) return;
  const points = features.flatMap(({ geometries }) => geometries[0]?.lines[0]?.slice(0, 1) ?? []);
  const { min, max } = enclose({ min: [], max: [] }, points);
  const [reach, gap, span] = [
    (k: number) => Math.max(-min[k], max[k]),
    (k: number) => Math.max(min[k], -max[k], 0),
    (k: number) => max[k] - min[k],
  ].map((measure) => [measure(0), measure(1)]);
  if (!(Math.max(...reach) <= 180 && Math.min(...reach) <= 90)) return;
  const [offset, size] = [Math.max(...gap), Math.max(...span)];
  const hasDecimals = (digits: number): boolean =>
    2 *
      points.filter(([x, y]) => [x, y].some((value) => value !== Number(value.toFixed(digits - 1)))).length >
    points.length;
  const fillsGlobe = min[0] < -90 && max[0] > 90 && span[0] > 1.3 * span[1];
  if ((offset > 10 * size && hasDecimals(1)) || ((offset > size / 2 || fillsGlobe) && hasDecimals(4))) {
    context.warn(
      'x and y look like degrees; give the space option "wgs84" if x is the longitude and y the latitude. They are read as a plane.',
    );
  }
}
