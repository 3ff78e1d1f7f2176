/** CSV (RFC 4180): a row for each stop, and for each turn round an obstacle. */
import { charge } from "../../solver/geometry.ts";
import { axisNames, type Stop, stopsOf } from "../stops.ts";
import { surfaceOf } from "../surface.ts";
import type { SolvedProblem } from "../types.ts";
import { printable } from "../wording.ts";

type Row = Pick<Stop, "at" | "leg" | "total" | "region"> & { order: Stop["order"] | "turn"; name?: string };

/** An apostrophe keeps a spreadsheet from running a name as a formula, also one that splits rows at semicolons. */
function textCell(name: string): string {
  charge(name.length);
  const text = printable(name).replace(/(^|;)(?=[ "]{0,80}[=+@\-＝＋＠－]| {80})/g, "$1'");
  return /[",;]|^ | $/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function writeCsv(solved: SolvedProblem): string {
  const { problem, tour } = solved;
  const stops = stopsOf(solved);
  const surface = surfaceOf(problem.space);
  const hasIds = problem.regions.some(({ id }) => id !== undefined);
  const headings = surface.isEarth
    ? ["lat", "lon", "leg_m", "total_m"]
    : [...axisNames(stops[0]?.at.length ?? 2), "leg", "total"];
  const rows = [
    ["stop", "name", ...headings, ...(tour.order ? ["region"] : []), ...(hasIds ? ["id"] : [])].join(),
  ];
  const add = ({ order, name = "", at, leg, total, region }: Row): void => {
    charge(150);
    const cells = [order, textCell(name), ...(surface.isEarth ? at.toReversed() : at), leg, total];
    const id = region === undefined ? "" : (problem.regions[region].id ?? "");
    if (tour.order) cells.push(region === undefined ? "" : region + 1);
    if (hasIds) cells.push(typeof id === "number" ? id : textCell(id));
    rows.push(cells.join());
  };
  for (const [k, stop] of stops.entries()) {
    let { at, total } = stops[k - 1] ?? stop;
    for (const turn of stop.via) {
      const leg = surface.distance(at, turn);
      [at, total] = [turn, total + leg];
      add({ order: "turn", at, leg, total });
    }
    add(stop.via.length > 0 ? { ...stop, leg: surface.distance(at, stop.at) } : stop);
  }
  return `${rows.join("\r\n")}\r\n`;
}
