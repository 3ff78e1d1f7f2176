/** The fields of a region as text to type in: a number, "x, y" for a point, and JSON for a list. */
import { errorAt } from "../../../shared/error.ts";
import { check } from "../../../shared/schema/check.ts";
import { regionSchema } from "../../../shared/schema/regions.ts";
import type { JsonRegion } from "../../../shared/schema/types.ts";
import { withoutBlanks } from "./sketch.ts";

export function fieldsOf(region: JsonRegion): string[] {
  return ["name", ...Object.keys(region).filter((key) => !["name", "type", "id"].includes(key))];
}

function valueAt(region: JsonRegion, field: string): unknown {
  return region[field as keyof JsonRegion];
}

export function isList(region: JsonRegion, field: string): boolean {
  const value = valueAt(region, field);
  return Array.isArray(value) && typeof value[0] !== "number";
}

export function fieldText(region: JsonRegion, field: string): string {
  const value = valueAt(region, field) ?? "";
  return Array.isArray(value) ? value.map((item) => JSON.stringify(item)).join(", ") : String(value);
}

function toNumber(text: string): number {
  const number = text.trim() === "" ? Number.NaN : Number(text.replace("−", "-"));
  if (Number.isNaN(number)) throw errorAt("invalid_input", "", "give a number, such as 2.5");
  return number;
}

function parse(region: JsonRegion, field: string, text: string): unknown {
  const old = valueAt(region, field);
  if (field === "name") return text || undefined;
  if (!Array.isArray(old)) return toNumber(text);
  if (!isList(region, field)) {
    const parts = text.trim().split(/\s*[,;]\s*|\s+/);
    if (parts.length === old.length) return parts.map(toNumber);
    throw errorAt("dimension_mismatch", "", `give ${old.length} numbers with commas between them`);
  }
  try {
    return JSON.parse(`[${text}]`);
  } catch {
    throw errorAt("invalid_json", "", "give items in JSON with commas between them, such as [0, 0], [4, 1]");
  }
}

/** @throws TouringError if the text does not suit the field. */
export function withField(region: JsonRegion, field: string, text: string): JsonRegion {
  return check(regionSchema, withoutBlanks({ ...region, [field]: parse(region, field, text) })) as JsonRegion;
}
