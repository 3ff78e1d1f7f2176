/** The one table from which the Worker's routes, the OpenAPI document and the SDK are made. */
import type * as z from "zod/mini";
import { problemSchema } from "./problem.ts";
import * as service from "./service.ts";
import { tourSchema, verdictSchema } from "./tour.ts";

export interface Route {
  readonly method: "GET" | "POST";
  readonly path: string;
  readonly summary: string;
  /** The SDK's name for the body. Without a schema, the body is a file's bytes. */
  readonly body?: {
    readonly name: string;
    readonly schema?: z.ZodMiniType;
    /** Checked in place of `schema`, where the route judges the parts itself. */
    readonly envelope?: z.ZodMiniType;
  };
  /** If it has `output`, the route can answer with a file instead of JSON. */
  readonly query?: z.ZodMiniObject;
  readonly answer: z.ZodMiniType;
}

export const routes = {
  solve: {
    method: "POST",
    path: "/v1/solve",
    summary: "Find the shortest tour, with a proven lower bound.",
    body: { name: "problem", schema: problemSchema },
    query: service.solveQuerySchema,
    answer: tourSchema,
  },
  solveBatch: {
    method: "POST",
    path: "/v1/solve/batch",
    summary: "Solve several problems in one request. One bad problem does not fail the others.",
    body: { name: "batch", schema: service.batchRequestSchema, envelope: service.batchEnvelopeSchema },
    answer: service.batchAnswerSchema,
  },
  solveFile: {
    method: "POST",
    path: "/v1/solve/file",
    summary: "Read a task, mission, map or table from a file, and solve it.",
    body: { name: "file" },
    query: service.fileQuerySchema,
    answer: service.fileAnswerSchema,
  },
  verify: {
    method: "POST",
    path: "/v1/verify",
    summary: "Check a tour and its certificate independently of the solver.",
    body: { name: "claim", schema: service.verifyRequestSchema, envelope: service.verifyEnvelopeSchema },
    answer: verdictSchema,
  },
  methods: {
    method: "GET",
    path: "/v1/methods",
    summary: "List the methods and the limits of this service.",
    answer: service.methodsAnswerSchema,
  },
  health: {
    method: "GET",
    path: "/v1/health",
    summary: "Check that the service is up.",
    answer: service.healthSchema,
  },
  openapi: {
    method: "GET",
    path: "/openapi.json",
    summary: "Describe this service in OpenAPI 3.1.",
    answer: service.openApiDocumentSchema,
  },
} as const satisfies Record<string, Route>;

export type RouteName = keyof typeof routes;

export const routeEntries = Object.entries(routes) as [RouteName, Route][];
