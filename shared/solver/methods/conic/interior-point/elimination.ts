/**
 * Solves for the legs' Δz, a leg at a time. All that lies before a leg gives way to it like one spring: the point
 * that it leaves moves by carry + P·Δz. With C the leg's compliance, W that of the node it reaches, Q = P + C,
 * S = Q + W and m = misfit − carry:
 *
 *     Δz next − Δz = S⁻¹(Q·Δz next − m)        P next = Q − QS⁻¹Q        carry next = QS⁻¹m − m
 *
 * W is never subtracted, so legs of no length are not lost beside a region that gives way freely.
 * A loop is solved as an open chain whose ends feel the closing leg's Δz, and then for that Δz.
 */

import { copyPoint } from "../../../math/vector.ts";
import { allot } from "./arena.ts";
import type { Legs } from "./legs.ts";
import type { Nodes } from "./nodes.ts";
import { Factors } from "./rows.ts";

export class Elimination {
  readonly cost: number;
  protected readonly nodes: Nodes;
  protected readonly legs: Legs;
  protected readonly factors: Factors;
  /** Q, and QS⁻¹Q, of the leg before. */
  private readonly spring: Float64Array;
  private readonly relief: Float64Array;
  /** The m of the leg before, and QS⁻¹m. */
  protected readonly load: Float64Array;
  private readonly borne: Float64Array;
  /** Each L⁻¹Q·Δz next. */
  private readonly pull: Float64Array;
  /** The closing leg's Δz, and the compliance that resists it. */
  private readonly series: Factors;
  private readonly closing: Float64Array;

  constructor(nodes: Nodes, legs: Legs) {
    const { width, count } = nodes;
    this.nodes = nodes;
    this.legs = legs;
    this.cost = count * width * (1 + (width * width) / (legs.count === count ? 4 : 10));
    this.factors = new Factors(count, width);
    this.spring = allot(width * width);
    this.relief = allot(width * width);
    this.load = allot(width);
    this.borne = allot(width);
    this.pull = allot(count * width);
    this.series = new Factors(1, width);
    this.closing = allot(width);
  }

  protected factor(): void {
    const { width, count } = this.nodes;
    const { z, across, along } = this.legs;
    const { factors, spring, relief } = this;
    const w = this.nodes.compliance.values;
    const s = factors.left.values;
    const q = factors.right.values;
    const size = width * width;
    copyPoint(w, 0, spring, 0, size);
    relief.fill(0);
    for (let j = 0, first = 0, at = 0; j < count - 1; j++, first += width) {
      const root = Math.sqrt(along[j]);
      for (let a = 0, i = 0; a < width; a++) {
        const slide = root * z[first + a];
        relief[i + a] -= across[j];
        for (let k = first; k < first + width; k += 3, i += 3, at += 3) {
          const qx = spring[i] - relief[i] + slide * (root * z[k]);
          const qy = spring[i + 1] - relief[i + 1] + slide * (root * z[k + 1]);
          const qz = spring[i + 2] - relief[i + 2] + slide * (root * z[k + 2]);
          q[at] = spring[i] = qx;
          q[at + 1] = spring[i + 1] = qy;
          q[at + 2] = spring[i + 2] = qz;
          s[at] = qx + w[at + size];
          s[at + 1] = qy + w[at + size + 1];
          s[at + 2] = qz + w[at + size + 2];
        }
      }
      factors.eliminate(first, relief, 0);
    }
  }

  /** Forwards from the first node's `load`, and back from the last node's Δz. */
  protected substitute(share: 0 | 1): void {
    const { width, count, bendStep } = this.nodes;
    const { misfit, zStep } = this.legs;
    const { load, borne, pull } = this;
    const { left, right, overPivots } = this.factors;
    const s = left.values;
    const last = (count - 1) * width;
    borne.fill(0);
    for (let first = 0; first < last; first += width) {
      // D⁻¹L⁻¹m waits in the place of Δz.
      for (let a = 0; a < width; a++) {
        let sum = share * misfit[first + a] + (load[a] - borne[a]);
        load[a] = sum;
        for (let k = first; k < first + a; k++) sum -= s[k * width + a] * zStep[k];
        zStep[first + a] = sum * overPivots[first + a];
        pull[first + a] = 0;
      }
      right.combine(first, first + width, zStep, borne, 0);
    }
    for (let next = last, first = last - width; next > 0; next = first, first -= width) {
      right.project(first, next, zStep, next, pull);
      for (let a = width - 1, row = next - 1; a >= 0; a--, row--) {
        let sum = pull[row];
        for (let k = a + 1; k < width; k++) sum -= s[row * width + k] * bendStep[next + k];
        sum = sum * overPivots[row] - zStep[row];
        bendStep[next + a] = sum;
        zStep[row] = zStep[next + a] - sum;
      }
    }
  }

  /** Solves the open chain with `closing` as the Δz at both its ends, and with this share of the misfits. */
  #sweep(share: 0 | 1): void {
    const { width, count, compliance, bendStep } = this.nodes;
    const { zStep } = this.legs;
    compliance.combine(0, width, this.closing, this.load, 0);
    copyPoint(this.closing, 0, zStep, (count - 1) * width, width);
    this.substitute(share);
    for (let a = 0; a < width; a++) bendStep[a] = zStep[a] - this.closing[a];
  }

  /** Adds how far the last sweep's bends move the last node away from the first. */
  #addOpening(out: Float64Array, at: number): void {
    const { width, count, compliance, bendStep } = this.nodes;
    compliance.combine(0, width, bendStep, this.load, 0);
    compliance.combine((count - 1) * width, count * width, bendStep, this.borne, 0);
    for (let a = 0; a < width; a++) out[at + a] += this.borne[a] - this.load[a];
  }

  /** The closing leg's compliance is in series with that of the whole chain. */
  #closeLoop(): void {
    const { width, count } = this.nodes;
    const { z, misfit, across, along } = this.legs;
    const { closing, spring, series } = this;
    const last = (count - 1) * width;
    const opening = misfit.subarray(last).map((x) => -x);
    this.#addOpening(opening, 0);
    for (let b = 0; b < width; b++) {
      closing.fill(0)[b] = 1;
      this.#sweep(0);
      for (let a = 0; a < width; a++) {
        series.left.values[b * width + a] =
          across[count - 1] * closing[a] + along[count - 1] * z[last + a] * z[last + b];
      }
      this.#addOpening(series.left.values, b * width);
    }
    series.invert(spring, 0);
    closing.fill(0);
    for (let a = 0; a < width; a++)
      for (let b = 0; b < width; b++) closing[a] -= spring[a * width + b] * opening[b];
    this.#sweep(1);
  }

  /** Writes every Δz and every step of a bend. */
  solve(): void {
    this.factor();
    this.closing.fill(0);
    this.#sweep(1);
    if (this.legs.count === this.nodes.count) this.#closeLoop();
  }
}
