/** The numbers from 0 to `count` − 1. It is also a union-find forest in which nothing is joined yet. */
export function upTo(count: number): Int32Array {
  const items = new Int32Array(count);
  for (let i = 0; i < count; i++) items[i] = i;
  return items;
}

/** The root of an item in a union-find forest. It halves the path on the way. */
export function rootOf(parents: Int32Array, item: number): number {
  let at = item;
  for (; parents[at] !== at; at = parents[at]) parents[at] = parents[parents[at]];
  return at;
}

/** The same numbers, with zeros after them up to `length`. */
export function grown(items: Int32Array, length: number): Int32Array {
  const longer = new Int32Array(length);
  longer.set(items);
  return longer;
}
