/** Reads a request's body within the limits, whatever its headers say. */
import { TouringError } from "../shared/error.ts";
import { measureJson, UNASKED_BYTES } from "../shared/schema/size.ts";
import { ChunkReader, free } from "./chunks.ts";
import { type AppLimits, type ServiceContext, stateOf } from "./env.ts";
import { onlyFileOf } from "./form.ts";
import { nameLimit, pastLimit } from "./limits.ts";
import { GRACE_SECONDS, Upload } from "./uploads.ts";

type SizeLimit = "bodyBytes" | "fileBytes";

const PIECE_BYTES = 262_144;
const STALL_MS = 1000;

/**
 * A caller who is cut off while still sending may never see the answer. So the rest of a refused body is read
 * and dropped, unless it stalls or is longer than `most`.
 */
async function discardRest(reader: ChunkReader, stated: number, most: number): Promise<void> {
  while (Math.max(reader.bytesRead, stated) <= most) {
    const timer = setTimeout(() => reader.cancel(), STALL_MS);
    const chunk = await reader.next().catch(() => undefined);
    clearTimeout(timer);
    if (!chunk) return;
  }
}

function overloaded(limits: AppLimits): TouringError {
  const message = `The bodies being received are past ${nameLimit("inFlightBytes", limits)}. Send this one again in ${GRACE_SECONDS} s.`;
  return new TouringError("overloaded", message);
}

function cutShort(): never {
  throw new TouringError("invalid_input", "The body was cut short. Send it again.", { status: 400 });
}

async function receive(
  reader: ChunkReader,
  stated: number,
  limit: SizeLimit,
  limits: AppLimits,
): Promise<Uint8Array> {
  const tooLarge = (): TouringError => pastLimit(limit, limits, "The size of the body");
  if (stated > limits[limit]) throw tooLarge();
  const upload = new Upload(limits.inFlightBytes);
  try {
    for (;;) {
      const chunk = await reader.next().catch(cutShort);
      if (!chunk) break;
      if (reader.bytesRead > limits[limit]) throw tooLarge();
      if (!upload.append(chunk, stated || limits[limit])) throw overloaded(limits);
    }
    const bytes = upload.take();
    if (!bytes) throw overloaded(limits);
    return bytes;
  } finally {
    upload.release();
  }
}

async function readBytes(c: ServiceContext, limit: SizeLimit, limits: AppLimits): Promise<Uint8Array> {
  // A middleware of the app that mounts this one may have read the body. Hono then has a copy.
  const { body } = c.req.raw.bodyUsed ? new Response(await c.req.arrayBuffer()) : c.req.raw;
  if (!body) return new Uint8Array(0);
  const stated = Number.parseInt(c.req.header("content-length") ?? "0", 10) || 0;
  const reader = new ChunkReader(body, stated);
  try {
    const bytes = await receive(reader, stated, limit, limits);
    stateOf(c).log.bytes = bytes.length;
    return bytes;
  } catch (error) {
    await discardRest(reader, stated, Math.max(UNASKED_BYTES, 4 * limits.bodyBytes));
    throw error;
  }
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

function refuseHeavyJson(bytes: Uint8Array, limits: AppLimits): void {
  // A value takes a byte at least, so a small body needs no measuring.
  if (bytes.length < limits.values) return;
  const { values, isOutlandish } = measureJson(bytes);
  if (values > limits.values) throw pastLimit("values", limits, "The number of JSON values in the body");
  if (isOutlandish) {
    const message =
      "The body nests deeper, or has an object of more fields, than any request. See /openapi.json.";
    throw new TouringError("invalid_input", message);
  }
}

async function readText(c: ServiceContext, limit: SizeLimit, limits: AppLimits): Promise<string> {
  const bytes = await readBytes(c, limit, limits);
  try {
    refuseHeavyJson(bytes, limits);
    return decode(bytes);
  } finally {
    free(bytes);
  }
}

/** The content type is ignored, since `curl -d` calls every body a form. */
export async function readJson(
  c: ServiceContext,
  limits: AppLimits,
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
export async function readFile(c: ServiceContext, limits: AppLimits): Promise<Uint8Array> {
  const bytes = await readBytes(c, "fileBytes", limits);
  const isForm = /^multipart\/form-data/i.test(c.req.header("content-type") ?? "");
  const file = isForm ? onlyFileOf(bytes) : bytes;
  if (file) return file;
  throw new TouringError("invalid_file", "Send a form that holds one file, and put options in the query.");
}
