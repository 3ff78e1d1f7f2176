/** Litchi's CSV: a row for each waypoint, with its altitude, its curve and up to fifteen actions. */
import { type Context, invalid, type Task } from "../read/context.ts";
import { inUnit, markShownBy, parseLength } from "../read/numbers.ts";
import { eachRow, type Row } from "../read/rows.ts";
import { isBlank, misread, numberAt, positionAt } from "../read/values.ts";
import { type ListedWaypoint, waypointsTask } from "./waypoints.ts";

/** It captures the delimiter. */
export const LITCHI_HEADER = /^(?=.{0,2000}\bcurvesize)(?=.{0,2000}\blatitude\b).{0,80}?([,;\t|])/im;

const FOOT = 0.3048;
const NO_ACTION = -1;

/** The curve that Litchi gives to a waypoint that has none is 0.2 m, or 0.66 ft. */
const NO_CURVE = 0.7;

function waypointReader(header: Row, context: Context): (row: Row) => ListedWaypoint {
  const headings = header.cells.map((cell) => cell.toLowerCase());
  const [latitude, longitude, height, mode, curve] = [
    /^latitude/,
    /^longitude/,
    /^altitude\b/,
    /^altitudemode/,
    /^curvesize/,
  ].map((name) => headings.findIndex((heading) => name.test(heading)));
  const unit = headings[height]?.includes("ft") ? FOOT : 1;
  return ({ cells, path }) => {
    if (cells.findLastIndex(Boolean) >= headings.length)
      throw invalid(
        path,
        `the row has more cells than the header's ${headings.length}; are there decimal commas?`,
      );
    const numberIn = (k: number): number | undefined =>
      isBlank(cells[k]) ? undefined : numberAt(cells[k], path);
    const at = positionAt(cells[longitude], cells[latitude], path);
    // An altitude of 1,200 is read with the decimal mark that the position has.
    const mark = context.settings.decimal ?? markShownBy(cells[latitude]) ?? markShownBy(cells[longitude]);
    const length = isBlank(cells[height]) ? null : parseLength(cells[height], mark);
    if (length === undefined) throw misread(path, "an altitude", cells[height]);
    if ((numberIn(curve) ?? 0) > NO_CURVE)
      context.warn("Curved turns are not counted: the path goes through each waypoint.");
    const isAction = (heading: string, k: number): boolean =>
      heading.startsWith("actiontype") && (numberIn(k) ?? NO_ACTION) !== NO_ACTION;
    return {
      at,
      altitude: length && {
        metres: inUnit({ ...length, unit: length.unit ?? unit }, 1),
        above: numberIn(mode) === 1 ? "ground" : "home",
      },
      actions: headings.filter(isAction).length,
    };
  };
}

export function readLitchi(text: string, context: Context): Task {
  const header = LITCHI_HEADER.exec(text.slice(0, 10_000));
  if (!header)
    throw invalid(
      "line 1",
      "a Litchi mission begins with latitude,longitude,altitude(m),heading(deg),curvesize(m)",
    );
  const waypoints: ListedWaypoint[] = [];
  let read: ((row: Row) => ListedWaypoint) | undefined;
  const firstLine = text.slice(0, header.index).split("\n").length;
  eachRow(text.slice(header.index), firstLine, header[1], context.settings.limits, (row) => {
    if (read) waypoints.push(read(row));
    else read = waypointReader(row, context);
  });
  return waypointsTask(waypoints, false, context);
}
