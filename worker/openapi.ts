/** The route table as an OpenAPI 3.1 document. */
import * as z from "zod/mini";
import { CONTENT_TYPES } from "../shared/formats/vocabulary.ts";
import { notes } from "../shared/schema/blocks.ts";
import { ERROR_TITLES, PROBLEM_JSON } from "../shared/schema/problem-details.ts";
import { type Route, routeEntries } from "../shared/schema/routes.ts";
import { problemDetailsSchema } from "../shared/schema/service.ts";
import type { OpenApiDocument } from "../shared/schema/service-types.ts";
import { ABOUT } from "./about.ts";
import { computeExamples, type Example, type Examples } from "./examples.ts";

type Json = Record<string, unknown>;
type RouteExamples = Record<string, Example> | undefined;
type Components = Record<string, z.core.JSONSchema.JSONSchema>;

const DESCRIPTION = "The shortest path that visits regions, with a proof of how close to optimal it is.";

const ERRORS_OF_A_POST = [400, 401, 413, 422, 429, 503] as const;

function uri(id: string): string {
  return `#/components/schemas/${id}`;
}

function idOf(schema: z.ZodMiniType): string {
  return notes.get(schema)?.id as string;
}

function content(type: string, schema: z.ZodMiniType, examples?: Json): Json {
  return { [type]: { schema: { $ref: uri(idOf(schema)) }, examples } };
}

/** A request and its answer go under one name, by which a viewer pairs them. */
function side(examples: RouteExamples, part: "request" | "answer"): Json | undefined {
  if (!examples) return undefined;
  const entries = Object.entries(examples).map(([name, it]) => [
    name,
    { summary: it.summary, value: it[part] },
  ]);
  return Object.fromEntries(entries);
}

/** A viewer offers a box for text, and a file picker for bytes. */
function fileContent(examples: Json | undefined): Json {
  return {
    "text/plain": { schema: { type: "string" }, examples },
    "application/octet-stream": { schema: { type: "string", format: "binary" } },
  };
}

function components(): Components {
  const { schemas } = z.toJSONSchema(notes, { metadata: notes, uri });
  const entries = Object.entries(schemas).map(([key, { $schema, $id, id, ...schema }]) => [key, schema]);
  return Object.fromEntries(entries);
}

function parameters(query: z.core.JSONSchema.JSONSchema): Json[] {
  return Object.entries(query.properties as Components).map(([name, { description, ...schema }]) => ({
    name,
    in: "query",
    description,
    schema,
  }));
}

function responses(route: Route, examples: RouteExamples): Json {
  const answers: Json = {};
  if (route.query?.shape.output) {
    for (const type of Object.values(CONTENT_TYPES)) answers[type.split(";")[0]] = {};
  }
  const error = (description: string): Json => ({
    description,
    content: content(PROBLEM_JSON, problemDetailsSchema),
  });
  const statuses = route.method === "POST" ? ERRORS_OF_A_POST : [];
  return {
    200: {
      description: notes.get(route.answer)?.description,
      content: { ...answers, ...content("application/json", route.answer, side(examples, "answer")) },
    },
    ...Object.fromEntries(statuses.map((status) => [status, error(ERROR_TITLES[status])])),
    default: error("An error"),
  };
}

function operation(operationId: string, route: Route, schemas: Components, examples: RouteExamples): Json {
  const { summary, query, body } = route;
  const requests = side(examples, "request");
  return {
    operationId,
    summary,
    security: route.method === "POST" ? [{}, { apiKey: [] }] : [],
    parameters: query && parameters(schemas[idOf(query)]),
    requestBody: body && {
      required: true,
      content: body.schema ? content("application/json", body.schema, requests) : fileContent(requests),
    },
    responses: responses(route, examples),
  };
}

function openApiDocument(examples: Examples): OpenApiDocument {
  const { name, version, license } = ABOUT;
  const schemas = components();
  const paths: Record<string, Json> = {};
  for (const [id, route] of routeEntries) {
    paths[route.path] = {
      ...paths[route.path],
      [route.method.toLowerCase()]: operation(id, route, schemas, examples[id]),
    };
  }
  for (const [, { query }] of routeEntries) if (query) delete schemas[idOf(query)];
  const apiKey = { type: "http", scheme: "bearer", description: "Needed if the service has keys set." };
  return {
    openapi: "3.1.0",
    info: { title: name, version, description: DESCRIPTION, license: { name: license, identifier: license } },
    paths,
    components: { schemas, securitySchemes: { apiKey } },
  };
}

let document: OpenApiDocument | undefined;

/** `base` is the path that the service is mounted under. */
export async function openApiJson(base: string): Promise<string> {
  document ??= openApiDocument(await computeExamples());
  return JSON.stringify({ ...document, servers: [{ url: base }] });
}
