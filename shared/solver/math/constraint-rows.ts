/**
 * Balls and halfspaces as rows of one form, whose gradient has length 1 on its boundary, so that a slack reads as a
 * distance:
 *
 *     g(u) = ½κ‖u‖² + a·u − b ≤ 0        a halfspace has κ = 0; a ball has κ = 1/radius and a = −κ·centre
 */
import { doubles } from "./doubles.ts";
import { ULP, type Vector } from "./vector.ts";

/** As it was given: `‖x − vector‖ ≤ scalar`, or `vector·x ≤ scalar`. `size` is that radius, or that normal's length. */
export interface Constraint {
  readonly isBall: boolean;
  readonly vector: readonly number[];
  readonly scalar: number;
  readonly size: number;
}

/** A row holds a, and after it κ, b, and its blur: the most that rounding has changed b by. */
export const CURVATURE = 0;
export const OFFSET = 1;
export const BLUR = 2;
export const EXTRAS = 3;

/** The rows about the point `at`. */
export function rowsAbout(
  constraints: readonly Constraint[],
  at: readonly number[],
  magnitude: number,
): number[] {
  const d = at.length;
  const rows = doubles(constraints.length * (d + EXTRAS));
  for (let i = 0, row = 0; i < constraints.length; i++, row += EXTRAS) {
    const { isBall, vector, scalar, size } = constraints[i];
    let sum = 0;
    for (let k = 0; k < d; k++, row++) {
      const part = isBall ? at[k] - vector[k] : vector[k];
      rows[row] = part / size;
      sum += part * (isBall ? part : at[k]);
    }
    const offset = (isBall ? (scalar * scalar - sum) / 2 : scalar - sum) / size;
    rows[row + CURVATURE] = isBall ? 1 / size : 0;
    rows[row + OFFSET] = offset;
    rows[row + BLUR] =
      (d / 2 + 2) * ULP * (isBall ? size - Math.min(0, offset) : magnitude + Math.abs(offset));
  }
  return rows;
}

/** Σ xₖyₖ in twice the precision (Ogita, Rump and Oishi), and a bound on its error. */
function preciseDot(xs: Vector, ys: Vector): [number, number] {
  // Dekker's split: the product of two such halves is exact.
  const upperHalf = (x: number): number => (2 ** 27 + 1) * x - ((2 ** 27 + 1) * x - x);
  let sum = 0;
  let lost = 0;
  let magnitude = 0;
  for (let k = 0; k < xs.length; k++) {
    const [x, y] = [upperHalf(xs[k]), upperHalf(ys[k])];
    const product = xs[k] * ys[k];
    const next = sum + product;
    const ofProduct = x * y - product + x * (ys[k] - y) + (xs[k] - x) * y + (xs[k] - x) * (ys[k] - y);
    const ofSum = sum - (next - (next - sum)) + (product - (next - sum));
    lost += ofProduct + ofSum;
    magnitude += Math.abs(ofProduct) + Math.abs(ofSum);
    sum = next;
  }
  return [sum + lost, xs.length * (ULP * magnitude + 4 * Number.MIN_VALUE)];
}

/**
 * The same rows, with each b as precise as its own size allows, however near `at` is to the boundary. A b below
 * `least` gets the blur of that: a search needs some, or it could not end.
 */
export function preciseRowsAbout(
  constraints: readonly Constraint[],
  at: readonly number[],
  least: number,
): number[] {
  const d = at.length;
  const rows = rowsAbout(constraints, at, 0);
  const back = at.map((x) => -x);
  constraints.forEach(({ isBall, vector, scalar, size }, i) => {
    const [room, error] = isBall
      ? preciseDot(
          [scalar, ...vector, ...at, ...at],
          [scalar, ...vector.map((x) => -x), ...back, ...vector.map((x) => 2 * x)],
        )
      : preciseDot([scalar, ...vector], [1, ...back]);
    const row = i * (d + EXTRAS) + d;
    rows[row + OFFSET] = room / (isBall ? 2 * size : size);
    rows[row + BLUR] = (d / 2 + 2) * ULP * (Math.abs(rows[row + OFFSET]) + least) + error / size;
  });
  return rows;
}

/** g(u) for the row that begins at `row`. `half` is ½‖u‖². */
export function excessAt(rows: number[], row: number, rank: number, u: number[], half: number): number {
  let sum = rows[row + rank + CURVATURE] * half - rows[row + rank + OFFSET];
  for (let j = 0; j < rank; j++) sum += rows[row + j] * u[j];
  return sum;
}

/** The t > 0 at which ½·bowing·t² + slope·t reaches `room`, or Infinity: how far a ray goes before it meets a row. */
export function rayLength(bowing: number, slope: number, room: number): number {
  const root = Math.sqrt(slope * slope + 2 * bowing * room);
  return slope >= 0 ? (2 * room) / (root + slope) : (root - slope) / bowing;
}
