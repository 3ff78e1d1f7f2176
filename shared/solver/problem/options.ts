/** Reads the fields of a problem that hold no geometry. */
import { errorAt } from "../../error.ts";
import {
  expected,
  readChoice,
  readFlag,
  readNumber,
  readObject,
  readRadius,
  refuseUnknownFields,
} from "../../input.ts";
import type { Method, Order, Problem, SolveOptions, Space } from "../../schema/types.ts";
import { isObject } from "../../schema/untrusted.ts";
import { defaultEpsilon, METHOD_NAMES, ORDERS, SPACES } from "../../schema/vocabulary.ts";

export interface Options {
  readonly space: Space;
  readonly method: Method;
  readonly closed: boolean;
  readonly epsilon: number;
  readonly maxWork: number | undefined;
  readonly certificate: boolean;
  readonly order: Order;
  readonly seed: number;
  readonly clearance: number;
  /** Whether `path` and `legs` were asked for. */
  readonly path: boolean;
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
  "order",
  "seed",
  "obstacles",
  "fence",
  "clearance",
  "path",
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

function readSeed(value: unknown): number {
  if (!Number.isSafeInteger(value)) throw expected("seed", "a whole number", value);
  return value as number;
}

/** Whether the path must keep out of something, or within a fence. An empty list keeps it from nothing. */
export function hasObstacles({ obstacles, fence }: Pick<Problem, "obstacles" | "fence">): boolean {
  return (
    fence !== undefined || (obstacles !== undefined && !(Array.isArray(obstacles) && obstacles.length === 0))
  );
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
  const space = fields.space === undefined ? "euclidean" : readChoice(fields.space, "space", SPACES);
  const method = fields.method === undefined ? "auto" : readChoice(fields.method, "method", METHOD_NAMES);
  return {
    space,
    method,
    closed,
    epsilon: fields.epsilon === undefined ? defaultEpsilon(space, method) : readEpsilon(fields.epsilon),
    maxWork: fields.maxWork === undefined ? undefined : readMaxWork(fields.maxWork),
    certificate: readFlag(fields.certificate, "certificate"),
    order: fields.order === undefined ? "given" : readChoice(fields.order, "order", ORDERS),
    seed: fields.seed === undefined ? 0 : readSeed(fields.seed),
    clearance: fields.clearance === undefined ? 0 : readRadius(fields.clearance, "clearance"),
    path: readFlag(fields.path, "path"),
  };
}

/** As a callback, `solve` is handed an index or a key after the problem. */
export function readListener(second: unknown): SolveOptions["onProgress"] {
  const onProgress = isObject(second) ? second.onProgress : undefined;
  if (onProgress !== undefined && typeof onProgress !== "function")
    throw expected("onProgress", "a function", onProgress);
  return onProgress as SolveOptions["onProgress"];
}
