/** A travelling salesman's problem under any symmetric cost. */
export interface Cities {
  readonly count: number;
  /**
   * Whether the tour is a cycle of the cities alone. If not, it runs from the terminal `count` to the terminal
   * `count + 1`. An end that is free is a terminal that costs nothing to reach.
   */
  readonly isLoop: boolean;
  cost(from: number, to: number): number;
  /** For each of some cities, `width` others of them that are near it, side by side. `width` is below their number. */
  nearest(among: Int32Array, width: number): Int32Array;
}

/** The cities and the terminals. */
export function nodeCount({ count, isLoop }: Pick<Cities, "count" | "isLoop">): number {
  return isLoop ? count : count + 2;
}

/** Keeps the row `items[at]` to `items[at + width − 1]` sorted by `keys`, dropping its last if the new item is less. */
export function keepLeast(
  items: Int32Array,
  keys: Float64Array,
  at: number,
  width: number,
  item: number,
  key: number,
): void {
  let k = width - 1;
  if (!(key < keys[k])) return;
  for (; k > 0 && keys[k - 1] > key; k--) {
    keys[k] = keys[k - 1];
    items[at + k] = items[at + k - 1];
  }
  keys[k] = key;
  items[at + k] = item;
}
