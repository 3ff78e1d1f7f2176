/** Work space that one solve cuts its arrays from, and the next uses again. Fresh memory would cost a fifth of a solve. */

/** 4 MB, enough for some 5,000 regions in space. What does not fit is given back after the solve. */
const MOST_KEPT = 2 ** 19;

let kept = new Float64Array(0);
let buffer = kept.buffer;
let used = 0;

/** Ends the life of every array handed out so far. */
export function clearArena(): void {
  if (used > kept.length && kept.length < MOST_KEPT) {
    kept = new Float64Array(Math.min(MOST_KEPT, 2 * used));
    buffer = kept.buffer;
  } else kept.fill(0, 0, used);
  used = 0;
}

/** An array of zeros. */
export function allot(length: number): Float64Array {
  used += length;
  return used > kept.length
    ? new Float64Array(length)
    : new Float64Array(buffer, 8 * (used - length), length);
}
