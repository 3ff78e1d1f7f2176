import { readChoice } from "../../input.ts";
import type { Input } from "../../schema/types.ts";
import { writeKml, writePlan, writeWpl } from "../missions/index.ts";
import type { SolvedProblem } from "../types.ts";
import { OUTPUT_FORMATS, type OutputFormat } from "../vocabulary.ts";
import { writeCsv } from "./csv.ts";
import { writeGeoJson } from "./geojson.ts";
import { writeGpx } from "./gpx.ts";
import { writeSvg } from "./svg.ts";

const WRITERS: Readonly<Record<OutputFormat, (solved: SolvedProblem) => string>> = {
  json: ({ tour }) => `${JSON.stringify(tour)}\n`,
  geojson: writeGeoJson,
  gpx: writeGpx,
  csv: writeCsv,
  svg: writeSvg,
  plan: writePlan,
  wpl: writeWpl,
  kml: writeKml,
};

/**
 * A problem and its tour as the text of a file.
 *
 * @throws TouringError for `gpx`, `kml` or a mission that is not on the earth, and for a mission that is not safe to fly.
 */
export function writeTour(solved: Input<SolvedProblem>, format: OutputFormat): string {
  return WRITERS[readChoice(format, "output", OUTPUT_FORMATS)](solved as SolvedProblem);
}
