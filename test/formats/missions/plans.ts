/** Missions laid out in metres east and north of a point on the equator, where lengths have closed forms. */
import { readProblem, TouringError, writeTour } from "../../../shared/formats/index.ts";
import { solve } from "../../../shared/solver/index.ts";
import { DEGREE } from "../samples.ts";

/** The metres in a degree of latitude at the equator: a(1 − e²)·π/180. */
const NORTH = DEGREE * (1 - 0.00669437999014);

export const at = (x: number, y: number) => [y / NORTH, 1 + x / DEGREE];
export const metresOf = ({ params }) => [(params[5] - 1) * DEGREE, params[4] * NORTH];

export const go = (command: number, x: number, y: number, altitude = 50, ...first: number[]) => ({
  command,
  frame: 3,
  params: [...[0, 0, 0, null].map((value, k) => first[k] ?? value), ...at(x, y), altitude],
});
export const waypoint = (x: number, y: number, radius = 0, altitude = 50) =>
  go(16, x, y, altitude, 0, radius);
export const action = (command: number, ...params: number[]) => ({
  command,
  frame: 2,
  params: Array.from({ length: 7 }, (_, k) => params[k] ?? 0),
});

export const TAKE_OFF = go(22, 0, 0, 30);
export const RETURN = action(20);

export const survey = (...items) => ({
  type: "ComplexItem",
  complexItemType: "survey",
  angle: 90,
  TransectStyleComplexItem: { CameraShots: 6, Items: items },
});

export const landing = (approach: number[], touchdown: number[], rest = {}) => ({
  type: "ComplexItem",
  complexItemType: "fwLandingPattern",
  altitudesAreRelative: true,
  landingApproachCoordinate: [...approach, 40],
  landCoordinate: [...touchdown, 0],
  loiterRadius: 75,
  loiterClockwise: false,
  useLoiterToAlt: false,
  ...rest,
});

export const circle = (inclusion: boolean, x: number, y: number, radius: number) => ({
  inclusion,
  circle: { center: at(x, y), radius },
});
export const box = (inclusion: boolean, west: number, south: number, east: number, north: number) => ({
  inclusion,
  polygon: [at(west, south), at(east, south), at(east, north), at(west, north)],
});

/** Numbers the items as QGroundControl does, unless they have numbers. */
export function plan(items, { zones = [] as object[], ...mission } = {}) {
  let number = 0;
  const numbered = (item) => {
    const parts = item.TransectStyleComplexItem;
    if (parts) return { ...item, TransectStyleComplexItem: { ...parts, Items: parts.Items.map(numbered) } };
    return item.complexItemType
      ? item
      : { type: "SimpleItem", autoContinue: true, doJumpId: ++number, ...item };
  };
  return JSON.stringify({
    fileType: "Plan",
    version: 1,
    groundStation: "QGroundControl",
    mission: {
      version: 2,
      firmwareType: 12,
      plannedHomePosition: [...at(0, 0), 400],
      ...mission,
      items: items.map(numbered),
    },
    geoFence: {
      circles: zones.filter((zone) => "circle" in zone),
      polygons: zones.filter((zone) => "polygon" in zone),
      version: 2,
    },
    rallyPoints: { points: [[...at(5, 5), 20]], version: 2 },
  });
}

export function wpl(items, version = 110) {
  const all = version === 110 ? [{ ...waypoint(0, 0), frame: 0 }, ...items] : items;
  const rows = all.map(({ frame, command, params }, i) =>
    [i, 0, frame, command, ...params.map((value) => value ?? 0), 1].join("\t"),
  );
  return `QGC WPL ${version}\n${rows.join("\n")}\n`;
}

export async function solved(file, options?) {
  const reading = await readProblem(file, options);
  return { ...reading, tour: solve(reading.problem) };
}

export const written = async (file, options?, format: "plan" | "wpl" | "kml" = "plan") =>
  writeTour(await solved(file, options), format);

export const itemsOf = async (file, options?) => JSON.parse(await written(file, options)).mission.items;

/** Each item as its command, and as its place in whole metres if it has one. */
export const outline = (items) =>
  items.map(
    (item) =>
      item.complexItemType ??
      (item.frame === 2
        ? item.command
        : `${item.command} at ${metresOf(item).map((value) => Math.round(value) + 0)}`),
  );

export async function refused(file, options?, format?): Promise<string> {
  const error = await written(file, options, format).catch((thrown) => thrown);
  if (!(error instanceof TouringError)) throw new Error(`not refused: ${error}`);
  return error.message;
}
