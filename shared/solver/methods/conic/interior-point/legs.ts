/**
 * Newton steps on the equations of each leg, whose direction is z and whose length is about t:
 *
 *     displacement = t·z        s = (1 − ‖z‖²)/2        t·s = μ
 *
 * A step Δz changes the displacement by C·Δz, with the compliance C = t(I + zzᵀ/s).
 */
import { allot } from "./arena.ts";
import { type Nodes, Pairs } from "./nodes.ts";

export class Legs {
  readonly count: number;
  /** Each t and s. */
  readonly pairs: Pairs;
  /** By node. The last is 0 unless it closes a loop. */
  readonly z: Float64Array;
  readonly zStep: Float64Array;
  /** The displacement between the nodes' offsets, less the one that the leg would have at Δz = 0. */
  readonly misfit: Float64Array;
  /** C = across·I + along·zzᵀ. */
  readonly across: Float64Array;
  readonly along: Float64Array;
  /** Σ t. */
  length = Number.NaN;
  private readonly nodes: Nodes;
  /** From origin to origin. */
  private readonly spans: Float64Array;
  /** (1 − ‖z‖²)/2, which s reaches only as the steps grow small. */
  private readonly room: Float64Array;

  /** Measures the path through the origins. */
  constructor(nodes: Nodes, count: number) {
    const { width, origin } = nodes;
    this.nodes = nodes;
    this.count = count;
    this.pairs = new Pairs(count);
    this.z = allot(origin.length);
    this.zStep = allot(origin.length);
    this.misfit = allot(origin.length);
    this.spans = allot(origin.length);
    this.across = allot(count);
    this.along = allot(count);
    this.room = allot(count);
    this.length = 0;
    for (let j = 0, at = 0; j < count; j++) {
      let squared = 0;
      for (let k = 0, to = (at + width) % origin.length; k < width; k++, at++) {
        this.spans[at] = origin[to + k] - origin[at];
        squared += this.spans[at] * this.spans[at];
      }
      this.pairs.multiplier[j] = Math.sqrt(squared);
      this.length += Math.sqrt(squared);
    }
  }

  /** Solves the measured legs' equations for this μ. */
  centre(mu: number): void {
    const { width } = this.nodes;
    const { multiplier: t, slack: s } = this.pairs;
    for (let j = 0; j < this.count; j++) {
      t[j] = mu + Math.sqrt(mu * mu + t[j] * t[j]);
      this.room[j] = s[j] = mu / t[j];
      for (let at = j * width; at < (j + 1) * width; at++) this.z[at] = this.spans[at] / t[j];
    }
    this.#writeBends();
  }

  #writeBends(): void {
    const { width, bend } = this.nodes;
    const { z } = this;
    for (let at = 0; at < width; at++) bend[at] = z[at] - z[z.length - width + at];
    for (let at = width; at < z.length; at++) bend[at] = z[at] - z[at - width];
  }

  /**
   * A leg of no length gives way μ² as much as its neighbours may. This adds a share of their compliances to each
   * leg's own: that keeps rounding from making a pivot negative, and slows a step without moving its goal.
   */
  damp(share: number): void {
    const { width, count: nodes, compliance } = this.nodes;
    const traceAt = (node: number): number => {
      let trace = node < this.count ? this.along[node] : 0;
      for (let k = 0; k < width; k++) trace += compliance.values[(node * width + k) * width + k];
      return trace;
    };
    for (let j = 0, before = traceAt(nodes - 1), tail = traceAt(0); j < this.count; j++) {
      const head = traceAt((j + 1) % nodes);
      this.across[j] += share * (before + tail + head);
      before = tail;
      tail = head;
    }
  }

  /** Writes each misfit and compliance, once the regions have written their offsets. */
  linearise(mu: number): void {
    const { width, offset } = this.nodes;
    const { count, z, spans, misfit, across, along, pairs, room } = this;
    for (let j = 0, at = 0; j < count; j++) {
      across[j] = pairs.multiplier[j];
      along[j] = pairs.multiplier[j] / pairs.slack[j];
      const t = pairs.answer(j, room[j], mu);
      const end = at + width;
      for (let to = end < z.length ? end : 0; at < end; at += 3, to += 3) {
        misfit[at] = spans[at] + (offset[to] - offset[at]) - t * z[at];
        misfit[at + 1] = spans[at + 1] + (offset[to + 1] - offset[at + 1]) - t * z[at + 1];
        misfit[at + 2] = spans[at + 2] + (offset[to + 2] - offset[at + 2]) - t * z[at + 2];
      }
    }
  }

  /** Takes the whole step, and draws each z that has left the unit ball back onto it. */
  advance(mu: number): void {
    const { width } = this.nodes;
    const { count, z, zStep, pairs, room } = this;
    let length = 0;
    for (let j = 0, first = 0; j < count; j++, first += width) {
      let s = room[j];
      let squared = 0;
      for (let at = first; at < first + width; at += 3) {
        s -= z[at] * zStep[at] + z[at + 1] * zStep[at + 1] + z[at + 2] * zStep[at + 2];
        z[at] += zStep[at];
        z[at + 1] += zStep[at + 1];
        z[at + 2] += zStep[at + 2];
        squared += z[at] * z[at] + z[at + 1] * z[at + 1] + z[at + 2] * z[at + 2];
      }
      pairs.move(j, pairs.answer(j, s, mu), s, mu);
      length += pairs.multiplier[j];
      const beyond = (squared - 1 + Math.abs(squared - 1)) / 2;
      room[j] = (1 + beyond - squared) / 2;
      pairs.violation += (pairs.multiplier[j] * beyond) / 2;
      const share = 1 / Math.sqrt(1 + beyond);
      for (let at = first; at < first + width; at += 3) {
        z[at] *= share;
        z[at + 1] *= share;
        z[at + 2] *= share;
      }
    }
    this.length = length;
    this.#writeBends();
  }
}
