/** Compressed content, unpacked a little at a time so that a bomb stops at the limit. */
import { Decompress, Unzip, type UnzipFile, UnzipInflate } from "fflate/browser";
import { errorAt, TouringError } from "../../error.ts";
import { describe } from "../../input.ts";
import { charge } from "../../solver/geometry.ts";
import type { ReadLimits } from "../types.ts";
import { type Context, invalid, listed } from "./context.ts";
import { pastLimit } from "./settings.ts";
import { refuseUnread } from "./unread.ts";

/** Deflate expands at most 1,032 times, so one step adds about a megabyte at most. */
const STEP = 1024;

/** The entries that can be read, the likeliest first. The last two kinds may only be notes beside other data. */
const PREFERRED = [
  /(^|\/)waylines\.wpml$/i,
  /(^|\/)template\.kml$/i,
  /^doc\.kml$/i,
  /^[^/]*\.kml$/i,
  /\.(kml|wpml|gpx|cup|tsk|xctsk|igc|plan|mission|waypoints|geojson|cetsp|tsp)$/i,
  /\.(json|csv|tsv)$/i,
  /\.txt$/i,
];

/** Joins the chunks that a task hands to `take`. */
function gather(limits: ReadLimits, run: (take: (chunk: Uint8Array) => void) => void): Uint8Array {
  const chunks: Uint8Array[] = [];
  let size = 0;
  try {
    run((chunk) => {
      size += chunk.length;
      if (size > limits.inflatedBytes) throw pastLimit("inflatedBytes", limits);
      chunks.push(chunk);
    });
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

function feed(packed: Uint8Array, stream: Decompress | Unzip): void {
  charge(4 * packed.length);
  for (let at = 0; at < packed.length; at += STEP) {
    stream.push(packed.subarray(at, at + STEP), at + STEP >= packed.length);
  }
}

/** Unpacks zlib or gzip data. */
export function inflate(packed: Uint8Array, limits: ReadLimits): Uint8Array {
  return gather(limits, (take) => feed(packed, new Decompress(take)));
}

function unzip(zip: Uint8Array, context: Context): Uint8Array {
  const entries: UnzipFile[] = [];
  const rankOf = ({ name }: UnzipFile): number => PREFERRED.findIndex((pattern) => pattern.test(name));
  const { limits } = context.settings;
  // An entry that is not started keeps its packed chunks, so the choice can wait for the last name.
  const archive = new Unzip((entry) => {
    charge(200);
    if (!/(^|\/)(__MACOSX\/|\._)/.test(entry.name)) entries.push(entry);
  });
  archive.register(UnzipInflate);
  gather(limits, () => feed(zip, archive));
  const [best, ...others] = entries
    .filter((entry) => rankOf(entry) >= 0)
    .sort((a, b) => rankOf(a) - rankOf(b));
  if (!best || rankOf(best) >= PREFERRED.length - 2)
    for (const { name } of entries) refuseUnread("entry", name);
  if (!best) throw errorAt("unknown_format", "", "the archive holds no file that can be read");
  const passed = others.filter(({ name }) => rankOf(best) > 0 || !PREFERRED[1].test(name));
  if (passed.length > 0) {
    context.warn(
      `Read ${describe(best.name)} of the archive, and not ${listed(passed.map(({ name }) => describe(name)))}.`,
    );
  }
  return gather(limits, (take) => {
    best.ondata = (error, chunk) => {
      if (error) throw error;
      take(chunk);
    };
    best.start();
  });
}

/** The file within a gzip or zip archive. KMZ is a zip, and CUPX two of them, perhaps after a header. */
export function unpack(bytes: Uint8Array, context: Context): Uint8Array {
  if (bytes[0] === 0x1f && bytes[1] === 0x8b) return inflate(bytes, context.settings.limits);
  const mark = String.fromCharCode(...bytes.subarray(0, 5));
  return ["PK\x03\x04", "PK\x05\x06", "CUPX\0"].some((known) => mark.startsWith(known))
    ? unzip(bytes, context)
    : bytes;
}
