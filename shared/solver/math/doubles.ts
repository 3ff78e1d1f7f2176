/**
 * Ordinary arrays of doubles, with no holes. V8 makes a short one in a quarter of the time of a typed array, and a
 * loop that reads many at once runs up to a third faster, because each takes fewer registers.
 *
 * No line of code may read both one of these and an array from elsewhere. V8 would convert ours to the other's kind,
 * which may box every number, and that would spread to all that it meets. So these have helpers of their own.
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

const identities: number[][][] = [];

/** The unit vectors along the axes. */
export function identity(dimension: number): readonly number[][] {
  identities[dimension] ??= Array.from({ length: dimension }, (_, k) => doubles(dimension).fill(1, k, k + 1));
  return identities[dimension];
}

export function dot(a: readonly number[], b: readonly number[], dimension: number): number {
  let sum = 0;
  for (let k = 0; k < dimension; k++) sum += a[k] * b[k];
  return sum;
}

export function norm(a: readonly number[], dimension: number): number {
  return Math.sqrt(dot(a, a, dimension));
}
