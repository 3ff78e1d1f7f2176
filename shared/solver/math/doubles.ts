/**
 * Ordinary arrays of doubles, with no holes. V8 makes a short one in a quarter of the time of a typed array, and a
 * loop that reads many at once runs up to a third faster, because each takes fewer registers.
 *
 * `dot` and `norm` here are for these alone. Those of vector.ts meet every kind of array that a caller may give, and
 * past four kinds V8 reads each number ten times as slowly.
 */

/** The fraction makes it an array of doubles, and copies of it are so too. */
let blank = [0.5].fill(0);

/** A new array of zeros. */
export function doubles(length: number): number[] {
  while (blank.length < Math.min(length, 8192)) blank = blank.concat(blank);
  if (length <= blank.length) return blank.slice(0, length);
  return blank
    .slice(0, length % blank.length)
    .concat(...new Array(Math.floor(length / blank.length)).fill(blank));
}

export function dot(a: readonly number[], b: readonly number[], dimension: number): number {
  let sum = 0;
  for (let k = 0; k < dimension; k++) sum += a[k] * b[k];
  return sum;
}

export function norm(a: readonly number[], dimension: number): number {
  return Math.sqrt(dot(a, a, dimension));
}
