/** A table's column of geometries in well-known text, as GIS programs and databases export them. */
import { wktToGeoJSON } from "betterknown";
import type { Space } from "../../schema/types.ts";
import { charge } from "../../solver/geometry.ts";
import type { Column } from "./columns.ts";
import type { Context } from "./context.ts";
import { GeometryReader, isGeographic } from "./geojson.ts";
import type { Geometry } from "./geometry.ts";
import type { Row } from "./rows.ts";
import { misread } from "./values.ts";

const TOKEN = /[(),]|[^\s(),]+/g;
const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/**
 * The parser takes "1x" for 1, stops at the first whole geometry, and needs a Z before a third number.
 * So it gets the text checked, with single spaces, and with every position cut to x and y.
 */
function tidy(text: string): { flat: string; height: number } | undefined {
  const kept: string[] = [];
  let [depth, numbers, height] = [0, 0, 0];
  let [measured, closed] = [false, false];
  for (const [token] of text.matchAll(TOKEN)) {
    charge(15);
    if (closed) return undefined;
    if (token.length < 100 && NUMBER.test(token)) {
      if (++numbers <= 2) kept.push(token);
      else if (numbers > 4) return undefined;
      else if (numbers === 3 && !measured) height ||= Number(token);
      continue;
    }
    const word = /^([(),]|[a-z]*?)(zm|z|m|)$/i.exec(token.slice(0, 30));
    if (!word || numbers === 1) return undefined;
    if (word[2]) measured = word[2].toLowerCase() === "m";
    numbers = 0;
    if (token === "(") depth++;
    else if (token === ")") closed = --depth === 0;
    if (word[1]) kept.push(word[1]);
  }
  return { flat: kept.join(" ").replace(/ ?([(),]) ?/g, "$1"), height };
}

function parse(text: string, path: string): { geometry: unknown; height: number } {
  const tidied = tidy(text);
  try {
    if (tidied) return { geometry: wktToGeoJSON(tidied.flat), height: tidied.height };
  } catch {
    // The parser's own words name no place.
  }
  throw misread(path, "a point, line or polygon in WKT, such as POINT (11.3 44.2)", text);
}

function fitsEarth(value: unknown): boolean {
  if (typeof value !== "object" || value === null) return true;
  if (!Array.isArray(value) || typeof value[0] !== "number") return Object.values(value).every(fitsEarth);
  return Math.abs(value[0]) <= 180.001 && Math.abs(value[1]) <= 90;
}

export class WktColumn {
  readonly #shapes = new Map<Row, { geometry: unknown; height: number }>();
  /** The system that extended WKT names. */
  #srid: string | undefined;

  /** Rows that other columns have placed are passed over. */
  constructor({ index }: Column, rows: readonly Row[], placed: ReadonlySet<Row>) {
    for (const row of rows) {
      if (placed.has(row)) continue;
      const cell = row.cells[index] ?? "";
      const [prefix = "", srid] = /^SRID=(\d+);/i.exec(cell) ?? [];
      if (srid && srid !== (this.#srid ?? srid))
        throw misread(row.path, `SRID=${this.#srid}, as above`, prefix);
      this.#srid ??= srid;
      this.#shapes.set(row, parse(cell.slice(prefix.length), row.path));
    }
  }

  /** Plain WKT does not say what its coordinates are. */
  space(context: Context): Space {
    const given = context.settings.overrides.space;
    if (given) return given;
    if (this.#srid && isGeographic(this.#srid)) return "wgs84";
    if (!this.#srid && [...this.#shapes.values()].every(fitsEarth)) {
      context.warn(
        'The WKT is read as longitude and latitude; for a plane give the space option "euclidean".',
      );
      return "wgs84";
    }
    context.warn("The WKT is not in degrees and is read as a plane, so lengths are in the map's units.");
    return "euclidean";
  }

  geometriesOf(row: Row, space: Space, context: Context): Geometry[] | undefined {
    const shape = this.#shapes.get(row);
    if (!shape) return undefined;
    context.noteAltitude(shape.height);
    const reader = new GeometryReader(space === "euclidean" ? "map" : "earth", context);
    return reader.read(shape.geometry, row.path);
  }
}
