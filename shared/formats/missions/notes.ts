/** What a person should be told of a mission that is written. */

import type { SolvedProblem } from "../types.ts";
import { counted, lengthWriter } from "../wording.ts";
import { altitudeFor } from "./compose.ts";
import { countIn, geofenceOf, hasGeofence } from "./geofence.ts";

/** Such as "312.40 m (14%) shorter than the original 2231.07 m". Undefined for what was not read from a mission. */
export function describeSaving({ originalLength, tour }: SolvedProblem): string | undefined {
  if (!originalLength) return undefined;
  const write = lengthWriter(Math.max(originalLength, tour.length), true);
  const change = Math.abs(originalLength - tour.length);
  if (write(change) === write(0)) return "as long as the original";
  const percent = (100 * change) / originalLength;
  const comparison = tour.length < originalLength ? "shorter" : "longer";
  return `${write(change)} (${percent.toFixed(percent < 10 ? 1 : 0)}%) ${comparison} than the original ${write(originalLength)}`;
}

/** A sentence for each thing that a `plan` or `wpl` of this tour leaves out or assumes. */
export function outputWarnings(solved: SolvedProblem, format: string): string[] {
  const { mission, problem } = solved;
  const warnings: string[] = [];
  if (format !== "plan" && format !== "wpl") return warnings;
  if (format === "wpl" && (mission ? hasGeofence(mission) : problem.fence || problem.obstacles?.length))
    warnings.push("A WPL file has no place for the geofence: load it into the vehicle separately.");
  if (format === "wpl" && countIn(mission?.plan?.rallyPoints, "points") > 0)
    warnings.push("A WPL file has no place for the rally points: load them into the vehicle separately.");
  if (mission) return warnings;
  const { omitted } = geofenceOf(problem);
  if (format === "plan" && omitted > 0)
    warnings.push(`The plan's geofence lacks ${counted(omitted, "zone")}, for whose shape it has no form.`);
  if (problem.regions.some((_, i) => altitudeFor(solved, i)?.above === "sea"))
    warnings.push(
      "The file's heights are flown as altitudes above the sea. If they are those of the ground, give the altitude option.",
    );
  if (!problem.start)
    warnings.push("The file has no start, so home and the take-off are at the first waypoint.");
  return warnings;
}
