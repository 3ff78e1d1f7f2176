/**
 * Checks a value against a schema, and reports as the solver does: the same code, the same path, and a
 * misspelt field before the field that it leaves missing. Zod judges each leaf. The walk is ours so that it
 * copies nothing and ends at the twentieth fault, however large the input.
 */
import * as z from "zod/mini";
import { type ErrorCode, errorAt, MAX_ISSUES, TouringError } from "../error.ts";
import { boundCodes, unknownFieldMessage } from "./blocks.ts";
import { pointSchema } from "./regions.ts";
import { suggestType } from "./suggestion.ts";
import type { Issue } from "./types.ts";
import { isObject, MAX_MAGNITUDE } from "./untrusted.ts";

export interface Fault extends Issue {
  code: ErrorCode;
}

interface Walk {
  readonly faults: Fault[];
  readonly keys: (string | number)[];
  /** Lets through the fields and the words that a later release may add. */
  readonly lenient: boolean;
  /** The length of the first point. */
  dimension: number;
}

type Schema = z.core.$ZodType;
type Unknowns = Record<string, unknown>;

function report(walk: Walk, code: ErrorCode, message: string, ...more: string[]): void {
  if (walk.faults.length >= MAX_ISSUES) return;
  const steps = [...walk.keys, ...more].map((key) => (typeof key === "number" ? `[${key}]` : `.${key}`));
  walk.faults.push({ code, path: steps.join("").replace(/^\./, ""), message });
}

function visitChild(schema: Schema, value: unknown, key: string | number, walk: Walk): void {
  walk.keys.push(key);
  visit(schema, value, walk);
  walk.keys.pop();
}

function visitObject(schema: z.core.$ZodObject, value: Unknowns, walk: Walk): void {
  const { shape } = schema._zod.def;
  for (const key in walk.lenient ? {} : value) {
    if (walk.faults.length >= MAX_ISSUES) return;
    if (!Object.hasOwn(shape, key) && value[key] !== undefined) {
      report(walk, "unknown_field", unknownFieldMessage(shape), key.slice(0, 60));
    }
  }
  for (const key in shape) visitChild(shape[key], value[key], key, walk);
}

/** In a point such as [[1, 2]], the solver sees the wrong length before the wrong item. */
function isMisshapen(point: unknown[], walk: Walk): boolean {
  walk.dimension ||= point.length;
  return point.length !== walk.dimension && point.some((item) => typeof item !== "number");
}

function visitArray(schema: z.core.$ZodArray, items: unknown[], walk: Walk): void {
  const { element, checks = [] } = schema._zod.def;
  for (const check of checks) {
    const { minimum = 0, maximum = Infinity } = check._zod.def as { minimum?: number; maximum?: number };
    if (items.length < minimum || items.length > maximum) {
      const lengthAlone = z.array(z.unknown()).check(check as z.core.$ZodCheck<unknown>);
      report(walk, boundCodes.get(schema)?.code ?? "invalid_input", firstIssue(lengthAlone, items).message);
      return;
    }
  }
  if (schema === pointSchema && isMisshapen(items, walk)) {
    report(walk, "dimension_mismatch", `give ${walk.dimension} coordinates, like the rest of the problem`);
    return;
  }
  for (let i = 0; i < items.length && walk.faults.length < MAX_ISSUES; i++) {
    visitChild(element, items[i], i, walk);
  }
}

function visitRegion(schema: z.core.$ZodDiscriminatedUnion, region: Unknowns, walk: Walk): void {
  const option = z.getDiscriminatedOption(schema, region.type as never) as Schema | undefined;
  if (option) visit(option, region, walk);
  else if (region.type === "oracle") {
    report(walk, "not_supported", "an oracle cannot travel as JSON; use touring-regions/solver", "type");
  } else {
    const types = [...schema._zod.propValues.type] as string[];
    report(walk, "invalid_input", firstIssue(schema, {}).message + suggestType(region.type, types), "type");
  }
}

function visitUnion(schema: z.core.$ZodUnion, value: unknown, walk: Walk): void {
  const fits = (option: Schema): boolean => findFaults(option, value, walk.lenient).length === 0;
  if (!schema._zod.def.options.some(fits)) visitLeaf(schema, value, walk);
}

function firstIssue(schema: Schema, value: unknown): z.core.$ZodIssue {
  return (z.safeParse(schema, value).error as z.core.$ZodError).issues[0];
}

function visitLeaf(schema: Schema, value: unknown, walk: Walk): void {
  if (z.validate(schema, value)) return;
  let code: ErrorCode = "invalid_input";
  if (schema._zod.def.type === "number" && typeof value === "number") {
    if (!Number.isFinite(value)) code = "not_finite";
    else code = Math.abs(value) > MAX_MAGNITUDE ? "out_of_range" : (boundCodes.get(schema)?.code ?? code);
  }
  report(walk, code, firstIssue(schema, value).message);
}

function visit(schema: Schema, value: unknown, walk: Walk): void {
  const { def } = (schema as z.core.$ZodTypes)._zod;
  if (def.type === "optional") {
    if (value !== undefined) visit(def.innerType, value, walk);
  } else if (def.type === "array" && Array.isArray(value)) {
    visitArray(schema as z.core.$ZodArray, value, walk);
  } else if (def.type === "object" && isObject(value)) {
    visitObject(schema as z.core.$ZodObject, value, walk);
  } else if (def.type === "union" && !("discriminator" in def)) {
    visitUnion(schema as z.core.$ZodUnion, value, walk);
  } else if (def.type === "union") {
    if (isObject(value)) visitRegion(schema as z.core.$ZodDiscriminatedUnion, value, walk);
    else report(walk, "invalid_input", "give an object");
  } else if (!(walk.lenient && def.type === "enum" && typeof value === "string" && isOpenList(walk))) {
    visitLeaf(schema, value, walk);
  }
}

/** A tour's status has two values for good; every other list of words may grow. */
function isOpenList(walk: Walk): boolean {
  return walk.keys.at(-1) !== "status";
}

export function findFaults(schema: Schema, value: unknown, lenient = false): Fault[] {
  const walk: Walk = { faults: [], keys: [], lenient, dimension: 0 };
  visit(schema, value, walk);
  return walk.faults;
}

/** The error with further issues listed after its own. */
export function withIssues(error: TouringError, more: readonly Issue[]): TouringError {
  const others = more
    .filter(({ path }) => path !== error.path)
    .map(({ path, message }) => ({ path, message }));
  const issues = [...error.issues, ...others].slice(0, MAX_ISSUES);
  return new TouringError(error.code, error.message, { path: error.path, issues });
}

export function errorOf(faults: readonly Fault[]): TouringError {
  return withIssues(errorAt(faults[0].code, faults[0].path, faults[0].message), faults);
}

/** @throws TouringError with the first fault's code and path, and up to 20 issues. */
export function check<S extends Schema>(schema: S, value: unknown): z.output<S> {
  const faults = findFaults(schema, value);
  if (faults.length > 0) throw errorOf(faults);
  return value as z.output<S>;
}
