/**
 * Solves for the legs' Δz, a leg at a time. All that lies before a leg gives way to it like one spring: the point
 * that it leaves moves by carry + P·Δz. With C the leg's compliance, W that of the node it reaches, Q = P + C,
 * S = Q + W and m = misfit − carry:
 *
 *     Δz − Δz next = S⁻¹(m − Q·Δz next)        P next = Q − QS⁻¹Q        carry next = QS⁻¹m − m
 *
 * W is never subtracted, so legs of no length are not lost beside a region that gives way freely.
 * A loop is solved as an open chain whose ends feel the closing leg's Δz, and then for that Δz.
 */

import { allot, copy, type Numbers } from "./arena.ts";
import { Factors } from "./factors.ts";
import type { LegSystem, Legs } from "./legs.ts";
import type { Nodes } from "./nodes.ts";

export class Elimination implements LegSystem {
  private readonly nodes: Nodes;
  private readonly legs: Legs;
  /** One for each leg. A loop's closing leg has the compliance of the whole loop as its S. */
  private readonly factors: Factors;
  /** Q, and QS⁻¹Q, of the leg before. */
  private readonly spring: Numbers;
  private readonly relief: Numbers;
  /** By node. */
  private readonly misfit: Numbers;
  private readonly zStep: Numbers;

  constructor(nodes: Nodes, legs: Legs) {
    const { width, count } = nodes;
    this.nodes = nodes;
    this.legs = legs;
    this.factors = new Factors(count, width);
    this.spring = allot(width * width);
    this.relief = allot(width * width);
    this.misfit = allot(count * width);
    this.zStep = allot(count * width);
  }

  /** Writes each misfit, and eliminates each leg of the open chain. */
  private factor(mu: number): void {
    const { width, count, offset, compliance } = this.nodes;
    const { z, spans, room, damping, pairs } = this.legs;
    const { factors, spring, relief, misfit } = this;
    const { stride, values } = factors.rows;
    for (let i = 0; i < width * width; i++) {
      spring[i] = compliance[i];
      relief[i] = 0;
    }
    for (let j = 0, first = 0; j < this.legs.count; j++, first += width) {
      const t = pairs.follower[j];
      const over = 1 / pairs.leader[j];
      const aim = t + (mu - t * room[j]) * over;
      const head = j + 1 < count ? first + width : 0;
      for (let a = 0, at = first; a < width; a++, at++) {
        misfit[at] = spans[at] + (offset[head + a] - offset[at]) - aim * z[at];
        if (head === 0) continue;
        const slide = t * over * z[at];
        relief[a * width + a] -= t + damping[j];
        for (let b = a, i = a * width + a, to = at * stride + a; b < width; b++, i++, to++) {
          const q = spring[i] - relief[i] + slide * z[first + b];
          spring[i] = values[to + width] = values[(first + b) * stride + width + a] = q;
          values[to] = q + compliance[head * width + i];
        }
      }
      if (head > 0) factors.eliminate(first, relief, 0);
    }
  }

  /** Coordinate a of how far a node gives way to the force at `at`. */
  private give(node: number, a: number, forces: Numbers, at: number): number {
    const { width, compliance } = this.nodes;
    let sum = 0;
    for (let b = 0; b < width; b++)
      sum += compliance[(node * width + Math.min(a, b)) * width + Math.max(a, b)] * forces[at + b];
    return sum;
  }

  /** Solves the open chain with the last Δz at both its ends, and with this share of the misfits. */
  private sweep(share: 0 | 1): void {
    const { width, count, bendStep } = this.nodes;
    const { factors, misfit, zStep } = this;
    const { sides } = factors;
    const last = (count - 1) * width;
    for (let a = 0; a < width; a++) sides[width + a] = this.give(0, a, zStep, last);
    for (let first = 0; first < last; first += width) {
      for (let a = 0; a < width; a++) sides[a] = sides[width + a] += share * misfit[first + a];
      factors.forward(first);
    }
    copy(zStep, last, sides, width, width);
    for (let first = last - width; first >= 0; first -= width) {
      factors.backward(first);
      for (let a = 0; a < width; a++) {
        const change = sides[a];
        bendStep[first + width + a] = -change;
        zStep[first + a] = sides[width + a] += change;
      }
    }
    for (let a = 0; a < width; a++) bendStep[a] = zStep[a] - zStep[last + a];
  }

  /** The closing leg's compliance is in series with that of the whole chain. */
  private closeLoop(): void {
    const { width, count, bendStep } = this.nodes;
    const { z, damping, pairs } = this.legs;
    const { factors, misfit, zStep } = this;
    const { stride, values } = factors.rows;
    const j = count - 1;
    const last = j * width;
    const t = pairs.follower[j];
    // How far the last sweep's bends move the last node away from the first.
    const opening = (a: number): number => this.give(j, a, bendStep, last) - this.give(0, a, bendStep, 0);
    for (let a = 0; a < width; a++) misfit[last + a] -= opening(a);
    for (let a = 0; a < width; a++) {
      zStep[last + a] = 1;
      this.sweep(0);
      zStep[last + a] = 0;
      for (let b = a; b < width; b++) {
        const own = (a === b ? t + damping[j] : 0) + (t / pairs.leader[j]) * z[last + a] * z[last + b];
        values[(last + a) * stride + b] = own + opening(b);
      }
    }
    factors.eliminate(last, this.relief, 0);
    copy(misfit, last, factors.sides, 0, width);
    factors.forward(last);
    factors.backward(last);
    copy(factors.sides, 0, zStep, last, width);
    this.sweep(1);
  }

  step(mu: number): boolean {
    const { legs, zStep } = this;
    const { width, count } = this.nodes;
    const { z } = legs;
    this.factor(mu);
    for (let at = (count - 1) * width; at < count * width; at++) zStep[at] = 0;
    this.sweep(1);
    if (legs.count === count) this.closeLoop();
    // Every pivot has a part in the first leg's step.
    if (!Number.isFinite(zStep[0])) return false;
    legs.length = 0;
    for (let j = 0, first = 0; j < legs.count; j++, first += width) {
      let outward = 0;
      let squared = 0;
      for (let at = first; at < first + width; at++) {
        outward += z[at] * zStep[at];
        squared += (z[at] + zStep[at]) * (z[at] + zStep[at]);
      }
      const share = legs.move(j, outward, squared, mu);
      for (let at = first; at < first + width; at++) z[at] = share * (z[at] + zStep[at]);
    }
    legs.writeBends();
    return true;
  }
}
