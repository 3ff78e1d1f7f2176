/** Checks of untrusted values. Each throws with the path it is given; callers add theirs with `within`. */
import { errorAt, type TouringError, within } from "./error.ts";
import type { Point } from "./schema/types.ts";
import { isObject, MAX_MAGNITUDE } from "./schema/untrusted.ts";

export const MAX_DIMENSION = 16;

export type Fields = Record<string, unknown>;

/** What reading has learnt so far. The first coordinates read set the dimension, which is 0 until then. */
export interface Reading {
  dimension: number;
  /** On the earth: throws for what is no place. */
  readonly checkPoint?: (value: unknown, path: string) => void;
  /** `checkPoint` passes every pair of numbers within these magnitudes. */
  readonly largest?: readonly [number, number];
}

/** What JSON does not escape, and a terminal would act on. */
const CONTROLS = /[\p{Cc}\p{Bidi_Control}]/gu;

/** A value as an error message shows it: short, whatever it is. */
export function describe(value: unknown): string {
  if (typeof value === "string") {
    return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value).replace(CONTROLS, "\uFFFD");
  }
  if (Array.isArray(value)) return "an array";
  if (typeof value === "function") return "a function";
  if (value === undefined) return "nothing";
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

export function expected(path: string, what: string, value: unknown): TouringError {
  return errorAt("invalid_input", path, `give ${what}; got ${describe(value)}`);
}

export function readObject(value: unknown, path: string): Fields {
  if (!isObject(value)) throw expected(path, "an object", value);
  return value;
}

/** A misspelt optional field would otherwise change the answer in silence. */
export function refuseUnknownFields(fields: Fields, known: readonly string[]): void {
  for (const key in fields) {
    let at = 0;
    while (at < known.length && known[at] !== key) at++;
    if (at === known.length && fields[key] !== undefined) {
      throw errorAt(
        "unknown_field",
        key.slice(0, 60).replace(CONTROLS, "\uFFFD"),
        `unknown field; the fields here are ${known.join(", ")}`,
      );
    }
  }
}

export function isUsableNumber(value: unknown): value is number {
  return typeof value === "number" && Math.abs(value) <= MAX_MAGNITUDE;
}

function numberError(value: unknown, path: string): TouringError {
  if (typeof value !== "number") return expected(path, "a number", value);
  return Number.isFinite(value)
    ? errorAt("out_of_range", path, `${value} is beyond ±${MAX_MAGNITUDE}; use a larger unit`)
    : errorAt("not_finite", path, `give a finite number; got ${value}`);
}

export function readNumber(value: unknown, path: string): number {
  if (!isUsableNumber(value)) throw numberError(value, path);
  return value;
}

export function readRadius(value: unknown, path: string): number {
  const radius = readNumber(value, path);
  if (radius < 0) throw errorAt("negative_radius", path, `give a radius of 0 or more; got ${radius}`);
  return radius;
}

export function readFlag(value: unknown, path: string): boolean {
  if (value !== undefined && typeof value !== "boolean") throw expected(path, "true or false", value);
  return value === true;
}

export function readChoice<T extends string>(value: unknown, path: string, choices: readonly T[]): T {
  if (!choices.includes(value as T)) throw expected(path, `one of ${choices.join(", ")}`, value);
  return value as T;
}

export function readList(value: unknown, path: string, least: number): unknown[] {
  if (!Array.isArray(value)) throw expected(path, "an array", value);
  if (value.length < least)
    throw errorAt("invalid_input", path, `give at least ${least}; got ${value.length}`);
  return value;
}

/** Reads each item of an array, and puts its index in the path of any error. */
export function readEach<T>(value: unknown, path: string, least: number, read: (item: unknown) => T): T[] {
  const items = readList(value, path, least);
  const results: T[] = [];
  try {
    for (let i = 0; i < items.length; i++) results.push(read(items[i]));
  } catch (error) {
    throw within(`${path}[${results.length}]`, error);
  }
  return results;
}

function adoptDimension(length: number, path: string, reading: Reading): void {
  if (length < 1 || length > MAX_DIMENSION) {
    throw errorAt("dimension_mismatch", path, `give 1 to ${MAX_DIMENSION} coordinates; got ${length}`);
  }
  if (reading.dimension !== 0) {
    const message = `give ${reading.dimension} coordinates, like the rest of the problem; got ${length}`;
    throw errorAt("dimension_mismatch", path, message);
  }
  reading.dimension = length;
}

/** Returns the caller's own array, checked. */
export function readPoint(value: unknown, path: string, reading: Reading): Point {
  reading.checkPoint?.(value, path);
  if (!Array.isArray(value)) throw expected(path, "an array of coordinates", value);
  if (value.length !== reading.dimension || value.length === 0) adoptDimension(value.length, path, reading);
  for (let k = 0; k < value.length; k++) {
    if (!isUsableNumber(value[k])) throw numberError(value[k], `${path}[${k}]`);
  }
  return value;
}

export function isPair(value: unknown): value is [number, number] {
  return (
    Array.isArray(value) && value.length === 2 && typeof value[0] === "number" && typeof value[1] === "number"
  );
}

const ANY_PAIR = [MAX_MAGNITUDE, MAX_MAGNITUDE];

/** The quick way for long outlines. It gives nothing at any doubt. */
function readPlanePoints(points: unknown[], mostX: number, mostY: number): number[] | undefined {
  const flat = new Array<number>(2 * points.length);
  for (let i = 0; i < points.length; i++) {
    const point = points[i];
    if (!isPair(point) || !(Math.abs(point[0]) <= mostX && Math.abs(point[1]) <= mostY)) return undefined;
    flat[2 * i] = point[0];
    flat[2 * i + 1] = point[1];
  }
  return flat;
}

/** Returns the checked coordinates side by side. */
export function readPoints(value: unknown, path: string, least: number, reading: Reading): number[] {
  const points = readList(value, path, least);
  const largest = reading.checkPoint ? reading.largest : ANY_PAIR;
  const inPlane = reading.dimension === 2 && largest && readPlanePoints(points, largest[0], largest[1]);
  if (inPlane) return inPlane;
  const flat: number[] = [];
  for (const point of readEach(points, path, 0, (item) => readPoint(item, "", reading))) {
    for (let k = 0; k < point.length; k++) flat.push(point[k]);
  }
  return flat;
}

/** For shapes that exist only in the plane. */
export function requirePlane(type: string, reading: Reading): void {
  if (reading.dimension !== 2) {
    const message = `a ${type} needs 2 coordinates and this problem has ${reading.dimension}; use a hull or a union`;
    throw errorAt("dimension_mismatch", "", message);
  }
}
