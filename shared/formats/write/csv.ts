/** CSV (RFC 4180): a row for each stop. */
import { axisNames, stopsOf } from "../stops.ts";
import { surfaceOf } from "../surface.ts";
import type { SolvedProblem } from "../types.ts";
import { printable } from "../wording.ts";

/** An apostrophe keeps a spreadsheet from running a name as a formula, also one that splits rows at semicolons. */
function textCell(name: string): string {
  const text = printable(name).replace(/(^|;)(?=[ "]{0,80}[=+@\-＝＋＠－]| {80})/g, "$1'");
  return /[",;]|^ | $/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function writeCsv(solved: SolvedProblem): string {
  const stops = stopsOf(solved);
  const { isEarth } = surfaceOf(solved.problem.space);
  const headings = isEarth
    ? ["lat", "lon", "leg_m", "total_m"]
    : [...axisNames(stops[0]?.at.length ?? 2), "leg", "total"];
  const rows = stops.map(({ order, name = "", at, leg, total }) =>
    [order, textCell(name), ...(isEarth ? at.toReversed() : at), leg, total].join(),
  );
  return `${[["stop", "name", ...headings].join(), ...rows].join("\r\n")}\r\n`;
}
