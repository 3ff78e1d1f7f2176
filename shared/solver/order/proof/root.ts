/** Where the branch and bound begins, and which of its first choices are mirror images. */
import { distanceAt } from "../../math/vector.ts";
import type { Model } from "../model/model.ts";

/** With an end to hold on to, no region. Otherwise one that lies far out. */
export function rootSequence({ count, dimension: d, centers, radii, start, end }: Model): number[] {
  if (start || end) return [];
  let best = 0;
  for (let i = 0, most = -Infinity; i < count; i++) {
    const away = distanceAt(centers, 0, centers, i * d, d) - radii[i];
    if (away > most) [best, most] = [i, away];
  }
  return [best];
}

/** Whether the two places for one more region give the same tours, travelled the other way. */
export function isMirrored({ isLoop, isReversible }: Model, length: number): boolean {
  return isReversible && length === (isLoop ? 2 : 1);
}

/** Whether two sequences of one length give the same tours, perhaps travelled the other way or begun elsewhere. */
export function isSameSequence(
  { isLoop, isReversible }: Model,
  first: readonly number[],
  second: Int32Array,
): boolean {
  const size = first.length;
  const shift = isLoop ? second.indexOf(first[0]) : 0;
  const last = isLoop ? shift + size : size - 1;
  return (
    first.every((region, k) => second[(shift + k) % size] === region) ||
    (isReversible && first.every((region, k) => second[(last - k) % size] === region))
  );
}
