/**
 * Regions given by constraints. The point is origin + Bu, and the forces on u balance:
 *
 *     Bᵀbend + Σ multiplierₖ·aₖ − Σ b₁ = 0        (over halfspaces a·u ≤ b, and over the balls' cones)
 *
 * Its stiffness is H = Σ (multiplierₖ/slackₖ)·aₖaₖᵀ + Σ η²(I + 2w₁w₁ᵀ) = RᵀR, so G = R⁻ᵀBᵀ.
 */
import { MAX_DIMENSION } from "../../../../input.ts";
import { solveTransposed, solveUpper, triangulate } from "../../../math/triangular.ts";
import { norm, type Vector } from "../../../math/vector.ts";
import type { ConstraintForm } from "../../../regions/shape.ts";
import type { Bodies, Placed } from "./bodies.ts";
import { Cones } from "./cones.ts";
import { Orthant } from "./orthant.ts";

const force = new Float64Array(MAX_DIMENSION);
const restraint = new Float64Array(MAX_DIMENSION);
const ZERO = new Float64Array(MAX_DIMENSION);

/** Where a region's numbers begin in each array. The next region's tell where they end. */
const PLACE = 0;
const AXIS = 1;
const FACTOR = 2;
const HALFSPACE = 3;
const NORMAL = 4;
const BALL = 5;
const STRIDE = 6;

export class ConstraintBodies implements Bodies {
  readonly degree: number;
  readonly cost: number;
  private readonly d: number;
  private readonly regions: readonly Placed<ConstraintForm>[];
  private readonly layout: Int32Array;
  private readonly axes: Float64Array;
  private readonly normals: Float64Array;
  private readonly u: Float64Array;
  private readonly uStep: Float64Array;
  private readonly factors: Float64Array;
  private readonly pairs: Orthant;
  private readonly cones: Cones;
  private readonly rows: Float64Array;

  constructor(d: number, regions: readonly Placed<ConstraintForm>[]) {
    this.d = d;
    this.regions = regions;
    const layout = new Int32Array((regions.length + 1) * STRIDE);
    let ballNumbers = 0;
    let mostRows = 0;
    let cost = 0;
    regions.forEach(({ index, form: { rank, halfspaces, balls } }, r) => {
      const at = r * STRIDE;
      const halfspaceCount = halfspaces.length / (rank + 1);
      const ballCount = balls.length / (rank + 1);
      layout[at + PLACE] = index;
      layout[at + STRIDE + AXIS] = layout[at + AXIS] + rank;
      layout[at + STRIDE + FACTOR] = layout[at + FACTOR] + rank * rank;
      layout[at + STRIDE + HALFSPACE] = layout[at + HALFSPACE] + halfspaceCount;
      layout[at + STRIDE + NORMAL] = layout[at + NORMAL] + halfspaceCount * rank;
      layout[at + STRIDE + BALL] = layout[at + BALL] + ballCount;
      ballNumbers += ballCount * rank;
      const rows = halfspaceCount + ballCount * rank;
      mostRows = Math.max(mostRows, rows);
      cost += (rows + d) * (6 + rank + (rank * rank) / 5) + 20 * ballCount;
    });
    const totals = layout.subarray(regions.length * STRIDE);
    this.layout = layout;
    this.cost = cost;
    this.degree = totals[HALFSPACE] + totals[BALL];
    this.axes = new Float64Array(totals[AXIS] * d);
    this.normals = new Float64Array(totals[NORMAL]);
    this.u = new Float64Array(totals[AXIS]);
    this.uStep = new Float64Array(totals[AXIS]);
    this.factors = new Float64Array(totals[FACTOR]);
    this.pairs = new Orthant(totals[HALFSPACE]);
    this.cones = new Cones(totals[BALL], ballNumbers);
    this.rows = new Float64Array(mostRows * d);
    regions.forEach(({ form }, r) => {
      this.axes.set(form.axes, layout[r * STRIDE + AXIS] * d);
    });
  }

  centre(product: number): void {
    let pair = 0;
    let normal = 0;
    for (const { form } of this.regions) {
      const { rank, halfspaces, balls } = form;
      for (let at = 0; at < halfspaces.length; at += rank + 1) {
        for (let k = 0; k < rank; k++) this.normals[normal++] = halfspaces[at + k];
        this.pairs.slack[pair] = halfspaces[at + rank];
        this.pairs.multiplier[pair++] = product / halfspaces[at + rank];
      }
      for (let at = 0; at < balls.length; at += rank + 1) {
        const radius = balls[at + rank];
        let depth = radius * radius;
        for (let k = 0; k < rank; k++) {
          force[k] = -balls[at + k];
          depth -= force[k] * force[k];
        }
        // b = product·Ja/det a
        for (let k = 0; k < rank; k++) restraint[k] = (-product / depth) * force[k];
        this.cones.add(rank, radius, force, product / (radius + norm(force, rank)), restraint);
      }
    }
  }

  linearise(roots: Float64Array): number {
    const { d, layout, axes, normals, factors, rows, cones } = this;
    const { slack, multiplier } = this.pairs;
    const gap = cones.scale() + this.pairs.gap();
    for (let at = 0; at < layout.length - STRIDE; at += STRIDE) {
      const axis = layout[at + AXIS];
      const rank = layout[at + STRIDE + AXIS] - axis;
      let count = 0;
      for (let h = layout[at + HALFSPACE]; h < layout[at + STRIDE + HALFSPACE]; h++, count++) {
        const root = Math.sqrt(multiplier[h] / slack[h]);
        for (let k = count * rank; k < (count + 1) * rank; k++)
          rows[k] = root * normals[layout[at + NORMAL] + k];
      }
      for (let c = layout[at + BALL]; c < layout[at + STRIDE + BALL]; c++, count += rank) {
        cones.writeRoot(c, rows, count * rank, rank);
      }
      triangulate(rows, count, rank, factors, layout[at + FACTOR]);
      for (let k = 0; k < d; k++) {
        for (let j = 0; j < rank; j++) force[j] = axes[(axis + j) * d + k];
        solveTransposed(factors, layout[at + FACTOR], force, rank);
        for (let j = 0; j < rank; j++) roots[(layout[at + PLACE] * d + j) * d + k] = force[j];
      }
    }
    return gap;
  }

  aim(target: number, correction: number, bends: Float64Array, moves: Float64Array): void {
    const { layout, normals, pairs, cones } = this;
    cones.aim(target, correction);
    this.uStep.fill(0);
    for (let at = 0; at < layout.length - STRIDE; at += STRIDE) {
      const rank = this.feel(at, bends);
      let normal = layout[at + NORMAL];
      for (let h = layout[at + HALFSPACE]; h < layout[at + STRIDE + HALFSPACE]; h++) {
        pairs.multiplierStep[h] = pairs.shortfall(h, target, correction) / pairs.slack[h];
        pairs.slackStep[h] = 0;
        const multiplier = pairs.multiplier[h] + pairs.multiplierStep[h];
        for (let j = 0; j < rank; j++) force[j] -= multiplier * normals[normal++];
      }
      for (let c = layout[at + BALL]; c < layout[at + STRIDE + BALL]; c++) {
        const vector = cones.starts[c] + 1;
        for (let j = 0; j < rank; j++) force[j] += cones.b[vector + j] + cones.stepB[vector + j];
      }
      this.giveWay(at, rank, moves);
    }
  }

  push(changes: Float64Array, moves: Float64Array): void {
    for (let at = 0; at < this.layout.length - STRIDE; at += STRIDE)
      this.giveWay(at, this.feel(at, changes), moves);
  }

  /** force ← −Bᵀbend. Returns the rank. */
  private feel(at: number, bends: Float64Array): number {
    const { d, layout, axes } = this;
    const axis = layout[at + AXIS];
    const rank = layout[at + STRIDE + AXIS] - axis;
    const bend = layout[at + PLACE] * d;
    for (let j = 0; j < rank; j++) {
      let sum = 0;
      for (let k = 0; k < d; k++) sum -= axes[(axis + j) * d + k] * bends[bend + k];
      force[j] = sum;
    }
    return rank;
  }

  /** Adds H⁻¹force to Δu, and what follows from it to the rest of the step. */
  private giveWay(at: number, rank: number, moves: Float64Array): void {
    const { layout, normals, pairs } = this;
    solveTransposed(this.factors, layout[at + FACTOR], force, rank);
    solveUpper(this.factors, layout[at + FACTOR], force, rank);
    for (let j = 0; j < rank; j++) this.uStep[layout[at + AXIS] + j] += force[j];
    let normal = layout[at + NORMAL];
    for (let h = layout[at + HALFSPACE]; h < layout[at + STRIDE + HALFSPACE]; h++) {
      let approach = 0;
      for (let j = 0; j < rank; j++) approach += normals[normal++] * force[j];
      pairs.slackStep[h] -= approach;
      pairs.multiplierStep[h] += (approach * pairs.multiplier[h]) / pairs.slack[h];
    }
    for (let c = layout[at + BALL]; c < layout[at + STRIDE + BALL]; c++) this.cones.push(c, force, 0);
    this.place(at, ZERO, this.uStep, moves);
  }

  /** Writes origin + Bu. */
  private place(at: number, origin: Vector, u: Float64Array, out: Float64Array): void {
    const { d, layout, axes } = this;
    for (let k = 0; k < d; k++) {
      let sum = 0;
      for (let j = layout[at + AXIS]; j < layout[at + STRIDE + AXIS]; j++) sum += axes[j * d + k] * u[j];
      out[layout[at + PLACE] * d + k] = origin[k] + sum;
    }
  }

  pressure(): number {
    return Math.max(this.pairs.pressure(), this.cones.pressure());
  }

  advance(alpha: number): void {
    this.pairs.advance(alpha);
    this.cones.advance(alpha);
    for (let j = 0; j < this.u.length; j++) this.u[j] += alpha * this.uStep[j];
  }

  writePoints(points: Float64Array): void {
    this.regions.forEach(({ form }, r) => {
      this.place(r * STRIDE, form.origin, this.u, points);
    });
  }
}
