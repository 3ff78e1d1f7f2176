/** What the service adds to the contract, as plain types. */
import type { ErrorCode } from "../error.ts";
import type { ReadOptions, TaskDetails } from "../formats/types.ts";
import type { InputFormat, OutputFormat } from "../formats/vocabulary.ts";
import type { ClaimedTour, Issue, JsonProblem, Method, Problem, Tour } from "./types.ts";

/** An error over HTTP: `application/problem+json` (RFC 9457). */
export interface ProblemDetails {
  type: string;
  title: string;
  status: number;
  code: ErrorCode;
  detail: string;
  /** The place of the first issue. */
  path: string;
  /** At most 20. */
  issues: Issue[];
  requestId?: string;
}

export interface SolveQuery {
  /** Answer with a file in this format. Default `json`. */
  output?: OutputFormat;
  /** For an output that is a mission: its height above home, in metres. */
  altitude?: number;
}

export interface FileQuery extends Pick<SolveQuery, "output">, Omit<ReadOptions, "limits"> {}

export interface FileAnswer extends TaskDetails {
  problem: JsonProblem;
  tour: Tour;
  /** A sentence for each thing in the file that was left out or assumed. */
  warnings: string[];
  format: InputFormat;
}

export interface BatchRequest<P = Problem> {
  problems: P[];
}

/** Exactly one of the two fields is there. */
export type BatchResult = { tour: Tour; error?: undefined } | { error: ProblemDetails; tour?: undefined };

export interface BatchAnswer {
  /** In the order of the problems. */
  results: BatchResult[];
}

export interface VerifyRequest<P = Problem> {
  problem: P;
  tour: ClaimedTour;
}

export interface Limits {
  /** The size of a JSON body. */
  bodyBytes: number;
  /** The size of a file, packed or not, and of a problem that is written as a file. */
  fileBytes: number;
  /** The values and field names in a JSON body. */
  values: number;
  /** The regions and obstacles of a problem, or of a whole batch. */
  regions: number;
  /** The vertices of a problem, or of a whole batch. */
  vertices: number;
  /** The regions and vertices of a problem that is written as a file. */
  outputPoints: number;
  /** The problems of a batch. */
  batchSize: number;
  /** The counted operations of a request. */
  work: number;
}

export interface MethodInfo {
  name: Method;
  description: string;
  /** What a problem must meet. */
  conditions: string[];
  defaultEpsilon: number;
  /** What decides how large a problem it can take. */
  limits: string;
}

export interface MethodsAnswer {
  methods: MethodInfo[];
  limits: Limits;
}

export interface Health {
  status: "ok";
  version: string;
}

export interface OpenApiDocument {
  openapi: string;
  [field: string]: unknown;
}
