/**
 * Minimises c·u + ½w‖u‖² over the rows of constraint-rows.ts, by the dual active-set method of Goldfarb and Idnani.
 * It takes in the most violated constraint, and moves the multipliers λ towards those that meet all the active
 * ones exactly. A constraint whose λ reaches 0 on the way is dropped. Each move raises the dual value.
 *
 * All constraints have the same quadratic term, up to κ. So the most curved one, the pivot, can be taken off the
 * others, and leaves planes. They meet in a flat, which cuts the pivot in a sphere: each move has a closed form.
 */
import { MAX_DIMENSION } from "../../input.ts";
import { BLUR, CURVATURE, EXTRAS, excessAt, OFFSET } from "./constraint-rows.ts";
import { dot, doubles, norm } from "./doubles.ts";
import { ULP } from "./vector.ts";

const SIZE = MAX_DIMENSION + 2;

/** `blocked`: the multipliers weigh the active constraints into one that no point meets. */
export type Outcome = "optimal" | "blocked" | "undecided";

export class ActiveSet {
  readonly u: number[] = doubles(SIZE);
  /** Where the active rows begin, the pivot first, and their multipliers. */
  readonly active = new Array<number>(SIZE).fill(0);
  readonly multipliers: number[] = doubles(SIZE);
  count = 0;
  private rows: number[] = this.u;
  private rank = 0;
  private margin = 0;
  /** u is good to a rounding of this, and of itself: a point on a sphere may be a difference of long vectors. */
  private span = Number.NaN;
  /** 1 if the first active row is a ball, and so is no plane. */
  private first = 0;
  /** Plane j is Σ triangle[j][i]·basis[i], and the flat has the coordinate heights[i] along basis[i]. */
  private readonly basis = doubles(SIZE * SIZE);
  private readonly triangle = doubles(SIZE * SIZE);
  private readonly heights = doubles(SIZE);
  /** How much of the pivot was taken off each row. */
  private readonly shares = doubles(SIZE);
  /** The planes before this one are in the basis already. */
  private factored = 0;
  /** The multipliers to move to, or a direction in which they can move for ever. */
  private readonly goal = doubles(SIZE);
  private readonly rest = doubles(SIZE);
  private readonly pivotRest = doubles(SIZE);
  private readonly pivotParts = doubles(SIZE);

  /**
   * Each constraint is tightened to g ≤ −`margin`. `onStep` hears the work of each step. The constraints that are
   * nearly tight at a `guess` are taken in first, all at once.
   */
  minimise(
    rows: number[],
    rank: number,
    c: number[],
    weight: number,
    margin: number,
    onStep: (units: number) => void,
    guess?: number[],
  ): Outcome {
    const { u } = this;
    this.rows = rows;
    this.rank = rank;
    this.margin = margin;
    this.count = this.factored = this.span = 0;
    for (let j = 0; j < rank; j++) u[j] = -c[j] / weight;
    if (guess) this.takeInTight(guess);
    if (this.count > 0 && !this.settle(c, weight)) return "blocked";
    for (let steps = 0, leniency = 0.25; steps < 50 + 40 * rank; steps++) {
      onStep(6 + rows.length / 10 + (rank * this.count) / 2);
      const half = dot(u, u, rank) / 2;
      const rounding = 4 * rank * ULP * Math.max(Math.sqrt(half), this.span);
      let worst = -1;
      let most = 0;
      for (let row = 0; row < rows.length; row += rank + EXTRAS) {
        const beyond = excessAt(rows, row, rank, u, half) + margin;
        if (beyond <= most || beyond <= leniency * (rows[row + rank + BLUR] + rounding)) continue;
        if (this.isActive(row)) continue;
        worst = row;
        most = beyond;
      }
      if (worst < 0) return half < Infinity ? "optimal" : "undecided";
      // Constraints that differ only by rounding could take turns for ever.
      if (steps > 2 * rank && most < 1e3 * (rows[worst + rank + BLUR] + rounding)) leniency *= 2;
      this.takeIn(worst);
      if (!this.settle(c, weight)) return "blocked";
    }
    return "undecided";
  }

  private isActive(row: number): boolean {
    for (let i = 0; i < this.count; i++) if (this.active[i] === row) return true;
    return false;
  }

  private takeIn(row: number): void {
    this.active[this.count] = row;
    this.multipliers[this.count++] = 0;
  }

  private takeInTight(guess: number[]): void {
    const { rows, rank } = this;
    const half = dot(guess, guess, rank) / 2;
    for (let row = 0; row < rows.length && this.count < rank; row += rank + EXTRAS) {
      if (Math.abs(excessAt(rows, row, rank, guess, half)) < 1e-3 * rows[row + rank + OFFSET])
        this.takeIn(row);
    }
  }

  /** Moves the multipliers to their goal. False if none stops the dual value from rising for ever. */
  private settle(c: number[], weight: number): boolean {
    const { active, multipliers, goal } = this;
    for (;;) {
      const isPoint = this.aim(c, weight);
      const { count } = this;
      let leaving = -1;
      let length = isPoint ? 1 : Infinity;
      for (let i = 0; i < count; i++) {
        const fall = (isPoint ? multipliers[i] : 0) - goal[i];
        if (goal[i] >= 0 || !(multipliers[i] <= length * fall)) continue;
        leaving = i;
        length = multipliers[i] / fall;
      }
      if (leaving < 0) {
        for (let i = 0; i < count; i++) multipliers[i] = goal[i];
        return isPoint;
      }
      for (let i = 0, to = 0; i < count; i++) {
        if (i === leaving) continue;
        active[to] = active[i];
        multipliers[to++] = Math.max(0, multipliers[i] + length * (goal[i] - (isPoint ? multipliers[i] : 0)));
      }
      this.count--;
      this.factored = Math.min(this.factored, leaving);
    }
  }

  private choosePivot(): void {
    const { rows, active, multipliers, count } = this;
    const at = this.rank + CURVATURE;
    for (let i = 1; i < count; i++) {
      const row = active[i];
      const multiplier = multipliers[i];
      if (rows[row + at] <= rows[active[0] + at]) continue;
      active[i] = active[0];
      multipliers[i] = multipliers[0];
      active[0] = row;
      multipliers[0] = multiplier;
      this.factored = 0;
    }
    this.first = count > 0 && rows[active[0] + at] > 0 ? 1 : 0;
  }

  /** Takes off a vector its parts along the basis up to `end`, and writes them. Twice, for accuracy. */
  private split(vector: number[], end: number, parts: number[], at: number): void {
    const { basis, rank, first } = this;
    for (let pass = 0; pass < 2; pass++) {
      for (let i = first; i < end; i++) {
        let along = 0;
        for (let k = 0; k < rank; k++) along += basis[i * SIZE + k] * vector[k];
        for (let k = 0; k < rank; k++) vector[k] -= along * basis[i * SIZE + k];
        parts[at + i] = pass === 0 ? along : parts[at + i] + along;
      }
    }
    if (end - first === rank) for (let k = 0; k < rank; k++) vector[k] = 0;
  }

  /** Adds plane j to the basis. False if it depends on those before it; its height is then how far they miss it. */
  private addPlane(j: number): boolean {
    const { rows, rank, first, margin, triangle, heights, rest } = this;
    const row = this.active[j];
    const pivot = this.active[0];
    const share = first ? rows[row + rank + CURVATURE] / rows[pivot + rank + CURVATURE] : 0;
    let size = 0;
    for (let k = 0; k < rank; k++) {
      rest[k] = rows[row + k] - share * rows[pivot + k];
      size += Math.abs(rows[row + k]) + share * Math.abs(rows[pivot + k]);
    }
    this.shares[j] = share;
    this.split(rest, j, triangle, j * SIZE);
    heights[j] = rows[row + rank + OFFSET] - margin - share * (rows[pivot + rank + OFFSET] - margin);
    for (let i = first; i < j; i++) heights[j] -= triangle[j * SIZE + i] * heights[i];
    const length = norm(rest, rank);
    if (length <= 4 * ULP * size) return false;
    for (let k = 0; k < rank; k++) this.basis[j * SIZE + k] = rest[k] / length;
    triangle[j * SIZE + j] = length;
    heights[j] /= length;
    return true;
  }

  /** Sets u and the goal for the active constraints as equations. False if the goal is only a direction. */
  private aim(c: number[], weight: number): boolean {
    this.choosePivot();
    const { rows, rank, first, count, u, goal, heights, rest, pivotRest, pivotParts } = this;
    let end = Math.max(first, this.factored);
    while (end < count && this.addPlane(end)) end++;
    this.factored = end;
    for (let k = 0; k < rank; k++) {
      u[k] = 0;
      for (let i = first; i < end; i++) u[k] += heights[i] * this.basis[i * SIZE + k];
    }
    if (end < count) {
      const sign = heights[end] > 0 ? -1 : 1;
      for (let i = first; i < count; i++) {
        goal[i] = i < end ? -sign * this.triangle[end * SIZE + i] : i === end ? sign : 0;
      }
      this.unwind(end, 0);
      return false;
    }

    // At the minimum, c + stiffness·u + pull·(the pivot's a) + Σ λ·plane = 0, and stiffness = w + κ·pull.
    const pivot = this.active[0];
    for (let k = 0; k < rank; k++) {
      rest[k] = c[k];
      pivotRest[k] = first * rows[pivot + k];
    }
    this.split(rest, count, goal, 0);
    this.split(pivotRest, count, pivotParts, 0);
    if (norm(rest, rank) <= 2 * ULP * norm(c, rank)) rest.fill(0);
    const curvature = first * rows[pivot + rank + CURVATURE];
    let stiffness = weight;
    let pull = 0;
    let meets = true;
    if (first) {
      // The sphere's centre is −pivotRest/κ from u, and its radius is √squared/κ.
      const atFoot = excessAt(rows, pivot, rank, u, dot(u, u, rank) / 2) + this.margin;
      const squared = dot(pivotRest, pivotRest, rank) - 2 * curvature * atFoot;
      let away = 0;
      let beyond = 2 * atFoot * weight * weight;
      for (let k = 0; k < rank; k++) {
        const part = curvature * rest[k] - weight * pivotRest[k];
        away += part * part;
        beyond += rest[k] * (part - weight * pivotRest[k]);
      }
      meets = squared > 0;
      stiffness = meets ? Math.sqrt(away) / Math.sqrt(squared) : curvature;
      // This is (stiffness − w)/κ, in a form that keeps the digits of a step far shorter than the radius.
      pull = meets ? beyond && beyond / (squared * (stiffness + weight)) : 1;
    }
    // Where nothing pulls, u is the sphere's centre.
    const isCentre = !(meets && stiffness > 0);
    this.span = first && !isCentre ? norm(rest, rank) / stiffness : 0;
    for (let k = 0; k < rank; k++) {
      u[k] -= isCentre ? first && pivotRest[k] / curvature : (rest[k] + pull * pivotRest[k]) / stiffness;
    }
    for (let i = first; i < count; i++) {
      goal[i] = -((meets ? goal[i] : 0) + stiffness * heights[i] + pull * pivotParts[i]);
    }
    this.unwind(count, pull);
    return meets;
  }

  /** Turns the goal up to `end` from parts along the basis into multipliers of the rows. */
  private unwind(end: number, pull: number): void {
    const { goal, triangle, first } = this;
    for (let j = end - 1; j >= first; j--) {
      goal[j] /= triangle[j * SIZE + j];
      for (let i = first; i < j; i++) goal[i] -= goal[j] * triangle[j * SIZE + i];
    }
    if (!first) return;
    goal[0] = pull;
    for (let j = 1; j < this.count; j++) goal[0] -= this.shares[j] * goal[j];
  }

  /** After a search with a tiny weight, a bound on c·x over the set, which lies within `reach` of the origin. */
  lowest(c: number[], reach: number): number {
    const { multipliers, goal, u, rank } = this;
    const weighted = this.proven(c, reach + norm(u, rank));
    if (!this.aim(c, 0)) return weighted;
    for (let i = 0; i < this.count; i++) multipliers[i] = Math.max(0, goal[i]);
    const exact = this.proven(c, reach + norm(u, rank));
    return exact > weighted ? exact : weighted;
  }

  /**
   * A bound on c·x over the set, which lies within `reach` of u. For any λ ≥ 0 and any x in it,
   *
   *     c·x ≥ c·u + Σ λₖgₖ(u) + (c + Σ λₖ∇gₖ(u))·(x − u) + ½Σ λₖκₖ‖x − u‖²
   *
   * so it holds whatever the search has found.
   */
  private proven(c: number[], reach: number): number {
    const { rows, rank, u, rest } = this;
    const size = norm(u, rank);
    let value = dot(c, u, rank);
    let magnitude = norm(c, rank) * size;
    let stiffness = 0;
    for (let k = 0; k < rank; k++) rest[k] = c[k];
    for (let i = 0; i < this.count; i++) {
      const row = this.active[i];
      const multiplier = this.multipliers[i];
      const curvature = rows[row + rank + CURVATURE];
      value += multiplier * (excessAt(rows, row, rank, u, (size * size) / 2) - rows[row + rank + BLUR]);
      magnitude += multiplier * (size + Math.abs(rows[row + rank + OFFSET]));
      stiffness += multiplier * curvature;
      for (let k = 0; k < rank; k++) rest[k] += multiplier * (rows[row + k] + curvature * u[k]);
    }
    const imbalance = norm(rest, rank);
    const loss = imbalance * Math.min(reach, stiffness > 0 ? imbalance / (2 * stiffness) : Infinity);
    return value - loss - (rank + 4) * ULP * magnitude;
  }
}

let shared: ActiveSet | undefined;

/** One serves every shape: it calls no code of the caller's, and keeps nothing from one search to the next. */
export function activeSet(): ActiveSet {
  shared ??= new ActiveSet();
  return shared;
}
