/** The one place where bytes become text. Readers see no byte-order mark, and only "\n" ends a line. */
import { errorAt } from "../../error.ts";
import { expected } from "../../input.ts";
import { charge } from "../../solver/geometry.ts";
import { unpack } from "./archive.ts";
import { type Context, invalid } from "./context.ts";
import { pastLimit } from "./settings.ts";
import { refuseUnread } from "./unread.ts";

export type FileContent = string | ArrayBuffer | ArrayBufferView | Blob;

/** The path "line 7" of an offset in a text. */
export function lineAt(text: string, offset: number): string {
  let line = 1;
  for (let at = text.indexOf("\n"); at >= 0 && at < offset; at = text.indexOf("\n", at + 1)) line++;
  return `line ${line}`;
}

function decodeAs(encoding: string, bytes: Uint8Array): string | undefined {
  try {
    const decoder = new TextDecoder(encoding, { fatal: true });
    // Unless it streams, Node 20 reads Windows-1252 as Latin-1 and loses letters such as Š.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    return undefined;
  }
}

/** By its byte-order mark, or for UTF-16 without one by the zero halves of its ASCII characters. */
function markedEncoding(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return "utf-8";
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const head = bytes.subarray(0, 400);
  const zeros = (parity: number): number => head.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  if (zeros(1) > head.length / 4) return "utf-16le";
  return zeros(0) > head.length / 4 ? "utf-16be" : undefined;
}

/** Windows-1252, but for the letters that are UTF-8: a file edited in two programs can have both. */
function decodeLegacy(bytes: Uint8Array): string {
  const legacy = decodeAs("windows-1252", bytes) ?? "";
  const utf8 = new TextDecoder();
  // One character is one byte here, so offsets carry over.
  return legacy.replace(/[\u0080-\uFFFF]{2,}/g, (run, at) => {
    const text = utf8.decode(bytes.subarray(at, at + run.length));
    return text.includes("\uFFFD") ? run : text;
  });
}

export function decode(bytes: Uint8Array, context: Context): string {
  const marked = markedEncoding(bytes);
  const { encoding } = context.settings;
  if (marked === undefined && encoding !== undefined) {
    const text = decodeAs(encoding, bytes);
    if (text === undefined) throw expected("encoding", "the file's encoding, such as windows-1250", encoding);
    return text;
  }
  const text = decodeAs(marked ?? "utf-8", bytes);
  if (text !== undefined) return text;
  if (marked)
    throw invalid("", `the file begins as ${marked} text but does not go on so; save it again as UTF-8`);
  const declared = /<\?xml[^>]*encoding=["']([\w-]+)/.exec(String.fromCharCode(...bytes.subarray(0, 200)));
  const asDeclared = declared && !/^utf/i.test(declared[1]) ? decodeAs(declared[1], bytes) : undefined;
  if (asDeclared !== undefined) return asDeclared;
  context.guessedEncoding = true;
  charge(4 * bytes.length);
  context.warn(
    "The file is not UTF-8 and was read as Windows-1252; if names look wrong, give the encoding option.",
  );
  return decodeLegacy(bytes);
}

export async function contentOf(file: FileContent, context: Context): Promise<string | Uint8Array> {
  const { limits } = context.settings;
  const check = (size: number): void => {
    if (size > limits.bytes) throw pastLimit("bytes", limits);
  };
  if (typeof file === "string") {
    check(file.length);
    return file;
  }
  let bytes: Uint8Array;
  if (ArrayBuffer.isView(file)) bytes = new Uint8Array(file.buffer, file.byteOffset, file.byteLength);
  else if (file instanceof Blob) {
    check(file.size);
    bytes = new Uint8Array(await file.arrayBuffer());
  } else if (typeof file?.byteLength === "number") bytes = new Uint8Array(file);
  else throw expected("file", "text, bytes or a Blob", file);
  check(bytes.length);
  return bytes;
}

function textOfBytes(packed: Uint8Array, context: Context): string {
  const bytes = unpack(packed, context);
  refuseUnread(
    "bytes",
    Array.from(bytes.subarray(0, 16), (byte) => byte.toString(16).padStart(2, "0")).join(""),
  );
  return decode(bytes, context);
}

export function textOfContent(given: string | Uint8Array, context: Context): string {
  const content = typeof given === "string" ? given : textOfBytes(given, context);
  charge(content.length);
  // Old tools pad a file with NUL or end it with Ctrl-Z.
  let end = content.length;
  while (content[end - 1] === "\0" || content[end - 1] === "\x1a") end--;
  const text = content
    .slice(0, end)
    .replace(/^(\uFEFF|ï»¿){1,4}/, "")
    .replace(/\r{1,2}\n|\r/g, "\n");
  if (text.includes("\0")) {
    throw errorAt("unknown_format", lineAt(text, text.indexOf("\0")), "a NUL character; give a text file");
  }
  if (text.trim() === "") throw errorAt("unknown_format", "", "the file is empty");
  // Text copied from a chat or a wiki comes in a code fence.
  return text.startsWith("```") ? text.replace(/^```\w*$/gm, "") : text;
}

export async function readText(file: FileContent, context: Context): Promise<string> {
  return textOfContent(await contentOf(file, context), context);
}
