/**
 * Minimises f(v) = c·v + ½·weight·‖v − target‖² over a few constraints gₖ(v) ≤ 0, by following the
 * minimisers of f/μ − Σ log(−gₖ) with damped Newton steps. Each constraint has a gradient of length 1 on
 * its boundary, so its slack reads as a distance:
 *
 *     a halfspace:  g = normal·u − offset            a ball:  g = (‖u − centre‖² − radius²) / (2·radius)
 *
 * v is u itself, or (u, s) when every constraint is loosened to gₖ(u) ≤ s.
 */
import { solveTransposed, solveUpper, triangulate } from "./triangular.ts";
import { distance, dot, type Vector } from "./vector.ts";

/** `normal·u ≤ offset` with a unit normal, or `‖u − centre‖ ≤ radius` with a positive radius. */
export interface Constraint {
  readonly isBall: boolean;
  readonly vector: Vector;
  readonly scalar: number;
}

export function excess({ isBall, vector, scalar }: Constraint, u: Vector, rank: number): number {
  if (!isBall) return dot(vector, u, rank) - scalar;
  const away = distance(u, vector, rank);
  return ((away - scalar) * (away + scalar)) / (2 * scalar);
}

const MAX_STEPS = 150;

export class Barrier {
  readonly v: Float64Array;
  readonly c: Float64Array;
  /** The weights with which the constraints' gradients balance that of f. */
  readonly multipliers: Float64Array;
  /** R, with RᵀR the Hessian. */
  readonly factor: Float64Array;
  target: Vector | undefined;
  private readonly constraints: readonly Constraint[];
  private readonly rank: number;
  private readonly size: number;
  private readonly slacks: Float64Array;
  private readonly gradients: Float64Array;
  private readonly rows: Float64Array;
  private readonly step: Float64Array;
  private readonly trial: Float64Array;

  constructor(constraints: readonly Constraint[], rank: number, loosened: boolean) {
    const size = loosened ? rank + 1 : rank;
    this.constraints = constraints;
    this.rank = rank;
    this.size = size;
    this.v = new Float64Array(size);
    this.c = new Float64Array(size);
    this.step = new Float64Array(size);
    this.trial = new Float64Array(size);
    this.factor = new Float64Array(size * size);
    this.slacks = new Float64Array(constraints.length);
    this.multipliers = new Float64Array(constraints.length);
    this.gradients = new Float64Array(constraints.length * size);
    this.rows = new Float64Array((constraints.length + rank) * size);
  }

  /** Sets the slacks at a point. False if one is not positive. */
  private measure(v: Float64Array): boolean {
    const { constraints, rank, slacks } = this;
    for (let k = 0; k < constraints.length; k++) {
      slacks[k] = (this.size > rank ? v[rank] : 0) - excess(constraints[k], v, rank);
      if (!(slacks[k] > 0)) return false;
    }
    return true;
  }

  /** Sets the Newton step, and returns the square of its length in the Hessian's norm. */
  private findStep(mu: number): number {
    const { constraints, rank, size, v, target, slacks, gradients, rows, step } = this;
    let stiffness = target ? 1 / mu : 0;
    for (let j = 0; j < size; j++) step[j] = -(target ? v[j] - target[j] : this.c[j]) / mu;
    for (let k = 0; k < constraints.length; k++) {
      const { isBall, vector, scalar } = constraints[k];
      if (isBall) stiffness += 1 / (scalar * slacks[k]);
      for (let j = 0; j < size; j++) {
        const gradient = j === rank ? -1 : isBall ? (v[j] - vector[j]) / scalar : vector[j];
        gradients[k * size + j] = gradient;
        rows[k * size + j] = gradient / slacks[k];
        step[j] -= gradient / slacks[k];
      }
    }
    rows.fill(0, constraints.length * size);
    for (let j = 0; j < rank; j++) rows[(constraints.length + j) * size + j] = Math.sqrt(stiffness);
    triangulate(rows, constraints.length + rank, size, this.factor, 0);
    solveTransposed(this.factor, 0, step, size);
    const decrement = dot(step, step, size);
    solveUpper(this.factor, 0, step, size);
    return decrement;
  }

  /** Sets the multipliers, and returns the reciprocal of the longest feasible step. */
  private pressure(mu: number): number {
    const { constraints, size, slacks, gradients, step } = this;
    const squared = dot(step, step, this.rank);
    let most = 0;
    for (let k = 0; k < constraints.length; k++) {
      let slope = 0;
      for (let j = 0; j < size; j++) slope += (gradients[k * size + j] * step[j]) / slacks[k];
      const curve = constraints[k].isBall ? squared / (constraints[k].scalar * slacks[k]) : 0;
      most = Math.max(most, (slope + Math.sqrt(slope * slope + 2 * curve)) / 2);
      this.multipliers[k] = Math.max(0, (mu / slacks[k]) * (1 + slope));
    }
    return most;
  }

  /**
   * A slack near 0 has few digits, and so has its multiplier. A least-squares change of each, in proportion to
   * its size, restores their balance with c. It overwrites the factor.
   */
  balance(): void {
    const { constraints, size, gradients, multipliers, rows, step } = this;
    let round = 0;
    step.set(this.c);
    rows.fill(0);
    for (let k = 0; k < constraints.length; k++) {
      if (constraints[k].isBall) round += multipliers[k];
      for (let j = 0; j < size; j++) {
        step[j] += multipliers[k] * gradients[k * size + j];
        rows[k * size + j] = Math.sqrt(multipliers[k]) * gradients[k * size + j];
      }
    }
    for (let j = 0; j < size; j++) rows[(constraints.length + j) * size + j] = Math.sqrt(round);
    triangulate(rows, constraints.length + size, size, this.factor, 0);
    solveTransposed(this.factor, 0, step, size);
    solveUpper(this.factor, 0, step, size);
    for (let k = 0; k < constraints.length; k++) {
      let along = 0;
      for (let j = 0; j < size; j++) along += gradients[k * size + j] * step[j];
      multipliers[k] *= Math.max(0, 1 - along);
    }
  }

  /** Moves v close to the minimiser for μ. False if there is none, or rounding hides it. v stays feasible. */
  centre(mu: number): boolean {
    const { v, step, trial, size } = this;
    if (!this.measure(v)) return false;
    for (let count = 0; count < MAX_STEPS; count++) {
      const decrement = this.findStep(mu);
      if (!(decrement < Infinity)) return false;
      const alpha = 1 / (1 + this.pressure(mu));
      if (decrement < 0.1) return true;
      let moved = false;
      for (let j = 0; j < size; j++) {
        trial[j] = v[j] + alpha * step[j];
        moved ||= trial[j] !== v[j];
      }
      if (!moved || !this.measure(trial)) return false;
      v.set(trial);
    }
    return false;
  }

  /** Follows the minimisers from `mu` down, until `isDone` says so or rounding stops it. */
  follow(mu: number, isDone: (mu: number) => boolean): void {
    let level = mu;
    while (this.centre(level) && !isDone(level)) level /= 10;
  }
}
