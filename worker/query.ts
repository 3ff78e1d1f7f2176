import type * as z from "zod/mini";
import { errorAt } from "../shared/error.ts";
import { check } from "../shared/schema/check.ts";

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const FLAGS = new Map([
  ["", true],
  ["true", true],
  ["1", true],
  ["false", false],
  ["0", false],
]);

/** Text that does not spell the field's type stays text, for the schema to refuse. */
function decode(text: string, field: z.core.$ZodType | undefined): unknown {
  const type = (field as z.ZodMiniOptional | undefined)?.def?.innerType._zod.def.type;
  if (type === "number" && DECIMAL.test(text)) return Number(text);
  return type === "boolean" ? (FLAGS.get(text) ?? text) : text;
}

export function readQuery<S extends z.ZodMiniObject>(schema: S, url: string): z.output<S> {
  const query: Record<string, unknown> = Object.create(null);
  if (!url.includes("?")) return query as z.output<S>;
  for (const [name, text] of new URL(url).searchParams) {
    if (name in query) throw errorAt("invalid_input", name.slice(0, 60), "give this parameter once");
    query[name] = decode(text, schema.shape[name]);
  }
  return check(schema, query);
}
