/** Reads a region by a table of types. The earth has a shorter table than the plane, and so a smaller bundle. */
import { errorAt } from "../../error.ts";
import { describe, expected, type Fields, readObject, refuseUnknownFields } from "../../input.ts";
import { suggestType } from "../../schema/suggestion.ts";
import { chargeInput } from "../budget/meter.ts";
import type { Shape, ShapeReading } from "./shape.ts";

type ReadShape = (region: unknown, reading: ShapeReading) => Shape;

export interface RegionType {
  readonly fields: readonly string[];
  /** Checks the fields. `readPart` reads a region within this one. */
  readonly read: (fields: Fields, reading: ShapeReading, readPart: ReadShape) => Shape;
}

export function entry(read: RegionType["read"], ...fields: string[]): RegionType {
  return { read, fields: ["type", ...fields, "name", "id"] };
}

/** Checks what regions have in common in every space: the type, the name and the names of the fields. */
export function typeIn(table: ReadonlyMap<unknown, RegionType>, fields: Fields): RegionType {
  const type = table.get(fields.type);
  if (!type) {
    const types = [...table.keys()] as string[];
    const message = `give one of ${types.join(", ")}; got ${describe(fields.type)}${suggestType(fields.type, types)}`;
    throw errorAt("invalid_input", "type", message);
  }
  refuseUnknownFields(fields, type.fields);
  if (fields.name !== undefined && typeof fields.name !== "string")
    throw expected("name", "text", fields.name);
  if (fields.id !== undefined && typeof fields.id !== "string" && !Number.isFinite(fields.id))
    throw expected("id", "text or a number", fields.id);
  return type;
}

export function readShapeIn(
  table: ReadonlyMap<unknown, RegionType>,
  region: unknown,
  reading: ShapeReading,
  readPart: ReadShape,
): Shape {
  const fields = readObject(region, "");
  const shape = typeIn(table, fields).read(fields, reading, readPart);
  // A small shape takes several times as long to read as to search.
  const { cost } = shape;
  chargeInput(16 + cost + Math.min(3 * cost, 60), 800 + 100 * cost);
  return shape;
}
