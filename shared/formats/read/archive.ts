/** Compressed content, unpacked a little at a time so that a bomb stops at the limit. */
import { Decompress, Unzip, UnzipInflate } from "fflate/browser";
import { errorAt, TouringError } from "../../error.ts";
import { describe } from "../../input.ts";
import type { ReadLimits } from "../types.ts";
import { type Context, invalid, listed } from "./context.ts";
import { pastLimit } from "./settings.ts";

/** Deflate expands at most 1,032 times, so one step adds about a megabyte at most. */
const STEP = 1024;
const READABLE = /\.(kml|gpx|cup|tsk|xctsk|plan|waypoints|geojson|json|csv|tsv|txt)$/i;

interface Stream {
  push(chunk: Uint8Array, isLast: boolean): void;
}

/** Feeds the data to a stream, and gathers what the stream hands to `take`. */
function drain(
  packed: Uint8Array,
  limits: ReadLimits,
  open: (take: (chunk: Uint8Array) => void) => Stream,
): Uint8Array {
  const chunks: Uint8Array[] = [];
  let size = 0;
  try {
    const stream = open((chunk) => {
      size += chunk.length;
      if (size > limits.inflatedBytes) throw pastLimit("inflatedBytes", limits);
      chunks.push(chunk);
    });
    for (let at = 0; at < packed.length; at += STEP) {
      stream.push(packed.subarray(at, at + STEP), at + STEP >= packed.length);
    }
  } catch (error) {
    throw error instanceof TouringError ? error : invalid("", "the compressed data is damaged or cut short");
  }
  const bytes = new Uint8Array(size);
  let at = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, at);
    at += chunk.length;
  }
  return bytes;
}

/** Unpacks zlib or gzip data. */
export function inflate(packed: Uint8Array, limits: ReadLimits): Uint8Array {
  return drain(packed, limits, (take) => new Decompress(take));
}

function unzip(zip: Uint8Array, context: Context): Uint8Array {
  const names: string[] = [];
  const bytes = drain(zip, context.settings.limits, (take) => {
    const archive = new Unzip((file) => {
      if (file.name.startsWith("xl/"))
        throw errorAt("unknown_format", "", "this is a workbook; save the sheet as CSV");
      if (!READABLE.test(file.name) || file.name.startsWith("__MACOSX/") || names.push(file.name) > 1) return;
      file.ondata = (error, chunk) => {
        if (error) throw error;
        take(chunk);
      };
      file.start();
    });
    archive.register(UnzipInflate);
    return archive;
  });
  if (names.length === 0) throw errorAt("unknown_format", "", "the archive holds no file that can be read");
  if (names.length > 1) {
    context.warn(
      `Read ${describe(names[0])} of the archive, and not ${listed(names.slice(1).map(describe))}.`,
    );
  }
  return bytes;
}

/** The file within a gzip or zip archive (KMZ is one). Other bytes are returned as they are. */
export function unpack(bytes: Uint8Array, context: Context): Uint8Array {
  if (bytes[0] === 0x1f && bytes[1] === 0x8b) return inflate(bytes, context.settings.limits);
  return bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3 ? unzip(bytes, context) : bytes;
}
