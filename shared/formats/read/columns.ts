/** Finds the header of a table, and what its columns mean. */
import { errorAt } from "../../error.ts";
import { describe } from "../../input.ts";
import { unitNamed } from "./numbers.ts";
import { DELIMITERS, splitLine } from "./rows.ts";

/** A header must begin within this much text. */
const HEAD_LINES = 100;
const HEAD_LENGTH = 50_000;

const SYNONYMS: Readonly<Record<string, string>> = {
  x: "x easting xcoord xcoordinate centerx centrex cx",
  y: "y northing ycoord ycoordinate centery centrey cy",
  z: "z zcoord zcoordinate centerz centrez cz",
  lat: "lat latitude latitud breite breitengrad",
  lon: "lon lng long longitude longitud länge längengrad",
  radius: "radius r radii rayon",
  role: "role",
  // What our own tables call the role.
  stop: "stop",
  name: "name",
  // These name a row only where there is no name column.
  label: "label title waypoint turnpoint",
  code: "code id",
};

const MEANINGS: ReadonlyMap<string, string> = new Map(
  Object.entries(SYNONYMS).flatMap(([meaning, words]) =>
    words.split(" ").map((word) => [word, meaning] as const),
  ),
);

const DEGREE_WORDS = /^(deg|degrees?|dd|decimal|wgs84)$/;

export interface Column {
  readonly index: number;
  readonly heading: string;
  readonly meaning: string | undefined;
  /** In metres, if the heading gives one. */
  readonly unit: number | undefined;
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
  const words =
    heading
      .slice(0, 80)
      .normalize("NFKC")
      .toLowerCase()
      .match(/[\p{L}\d]+/gu) ?? [];
  const unit = words.length > 1 ? unitNamed(words[words.length - 1]) : undefined;
  const stem = (unit ? words.slice(0, words.at(-2) === "in" ? -2 : -1) : words)
    .filter((word) => !DEGREE_WORDS.test(word))
    .join("");
  return { index, heading, unit, meaning: /^x\d\d?$/.test(stem) ? stem : MEANINGS.get(stem) };
}

/** The column of a meaning. Two of them would make the table ambiguous. */
export function columnFor({ columns, line }: Header, meaning: string): Column | undefined {
  const [first, second] = columns.filter((column) => column.meaning === meaning);
  if (!second) return first;
  const message = `${describe(first.heading)} and ${describe(second.heading)} both give the ${meaning}; remove or rename one`;
  throw errorAt("ambiguous_file", `line ${line}`, message);
}

export function nameColumn({ columns }: Header): Column | undefined {
  const having = (meaning: string): Column | undefined =>
    columns.find((column) => column.meaning === meaning);
  return having("name") ?? having("label") ?? having("code");
}

/** Takes in the line below the headings if it gives their units, such as "m" or "[km]". */
function withUnits(header: Header, text: string): Header {
  const [line] = text.slice(header.end, header.end + HEAD_LENGTH).split("\n", 1);
  const cells = splitLine(line, header.delimiter).map((cell) => cell.replace(/^[[(]|[\])]$/g, ""));
  const isUnit = (cell: string): boolean =>
    unitNamed(cell) !== undefined || /^[°-]$/.test(cell) || DEGREE_WORDS.test(cell);
  const measures = header.columns.filter(({ meaning = "" }) => /^(x\d*|y|z|lat|lon|radius)$/.test(meaning));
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
  let end = 0;
  for (const [at, line] of text.slice(0, HEAD_LENGTH).split("\n", HEAD_LINES).entries()) {
    end += line.length + 1;
    for (const delimiter of DELIMITERS) {
      const columns = splitLine(line, delimiter).map(readColumn);
      const has = (meaning: string): boolean => columns.some((column) => column.meaning === meaning);
      if ((has("lat") && has("lon")) || (has("x") && has("y")) || has("x1")) {
        return withUnits({ delimiter, line: at + 1, firstRow: at + 2, end, columns }, text);
      }
    }
  }
  return undefined;
}
