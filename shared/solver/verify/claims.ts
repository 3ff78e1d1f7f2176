/** Reads what a tour claims. A malformed claim throws, and `verify` lists that as a violation. */
import { errorAt, within } from "../../error.ts";
import {
  describe,
  type Fields,
  readEach,
  readList,
  readNumber,
  readObject,
  readPoint,
  refuseUnknownFields,
} from "../../input.ts";
import type { Leg, Point, Tour } from "../../schema/types.ts";
import type { Survey } from "./survey.ts";

const TOUR_FIELDS: readonly (keyof Tour)[] = [
  "status",
  "length",
  "lowerBound",
  "gap",
  "points",
  "order",
  "path",
  "legs",
  "method",
  "work",
  "reason",
  "detail",
  "certificate",
  "warnings",
];

export function readClaims(tour: unknown): Fields {
  try {
    const claims = readObject(tour, "");
    refuseUnknownFields(claims, TOUR_FIELDS);
    return claims;
  } catch (error) {
    throw within("tour", error);
  }
}

function requireCount(value: unknown, path: string, count: number): void {
  const given = readList(value, path, 0).length;
  if (given !== count) throw errorAt("invalid_input", path, `the problem needs ${count}; got ${given}`);
}

/** Any number of them, if there is no `count`. */
export function readVectors(
  value: unknown,
  path: string,
  { dimension, checkPoint }: Pick<Survey, "dimension" | "checkPoint">,
  count?: number,
): Point[] {
  if (count !== undefined) requireCount(value, path, count);
  const reading = { dimension, checkPoint };
  return readEach(value, path, 0, (point) => readPoint(point, "", reading));
}

/** A permutation of the regions; unless the order is free, the one that changes nothing. */
export function readOrder(value: unknown, count: number, isFree: boolean): number[] {
  requireCount(value, "order", count);
  const isVisited = new Uint8Array(count);
  let place = 0;
  return readEach(value, "order", 0, (index) => {
    if (typeof index !== "number" || isVisited[index] !== 0) {
      throw errorAt("invalid_input", "", `give each of 0 to ${count - 1} once; got ${describe(index)}`);
    }
    if (!isFree && index !== place) {
      throw errorAt("invalid_input", "", `the problem's order is given, so this must be ${place}`);
    }
    isVisited[index] = 1;
    place++;
    return index;
  });
}

export function readLegs(value: unknown, count: number): Leg[] {
  requireCount(value, "legs", count);
  return readEach(value, "legs", 0, (item) => {
    const { length, pathIndex } = readObject(item, "");
    return { length: readNumber(length, "length"), pathIndex: readNumber(pathIndex, "pathIndex") };
  });
}
