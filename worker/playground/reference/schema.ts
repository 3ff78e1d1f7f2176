/** A JSON Schema as a type in words, and as a table of fields. */
import { type Child, element } from "../dom.ts";

export interface Schema {
  $ref?: string;
  type?: string | string[];
  description?: string;
  const?: unknown;
  enum?: unknown[];
  items?: Schema;
  oneOf?: Schema[];
  anyOf?: Schema[];
  properties?: Record<string, Schema>;
  required?: string[];
  minimum?: number;
  maximum?: number;
  minItems?: number;
}

export interface Field {
  name: string;
  schema: Schema;
  required?: boolean;
  description?: string;
}

/** A bound beyond this only keeps numbers finite, and is not worth a reader's time. */
const VAST = 1e30;

function joined(parts: Child[][], between: string): Child[] {
  return parts.flatMap((part, i) => (i === 0 ? part : [between, ...part]));
}

export function typeOf(schema: Schema): Child[] {
  const { $ref, type = "any", items, properties } = schema;
  const name = $ref?.split("/").at(-1);
  if (name) return [element("a", { href: `#${name}` }, name)];
  const words = schema.enum ?? (schema.const === undefined ? undefined : [schema.const]);
  if (words)
    return joined(
      words.map((word) => [element("span", { class: "word" }, JSON.stringify(word))]),
      " | ",
    );
  const options = schema.oneOf ?? schema.anyOf;
  if (options) return joined(options.map(typeOf), " | ");
  if (items) return [...typeOf(items), "[]"];
  if (!properties) return [[type].flat().join(" | ")];
  const fields = Object.entries(properties).map(([key, field]) => [`${key}: `, ...typeOf(field)]);
  return ["{ ", ...joined(fields, ", "), " }"];
}

function rangeOf({ minimum = -Infinity, maximum = Infinity, minItems }: Schema): string {
  if (minItems) return `${minItems} or more.`;
  if (minimum < -VAST) return "";
  return maximum > VAST ? `${minimum} or more.` : `From ${minimum} to ${maximum}.`;
}

/** The fields of the objects in a list follow the list's own, as `list[].field`. */
export function fieldsOf({ properties = {}, required = [] }: Schema, prefix = ""): Field[] {
  const isNeeded = (name: string): number => Number(required.includes(name));
  return Object.entries(properties)
    .sort(([a], [b]) => isNeeded(b) - isNeeded(a))
    .flatMap(([name, schema]): Field[] => {
      const field = { name: prefix + name, schema, required: required.includes(name) };
      const inner = schema.items ?? schema;
      if (!inner.properties) return [field];
      const brief = schema.items
        ? { ...schema, items: { type: "object" } }
        : { ...schema, properties: undefined };
      return [{ ...field, schema: brief }, ...fieldsOf(inner, `${field.name}${schema.items ? "[]" : ""}.`)];
    });
}

export function row(term: Child[], ...details: Child[]): HTMLElement {
  return element("div", {}, element("dt", {}, ...term), element("dd", {}, ...details));
}

export function drawFields(fields: Field[]): HTMLElement {
  const rows = fields.map(({ name, schema, required, description = schema.description }) =>
    row(
      [element("code", {}, name), required ? "" : element("small", {}, " optional")],
      element("code", { class: "type" }, ...typeOf(schema)),
      element("p", {}, [description, rangeOf(schema)].filter(Boolean).join(" ")),
    ),
  );
  return element("dl", {}, ...rows);
}
