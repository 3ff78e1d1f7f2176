/** What the schemas are built from. They use zod's small build, to keep the client light. */
import * as z from "zod/mini";
import type { ErrorCode } from "../error.ts";

interface Notes {
  /** The name of the plain type, and of the component in the OpenAPI document. */
  id?: string;
  description?: string;
  examples?: unknown[];
}

/** What the OpenAPI document and the SDK generator say of a schema. */
export const notes: z.core.$ZodRegistry<Notes> = z.registry<Notes>();

/** The solver's code for a value or a length outside a schema's bounds, where it is not `invalid_input`. */
export const boundCodes: z.core.$ZodRegistry<{ code: ErrorCode }> = z.registry<{ code: ErrorCode }>();

export type Fields<Shape extends z.core.$ZodShape> = z.ZodMiniObject<Shape, z.core.$strict>;

export function named<S extends z.ZodMiniType>(id: string, description: string, schema: S): S {
  notes.add(schema, { id, description });
  return schema;
}

/** Describes one use of a schema, and leaves its other uses as they are. */
export function described<S extends z.ZodMiniType>(description: string, schema: S): S {
  const copy = schema.clone();
  notes.add(copy, { description });
  return copy;
}

export function optional<S extends z.ZodMiniType>(description: string, schema: S): z.ZodMiniOptional<S> {
  return described(description, z.optional(schema));
}

export function coded<S extends z.ZodMiniType>(code: ErrorCode, schema: S): S {
  boundCodes.add(schema, { code });
  return schema;
}

export function unknownFieldMessage(shape: z.core.$ZodShape): string {
  return `unknown field; the fields here are ${Object.keys(shape).join(", ")}`;
}

export function fields<Shape extends z.core.$ZodShape>(shape: Shape): Fields<Shape> {
  return z.strictObject(shape, {
    error: ({ code }) => (code === "unrecognized_keys" ? unknownFieldMessage(shape) : "give an object"),
  });
}

export function list<Item extends z.ZodMiniType>(item: Item, least = 0): z.ZodMiniArray<Item> {
  const array = z.array(item, "give an array");
  return least > 0 ? array.check(z.minLength(least, `give at least ${least}`)) : array;
}

export function choice<const Words extends readonly string[]>(
  words: Words,
): z.ZodMiniEnum<z.core.util.ToEnum<Words[number]>> {
  return z.enum(words, `give one of ${words.join(", ")}`);
}

export const text: z.ZodMiniString<string> = z.string("give text");

export const flag: z.ZodMiniBoolean<boolean> = z.boolean("give true or false");

export const finite: z.ZodMiniNumber<number> = z.number("give a finite number");

export function between(least: number, most: number, message: string): z.ZodMiniNumber<number> {
  return finite.check(z.gte(least, message), z.lte(most, message));
}
