/** The regions of map features, for GeoJSON and KML alike. */
import type { JsonRegion, PartRegion, Point } from "../../schema/types.ts";
import { readColumn } from "./columns.ts";
import { type Context, invalid } from "./context.ts";
import { inUnit } from "./numbers.ts";
import { isBlank, radiusAt } from "./values.ts";

export function lineRegion(vertices: Point[], path: string): PartRegion {
  if (vertices.length < 2) throw invalid(path, `a line needs 2 positions; found ${vertices.length}`);
  return vertices.length === 2
    ? { type: "segment", from: vertices[0], to: vertices[1] }
    : { type: "polyline", vertices };
}

export function polygonRegion(rings: Point[][], path: string): PartRegion {
  if (rings.length === 0 || rings.some((ring) => ring.length < 3))
    throw invalid(path, "each ring of a polygon needs 3 positions");
  const [vertices, ...holes] = rings;
  return { type: "polygon", vertices, ...(holes.length > 0 && { holes }) };
}

/** One part is the region; several are alternatives. */
export function regionOf(parts: PartRegion[]): JsonRegion {
  return parts.length === 1 ? parts[0] : { type: "union", parts };
}

/** The radius among a feature's properties, under any of the names that a table's column may have. */
export function radiusAmong(properties: Iterable<[string, unknown]>, path: string): number | undefined {
  for (const [key, value] of properties) {
    // A lone r is as likely the red of a colour.
    if (!/^\s*ra/i.test(key) || isBlank(value)) continue;
    const { meaning, unit } = readColumn(key, 0);
    if (meaning !== "radius") continue;
    const radius = radiusAt(value, path) as number;
    return /[a-z]\s*$/i.test(String(value)) ? radius : inUnit({ value: radius, unit }, 1);
  }
  return undefined;
}

export function warnOfIdleRadius(
  radius: number | undefined,
  parts: PartRegion[],
  path: string,
  context: Context,
): void {
  if (radius && !parts.some(({ type }) => type === "ball")) {
    context.warn(`The radius at ${path} is not used: only points take one.`);
  }
}
