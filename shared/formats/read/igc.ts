/**
 * The task that an IGC flight log declares. A first C record ends in the number of turnpoints, and the others
 * are the take-off, the start, the turnpoints, the finish and the landing.
 */
import { describe } from "../../input.ts";
import { charge } from "../../solver/geometry.ts";
import { counted } from "../wording.ts";
import { type Context, invalid, type Task } from "./context.ts";
import { readObsZone } from "./obs-zone.ts";
import { pastLimit } from "./settings.ts";
import { misread, nameOf, positionAt } from "./values.ts";
import { sailplaneTask, sectorZone, type Turnpoint, type Zone } from "./zones.ts";

/** The recorder's A record, and the header after it. */
export const IGC_HEADER = /^(A[A-Z\d]{3}.*\n([A-Z].*\n|\n){0,20}?)?H[FOP]DTE/;

const DECLARATION = /^C\d{12}.{10}([\d -]\d)(.*)/;
const POINT = /^C(\d{4})(\d{3}[NS])(\d{5})(\d{3}[EW])(.*)/;

/** After a point's position: the least and the greatest distance in metres, then two bearings in thousandths of a degree. */
const AREA = /^ ?(\d{7}) ?(\d{7}) ?(\d{6}) ?(\d{6})(.*)/;

/** SeeYou's zones, as it and the recorders of Naviter and LX note them. The start is number −1. */
const ZONE = /^L(?:SEEYOU OZ|(?:XNA|NAV)OZN|LXVOZ)=(-?\d+),(.*)/;

/** SeeYou writes the task that was scored as comments, beside the pilot's own. */
const SCORED = "LCU::C";

interface Line {
  readonly path: string;
  readonly text: string;
}

function readPoint({ path, text }: Line): Turnpoint {
  const [, lat, latRest, lon, lonRest, rest] = POINT.exec(text) ?? [];
  if (!lat) throw misread(path, "a declared point such as C4412000N01118000E", text);
  const area = AREA.exec(rest);
  const [inner, outer, from, to] = area ? area.slice(1, 5).map(Number) : [];
  return {
    at: positionAt(`${lon}.${lonRest}`, `${lat}.${latRest}`, path),
    name: nameOf(area ? area[5] : rest),
    zone: outer ? sectorZone(outer, from / 1000, to / 1000, inner) : undefined,
  };
}

/** Recorders leave out the take-off and the landing, or write zeros for them, and some miscount the turnpoints. */
function courseOf(points: Turnpoint[], declared: number, context: Context): Turnpoint[] {
  const isUnset = ({ at }: Turnpoint): boolean => at[0] === 0 && at[1] === 0;
  const [first, last] = [points[0], points[points.length - 1]];
  let takeOff = isUnset(first) || /^take.?off/i.test(first.name ?? "");
  let landing = isUnset(last) || /^landing/i.test(last.name ?? "");
  if (points.length === declared + 4) takeOff = landing = true;
  else if (points.length - Number(takeOff) - Number(landing) !== declared + 2) {
    context.warn(
      `The declaration counts ${counted(declared, "turnpoint")} and lists ${counted(points.length, "point")}; check its start and its finish.`,
    );
  }
  for (const [isGround, point] of [
    [takeOff, first],
    [landing, last],
  ] as const) {
    if (isGround && !isUnset(point)) {
      context.warn(`The take-off or landing ${describe(point.name ?? "")} is not part of the task.`);
    }
  }
  const course = points.slice(Number(takeOff), points.length - Number(landing));
  const placed = course.filter((point) => !isUnset(point));
  if (placed.length < course.length) {
    context.warn(`Left out ${counted(course.length - placed.length, "declared point")} with no position.`);
  }
  return placed;
}

export function readIgc(text: string, context: Context): Task {
  const { limits } = context.settings;
  const own: Line[] = [];
  const scored: Line[] = [];
  const zones = new Map<number, Zone | undefined>();
  let [number, fixes] = [0, 0];
  for (const [line] of text.matchAll(/.*\n?/g)) {
    charge(10);
    number++;
    if (line[0] === "B") fixes++;
    if (line[0] !== "C" && line[0] !== "L") continue;
    charge(300);
    const path = `line ${number}`;
    const zone = ZONE.exec(line);
    if (zone) zones.set(Number(zone[1]) + 1, readObsZone({ path, cells: zone[2].split(",") }, context));
    else if (line[0] === "C") own.push({ path, text: line });
    else if (line.startsWith(SCORED)) scored.push({ path, text: line.slice(SCORED.length - 1) });
    if (own.length + scored.length > 2 * limits.regions + 6) throw pastLimit("regions", limits);
  }
  const lines = scored.length > 1 ? scored : own;
  if (lines === scored && own.length > 1)
    context.warn("Read the task that SeeYou added to the log, and not the pilot's own declaration.");
  const first = lines.findLastIndex((line) => DECLARATION.test(line.text) && !POINT.test(line.text));
  if (first > 0) context.warn("The log has several declarations; the last is read.");
  const [, count, title] = DECLARATION.exec(lines[first]?.text ?? "") ?? [];
  const points = lines.slice(first + 1).map(readPoint);
  const course = points.length > 0 ? courseOf(points, Number(count ?? points.length - 4), context) : [];
  if (course.length < 2) {
    throw invalid("", "this IGC flight log declares no task; to follow its fixes, export it as GPX");
  }
  if (fixes > 0) context.warn(`Only the declared task is read, and not the flight (${fixes} fixes).`);
  const turnpoints = course.map((point, i) => ({ ...point, zone: zones.get(i) ?? point.zone }));
  return { ...sailplaneTask(turnpoints, context), title: nameOf(title) };
}
