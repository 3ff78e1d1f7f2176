/** How the service measures a body before parsing it, and how the client cuts batches that fit. */

export interface JsonSize {
  /** Values and field names; an empty array or object counts twice. Parsing takes memory in proportion. */
  values: number;
  /** Nested deeper, or with an object of more fields, than any request is. The count ends there. */
  isOutlandish: boolean;
}

/**
 * The client sends a body of up to this size without asking for the limits first. The service reads at least so
 * much of a body that it refuses, so that the refusal arrives.
 */
export const UNASKED_BYTES = 1_000_000;

const MAX_DEPTH = 64;
const MAX_FIELDS = 250;

const QUOTE = 0x22;
const COMMA = 0x2c;
const COLON = 0x3a;
const OPEN_LIST = 0x5b;
const BACKSLASH = 0x5c;
const CLOSE_LIST = 0x5d;
const OPEN_OBJECT = 0x7b;
const CLOSE_OBJECT = 0x7d;

/** Each value or field name but the outermost follows a comma, a colon or an opening bracket. */
export function measureJson(json: Uint8Array): JsonSize {
  const fieldsAtDepth = new Uint8Array(MAX_DEPTH + 1);
  let depth = 0;
  let values = 1;
  for (let at = 0; at < json.length; at++) {
    const byte = json[at];
    if (byte === QUOTE) {
      for (at++; at < json.length && json[at] !== QUOTE; at++) if (json[at] === BACKSLASH) at++;
    } else if (byte === COMMA) values++;
    else if (byte === COLON) {
      values++;
      if (++fieldsAtDepth[depth] > MAX_FIELDS) return { values, isOutlandish: true };
    } else if (byte === OPEN_LIST || byte === OPEN_OBJECT) {
      values++;
      if (++depth > MAX_DEPTH) return { values, isOutlandish: true };
      fieldsAtDepth[depth] = 0;
    } else if (byte === CLOSE_LIST || byte === CLOSE_OBJECT) depth--;
  }
  return { values, isOutlandish: false };
}
