/** Reads an untrusted problem into options and a chain. */
import { errorAt } from "../error.ts";
import type { Method, Space } from "../schema/types.ts";
import { METHOD_NAMES, SPACES } from "../schema/vocabulary.ts";
import type { Chain } from "./chain.ts";
import {
  expected,
  type Fields,
  type Reading,
  readChoice,
  readEach,
  readFlag,
  readNumber,
  readObject,
  readPoint,
  refuseUnknownFields,
} from "./input.ts";
import type { Vector } from "./math/vector.ts";
import { dimensionOfOracles } from "./regions/oracle.ts";
import type { Shape } from "./regions/shape.ts";
import { readShape } from "./regions/table.ts";

/** The fields of a problem that hold no geometry. */
export interface Options {
  readonly space: Space;
  readonly method: Method;
  readonly closed: boolean;
  readonly epsilon: number | undefined;
  readonly maxWork: number | undefined;
  readonly certificate: boolean;
}

const PROBLEM_FIELDS = [
  "start",
  "end",
  "regions",
  "closed",
  "epsilon",
  "method",
  "space",
  "maxWork",
  "certificate",
];

function readEpsilon(value: unknown): number {
  const epsilon = readNumber(value, "epsilon");
  if (epsilon < 1e-9 || epsilon > 1)
    throw errorAt("out_of_range", "epsilon", `give 1e-9 to 1; got ${epsilon}`);
  return epsilon;
}

function readMaxWork(value: unknown): number {
  const maxWork = readNumber(value, "maxWork");
  if (maxWork < 1) throw expected("maxWork", "a count of 1 or more", value);
  return Math.floor(maxWork);
}

export function refuseEndOnClosed(closed: boolean, end: unknown): void {
  if (closed && end !== undefined) {
    throw errorAt("conflicting_ends", "end", "a closed path ends where it began; remove end or closed");
  }
}

export function readOptions(problem: unknown): Options {
  const fields = readObject(problem, "");
  refuseUnknownFields(fields, PROBLEM_FIELDS);
  const closed = readFlag(fields.closed, "closed");
  refuseEndOnClosed(closed, fields.end);
  return {
    space: fields.space === undefined ? "euclidean" : readChoice(fields.space, "space", SPACES),
    method: fields.method === undefined ? "auto" : readChoice(fields.method, "method", METHOD_NAMES),
    closed,
    epsilon: fields.epsilon === undefined ? undefined : readEpsilon(fields.epsilon),
    maxWork: fields.maxWork === undefined ? undefined : readMaxWork(fields.maxWork),
    certificate: readFlag(fields.certificate, "certificate"),
  };
}

/** Reads the geometry of a Euclidean problem. */
export function readChain(problem: object, closed: boolean): Chain {
  const fields = problem as Fields;
  const reading: Reading = { dimension: 0 };
  const start = fields.start === undefined ? undefined : readPoint(fields.start, "start", reading);
  const end = fields.end === undefined ? undefined : readPoint(fields.end, "end", reading);
  const shapes = readEach(fields.regions, "regions", 0, (region) => readShape(region, reading));
  return chainOf(reading.dimension, start, end, closed, shapes);
}

/** `known` is 0 if no coordinates have told the dimension. */
export function chainOf(
  known: number,
  start: Vector | undefined,
  end: Vector | undefined,
  closed: boolean,
  shapes: readonly Shape[],
): Chain {
  const dimension = known === 0 && shapes.length > 0 ? dimensionOfOracles(shapes) : known;
  if (dimension === 0 && shapes.length > 0) {
    throw errorAt(
      "dimension_mismatch",
      "start",
      "these oracles do not tell the dimension; give a start or an end",
    );
  }
  return { dimension, start, end: closed ? start : end, loop: closed && !start, shapes };
}
