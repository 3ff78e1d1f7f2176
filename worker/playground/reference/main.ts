/** The API reference, drawn from what the service says of itself. */
import { createClient, type MethodsAnswer } from "../../../sdk/index.ts";
import { byId, type Child, element } from "../dom.ts";
import { toFault } from "../model/faults.ts";
import { curlSnippet } from "../model/snippets.ts";
import { drawFields, type Field, fieldsOf, row, type Schema, typeOf } from "./schema.ts";

type Content = Record<string, { schema?: Schema }>;

interface Operation {
  operationId: string;
  summary: string;
  parameters?: Field[];
  requestBody?: { content: Content };
  responses: Record<string, { description: string; content: Content }>;
}

interface Description {
  info: { version: string; description: string };
  paths: Record<string, Record<string, Operation>>;
  components: { schemas: Record<string, Schema> };
}

interface Entry {
  id: string;
  heading: Child[];
  body: Child[];
}

function code(...children: Child[]): HTMLElement {
  return element("code", {}, ...children);
}

function contentOf(content: Content): HTMLElement[] {
  return Object.entries(content).map(([type, { schema }]) =>
    element("p", {}, ...(schema ? [code(...typeOf(schema)), " as "] : []), code(type)),
  );
}

/** Statuses with the same content share a row. */
function drawResponses(responses: Operation["responses"]): HTMLElement {
  const groups = new Map<string, string[]>();
  for (const [status, { content }] of Object.entries(responses)) {
    const key = JSON.stringify(content);
    groups.set(key, [...(groups.get(key) ?? []), status]);
  }
  const rows = [...groups.values()].map((statuses) => {
    const named = statuses.map((status) => (status === "default" ? "any error" : status));
    return row([code(named.join(", "))], ...contentOf(responses[statuses[0]].content));
  });
  return element("dl", {}, ...rows);
}

function routeEntry(method: string, path: string, operation: Operation): Entry {
  const { operationId, summary, parameters, requestBody, responses } = operation;
  const part = (title: string, ...children: Child[]): Child[] => [
    element("h4", { class: "caption" }, title),
    ...children,
  ];
  return {
    id: operationId,
    heading: [element("span", { class: `verb ${method}` }, method.toUpperCase()), ` ${path}`],
    body: [
      element("p", {}, `${summary} In the SDK: `, code(`client.${operationId}()`)),
      ...(requestBody ? part("Body", ...contentOf(requestBody.content)) : []),
      ...(parameters ? part("Query", drawFields(parameters)) : []),
      ...part("Answer", drawResponses(responses)),
    ],
  };
}

function schemaEntry([name, schema]: [string, Schema]): Entry {
  const body = schema.properties ? drawFields(fieldsOf(schema)) : element("p", {}, code(...typeOf(schema)));
  return { id: name, heading: [name], body: [element("p", {}, schema.description ?? ""), body] };
}

function serviceEntries({ methods, limits }: MethodsAnswer, { components }: Description): Entry[] {
  const methodRows = methods.map(({ name, description, conditions, limits: reach }) =>
    row(
      [code(name)],
      element("p", {}, description),
      element("p", { class: "note" }, conditions.length > 0 ? `Conditions: ${conditions.join(" · ")}` : ""),
      element("p", { class: "note" }, `Limits: ${reach}`),
    ),
  );
  const meanings = components.schemas.Limits?.properties;
  const limitRows = Object.entries(limits).map(([name, value]) =>
    row(
      [code(name)],
      code(value.toLocaleString("en")),
      element("p", {}, meanings?.[name]?.description ?? ""),
    ),
  );
  return [
    { id: "solver-methods", heading: ["Methods"], body: [element("dl", {}, ...methodRows)] },
    { id: "service-limits", heading: ["Limits"], body: [element("dl", {}, ...limitRows)] },
  ];
}

function introduction({ info }: Description): Child[] {
  const example = curlSnippet(
    { start: [0, 0], end: [8, 0], regions: [{ type: "ball", center: [4, 4], radius: 1 }] },
    { baseUrl: location.origin, needsKey: false },
  );
  return [
    element("h2", {}, `API reference, version ${info.version}`),
    element(
      "p",
      {},
      `${info.description}. This page is drawn from `,
      element("a", { href: "openapi.json" }, "openapi.json"),
      ".",
    ),
    element("pre", { tabindex: "0" }, example),
    element("p", {}, "If the service has keys set, each POST needs ", code("Authorization: Bearer KEY"), "."),
  ];
}

function draw(description: Description, answer: MethodsAnswer): void {
  const chapters: Record<string, Entry[]> = {
    Routes: Object.entries(description.paths).flatMap(([path, operations]) =>
      Object.entries(operations).map(([method, operation]) => routeEntry(method, path, operation)),
    ),
    "This service": serviceEntries(answer, description),
    Schemas: Object.entries(description.components.schemas).map(schemaEntry),
  };
  byId("reference").replaceChildren(...introduction(description));
  for (const [title, entries] of Object.entries(chapters)) {
    byId("reference").append(element("h2", {}, title));
    byId("contents").append(element("p", { class: "caption" }, title));
    for (const { id, heading, body } of entries) {
      const headline = element("h3", {}, ...heading);
      byId("reference").append(element("section", { id }, headline, ...body));
      byId("contents").append(element("a", { href: `#${id}` }, ...headline.cloneNode(true).childNodes));
    }
  }
  document.getElementById(location.hash.slice(1))?.scrollIntoView();
}

try {
  const client = createClient({ baseUrl: location.origin });
  const [description, answer] = await Promise.all([client.openapi(), client.methods()]);
  draw(description as unknown as Description, answer);
} catch (error) {
  const message = `The reference could not be loaded. ${toFault(error).message}`;
  byId("reference").replaceChildren(element("p", { class: "error", role: "alert" }, message));
}
