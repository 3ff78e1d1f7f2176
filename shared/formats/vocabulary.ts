/** The names of the formats. Nothing is imported here, so that schemas can use them and load no parser. */

export const INPUT_FORMATS = [
  "json",
  "xctsk",
  "xctsk-qr",
  "cup",
  "tsk",
  "igc",
  "plan",
  "wpl",
  "wpml",
  "litchi",
  "geojson",
  "gpx",
  "kml",
  "csv",
  "cetsp",
  "tsplib",
] as const;

export type InputFormat = (typeof INPUT_FORMATS)[number];

export const OUTPUT_FORMATS = ["json", "geojson", "gpx", "csv", "svg", "plan", "wpl", "kml"] as const;

export type OutputFormat = (typeof OUTPUT_FORMATS)[number];

export const CONTENT_TYPES: Readonly<Record<OutputFormat, string>> = {
  json: "application/json",
  geojson: "application/geo+json",
  gpx: "application/gpx+xml",
  csv: "text/csv; charset=utf-8",
  svg: "image/svg+xml",
  plan: "application/json",
  wpl: "text/plain; charset=utf-8",
  kml: "application/vnd.google-earth.kml+xml",
};

/** How a race treats the end of its speed section. `pinned` is the 2024 rule. */
export const ESS_RULES = ["circle", "pinned"] as const;

export type EssRule = (typeof ESS_RULES)[number];

export const DECIMAL_MARKS = ["point", "comma"] as const;

export type DecimalMark = (typeof DECIMAL_MARKS)[number];
