/** Results as a person reads them. */
import { describeSaving } from "../../shared/formats/missions/index.ts";
import { axisNames, stopsOf } from "../../shared/formats/stops.ts";
import { surfaceOf } from "../../shared/formats/surface.ts";
import type { SolvedProblem } from "../../shared/formats/types.ts";
import { describeProof, lengthWriter, printable, shortened } from "../../shared/formats/wording.ts";
import type { Verdict } from "../../shared/schema/types.ts";

/** The columns of a terminal that a text takes: East Asian characters take two, and combining marks none. */
function widthOf(text: string): number {
  const wide = text.match(/[\u1100-\u115F\u2E80-\uD7A3\uFF01-\uFF60]/g)?.length ?? 0;
  return text.length + wide - (text.match(/\p{Mn}/gu)?.length ?? 0);
}

/** Lines up the cells: the first `texts` columns to the left, and the others to the right. */
function align(rows: string[][], texts: number): string {
  const widths = rows[0].map((_, k) => rows.reduce((most, row) => Math.max(most, widthOf(row[k])), 0));
  const pad = (cell: string, k: number): string => {
    const spaces = " ".repeat(widths[k] - widthOf(cell));
    return k < texts ? cell + spaces : spaces + cell;
  };
  return rows.map((row) => `${row.map(pad).join("  ").trimEnd()}\n`).join("");
}

export function tourTable(solved: SolvedProblem): string {
  const { problem, tour, title, speedSection, mission } = solved;
  const stops = stopsOf(solved);
  const { isEarth } = surfaceOf(problem.space);
  const length = lengthWriter(tour.length, isEarth);
  const longestLeg = stops.reduce((most, { leg }) => Math.max(most, leg), 0);
  const planar = lengthWriter(longestLeg || Math.max(0, ...(stops[0]?.at.map(Math.abs) ?? [])), false);
  const hasNames = stops.some(({ name }) => name);
  const axes = isEarth ? ["Latitude", "Longitude"] : axisNames(stops[0]?.at.length ?? 2);
  const hasTurns = stops.some(({ via }) => via.length > 0);
  const labels = ["Stop", ...(tour.order ? ["Region"] : []), ...(hasNames ? ["Name"] : [])];
  const rows = stops.map(({ order, region, name = "", at, via, leg, total }, i) => [
    String(order),
    ...(tour.order ? [region === undefined ? "" : String(region + 1)] : []),
    ...(hasNames ? [shortened(printable(name), 32)] : []),
    ...(isEarth ? [at[1].toFixed(6), at[0].toFixed(6)] : at.map(planar)).map((cell) =>
      cell.replace(/^-(?=[0.]+$)/, ""),
    ),
    ...(hasTurns ? [via.length > 0 ? String(via.length) : ""] : []),
    i === 0 ? "" : length(leg),
    length(total),
  ]);
  const saving = describeSaving(solved);
  const summary = [
    ["Total", length(tour.length)],
    ...(saving ? [["Mission", saving]] : []),
    ...(mission?.orderProven === undefined
      ? []
      : [
          [
            "Order",
            mission.orderProven ? "proven shortest between the fixed places" : "the best order found",
          ],
        ]),
    ...(speedSection === undefined ? [] : [["Speed section", length(speedSection)]]),
    ["Lower bound", length(tour.lowerBound)],
    ["Status", `${describeProof(tour)} (method ${printable(tour.method)})`],
  ];
  const legs = align(
    [[...labels, ...axes, ...(hasTurns ? ["Turns"] : []), "Leg", "So far"], ...rows],
    labels.length,
  );
  return `${title ? `${printable(title)}\n\n` : ""}${legs}\n${align(summary, 2)}`;
}

const BOUNDS = {
  proven: "proven",
  "not-refuted": "not proven, only not refuted: a quick search found no shorter tour",
  refuted: "refuted",
} as const;

export function verdictTable({ valid, length, lowerBound, bound, violations }: Verdict): string {
  const summary = [
    ["Verdict", valid ? "valid" : "not valid"],
    ["Length", `${length}`],
    ["Lower bound", lowerBound === undefined ? "not recomputed without a certificate" : `${lowerBound}`],
    ["Claimed bound", bound ? BOUNDS[bound] : "none"],
  ];
  return (
    align(summary, 2) +
    violations.map(({ path, message }) => `${printable(`${path}: ${message}`)}\n`).join("")
  );
}
