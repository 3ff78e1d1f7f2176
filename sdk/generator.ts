/** Turns a route table into the source of the client's methods. */
import type * as z from "zod/mini";
import { notes } from "../shared/schema/blocks.ts";
import type { Route } from "../shared/schema/routes.ts";
import { tourSchema } from "../shared/schema/tour.ts";

/** A schema's id is the name of its plain type. */
function typeOf(schema: z.ZodMiniType): string {
  const id = notes.get(schema)?.id;
  if (!id) throw new Error("Give each schema of a route the name of its type, with named().");
  return `T.${id}`;
}

function signatures(name: string, { method, path, summary, body, query, answer }: Route): string[] {
  const result = answer === tourSchema ? "T.TourResult" : typeOf(answer);
  const first = body
    ? `${body.name}: ${body.schema ? `T.Input<${typeOf(body.schema)}>` : "FileContent"}, `
    : "";
  const options = query ? `CallOptions & ${typeOf(query)}` : "CallOptions";
  const overload = (note: string, last: string, returned: string): string[] => [
    `  /** ${summary}${note} \`${method} ${path}\` */`,
    `  ${name}(${first}${last}): Promise<${returned}>;`,
  ];
  if (!query?.shape.output) return overload("", `options?: ${options}`, result);
  return [
    ...overload("", `options?: ${options} & { output?: "json" }`, result),
    ...overload(" Answers with a file's text.", `options: ${options} & FileOutput`, "string"),
    ...overload("", `options?: ${options}`, `${result} | string`),
  ];
}

function binding(name: string, { body }: Route): string {
  const first = body ? `${body.name}: unknown, ` : "";
  return `    ${name}: (${first}options?: CallOptions) => send(routes.${name}, ${body?.name}, options),`;
}

export function generateClient(entries: readonly [string, Route][]): string {
  return `// Written by \`npm run generate\` from shared/schema/routes.ts. Do not edit.
import { routes } from "../shared/schema/routes.ts";
import type { CallOptions, FileContent, Send } from "./transport.ts";
import type * as T from "./types.ts";

type FileOutput = { output: Exclude<T.SolveQuery["output"], "json" | undefined> };

export interface RouteMethods {
${entries.flatMap(([name, route]) => signatures(name, route)).join("\n")}
}

export function bindRoutes(send: Send): RouteMethods {
  return {
${entries.map(([name, route]) => binding(name, route)).join("\n")}
  } as RouteMethods;
}
`;
}
