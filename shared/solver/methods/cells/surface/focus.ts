/**
 * Chooses the cells to split. No choice here can make a bound untrue, only slow to close.
 *
 * A cell of half-length h on a leg of length L costs the bound about h²/L, h where boundaries cross, and
 * its thickness on each of two legs. It is split if that is more than a layer's share of the gap, and a nearly shortest path goes through it.
 */

import type { Backtrack } from "./backtrack.ts";
import { BOX, C, chordBetween, dotAt, HALF, N, SLACK, THICK, U } from "./box.ts";
import { DROP, type Graph, KEEP, SPLIT } from "./graph.ts";

/** A path is nearly shortest within so many shares of the gap, or so many times the backtrack's excess nearby. */
const SHARES = 16;
const EXCESSES = 4;
/** A loop's anchor doubles the graph when it splits, so it waits until this much of the gap is its doing. */
const ANCHOR_SHARE = 0.25;

export class Focus {
  private readonly graph: Graph;
  private readonly backtrack: Backtrack;
  private readonly shortest: number;
  /** How much longer the backtrack is than the shortest path, and a layer's share of that. */
  private readonly gap: number;
  private readonly share: number;
  /** From 0 to 1. It rises while the gap stalls, and then the worst is assumed of every cell. */
  readonly doubt: number;

  constructor(graph: Graph, backtrack: Backtrack, shortest: number, gap: number, doubt: number) {
    this.graph = graph;
    this.backtrack = backtrack;
    this.shortest = shortest;
    this.gap = gap;
    this.share = gap / graph.last;
    this.doubt = doubt;
  }

  /** Learns of a leg that survives, and of the shortest path through it. */
  see(a: number, b: number, through: number): void {
    const { graph, doubt } = this;
    const { boxes, fate, layer } = graph;
    const { excess, strays } = this.backtrack;
    const slack = through - this.shortest;
    if (slack >= this.gap || (fate[a] === SPLIT && fate[b] === SPLIT)) return;
    const nearby = Math.max(excess[layer[b] - 1], excess[layer[b]], excess[layer[b] + 1]);
    if (slack >= SHARES * this.share && slack >= EXCESSES * nearby) return;

    const p = a * BOX;
    const q = b * BOX;
    const isGated = graph.isGated(a, b);
    const length = isGated ? Infinity : chordBetween(boxes, p + C, q + C) + 1e-300;
    const skew = doubt + Math.abs(dotAt(boxes, p + U, boxes, q + N));
    // A leg that passes by a region which holds only some of its start saves up to the whole cell.
    const isUnsure = layer[b] > (a === 0 ? 1 : graph.low[a]);
    const stray = isUnsure ? Math.max(doubt, strays[layer[a] + 1]) : 0;
    this.judge(a, length, skew, stray);
    this.judge(b, length, skew, isGated ? stray : 0);
  }

  private judge(cell: number, length: number, skew: number, stray: number): void {
    const { boxes, fate, last } = this.graph;
    const half = boxes[cell * BOX + HALF];
    // Cells that run side by side do not cross, however near they are.
    const bent = Math.min(half / length, skew + (half * last) / (Math.abs(this.shortest) + 1e-300), 1);
    const blur =
      (4 + 12 * this.doubt) * (boxes[cell * BOX + THICK] + boxes[cell * BOX + SLACK]) +
      half * Math.max(stray, bent);
    if (blur > this.share && this.graph.canSplit(cell)) fate[cell] = SPLIT;
  }

  /** Settles the fates after the sweep. Returns how many graphs follow: two if the anchor splits, none if nothing can. */
  conclude(): number {
    const { graph } = this;
    const { boxes, fate, last, sink } = graph;
    const { stop, excess } = this.backtrack;
    const size = (cell: number): number =>
      graph.canSplit(cell) && fate[cell] !== DROP ? boxes[cell * BOX + HALF] + boxes[cell * BOX + THICK] : 0;
    // The estimates may miss a cause, but the backtrack shows where it is.
    for (let layer = 1, a = 0; layer <= last; layer++) {
      const b = stop[layer];
      if (b < 0) continue;
      if (excess[layer] > this.share / 2) {
        const larger = size(a) > size(b) ? a : b;
        if (fate[a] !== SPLIT && fate[b] !== SPLIT && size(larger) > 0) fate[larger] = SPLIT;
        if (a > 0 && size(a) > excess[layer] / 4) fate[a] = SPLIT;
        if (b < sink && size(b) > excess[layer] / 4) fate[b] = SPLIT;
      }
      a = b;
    }
    // If no cell is to blame for a gap that is far beyond rounding, they all are.
    if (fate.lastIndexOf(SPLIT, sink) < 0 && this.share > 1e3 * graph.layering.subproblem.margin)
      for (let cell = 0; cell <= sink; cell++) if (size(cell) > 0) fate[cell] = SPLIT;
    const splitsOthers = fate.lastIndexOf(SPLIT, sink - 1) > 0;
    const isPressing = !splitsOthers || excess[1] + excess[last] >= ANCHOR_SHARE * this.gap;
    const branches = isPressing && (fate[0] === SPLIT || fate[sink] === SPLIT);
    fate[0] = fate[sink] = branches ? SPLIT : KEEP;
    return branches ? 2 : Number(splitsOthers);
  }
}
