/** Litchi's CSV: a row for each waypoint, with its altitude, its curve and up to fifteen actions. */
import { type Context, invalid, type Task } from "../read/context.ts";
import { eachRow } from "../read/rows.ts";
import { isBlank, numberAt, positionAt } from "../read/values.ts";
import { type ListedWaypoint, waypointsTask } from "./waypoints.ts";

export const LITCHI_HEADER = /^[ "]{0,9}latitude[ "]{0,9}([,;\t|])[ "]{0,9}longitude\b.{0,99}\bcurvesize/im;

const FOOT = 0.3048;
const NO_ACTION = -1;

/** The curve that Litchi gives to a waypoint that has none is 0.2 m, or 0.66 ft. */
const NO_CURVE = 0.7;

export function readLitchi(text: string, context: Context): Task {
  const header = LITCHI_HEADER.exec(text);
  if (!header)
    throw invalid(
      "line 1",
      "a Litchi mission begins with latitude,longitude,altitude(m),heading(deg),curvesize(m)",
    );
  const waypoints: ListedWaypoint[] = [];
  let headings: string[] | undefined;
  const firstLine = text.slice(0, header.index).split("\n").length;
  eachRow(text.slice(header.index), firstLine, header[1], context.settings.limits, ({ cells, path }) => {
    if (!headings) {
      headings = cells.map((cell) => cell.toLowerCase());
      return;
    }
    const names = headings;
    if (cells.findLastIndex(Boolean) >= names.length)
      throw invalid(
        path,
        `the row has more cells than the header's ${names.length}; are there decimal commas?`,
      );
    const column = (name: RegExp): number => names.findIndex((heading) => name.test(heading));
    const numberIn = (k: number): number | undefined =>
      isBlank(cells[k]) ? undefined : numberAt(cells[k], path);
    const height = column(/^altitude\b/);
    const altitude = numberIn(height);
    const unit = names[height]?.includes("ft") ? FOOT : 1;
    const above = numberIn(column(/^altitudemode$/)) === 1 ? "ground" : "home";
    if ((numberIn(column(/^curvesize/)) ?? 0) > NO_CURVE)
      context.warn("Curved turns are not counted: the path goes through each waypoint.");
    waypoints.push({
      at: positionAt(cells[1], cells[0], path),
      altitude: altitude === undefined ? null : { metres: Number((altitude * unit).toPrecision(12)), above },
      actions: cells.filter(
        (_, k) => names[k]?.startsWith("actiontype") && (numberIn(k) ?? NO_ACTION) !== NO_ACTION,
      ).length,
    });
  });
  return waypointsTask(waypoints, false, context);
}
