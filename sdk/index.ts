export { type ErrorCode, TouringError } from "../shared/error.ts";
export type { InputFormat, OutputFormat } from "../shared/formats/vocabulary.ts";
export { problemSchema } from "../shared/schema/problem.ts";
export { areaSchema, pointSchema, regionSchema } from "../shared/schema/regions.ts";
export {
  batchAnswerSchema,
  batchRequestSchema,
  fileAnswerSchema,
  fileQuerySchema,
  healthSchema,
  methodsAnswerSchema,
  problemDetailsSchema,
  solveQuerySchema,
  verifyRequestSchema,
} from "../shared/schema/service.ts";
export { claimedTourSchema, tourSchema, verdictSchema } from "../shared/schema/tour.ts";
export { type Client, createClient } from "./client.ts";
export type { Progress, SolveManyOptions } from "./solve-many.ts";
export type { ParallelProgress, SolveParallelOptions } from "./solve-parallel.ts";
export type { CallOptions, ClientOptions, FileContent } from "./transport.ts";
export type * from "./types.ts";
