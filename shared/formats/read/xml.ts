/** XML, with its size checked before it is parsed. Entities that a document declares are never expanded. */
import { parseXml, XmlElement, XmlError } from "@rgrove/parse-xml";
import { charge } from "../../solver/geometry.ts";
import type { ReadLimits } from "../types.ts";
import { invalid } from "./context.ts";
import { pastLimit } from "./settings.ts";
import { lineAt } from "./text.ts";
import { nameOf } from "./values.ts";

const PASSAGES = [
  ["<!--", "-->"],
  ["<![CDATA[", "]]>"],
  ["<?", "?>"],
  ["<!", ">"],
] as const;

function checkSize(text: string, limits: ReadLimits): void {
  let depth = 0;
  let values = 0;
  charge(4 * text.length);
  for (let at = text.indexOf("<"); at >= 0; at = text.indexOf("<", at + 1)) {
    const passage = PASSAGES.find(([opening]) => text.startsWith(opening, at));
    if (passage) at = text.indexOf(passage[1], at);
    else if (text[at + 1] === "/") depth--;
    else {
      for (; at >= 0 && at < text.length && text[at] !== ">"; at++) {
        if (text[at] !== '"' && text[at] !== "'") continue;
        at = text.indexOf(text[at], at + 1);
        if (at < 0) return;
        values++;
      }
      if (text[at - 1] !== "/" && ++depth > limits.depth) throw pastLimit("depth", limits);
    }
    charge(50);
    if (++values > limits.values) throw pastLimit("values", limits);
    if (at < 0) return;
  }
}

/** A parsed document, which can say on which line an element is. */
export class Xml {
  readonly root: XmlElement;
  readonly #text: string;
  readonly #skipped: number;
  #offset = 0;
  #line = 1;

  constructor(text: string, limits: ReadLimits) {
    checkSize(text, limits);
    this.#text = text;
    // Editors leave blank lines above the declaration, where XML allows none.
    this.#skipped = text.length - text.trimStart().length;
    try {
      this.root = parseXml(text.trimStart(), { includeOffsets: true, ignoreUndefinedEntities: true })
        .root as XmlElement;
    } catch (error) {
      if (!(error instanceof XmlError)) throw invalid("", "not valid XML");
      const cause = error.message.slice(0, 120).replace(/ \(line [\s\S]*/, "");
      throw invalid(lineAt(text, this.#skipped + error.pos), `not valid XML: ${cause}`);
    }
  }

  /** The path "line 7". Asked in document order, all calls together pass over the text once. */
  pathOf(element: XmlElement): string {
    const offset = this.#skipped + element.start;
    for (; this.#offset < offset; this.#offset++) if (this.#text[this.#offset] === "\n") this.#line++;
    while (this.#offset > offset) if (this.#text[--this.#offset] === "\n") this.#line--;
    return `line ${this.#line}`;
  }
}

/** In lower case and without a namespace prefix. */
export function tagOf(element: XmlElement): string {
  return element.name.slice(element.name.indexOf(":") + 1).toLowerCase();
}

export function childrenOf(parent: XmlElement, tag?: string): XmlElement[] {
  return parent.children.filter(
    (node): node is XmlElement => node instanceof XmlElement && (tag === undefined || tagOf(node) === tag),
  );
}

/** The elements with one of the tags at any depth, but not those within one another. */
export function descendantsOf(parent: XmlElement, ...tags: string[]): XmlElement[] {
  return childrenOf(parent).flatMap((child) =>
    tags.includes(tagOf(child)) ? child : descendantsOf(child, ...tags),
  );
}

export function textOf(parent: XmlElement, tag: string): string | undefined {
  return nameOf(childrenOf(parent, tag)[0]?.text);
}
