/** Coordinates that are only read: a caller's array or one of our buffers. */
export type Vector = ArrayLike<number>;

/** The relative error of one rounded operation is at most half of this. */
export const ULP: number = Number.EPSILON;

export function dot(a: Vector, b: Vector, dimension: number): number {
  let sum = 0;
  for (let k = 0; k < dimension; k++) sum += a[k] * b[k];
  return sum;
}

export function norm(a: Vector, dimension: number): number {
  return Math.sqrt(dot(a, a, dimension));
}

/** The distance between the points that begin at `a[aAt]` and `b[bAt]`. */
export function distanceAt(a: Vector, aAt: number, b: Vector, bAt: number, dimension: number): number {
  let sum = 0;
  for (let k = 0; k < dimension; k++) {
    const difference = a[aAt + k] - b[bAt + k];
    sum += difference * difference;
  }
  return Math.sqrt(sum);
}

export function distance(a: Vector, b: Vector, dimension: number): number {
  return distanceAt(a, 0, b, 0, dimension);
}

/** Copies one point. For so few numbers a loop beats `set` and `subarray`. */
export function copyPoint(
  from: Vector,
  fromAt: number,
  to: Float64Array,
  toAt: number,
  dimension: number,
): void {
  for (let k = 0; k < dimension; k++) to[toAt + k] = from[fromAt + k];
}

export function largestMagnitude(values: Vector): number {
  let largest = 0;
  for (let k = 0; k < values.length; k++) largest = Math.max(largest, Math.abs(values[k]));
  return largest;
}

const identities: number[][][] = [];

/** The unit vectors along the axes. */
export function identity(dimension: number): readonly (readonly number[])[] {
  identities[dimension] ??= Array.from({ length: dimension }, (_, axis) =>
    new Array(dimension).fill(0).fill(1, axis, axis + 1),
  );
  return identities[dimension];
}
