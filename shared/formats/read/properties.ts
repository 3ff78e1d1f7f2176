/** What the properties of a feature say, under any of the names that a table's columns may have. */
import { describe } from "../../input.ts";
import { charge } from "../../solver/geometry.ts";
import type { Altitude } from "../missions/types.ts";
import type { DecimalMark } from "../vocabulary.ts";
import { type Column, readColumn } from "./columns.ts";
import type { Context } from "./context.ts";
import type { Feature } from "./features.ts";
import { inUnit, parseLength } from "./numbers.ts";
import { isBlank, nameOf, radiusAt } from "./values.ts";

/** Most keys mean nothing here, and this spares reading them. A lone r is as likely the red of a colour. */
const TELLING = /^\s*(ra|ro|name|title|label|alt|h[eö]|rel|abs|amsl|agl)/i;

/** Undefined for a value that is no length, such as "tall": a tour does not depend on it. */
export function altitudeIn(
  value: unknown,
  column: Column,
  context: Context,
  mark: DecimalMark = "point",
): Altitude | undefined {
  const length = parseLength(String(value), mark);
  const metres = length && inUnit({ value: length.value, unit: length.unit ?? column.unit }, 1);
  if (metres && !/alt/i.test(column.heading)) {
    context.warn(
      `A mission would fly at ${describe(column.heading)}; rename it if it is the height of the thing itself.`,
    );
  }
  return metres === undefined ? undefined : { metres, above: column.above ?? "home" };
}

export function readProperties(
  properties: Iterable<[string, unknown]>,
  path: string,
  context: Context,
): Pick<Feature, "name" | "role" | "radius" | "altitude"> {
  let name: string | undefined;
  let label: string | undefined;
  let role: unknown;
  let radius: number | undefined;
  let altitude: Altitude | undefined;
  for (const [key, value] of properties) {
    if (!TELLING.test(key) || isBlank(value)) continue;
    charge(120);
    const column = readColumn(key, 0);
    if (column.meaning === "name") name ??= nameOf(value);
    else if (column.meaning === "label") label ??= nameOf(value);
    else if (column.meaning === "role") role ??= value;
    else if (column.meaning === "altitude") altitude ??= altitudeIn(value, column, context);
    else if (column.meaning === "radius" && radius === undefined) {
      radius = radiusAt(value, path) as number;
      if (!/[a-z]$/i.test(String(value).trim())) radius = inUnit({ value: radius, unit: column.unit }, 1);
    }
  }
  return { name: name ?? label, role, radius, altitude };
}
