/** JSON, with its size checked before it is parsed and its faults located by line. */
import { errorAt, type TouringError } from "../../error.ts";
import { describe } from "../../input.ts";
import { charge } from "../../solver/geometry.ts";
import type { ReadLimits } from "../types.ts";
import { invalid } from "./context.ts";
import { pastLimit } from "./settings.ts";
import { lineAt } from "./text.ts";

/** The offset just past the string that opens at `from`. */
function endOfString(text: string, from: number): number {
  let at = from + 1;
  while (at < text.length && text[at] !== '"') at += text[at] === "\\" ? 2 : 1;
  return at + 1;
}

function checkSize(text: string, limits: ReadLimits): void {
  let depth = 0;
  let values = 0;
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '"') at = endOfString(text, at) - 1;
    else if (character === "}" || character === "]") depth--;
    else if (character === "," || character === "{" || character === "[") {
      if (character !== "," && ++depth > limits.depth) throw pastLimit("depth", limits);
      if (++values > limits.values) throw pastLimit("values", limits);
    }
  }
  charge(15 * values);
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/** Walks the grammar to the first fault, since engines word it differently and often give no place. */
function findFault(text: string): TouringError {
  const next = /[^ \t\n]/g;
  const word = /[^ \t\n,:[\]{}]*/y;
  const closers: string[] = [];
  let wanted: "value" | "name" | "colon" | "comma" = "value";
  let previous = "";
  for (let match = next.exec(text); match; match = next.exec(text)) {
    charge(20);
    const at = match.index;
    word.lastIndex = at;
    const token = match[0] === '"' ? text.slice(at, endOfString(text, at)) : word.exec(text)?.[0] || match[0];
    next.lastIndex = at + token.length;
    const closer = closers.at(-1);
    if (token === closer && (wanted === "comma" || previous === "{" || previous === "[")) {
      closers.pop();
      wanted = "comma";
    } else if (wanted === "comma" && token === "," && closer) wanted = closer === "}" ? "name" : "value";
    else if (wanted === "colon" && token === ":") wanted = "value";
    else if (wanted === "name" && token[0] === '"' && isJson(token)) wanted = "colon";
    else if (wanted === "value" && (token === "{" || token === "[")) {
      closers.push(token === "{" ? "}" : "]");
      wanted = token === "{" ? "name" : "value";
    } else if (wanted === "value" && isJson(token)) wanted = "comma";
    else {
      const wants = {
        value: "a value",
        name: "a name in straight double quotes",
        colon: '":"',
        comma: closer ? `"," or "${closer}"` : "the end of the file",
      };
      const hint =
        token[0] === "/"
          ? "; JSON has no comments"
          : token === closer && previous === ","
            ? "; remove the comma before it"
            : "";
      return invalid(
        lineAt(text, at),
        `not valid JSON: expected ${wants[wanted]}, found ${describe(token)}${hint}`,
      );
    }
    previous = token;
  }
  return errorAt("invalid_file", lineAt(text, text.length), "the JSON ends too soon; is the file cut short?");
}

export function parseJson(text: string, limits: ReadLimits): unknown {
  checkSize(text, limits);
  try {
    return JSON.parse(text);
  } catch {
    throw findFault(text);
  }
}
