/** A problem as code that solves it. An API key is read from the environment, and never written here. */
import type { JsonProblem } from "../../../shared/schema/types.ts";

export interface Target {
  readonly baseUrl: string;
  readonly needsKey: boolean;
}

/** JSON with nothing in it that a terminal would obey, or an editor hide. */
function toLine(value: unknown): string {
  const escaped = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(value).replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, (found) =>
    found.split("").map(escaped).join(""),
  );
}

/** JSON with a line for each region and each obstacle. */
export function formatProblem({ regions, obstacles, ...rest }: JsonProblem): string {
  const listed = (items: object[]): string =>
    `[${items.map((item) => `\n    ${toLine(item)}`).join(",")}\n  ]`;
  const fields = [
    ...Object.entries(rest).map(([key, value]) => `"${key}": ${toLine(value)}`),
    `"regions": ${listed(regions)}`,
    ...(obstacles ? [`"obstacles": ${listed(obstacles)}`] : []),
  ];
  return `{\n  ${fields.join(",\n  ")}\n}`;
}

/** A quoted here-document has no size limit, and the shell expands nothing in it. */
export function curlSnippet(problem: JsonProblem, { baseUrl, needsKey }: Target): string {
  const url = `'${baseUrl.replaceAll("'", "%27")}/v1/solve'`;
  const key = needsKey ? ' -H "Authorization: Bearer $API_KEY"' : "";
  return `curl ${url}${key} --data-binary @- <<'JSON'\n${formatProblem(problem)}\nJSON\n`;
}

const PRINT = "console.log(tour.length, tour.lowerBound, tour.status);\n";

export function sdkSnippet(problem: JsonProblem, { baseUrl, needsKey }: Target): string {
  return `import { createClient } from "touring-regions";

const client = createClient({ baseUrl: ${toLine(baseUrl)}${needsKey ? ", apiKey: process.env.API_KEY" : ""} });
const tour = await client.solve(${formatProblem(problem)});
${PRINT}`;
}

export function embeddedSnippet(problem: JsonProblem): string {
  return `import { solve } from "touring-regions/solver";

const tour = solve(${formatProblem(problem)});
${PRINT}`;
}
