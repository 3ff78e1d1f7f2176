import * as z from "zod/mini";
import type { ErrorCode } from "../error.ts";
import { DECIMAL_MARKS, ESS_RULES, INPUT_FORMATS, OUTPUT_FORMATS } from "../formats/vocabulary.ts";
import { choice, described, fields, finite, flag, list, named, optional, text } from "./blocks.ts";
import { order, problemSchema, seed, settings } from "./problem.ts";
import type * as T from "./service-types.ts";
import { claimedTourSchema, issueSchema, tourSchema } from "./tour.ts";
import type { JsonProblem } from "./types.ts";
import { METHOD_NAMES } from "./vocabulary.ts";

export const problemDetailsSchema = named(
  "ProblemDetails",
  "An error, as RFC 9457 lays it out.",
  z.toZod<T.ProblemDetails>()(
    fields({
      type: described("Always about:blank: the code tells errors apart.", text),
      title: text,
      status: finite,
      // Any text, so that a client can still read the errors of a later service.
      code: described("A stable name for the kind of fault.", text as z.ZodMiniType<ErrorCode>),
      detail: described("What is wrong, and what to change.", text),
      path: described("The place of the first issue.", text),
      issues: described("At most 20.", list(issueSchema)),
      requestId: z.optional(text),
    }),
  ),
);

const output = optional("Answer with a file in this format. Default json.", choice(OUTPUT_FORMATS));
const numberOrText = z.union([finite, text], "give a number or text");

export const solveQuerySchema = named(
  "SolveQuery",
  "How to answer.",
  z.toZod<T.SolveQuery>()(
    fields({
      output,
      altitude: optional("For an output that is a mission: its height above home, in metres.", finite),
    }),
  ),
);

export const fileQuerySchema = named(
  "FileQuery",
  "How to read the file, solve it and answer.",
  z.toZod<T.FileQuery>()(
    fields({
      output,
      format: optional("Default: told from the content.", choice(INPUT_FORMATS)),
      radius: optional("The radius of points that have none, such as 400, 400m or 2.5km.", numberOrText),
      task: optional("Which of several tasks or routes: its number, from 1, or its name.", numberOrText),
      ess: optional("pinned fixes the end of the speed section as the 2024 rule does.", choice(ESS_RULES)),
      encoding: optional("Such as windows-1250, for a file that does not mark its own.", text),
      decimal: optional("The decimal mark of a table that could be read both ways.", choice(DECIMAL_MARKS)),
      avoidFences: optional("Turn a mission's geofence into the fence and the obstacles.", flag),
      clearance: optional("The distance to keep from obstacles and the fence, such as 20m.", numberOrText),
      altitude: optional("The height above home of a written mission, for places with none.", numberOrText),
      order,
      seed,
      ...settings,
    }),
  ),
);

export const fileAnswerSchema = named(
  "FileAnswer",
  "The problem that a file holds, and its tour.",
  z.toZod<T.FileAnswer>()(
    fields({
      problem: problemSchema,
      tour: tourSchema,
      warnings: described("A sentence for each thing that was left out or assumed.", list(text)),
      format: choice(INPUT_FORMATS),
      title: optional("The name of the task, route or document.", text),
      startName: z.optional(text),
      endName: z.optional(text),
      speedSection: optional("The speed-section distance of a race, in metres.", finite),
      race: optional(
        "A race's speed section and times. Turnpoint 0 is the launch, and k is regions[k - 1]. Times are UTC.",
        fields({
          sss: optional("The turnpoint that starts the speed section.", finite),
          ess: optional("The turnpoint that ends it.", finite),
          timing: z.optional(choice(["race", "elapsed-time"])),
          gates: optional("When the start opens, such as 12:30:00Z.", list(text)),
          launchOpens: z.optional(text),
          launchCloses: z.optional(text),
          deadline: optional("When the goal closes.", text),
        }),
      ),
      originalLength: optional("The length of a mission as its file had it, in metres.", finite),
    }),
  ),
);

export const batchRequestSchema = named(
  "BatchRequest",
  "Problems that share one request and its work limit.",
  z.toZod<T.BatchRequest<JsonProblem>>()(fields({ problems: list(problemSchema) })),
);

/** All that a batch as a whole must meet: a bad problem fails alone. */
export const batchEnvelopeSchema = fields({ problems: list(z.unknown()) });

const batchResultSchema = named(
  "BatchResult",
  "A problem's tour, or why it has none.",
  z.union([fields({ tour: tourSchema }), fields({ error: problemDetailsSchema })], "give a tour or an error"),
) satisfies z.ZodMiniType<T.BatchResult>;

export const batchAnswerSchema = named(
  "BatchAnswer",
  "A result for each problem, in order.",
  fields({ results: list(batchResultSchema) }),
) satisfies z.ZodMiniType<T.BatchAnswer>;

export const verifyRequestSchema = named(
  "VerifyRequest",
  "A problem, and a tour of it to check.",
  z.toZod<T.VerifyRequest<JsonProblem>>()(fields({ problem: problemSchema, tour: claimedTourSchema })),
);

const anyClaims = Object.keys(claimedTourSchema.shape).map((claim) => [claim, z.unknown()]);

/** The rest is for `verify` to judge: to it a malformed claim is a violation, not an error. */
export const verifyEnvelopeSchema = fields({
  problem: z.unknown(),
  tour: fields(Object.fromEntries(anyClaims)),
});

const limitsSchema = named(
  "Limits",
  "What this service accepts.",
  z.toZod<T.Limits>()(
    fields({
      bodyBytes: described("The size of a JSON body.", finite),
      fileBytes: described(
        "The size of a file, packed or not, and of a problem that is written as a file.",
        finite,
      ),
      values: described("The values and field names in a JSON body.", finite),
      regions: described("The regions and obstacles of a problem, or of a whole batch.", finite),
      vertices: described("The vertices of a problem, or of a whole batch.", finite),
      outputPoints: described("The regions and vertices of a problem that is written as a file.", finite),
      batchSize: described("The problems of a batch.", finite),
      work: described("The counted operations of a request.", finite),
    }),
  ),
);

const methodInfoSchema = fields({
  name: choice(METHOD_NAMES),
  description: text,
  conditions: described("What a problem must meet.", list(text)),
  defaultEpsilon: finite,
  limits: described("What decides how large a problem it can take.", text),
});

export const methodsAnswerSchema = named(
  "MethodsAnswer",
  "The methods, and the limits of this service.",
  z.toZod<T.MethodsAnswer>()(fields({ methods: list(methodInfoSchema), limits: limitsSchema })),
);

export const healthSchema = named(
  "Health",
  "The service is up.",
  z.toZod<T.Health>()(fields({ status: z.literal("ok"), version: text })),
);

export const openApiDocumentSchema = named(
  "OpenApiDocument",
  "An OpenAPI 3.1 document.",
  z.looseObject({ openapi: text }),
) satisfies z.ZodMiniType<T.OpenApiDocument>;
