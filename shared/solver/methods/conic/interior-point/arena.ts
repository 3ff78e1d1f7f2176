/** Work space that one solve takes its arrays from, and the next uses again. Fresh memory is far slower. */
import { doubles } from "../../../math/doubles.ts";

/** It may be longer than was asked for. */
export type Numbers = { [index: number]: number; readonly length: number };

/** Some 8 MB, enough for 8,000 regions in space. What does not fit is given back after the solve. */
const MOST_KEPT = 2 ** 20;

/** Beyond 128 MB, a solve's arrays stay off the engine's heap, whose limit may be far below the machine's. */
const MOST_ON_HEAP = 2 ** 24;

const kept: number[][] = [];
let taken = 0;
let total = 0;

/** Ends the life of every array handed out so far. */
export function clearArena(): void {
  // Chains of different kinds each lengthen arrays of their own.
  if (kept.reduce((sum, array) => sum + array.length, 0) > 2 * MOST_KEPT) kept.length = 0;
  taken = total = 0;
}

/** An array that begins with so many zeros. */
export function allot(length: number): Numbers {
  total += length;
  if (total > MOST_ON_HEAP) return new Float64Array(length);
  if (total > MOST_KEPT) return doubles(length);
  if (!(kept[taken]?.length >= length)) kept[taken] = doubles(length + (length >> 2));
  const array = kept[taken++];
  for (let k = 0; k < length; k++) array[k] = 0;
  return array;
}

/** Between arrays from `allot` alone: math/doubles.ts says why. */
export function copy(from: Numbers, fromAt: number, to: Numbers, toAt: number, count: number): void {
  for (let k = 0; k < count; k++) to[toAt + k] = from[fromAt + k];
}
