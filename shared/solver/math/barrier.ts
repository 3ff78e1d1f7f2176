/**
 * The analytic centre of the rows of constraint-rows.ts, which minimises φ = −Σ log(−gₖ). At any point v inside, let
 * H be φ's Hessian and δ the length of Newton's step in H's norm. Then every u that meets the m constraints has
 * (1 − δ)·‖u − v‖_H ≤ m + √m, as docs/internals/regions.md proves.
 */
import { MAX_DIMENSION } from "../../input.ts";
import { CURVATURE, EXTRAS, excessAt, rayLength } from "./constraint-rows.ts";
import { dot, doubles, norm } from "./doubles.ts";
import { reusable } from "./reuse.ts";
import { solveTransposed, solveUpper, triangulate } from "./triangular.ts";
import { ULP } from "./vector.ts";

/** Each step may only double the distance along a needle. */
const MAX_STEPS = 200;

/** R, with RᵀR the Hessian. */
const factor = doubles(MAX_DIMENSION ** 2);
const step = doubles(MAX_DIMENSION);
const trial = doubles(MAX_DIMENSION);
const scratch = reusable(doubles);

/** Sets the factor and Newton's step at v, and returns δ. NaN unless v is strictly inside. */
function findStep(rows: number[], rank: number, v: number[], gradients: number[]): number {
  const half = dot(v, v, rank) / 2;
  let stiffness = 0;
  let to = 0;
  for (let j = 0; j < rank; j++) step[j] = 0;
  for (let row = 0; row < rows.length; row += rank + EXTRAS) {
    const over = -1 / excessAt(rows, row, rank, v, half);
    if (!(over > 0 && over < Infinity)) return Number.NaN;
    const curvature = rows[row + rank + CURVATURE];
    stiffness += over * curvature;
    for (let j = 0; j < rank; j++, to++) {
      gradients[to] = over * (rows[row + j] + curvature * v[j]);
      step[j] -= gradients[to];
    }
  }
  triangulate(gradients, to / rank, rank, factor, Math.sqrt(stiffness));
  solveTransposed(factor, step, rank);
  const decrement = norm(step, rank);
  solveUpper(factor, step, rank);
  return decrement;
}

/** The longest share of the step from v that stays inside. */
function longestShare(rows: number[], rank: number, v: number[]): number {
  const half = dot(v, v, rank) / 2;
  const outward = dot(v, step, rank);
  const squared = dot(step, step, rank);
  let least = Infinity;
  for (let row = 0; row < rows.length; row += rank + EXTRAS) {
    const curvature = rows[row + rank + CURVATURE];
    let slope = curvature * outward;
    for (let j = 0; j < rank; j++) slope += rows[row + j] * step[j];
    least = Math.min(least, rayLength(curvature * squared, slope, -excessAt(rows, row, rank, v, half)));
  }
  return least;
}

/** The bound above, as a distance. The Frobenius norms of R and R⁻¹ bound how far rounding has moved δ. */
function reachFrom(decrement: number, count: number, rank: number): number {
  let squared = 0;
  for (let column = 0; column < rank; column++) {
    for (let j = 0; j < rank; j++) step[j] = j === column ? 1 : 0;
    solveUpper(factor, step, rank);
    squared += dot(step, step, rank);
  }
  const slip = 4 * (rank + count) * ULP * Math.sqrt(squared) * norm(factor, rank * rank);
  return decrement + slip < 0.45 ? 2 * (count + Math.sqrt(count)) * Math.sqrt(squared) : Infinity;
}

/**
 * Moves v, which is strictly inside, near to the analytic centre. Returns a distance from v within which the
 * whole set lies, or Infinity if none was proven. `onStep` hears the work of each step.
 */
export function centre(rows: number[], rank: number, v: number[], onStep: (units: number) => void): number {
  const count = rows.length / (rank + EXTRAS);
  const gradients = scratch(count * rank);
  for (let j = 0; j < rank; j++) trial[j] = v[j];
  for (let steps = 0; steps < MAX_STEPS; steps++) {
    onStep((count + rank) * (2 + (rank * rank) / 10));
    const decrement = findStep(rows, rank, trial, gradients);
    if (!(decrement < Infinity)) break;
    for (let j = 0; j < rank; j++) v[j] = trial[j];
    if (decrement < 0.33) return reachFrom(decrement, count, rank);
    // No slack falls by more than half: close to a curved wall, steps would crawl along it.
    const share = Math.min(1, 0.5 * longestShare(rows, rank, v));
    for (let j = 0; j < rank; j++) trial[j] += share * step[j];
  }
  return Infinity;
}
