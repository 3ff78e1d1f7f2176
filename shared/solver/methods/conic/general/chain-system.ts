/**
 * The Newton system of a chain, in the changes yⱼ of the legs' directions. Its matrix is that of
 *
 *     Σⱼ ‖Cⱼ·yⱼ‖² + Σᵢ ‖Gᵢ·(y into i − y out of i)‖²
 *
 * so it is block tridiagonal, with a border for the leg that closes a loop. It is factored as RᵀR from the
 * roots C and G, a leg at a time. Leg j keeps d rows of R, over the columns [leg j | leg j + 1 | border].
 */

import { absorb } from "../../../math/triangular.ts";
import { type Chain, legCount, legInto, legOutOf } from "../../../problem/chain.ts";
import type { Cones } from "./cones.ts";

export class ChainSystem {
  readonly cost: number;
  private readonly chain: Chain;
  private readonly legs: number;
  private readonly width: number;
  private readonly factors: Float64Array;
  private readonly rows: Float64Array;
  /** The whole triangle of the last stage. Its lower rows carry over to the next. */
  private readonly stage: Float64Array;

  constructor(chain: Chain) {
    const d = chain.dimension;
    this.chain = chain;
    this.legs = legCount(chain);
    this.width = (chain.loop ? 3 : 2) * d;
    this.cost = this.legs * (30 + 8 * d + (d * this.width ** 2) / 3);
    this.factors = new Float64Array(this.legs * d * this.width);
    this.rows = new Float64Array(d * this.width);
    this.stage = new Float64Array(this.width * this.width);
  }

  /** Where a leg's columns are while leg j is eliminated. */
  private column(leg: number, j: number): number {
    const d = this.chain.dimension;
    return leg === j ? 0 : this.chain.loop && leg === this.legs - 1 ? 2 * d : d;
  }

  private addRegion(i: number, j: number, roots: Float64Array): void {
    const { chain, rows, width } = this;
    const d = chain.dimension;
    const into = legInto(chain, i);
    const out = legOutOf(chain, i);
    const plus = this.column(into, j);
    const minus = this.column(out, j);
    for (let k = 0; k < rows.length; k++) rows[k] = 0;
    for (let row = 0; row < d; row++) {
      for (let k = 0; k < d; k++) {
        const value = roots[(i * d + row) * d + k];
        if (into >= 0) rows[row * width + plus + k] = value;
        if (out >= 0) rows[row * width + minus + k] = -value;
      }
    }
    absorb(rows, d, width, this.stage, 0);
  }

  /** Stores the rows of leg j, and moves those of the next leg up in their place. */
  private shift(j: number): void {
    const { width, stage, factors } = this;
    const d = this.chain.dimension;
    const next = this.column(j + 1, j);
    for (let row = 0; row < d; row++) {
      for (let k = row, at = row * width + k; k < width; k++, at++) {
        factors[j * d * width + at] = stage[at];
        // Its own columns come first, the next leg's start empty, and the border stays unless this leg is the border.
        const from = at + next * width + (k < d ? next : 0);
        stage[at] = k < d || (k >= 2 * d && next === d) ? stage[from] : 0;
      }
      for (let k = d + row; k < width; k++) stage[(d + row) * width + k] = 0;
    }
  }

  factor(legCones: Cones, roots: Float64Array): void {
    const { chain, legs, width, rows, stage } = this;
    const d = chain.dimension;
    stage.fill(0);
    for (let j = 0; j < legs; j++) {
      if (chain.loop) rows.fill(0);
      legCones.writeRoot(j, rows, 0, width);
      // Without a border, nothing but the leg's own columns is filled yet.
      absorb(rows, d, width, stage, 0, chain.loop ? width : d);
      if (j === 0 && !chain.start) this.addRegion(0, j, roots);
      const reached = chain.start ? j : j + 1;
      if (reached < chain.shapes.length) this.addRegion(reached, j, roots);
      this.shift(j);
    }
  }

  /** y ← (RᵀR)⁻¹y. */
  solve(y: Float64Array): void {
    const { width, factors } = this;
    const d = this.chain.dimension;
    const size = y.length;
    const border = size - 3 * d;
    for (let at = 0; at < size; at += d) {
      const near = Math.min(2 * d, size - at);
      for (let row = 0; row < d; row++) {
        const line = (at + row) * width;
        const value = y[at + row] / factors[line + row];
        y[at + row] = value;
        for (let k = row + 1; k < near; k++) y[at + k] -= factors[line + k] * value;
        for (let k = 2 * d; k < width; k++) y[border + k] -= factors[line + k] * value;
      }
    }
    for (let at = size - d; at >= 0; at -= d) {
      const near = Math.min(2 * d, size - at);
      for (let row = d - 1; row >= 0; row--) {
        const line = (at + row) * width;
        let sum = y[at + row];
        for (let k = row + 1; k < near; k++) sum -= factors[line + k] * y[at + k];
        for (let k = 2 * d; k < width; k++) sum -= factors[line + k] * y[border + k];
        y[at + row] = sum / factors[line + row];
      }
    }
  }
}
