/** Compressed content, unpacked a little at a time so that a bomb stops at the limit. */
import { Decompress, type Inflate, unzipSync } from "fflate/browser";
import { errorAt, TouringError } from "../../error.ts";
import { describe } from "../../solver/input.ts";
import type { ReadLimits } from "../types.ts";
import { type Context, invalid, listed } from "./context.ts";
import { pastLimit } from "./settings.ts";

/** Deflate expands at most 1,032 times, so one step adds about a megabyte at most. */
const STEP = 1024;
const READABLE = /\.(kml|gpx|cup|tsk|xctsk|plan|waypoints|geojson|json|csv|tsv|txt)$/i;

function damaged(error: unknown): TouringError {
  return error instanceof TouringError ? error : invalid("", "the compressed data is damaged or cut short");
}

/** Unpacks zlib or gzip data, or with `Inflate` the bare deflate data of a zip entry. */
export function inflate(
  packed: Uint8Array,
  limits: ReadLimits,
  Stream: typeof Decompress | typeof Inflate = Decompress,
): Uint8Array {
  const chunks: Uint8Array[] = [];
  let size = 0;
  try {
    const stream = new Stream((chunk: Uint8Array) => {
      size += chunk.length;
      if (size > limits.inflatedBytes) throw pastLimit("inflatedBytes", limits);
      chunks.push(chunk);
    });
    for (let at = 0; at < packed.length; at += STEP) {
      stream.push(packed.subarray(at, at + STEP), at + STEP >= packed.length);
    }
  } catch (error) {
    throw damaged(error);
  }
  const bytes = new Uint8Array(size);
  chunks.reduce((at, chunk) => {
    bytes.set(chunk, at);
    return at + chunk.length;
  }, 0);
  return bytes;
}

function unzip(zip: Uint8Array, context: Context): Uint8Array {
  const { limits } = context.settings;
  const names: string[] = [];
  let entries = 0;
  let files: Uint8Array[];
  try {
    files = Object.values(
      unzipSync(zip, {
        filter: ({ name, size, originalSize }) => {
          // An entry takes at least 46 bytes, whatever count the archive claims.
          if (++entries > zip.length / 46) throw damaged(undefined);
          if (name.startsWith("xl/"))
            throw errorAt("unknown_format", "", "this is a workbook; save the sheet as CSV");
          if (!READABLE.test(name) || name.startsWith("__MACOSX/") || names.push(name) > 1) return false;
          if (Math.max(size, originalSize) > limits.inflatedBytes) throw pastLimit("inflatedBytes", limits);
          return true;
        },
      }),
    );
  } catch (error) {
    throw damaged(error);
  }
  if (files.length === 0) throw errorAt("unknown_format", "", "the archive holds no file that can be read");
  if (names.length > 1) {
    context.warn(
      `Read ${describe(names[0])} of the archive, and not ${listed(names.slice(1).map(describe))}.`,
    );
  }
  return files[0];
}

/** The file within a gzip or zip archive (KMZ is one). Other bytes are returned as they are. */
export function unpack(bytes: Uint8Array, context: Context): Uint8Array {
  if (bytes[0] === 0x1f && bytes[1] === 0x8b) return inflate(bytes, context.settings.limits);
  return bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3 ? unzip(bytes, context) : bytes;
}
