/** Reads a request's body within the limits, whatever its headers say. */
import { TouringError } from "../shared/error.ts";
import type { Limits } from "../shared/schema/service-types.ts";
import { measureJson } from "../shared/schema/size.ts";
import type { ServiceContext } from "./env.ts";
import { pastLimit } from "./limits.ts";

type SizeLimit = "bodyBytes" | "fileBytes";

const PIECE_BYTES = 262_144;
const DISCARD_BYTES = 32_000_000;
const STALL_MS = 1000;

/**
 * A caller who is cut off while still sending may never see the answer. So the rest of a refused body is read
 * and dropped, unless it stalls or is far too long.
 */
async function discardRest(reader: ReadableStreamDefaultReader<Uint8Array>): Promise<void> {
  for (let dropped = 0; dropped < DISCARD_BYTES; ) {
    const timer = setTimeout(() => reader.cancel().catch(() => {}), STALL_MS);
    const read = await reader.read().catch(() => undefined);
    clearTimeout(timer);
    if (read?.done !== false) return;
    dropped += read.value.length;
  }
}

/**
 * Gathers the body in one buffer, which a stated length only sizes. A reader that fills the buffer itself would
 * detach it, and at the first detached buffer V8 discards all its optimised code that uses typed arrays.
 */
async function readBytes(c: ServiceContext, limit: SizeLimit, limits: Limits): Promise<Uint8Array> {
  const reader = c.req.raw.body?.getReader();
  if (!reader) return new Uint8Array(0);
  const stated = Number.parseInt(c.req.header("content-length") ?? "0", 10) || 0;
  const refuse = async (): Promise<never> => {
    if (stated <= DISCARD_BYTES) await discardRest(reader);
    throw pastLimit(limit, limits, "The size of the body");
  };
  if (stated > limits[limit]) return refuse();
  let bytes = new Uint8Array(Math.max(0, stated));
  let size = 0;
  for (;;) {
    const { done, value } = await reader.read().catch(() => {
      throw new TouringError("invalid_input", "The body was cut short. Send it again.", { status: 400 });
    });
    if (done) break;
    const needed = size + value.length;
    if (needed > limits[limit]) return refuse();
    if (needed > bytes.length) {
      const larger = new Uint8Array(Math.min(2 * needed, limits[limit]));
      larger.set(bytes);
      bytes = larger;
    }
    bytes.set(value, size);
    size = needed;
  }
  c.var.log.bytes = size;
  return bytes.subarray(0, size);
}

/** In pieces, since decoding all at once takes workerd ten times the size of text that is not ASCII. */
function decode(bytes: Uint8Array): string {
  const decoder = new TextDecoder();
  let text = "";
  let at = 0;
  for (; at + PIECE_BYTES < bytes.length; at += PIECE_BYTES) {
    text += decoder.decode(bytes.subarray(at, at + PIECE_BYTES), { stream: true });
  }
  return text + decoder.decode(bytes.subarray(at));
}

async function readText(c: ServiceContext, limit: SizeLimit, limits: Limits): Promise<string> {
  const bytes = await readBytes(c, limit, limits);
  // A value takes a byte at least, so a small body needs no measuring.
  if (bytes.length >= limits.values) {
    const { values, isOutlandish } = measureJson(bytes);
    if (values > limits.values) throw pastLimit("values", limits, "The number of JSON values in the body");
    if (isOutlandish) {
      const message =
        "The body nests deeper, or has an object of more fields, than any request. See /openapi.json.";
      throw new TouringError("invalid_input", message);
    }
  }
  return decode(bytes);
}

/** The content type is ignored, since `curl -d` calls every body a form. */
export async function readJson(
  c: ServiceContext,
  limits: Limits,
  limit: SizeLimit = "bodyBytes",
): Promise<unknown> {
  const text = await readText(c, limit, limits);
  try {
    return JSON.parse(text);
  } catch (error) {
    const fault = text === "" ? "The body is empty" : `The body is not JSON: ${(error as Error).message}`;
    throw new TouringError("invalid_json", `${fault}. Send JSON in UTF-8, or post a file to /v1/solve/file.`);
  }
}

/** The body itself, or the one file of a form such as `curl -F` sends. */
export async function readFile(c: ServiceContext, limits: Limits): Promise<Uint8Array | Blob> {
  const bytes = await readBytes(c, "fileBytes", limits);
  const type = c.req.header("content-type") ?? "";
  if (!/^multipart\/form-data/i.test(type)) return bytes;
  const form = new Response(bytes as BodyInit, { headers: { "content-type": type } });
  const parts = await form.formData().then(
    (data) => [...data.values()],
    () => [],
  );
  if (parts.length === 1 && typeof parts[0] !== "string") return parts[0];
  throw new TouringError("invalid_file", "Send a form that holds one file, and put options in the query.");
}
