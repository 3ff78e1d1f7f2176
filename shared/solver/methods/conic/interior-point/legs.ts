/**
 * Newton steps on the equations of each leg, whose direction is z and whose length is about t:
 *
 *     displacement = t·z        s = (1 − ‖z‖²)/2        t·s = μ
 *
 * A step Δz changes the displacement by C·Δz, with the compliance C = t(I + zzᵀ/s). The leg's misfit is the
 * displacement between the nodes' offsets, less the one that it would have at Δz = 0.
 */
import { allot, type Numbers } from "./arena.ts";
import type { Nodes } from "./nodes.ts";
import { Pairs } from "./pairs.ts";

/** Finds every Δz and every step of a bend, and moves the legs. */
export interface LegSystem {
  /** False, with the legs as they were, if rounding has spoilt the equations. */
  step(mu: number): boolean;
}

export class Legs {
  readonly count: number;
  /** s leads, and t follows. */
  readonly pairs: Pairs;
  /** By node. The last is 0 unless it closes a loop. */
  readonly z: Numbers;
  /** From origin to origin. */
  readonly spans: Numbers;
  /** (1 − ‖z‖²)/2, which s reaches only as the steps grow small. */
  readonly room: Numbers;
  /** Added to the diagonal of C. */
  readonly damping: Numbers;
  /** Σ t. */
  length = Number.NaN;
  private readonly nodes: Nodes;

  /** Measures the path through the origins. */
  constructor(nodes: Nodes, count: number) {
    const { width, origin } = nodes;
    this.nodes = nodes;
    this.count = count;
    this.pairs = new Pairs(count);
    this.z = allot(nodes.count * width);
    this.spans = allot(nodes.count * width);
    this.room = allot(count);
    this.damping = allot(count);
    this.length = 0;
    for (let j = 0, at = 0; j < count; j++) {
      let squared = 0;
      for (let k = 0, to = j + 1 < nodes.count ? at + width : 0; k < width; k++, at++) {
        const span = origin[to + k] - origin[at];
        this.spans[at] = span;
        squared += span * span;
      }
      this.pairs.follower[j] = Math.sqrt(squared);
      this.length += Math.sqrt(squared);
    }
  }

  /** Solves the measured legs' equations for this μ. */
  centre(mu: number): void {
    const { width } = this.nodes;
    const { z, spans } = this;
    const { leader: s, follower: t } = this.pairs;
    for (let j = 0; j < this.count; j++) {
      t[j] = mu + Math.sqrt(mu * mu + t[j] * t[j]);
      const over = 1 / t[j];
      this.room[j] = s[j] = mu * over;
      for (let at = j * width; at < (j + 1) * width; at++) z[at] = spans[at] * over;
    }
    this.writeBends();
  }

  writeBends(): void {
    const { width, count, bend } = this.nodes;
    const { z } = this;
    for (let at = 0; at < width; at++) bend[at] = z[at] - z[(count - 1) * width + at];
    for (let at = width; at < count * width; at++) bend[at] = z[at] - z[at - width];
  }

  /**
   * A leg of no length gives way μ² as much as its neighbours may. This adds a share of their compliances to each
   * leg's own: that keeps rounding from making a pivot negative, and slows a step without moving its goal.
   */
  damp(share: number): void {
    const { width, count: nodes, compliance } = this.nodes;
    const { leader: s, follower: t } = this.pairs;
    const traceAt = (node: number): number => {
      let trace = node < this.count ? t[node] / s[node] : 0;
      for (let k = 0; k < width; k++) trace += compliance[(node * width + k) * width + k];
      return trace;
    };
    for (let j = 0, before = traceAt(nodes - 1), tail = traceAt(0); j < this.count; j++) {
      const head = traceAt((j + 1) % nodes);
      this.damping[j] = share * (before + tail + head);
      before = tail;
      tail = head;
    }
  }

  /**
   * Moves leg j's pair, for a step with this z·Δz and this ‖z + Δz‖², and adds its t to the length. Returns the
   * factor that draws z + Δz back onto the unit ball, if it has left it.
   */
  move(j: number, outward: number, squared: number, mu: number): number {
    const { pairs, room } = this;
    const t = pairs.move(j, room[j] - outward, mu);
    const beyond = (squared - 1 + Math.abs(squared - 1)) / 2;
    room[j] = (1 + beyond - squared) / 2;
    pairs.violation += (t * beyond) / 2;
    this.length += t;
    return 1 / Math.sqrt(1 + beyond);
  }
}
