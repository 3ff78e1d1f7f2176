/** Reads a request's body within the limits, whatever its headers say. */
import { TouringError } from "../shared/error.ts";
import type { Limits } from "../shared/schema/service-types.ts";
import { countValues } from "../shared/schema/size.ts";
import type { ServiceContext } from "./env.ts";
import { pastLimit } from "./limits.ts";

const decoder = new TextDecoder();

function join(chunks: Uint8Array[], size: number): Uint8Array {
  if (chunks.length === 1) return chunks[0];
  const bytes = new Uint8Array(size);
  let at = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, at);
    at += chunk.length;
  }
  return bytes;
}

async function readBytes(
  c: ServiceContext,
  limit: "bodyBytes" | "fileBytes",
  limits: Limits,
): Promise<Uint8Array> {
  const tooLarge = (): TouringError => pastLimit(limit, limits, "The size of the body");
  if (Number(c.req.header("content-length")) > limits[limit]) throw tooLarge();
  const reader = c.req.raw.body?.getReader();
  const chunks: Uint8Array[] = [];
  let size = 0;
  while (reader) {
    const { done, value } = await reader.read().catch(() => {
      throw new TouringError("invalid_input", "The body was cut short. Send it again.", { status: 400 });
    });
    if (done) break;
    size += value.length;
    if (size > limits[limit]) throw tooLarge();
    chunks.push(value);
  }
  c.var.log.bytes = size;
  return join(chunks, size);
}

async function readText(c: ServiceContext, limits: Limits): Promise<string> {
  const bytes = await readBytes(c, "bodyBytes", limits);
  // A value takes a byte at least, so a small body needs no count.
  if (bytes.length >= limits.values && countValues(bytes) > limits.values) {
    throw pastLimit("values", limits, "The number of JSON values in the body");
  }
  return decoder.decode(bytes);
}

/** The content type is ignored, since `curl -d` calls every body a form. */
export async function readJson(c: ServiceContext, limits: Limits): Promise<unknown> {
  const text = await readText(c, limits);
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
