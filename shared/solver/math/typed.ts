/**
 * `dot` and `norm` for typed arrays alone. Those of vector.ts meet every kind of array that a caller may give, and
 * past four kinds V8 reads each number ten times as slowly.
 */

export function dot(a: Float64Array, b: Float64Array, dimension: number): number {
  let sum = 0;
  for (let k = 0; k < dimension; k++) sum += a[k] * b[k];
  return sum;
}

export function norm(a: Float64Array, dimension: number): number {
  return Math.sqrt(dot(a, a, dimension));
}
