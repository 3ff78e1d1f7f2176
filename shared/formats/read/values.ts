/** Checks of the values in a file, which may be numbers or text. Each throws with the path it is given. */
import { errorAt, type TouringError } from "../../error.ts";
import { describe, type Fields, isUsableNumber, readRadius } from "../../input.ts";
import type { Point } from "../../schema/types.ts";
import { isObject } from "../../schema/untrusted.ts";
import { charge } from "../../solver/geometry.ts";
import { wrapDegrees } from "../surface.ts";
import { LONGEST_NAME, printable } from "../wording.ts";
import { invalid } from "./context.ts";
import { type Axis, inUnit, parseDegrees, parseLength, parseSmallNumber } from "./numbers.ts";

export function misread(path: string, what: string, value: unknown): TouringError {
  return invalid(path, `expected ${what}; found ${value === "" ? "nothing" : describe(value)}`);
}

export function isBlank(value: unknown): boolean {
  return value === undefined || value === null || (typeof value === "string" && value.trim() === "");
}

export function objectAt(value: unknown, path: string): Fields {
  if (!isObject(value)) throw misread(path, "an object", value);
  return value;
}

export function listAt(value: unknown, path: string): unknown[] {
  if (!Array.isArray(value)) throw misread(path, "a list", value);
  return value;
}

export function numberAt(value: unknown, path: string): number {
  const number = typeof value === "string" ? parseSmallNumber(value) : value;
  if (!isUsableNumber(number)) throw misread(path, "a number", value);
  return number;
}

export function nameOf(value: unknown): string | undefined {
  if (typeof value !== "string" && typeof value !== "number") return undefined;
  const name = String(value).trim();
  // Normalising a run of accents takes the square of its length.
  return printable(name.length > 2 * LONGEST_NAME ? name : name.normalize()) || undefined;
}

/** What a word of a closed list stands for, in any letter case. A blank is the word "". */
export function wordAt<T>(value: unknown, path: string, meanings: Readonly<Record<string, T>>): T {
  const word = isBlank(value) ? "" : nameOf(value)?.toUpperCase();
  const known = Object.keys(meanings).find((key) => key.toUpperCase() === word);
  if (known === undefined)
    throw misread(path, `one of ${Object.keys(meanings).filter(Boolean).join(", ")}`, value);
  return meanings[known];
}

/** In metres. Undefined for a blank. */
export function radiusAt(value: unknown, path: string): number | undefined {
  if (isBlank(value)) return undefined;
  if (typeof value === "number") return readRadius(value, path);
  const length = typeof value === "string" && parseLength(value, value.includes(",") ? undefined : "point");
  if (!length) throw misread(path, "a length such as 400, 400m or 2.5km", value);
  return readRadius(inUnit(length, 1), path);
}

function degreesAt(value: unknown, axis: Axis, path: string): number {
  if (typeof value === "string") charge(/[^\d.+-]/.test(value) ? 150 : 30);
  const degrees = typeof value === "string" ? parseDegrees(value, axis) : value;
  if (!isUsableNumber(degrees)) throw misread(path, `a ${axis} in degrees`, value);
  return degrees;
}

export function samePlace(a: Point, b: Point): boolean {
  return a[0] === b[0] && a[1] === b[1];
}

/** Longitudes may run from 0 to 360. */
export function positionAt(longitude: unknown, latitude: unknown, path: string): Point {
  const lat = degreesAt(latitude, "latitude", path);
  const lon = degreesAt(longitude, "longitude", path);
  if (Math.abs(lon) > 360 || Math.abs(lat) > 180) {
    const message = `longitude ${lon}, latitude ${lat} is not on the earth; for plane coordinates give the space option "euclidean"`;
    throw errorAt("out_of_range", path, message);
  }
  if (Math.abs(lat) > 90) {
    throw errorAt("out_of_range", path, `latitude ${lat} is beyond ±90; are longitude and latitude swapped?`);
  }
  return [wrapDegrees(lon), lat];
}
