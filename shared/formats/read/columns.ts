/** Finds the header of a table, and what its columns mean. */
import { errorAt } from "../../error.ts";
import { describe } from "../../input.ts";
import { charge } from "../../solver/geometry.ts";
import type { Altitude } from "../missions/types.ts";
import { unitNamed } from "./numbers.ts";
import { DELIMITERS, splitLine } from "./rows.ts";

/** A header must begin within this much text. */
const HEAD_LINES = 100;
const HEAD_LENGTH = 50_000;

const SYNONYMS: Readonly<Record<string, string>> = {
  x: "x easting xcoord xcoordinate centerx centrex cx",
  y: "y northing ycoord ycoordinate centery centrey cy",
  z: "z zcoord zcoordinate centerz centrez cz",
  lat: "lat gpslatitude latitude latitud breite breitengrad",
  lon: "lon gpslongitude lng long longitude longitud länge längengrad",
  radius: "radius r radii rayon",
  altitude: "altitude alt height höhe",
  wkt: "wkt wktgeom geometry geom thegeom geometrywkt shape",
  role: "role",
  // What our own tables call the role.
  stop: "stop",
  name: "name",
  // These name a row only where there is no name column.
  label: "label title waypoint turnpoint",
  code: "code",
  id: "id",
};

const MEANINGS: ReadonlyMap<string, string> = new Map(
  Object.entries(SYNONYMS).flatMap(([meaning, words]) =>
    words.split(" ").map((word) => [word, meaning] as const),
  ),
);

/** How a geometry in well-known text begins. */
export const WKT_START = /\b((MULTI)?(POINT|LINESTRING|POLYGON)|GEOMETRYCOLLECTION) ?(Z?M? ?\(|EMPTY)/i;

const DEGREE_WORDS = /^(deg|degrees?|dd|decimal|wgs84)$/;

/** The words beside "altitude" that say what it is measured from. */
const DATUMS: Readonly<Record<Altitude["above"], RegExp>> = {
  sea: /^(a?msl|asl|abs|absolute)$/,
  ground: /^agl$/,
  home: /^(rel|relative)$/,
};

export interface Column {
  readonly index: number;
  readonly heading: string;
  readonly meaning: string | undefined;
  /** In metres, if the heading gives one. */
  readonly unit: number | undefined;
  /** The letter of a heading such as "Longitude (°W)". */
  readonly hemisphere?: string;
  /** What an altitude is measured from. */
  readonly above?: Altitude["above"];
}

export interface Header {
  readonly delimiter: string;
  readonly line: number;
  /** The line on which the rows begin, and its offset in the text. */
  readonly firstRow: number;
  readonly end: number;
  readonly columns: readonly Column[];
}

/** Reads headings such as "Radius (km)", "radius_m" and "Latitude [°]". */
export function readColumn(heading: string, index: number): Column {
  const all: string[] =
    heading
      .slice(0, 80)
      .normalize("NFKC")
      .toLowerCase()
      .match(/[\p{L}\d]+/gu) ?? [];
  const datums = Object.entries(DATUMS) as [Altitude["above"], RegExp][];
  const above = datums.find(([, pattern]) => all.some((word) => pattern.test(word)))?.[0];
  const words = above ? all.filter((word) => !DATUMS[above].test(word)) : all;
  const unit = words.length > 1 ? unitNamed(words[words.length - 1]) : undefined;
  const stem = (unit ? words.slice(0, words.at(-2) === "in" ? -2 : -1) : words)
    .filter((word) => !DEGREE_WORDS.test(word))
    .join("");
  const sided = /^(?:(lat)(?:itude)?(n|s|north|south)|(lon)(?:g|gitude)?(e|w|east|west))$/.exec(stem);
  if (sided && words.length > 1) {
    return { index, heading, unit, meaning: sided[1] ?? sided[3], hemisphere: (sided[2] ?? sided[4])[0] };
  }
  return { index, heading, unit, above, meaning: /^x\d\d?$/.test(stem) ? stem : MEANINGS.get(stem) };
}

/** The column of a meaning. Two of them would make the table ambiguous. */
export function columnFor({ columns, line }: Header, meaning: string): Column | undefined {
  const [first, second] = columns.filter((column) => column.meaning === meaning);
  if (!second) return first;
  const message = `${describe(first.heading)} and ${describe(second.heading)} both give the ${meaning}; remove or rename one`;
  throw errorAt("ambiguous_file", `line ${line}`, message);
}

/** The first column with the first of the meanings that the table has. */
export function firstColumn({ columns }: Header, ...meanings: string[]): Column | undefined {
  return meanings.map((meaning) => columns.find((column) => column.meaning === meaning)).find(Boolean);
}

export function nameColumn(header: Header): Column | undefined {
  return firstColumn(header, "name", "label", "code", "id");
}

/** Takes in the line below the headings if it gives their units, such as "m" or "[km]". */
function withUnits(header: Header, text: string): Header {
  const [line] = text.slice(header.end, header.end + HEAD_LENGTH).split("\n", 1);
  const cells = splitLine(line, header.delimiter).map((cell) => cell.replace(/^[[(]|[\])]$/g, ""));
  const isUnit = (cell: string): boolean =>
    unitNamed(cell) !== undefined || /^[°-]$/.test(cell) || DEGREE_WORDS.test(cell);
  const measures = header.columns.filter(({ meaning = "" }) =>
    /^(x\d*|y|z|lat|lon|radius|altitude)$/.test(meaning),
  );
  const given = measures.map(({ index }) => cells[index]).filter(Boolean);
  if (given.length === 0 || !given.every(isUnit)) return header;
  const columns = header.columns.map((column) => ({
    ...column,
    unit: unitNamed(cells[column.index] ?? "") ?? column.unit,
  }));
  return { ...header, columns, end: header.end + line.length + 1, firstRow: header.firstRow + 1 };
}

/** The first line that names a set of coordinates. What stands above it is a title. */
export function findHeader(text: string): Header | undefined {
  const head = text.slice(0, HEAD_LENGTH);
  const hasWkt = WKT_START.test(head);
  let end = 0;
  for (const [at, line] of head.split("\n", HEAD_LINES).entries()) {
    end += line.length + 1;
    for (const delimiter of DELIMITERS) {
      if (delimiter !== DELIMITERS[0] && !line.includes(delimiter)) continue;
      const columns = splitLine(line, delimiter).map(readColumn);
      charge(100 * columns.length);
      const has = (meaning: string): boolean => columns.some((column) => column.meaning === meaning);
      if ((has("lat") && has("lon")) || (has("x") && has("y")) || has("x1") || (hasWkt && has("wkt"))) {
        return withUnits({ delimiter, line: at + 1, firstRow: at + 2, end, columns }, text);
      }
    }
  }
  return undefined;
}
