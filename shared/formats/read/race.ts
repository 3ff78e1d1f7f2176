/**
 * A paragliding or hang-gliding race, by FAI Sporting Code Section 7F. The path starts at the centre of the
 * first turnpoint, touches each later circle, even from inside, and ends at the centre of a goal line.
 */
import type { JsonProblem, JsonRegion, Point } from "../../schema/types.ts";
import { solveEarth } from "../../solver/index.ts";
import { surfaceOf } from "../surface.ts";
import type { RaceDetails } from "../types.ts";
import { type Context, named, type Task } from "./context.ts";
import { pastLimit } from "./settings.ts";
import { type Waypoint, warnOfFreeOrder } from "./zones.ts";

export interface Cylinder extends Waypoint {
  readonly radius: number;
  /** The start or the end of the speed section. */
  readonly role: "SSS" | "ESS" | undefined;
}

export interface Race {
  readonly space: "wgs84" | "fai-sphere";
  readonly cylinders: readonly Cylinder[];
  readonly goalLine: boolean;
  readonly times: RaceDetails | undefined;
}

/** The turnpoints where the speed section starts and ends. If only one is marked, the other is launch or goal. */
function findSpeedSection({ cylinders }: Race, context: Context): [sss: number, ess: number] | undefined {
  const marked = (role: Cylinder["role"]): number[] =>
    cylinders.flatMap((cylinder, i) => (cylinder.role === role ? i : []));
  const starts = marked("SSS");
  const ends = marked("ESS");
  if (starts.length + ends.length === 0) return undefined;
  if (starts.length > 1 || ends.length > 1) {
    context.warn(
      "Several turnpoints are marked SSS or ESS; the speed section runs from the first SSS to the last ESS.",
    );
  }
  const sss = starts[0] ?? 0;
  const ess = ends.at(-1) ?? cylinders.length - 1;
  if (sss < ess) return [sss, ess];
  context.warn("The speed section does not start before it ends, so it has no distance.");
  return undefined;
}

/** The shortest path from a start through some regions, as its points. */
function shortestPath(problem: JsonProblem, context: Context): Point[] {
  const { overrides, limits } = context.settings;
  const budget = Math.min(overrides.maxWork ?? Number.POSITIVE_INFINITY, limits.work);
  const tour = solveEarth({ ...problem, ...(Number.isFinite(budget) && { maxWork: budget }) });
  if (tour.status !== "solved") {
    context.warn(`The path to the end of the speed section is not proven shortest. ${tour.detail}`);
  }
  return [problem.start as Point, ...tour.points];
}

export function raceTask(race: Race, context: Context): Task {
  const { limits, overrides } = context.settings;
  const [launch, ...later] = race.cylinders;
  if (later.length > limits.regions) throw pastLimit("regions", limits);
  const regions = later.map(({ at, radius, name }, i) => {
    const isPoint = radius === 0 || (race.goalLine && i === later.length - 1);
    return named<JsonRegion>(isPoint ? { type: "point", at } : { type: "sphere", center: at, radius }, name);
  });
  const space = overrides.space ?? race.space;
  const task = { problem: { space: race.space, start: launch.at, regions }, startName: launch.name };
  warnOfFreeOrder(context);
  const section = findSpeedSection(race, context);
  if (!section || space === "euclidean") return { ...task, race: race.times };

  const [sss, ess] = section;
  // If the launch is the start too, the clock runs from its circle and not from its centre.
  const circle: JsonRegion[] =
    sss === 0 && launch.role === "SSS" ? [{ type: "sphere", center: launch.at, radius: launch.radius }] : [];
  const course = { space, start: launch.at, regions: [...circle, ...regions.slice(0, ess)] };
  const stops = shortestPath(course, context).slice(circle.length);
  const surface = surfaceOf(space);
  let speedSection = 0;
  for (let i = sss; i < ess; i++) speedSection += surface.distance(stops[i], stops[i + 1]);
  context.used.add("ess");
  if (context.settings.ess === "pinned") {
    regions[ess - 1] = named<JsonRegion>({ type: "point", at: stops[ess] }, later[ess - 1].name);
  }
  return { ...task, speedSection, race: { sss, ess, ...race.times } };
}
