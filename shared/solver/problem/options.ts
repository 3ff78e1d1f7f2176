/** Reads the fields of a problem that hold no geometry. */
import { errorAt } from "../../error.ts";
import { expected, readChoice, readFlag, readNumber, readObject, refuseUnknownFields } from "../../input.ts";
import type { Method, Space } from "../../schema/types.ts";
import { METHOD_NAMES, SPACES } from "../../schema/vocabulary.ts";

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
