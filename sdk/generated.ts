// Written by `npm run generate` from shared/schema/routes.ts. Do not edit.
import { routes } from "../shared/schema/routes.ts";
import type { CallOptions, FileContent, Send } from "./transport.ts";
import type * as T from "./types.ts";

type FileOutput = { output: Exclude<T.SolveQuery["output"], "json" | undefined> };

export interface RouteMethods {
  /** Find the shortest tour, with a proven lower bound. `POST /v1/solve` */
  solve(
    problem: T.Input<T.Problem>,
    options?: CallOptions & T.SolveQuery & { output?: "json" },
  ): Promise<T.TourResult>;
  /** Find the shortest tour, with a proven lower bound. Answers with a file's text. `POST /v1/solve` */
  solve(problem: T.Input<T.Problem>, options: CallOptions & T.SolveQuery & FileOutput): Promise<string>;
  /** Find the shortest tour, with a proven lower bound. `POST /v1/solve` */
  solve(problem: T.Input<T.Problem>, options?: CallOptions & T.SolveQuery): Promise<T.TourResult | string>;
  /** Solve several problems in one request. One bad problem does not fail the others. `POST /v1/solve/batch` */
  solveBatch(batch: T.Input<T.BatchRequest>, options?: CallOptions): Promise<T.BatchAnswer>;
  /** Read a task, mission, map or table from a file, and solve it. `POST /v1/solve/file` */
  solveFile(
    file: FileContent,
    options?: CallOptions & T.FileQuery & { output?: "json" },
  ): Promise<T.FileAnswer>;
  /** Read a task, mission, map or table from a file, and solve it. Answers with a file's text. `POST /v1/solve/file` */
  solveFile(file: FileContent, options: CallOptions & T.FileQuery & FileOutput): Promise<string>;
  /** Read a task, mission, map or table from a file, and solve it. `POST /v1/solve/file` */
  solveFile(file: FileContent, options?: CallOptions & T.FileQuery): Promise<T.FileAnswer | string>;
  /** Check a tour and its certificate independently of the solver. `POST /v1/verify` */
  verify(claim: T.Input<T.VerifyRequest>, options?: CallOptions): Promise<T.Verdict>;
  /** List the methods and the limits of this service. `GET /v1/methods` */
  methods(options?: CallOptions): Promise<T.MethodsAnswer>;
  /** Check that the service is up. `GET /v1/health` */
  health(options?: CallOptions): Promise<T.Health>;
  /** Describe this service in OpenAPI 3.1. `GET /openapi.json` */
  openapi(options?: CallOptions): Promise<T.OpenApiDocument>;
}

export function bindRoutes(send: Send): RouteMethods {
  return {
    solve: (problem: unknown, options?: CallOptions) => send(routes.solve, problem, options),
    solveBatch: (batch: unknown, options?: CallOptions) => send(routes.solveBatch, batch, options),
    solveFile: (file: unknown, options?: CallOptions) => send(routes.solveFile, file, options),
    verify: (claim: unknown, options?: CallOptions) => send(routes.verify, claim, options),
    methods: (options?: CallOptions) => send(routes.methods, undefined, options),
    health: (options?: CallOptions) => send(routes.health, undefined, options),
    openapi: (options?: CallOptions) => send(routes.openapi, undefined, options),
  } as RouteMethods;
}
