/** How the service measures a body, so that the client can cut batches that fit. */

const QUOTE = 0x22;
const BACKSLASH = 0x5c;

/** Each value or field name but the outermost follows one of these. */
const LEADS = new Uint8Array(256);
for (const character of "[{,:") LEADS[character.charCodeAt(0)] = 1;

/**
 * The values and field names in JSON text, counted without parsing it; an empty array or object counts twice.
 * Parsing takes memory in proportion to this count, which a body's size says little about.
 */
export function countValues(json: Uint8Array): number {
  let count = 1;
  for (let at = 0; at < json.length; at++) {
    if (json[at] !== QUOTE) count += LEADS[json[at]];
    else for (at++; at < json.length && json[at] !== QUOTE; at++) if (json[at] === BACKSLASH) at++;
  }
  return count;
}
