/**
 * A sketch in the fragment of a URL: `#v1=`, then its JSON in UTF-8, compressed as zlib (RFC 1950, whose
 * checksum tells a damaged link), in base64url. People keep links: version 1 must open in every release.
 */
import * as z from "zod/mini";
import { TouringError } from "../../../shared/error.ts";
import { check } from "../../../shared/schema/check.ts";
import { fileAnswerSchema } from "../../../shared/schema/service.ts";
import type { Sketch } from "./sketch.ts";

/** It may be raised, but never lowered. */
const MOST_BYTES = 8_000_000;

/** Firefox takes no URL over 2²⁰ characters. */
const MOST_CHARACTERS = 1_000_000;

const { tour: _tour, warnings: _warnings, format: _format, ...reading } = fileAnswerSchema.shape;

/** A reading, as the service gives it and with what it keeps for the writers. They check the insides of that. */
const sketchSchema = z.object({
  ...reading,
  mission: z.optional(z.record(z.string(), z.unknown())),
  altitudes: z.optional(
    z.array(z.nullable(z.object({ metres: z.number(), above: z.enum(["home", "ground", "sea"]) }))),
  ),
});

function tooLarge(): TouringError {
  return new TouringError("limit_exceeded", "This problem is too large for a link. Download it instead.");
}

function toBase64Url(bytes: Uint8Array): string {
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

function fromBase64Url(text: string): Uint8Array<ArrayBuffer> {
  const binary = atob(text.replaceAll("-", "+").replaceAll("_", "/"));
  return Uint8Array.from(binary, (character) => character.charCodeAt(0));
}

/**
 * The fragment, with its `#`. The properties of a map's features are left out, for the page never shows them.
 *
 * @throws TouringError rather than write a link that would not open.
 */
export async function writeLink({ properties: _properties, ...sketch }: Sketch): Promise<string> {
  const json = new Blob([JSON.stringify(check(sketchSchema, sketch))]);
  if (json.size > MOST_BYTES) throw tooLarge();
  const packed = await new Response(
    json.stream().pipeThrough(new CompressionStream("deflate")),
  ).arrayBuffer();
  if ((packed.byteLength * 4) / 3 > MOST_CHARACTERS) throw tooLarge();
  return `#v1=${toBase64Url(new Uint8Array(packed))}`;
}

/** A decompressor unpacks each chunk whole, to as much as 1,032 times its size; so the chunks are small. */
function trickle(bytes: Uint8Array<ArrayBuffer>): ReadableStream<BufferSource> {
  let sent = 0;
  return new ReadableStream({
    pull(controller): void {
      if (sent >= bytes.length) controller.close();
      else controller.enqueue(bytes.subarray(sent, sent + 1024));
      sent += 1024;
    },
  });
}

async function inflate(packed: Uint8Array<ArrayBuffer>): Promise<string> {
  const reader = trickle(packed).pipeThrough(new DecompressionStream("deflate")).getReader();
  const chunks: BlobPart[] = [];
  for (let size = 0; ; ) {
    const { value } = await reader.read();
    if (!value) return new Blob(chunks).text();
    chunks.push(value);
    size += value.length;
    if (size > MOST_BYTES) {
      await reader.cancel();
      const limit = `${MOST_BYTES / 1e6} MB`;
      throw new TouringError(
        "limit_exceeded",
        `This link unpacks to more than the ${limit} that a link may hold.`,
      );
    }
  }
}

export function isLink(fragment: string): boolean {
  return /^#v\d/.test(fragment);
}

/** @throws TouringError that says what is wrong with the link. */
export async function readLink(fragment: string): Promise<Sketch> {
  // Mail and chat programs add punctuation and white space to links, and escape parts of them.
  const cleaned = fragment.replace(/%3D/i, "=").replace(/\s|%20|%0A|%0D/gi, "");
  const [, version = "1", payload = ""] = /^#v(\d+)=([\w-]*)/.exec(cleaned) ?? [];
  if (version !== "1") {
    const message = `This link is of version ${version.slice(0, 9)}, and this playground reads version 1. Open it in a later release.`;
    throw new TouringError("not_supported", message);
  }
  let sketch: unknown;
  try {
    sketch = JSON.parse(await inflate(fromBase64Url(payload)));
  } catch (cause) {
    if (cause instanceof TouringError) throw cause;
    const message = "This link is damaged: it was cut short or changed on its way. Copy it again, whole.";
    throw new TouringError("invalid_file", message, { cause });
  }
  try {
    return check(sketchSchema, sketch) as Sketch;
  } catch (cause) {
    const message = `This link holds no problem that can be opened (${(cause as Error).message}).`;
    throw new TouringError("invalid_file", message, { cause });
  }
}
