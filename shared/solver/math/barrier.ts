/**
 * Minimises f(v) = c·v + ½·weight·‖v − target‖² over a few constraints gₖ(v) ≤ 0, by following the
 * minimisers of f/μ − Σ log(−gₖ) with damped Newton steps. Each constraint has a gradient of length 1 on
 * its boundary, so its slack reads as a distance:
 *
 *     a halfspace:  g = normal·u − offset            a ball:  g = (‖u − centre‖² − radius²) / (2·radius)
 *
 * v is u itself, or (u, s) when every constraint is loosened to gₖ(u) ≤ s.
 */
import { zeros } from "./slab.ts";
import { absorb, solveTransposed, solveUpper } from "./triangular.ts";
import { copyPoint, distance, dot, type Vector } from "./vector.ts";

/** `normal·u ≤ offset` with a unit normal, or `‖u − centre‖ ≤ radius` with a positive radius. */
export interface Constraint {
  readonly isBall: boolean;
  readonly vector: readonly number[];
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
  private readonly push: Float64Array;
  /** The slacks and the factor are those of v. */
  private isFactored = false;

  constructor(constraints: readonly Constraint[], rank: number, loosened: boolean) {
    const size = loosened ? rank + 1 : rank;
    this.constraints = constraints;
    this.rank = rank;
    this.size = size;
    this.v = zeros(size);
    this.c = zeros(size);
    this.step = zeros(size);
    this.trial = zeros(size);
    this.push = zeros(size);
    this.factor = zeros(size * size);
    this.slacks = zeros(constraints.length);
    this.multipliers = zeros(constraints.length);
    this.gradients = zeros(constraints.length * size);
    this.rows = zeros(constraints.length * size);
  }

  /** Sets the slacks at a point. False if one is not positive. */
  private measure(v: Float64Array): boolean {
    const { constraints, rank, slacks } = this;
    this.isFactored = false;
    for (let k = 0; k < constraints.length; k++) {
      slacks[k] = (this.size > rank ? v[rank] : 0) - excess(constraints[k], v, rank);
      if (!(slacks[k] > 0)) return false;
    }
    return true;
  }

  /** Sets the factor to that of Σ rowᵀ·row, plus `stiffness` along each axis of u. */
  private factorRows(stiffness: number): void {
    const { rank, size, factor } = this;
    for (let at = 0; at < size * size; at++) factor[at] = 0;
    for (let j = 0; j < rank; j++) factor[j * size + j] = Math.sqrt(stiffness);
    absorb(this.rows, this.constraints.length, size, factor, 0);
  }

  /** Sets the gradients, the push of the barrier and the Hessian. Only with a target does that depend on μ. */
  private linearise(mu: number): void {
    const { constraints, rank, size, v, target, slacks, gradients, rows, push } = this;
    let stiffness = target ? 1 / mu : 0;
    for (let j = 0; j < size; j++) push[j] = 0;
    for (let k = 0; k < constraints.length; k++) {
      const { isBall, vector, scalar } = constraints[k];
      const over = 1 / slacks[k];
      if (isBall) stiffness += over / scalar;
      for (let j = 0; j < size; j++) {
        const gradient = j === rank ? -1 : isBall ? (v[j] - vector[j]) / scalar : vector[j];
        gradients[k * size + j] = gradient;
        rows[k * size + j] = gradient * over;
        push[j] -= gradient * over;
      }
    }
    this.factorRows(stiffness);
    this.isFactored = !target;
  }

  /** Sets the Newton step, and returns the square of its length in the Hessian's norm. */
  private findStep(mu: number): number {
    const { size, v, target, step } = this;
    if (!this.isFactored) this.linearise(mu);
    for (let j = 0; j < size; j++) step[j] = this.push[j] - (target ? v[j] - target[j] : this.c[j]) / mu;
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
      for (let j = 0; j < size; j++) slope += gradients[k * size + j] * step[j];
      slope /= slacks[k];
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
    copyPoint(this.c, 0, step, 0, size);
    for (let k = 0; k < constraints.length; k++) {
      if (constraints[k].isBall) round += multipliers[k];
      for (let j = 0; j < size; j++) {
        step[j] += multipliers[k] * gradients[k * size + j];
        rows[k * size + j] = Math.sqrt(multipliers[k]) * gradients[k * size + j];
      }
    }
    this.factorRows(round);
    this.isFactored = false;
    solveTransposed(this.factor, 0, step, size);
    solveUpper(this.factor, 0, step, size);
    for (let k = 0; k < constraints.length; k++) {
      let along = 0;
      for (let j = 0; j < size; j++) along += gradients[k * size + j] * step[j];
      multipliers[k] *= Math.max(0, 1 - along);
    }
  }

  /** Starts again from a point. False if it does not meet the constraints strictly. */
  moveTo(point: Vector): boolean {
    copyPoint(point, 0, this.v, 0, this.size);
    return this.measure(this.v);
  }

  /** After `moveTo`, the μ for whose minimiser v might pass: c/μ has a length of 1 in the Hessian's inverse. */
  level(): number {
    // So small a μ that c outweighs the barrier's own push.
    return 1e-50 * Math.sqrt(this.findStep(1e-50));
  }

  /** Moves v close to the minimiser for μ. False if there is none, or rounding hides it. v stays feasible. */
  centre(mu: number): boolean {
    const { v, step, trial, size } = this;
    if (!this.isFactored && !this.measure(v)) return false;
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
      copyPoint(trial, 0, v, 0, size);
    }
    return false;
  }

  /** Follows the minimisers from `mu` down, until `isDone` says so or rounding stops it. */
  follow(mu: number, isDone: (mu: number) => boolean): void {
    let level = mu;
    while (this.centre(level) && !isDone(level)) level /= 10;
  }
}
