export { type ErrorCode, TouringError } from "../error.ts";
export { describeSaving, outputWarnings } from "./missions/index.ts";
export type { Altitude, Mission } from "./missions/types.ts";
export { fromGeoJSON } from "./read/from-geojson.ts";
export { readProblem } from "./read/problem.ts";
export type * from "./types.ts";
export {
  CONTENT_TYPES,
  INPUT_FORMATS,
  type InputFormat,
  OUTPUT_FORMATS,
  type OutputFormat,
} from "./vocabulary.ts";
export { toGeoJSON } from "./write/geojson.ts";
export { writeTour } from "./write/tour.ts";
