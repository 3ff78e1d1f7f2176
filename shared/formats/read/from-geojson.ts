import type { Feature, FeatureCollection, Geometry } from "geojson";
import { expected } from "../../input.ts";
import type { Input } from "../../schema/types.ts";
import type { GeoJsonOptions, ReadResult } from "../types.ts";
import { Context } from "./context.ts";
import { readingOf } from "./finish.ts";
import { readGeoJson } from "./geojson.ts";
import { readSettings } from "./settings.ts";

type AnyFeature = Feature<Geometry | null, object | null>;

/**
 * Reads a GeoJSON object as `readProblem` reads its text. Each feature's `id` becomes its region's, and its
 * properties are kept for `toGeoJSON`.
 *
 * @throws TouringError for an object that is not GeoJSON, with the place of the fault.
 */
export function fromGeoJSON(
  object: Input<FeatureCollection<Geometry | null, object | null> | AnyFeature | AnyFeature[] | Geometry>,
  options: Input<GeoJsonOptions> = {},
): ReadResult {
  const context = new Context(readSettings(options));
  if (typeof object !== "object" || object === null) {
    throw expected("", "a GeoJSON object, or give its text to readProblem", object);
  }
  return readingOf(context, () => ["geojson", readGeoJson(object, context)]);
}
