/** Delimited text as rows that know their line. */
import Papa from "papaparse";
import { charge } from "../../solver/geometry.ts";
import type { ReadLimits } from "../types.ts";
import { invalid } from "./context.ts";
import { pastLimit } from "./settings.ts";

export const DELIMITERS = [",", ";", "\t", "|"] as const;

export interface Row {
  /** Such as "line 7". */
  readonly path: string;
  /** Trimmed. */
  readonly cells: string[];
  /** The row as it was written. */
  readonly source: string;
}

function occurrences(text: string, character: string): number {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) count++;
  return count;
}

/** People put a space after the delimiter, which hides the quote that opens the next cell. */
function closeUpQuotes(text: string, delimiter: string): string {
  if (!text.includes(' "')) return text;
  return text.replace(new RegExp(`(^|[${delimiter}]) {0,80}("[^"\\n]*")`, "gm"), "$1$2");
}

export function splitLine(line: string, delimiter: string): string[] {
  const [cells = []] = Papa.parse<string[]>(closeUpQuotes(line, delimiter), {
    delimiter,
    newline: "\n",
  }).data;
  return cells.map((cell) => cell.trim());
}

/** Visits the rows of a text that begins on line `firstLine`, but for the empty ones. */
export function eachRow(
  text: string,
  firstLine: number,
  delimiter: string,
  limits: ReadLimits,
  visit: (row: Row) => void,
): void {
  const rows = occurrences(text, "\n");
  const values = occurrences(text, delimiter) + rows;
  if (values > limits.values) throw pastLimit("values", limits);
  charge(60 * rows + 30 * values + 30 * occurrences(text, '"'));
  const closed = closeUpQuotes(text, delimiter);
  let line = firstLine;
  let offset = 0;
  Papa.parse<string[]>(closed, {
    delimiter,
    newline: "\n",
    step: ({ data, errors, meta }) => {
      const path = `line ${line}`;
      const source = closed.slice(offset, meta.cursor);
      const lines = occurrences(source, "\n");
      // A stray quote within one line is harmless. One that runs on would swallow the rows below.
      if (errors.some(({ code }) => code === "MissingQuotes") || (errors.length > 0 && lines > 1)) {
        throw invalid(path, 'a quote is not closed; close it, and write a quote within a cell as ""');
      }
      line += lines;
      offset = meta.cursor;
      const cells = data.map((cell) => cell.trim());
      if (cells.some(Boolean)) visit({ path, cells, source });
    },
  });
}
