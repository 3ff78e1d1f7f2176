/** A real tour that follows the best bounds from the sink back to the source, and where it costs more than they say. */
import { zeros } from "../../../math/slab.ts";
import { ALONG, COST, FOOT, ray, valueAt } from "./affine.ts";
import { AHEAD, BEHIND, BOX, chordBetween, FROM, HALF, TO } from "./box.ts";
import { Candidate, STAYS, STEPS_ASIDE } from "./candidate.ts";
import type { Graph } from "./graph.ts";
import { cast, castLeg } from "./legs.ts";
import { priceFrom, type Subproblem } from "./subproblem.ts";

/** Its arrays are by layer. A hop leads from one stop to the next. */
export class Backtrack {
  readonly candidate: Candidate;
  /** The cell where it stops, or −1 where it passes the layer by. */
  readonly stop: Int32Array;
  /** How much more the hop that reaches or passes the layer costs than the bounds allowed for. */
  readonly excess: Float64Array;
  /** 1 if that hop passes by a region that turns out not to hold its start. */
  readonly strays: Int32Array;

  constructor(subproblem: Subproblem) {
    const layers = subproblem.outlines.length + 3;
    this.candidate = new Candidate(subproblem);
    this.stop = new Int32Array(layers);
    this.excess = zeros(layers);
    this.strays = new Int32Array(layers);
  }

  /** After a forward sweep that reached the sink. Returns the tour's length. */
  through(graph: Graph): number {
    const { boxes, layer, last, sink } = graph;
    const { search } = graph.layering;
    const { candidate, stop } = this;
    search.work.pay(30 * last + (4 * last * graph.legCount) / graph.cellCount);
    stop.fill(-1);
    candidate.piece.fill(STAYS);
    if (graph.isLoop) {
      const tilt = boxes[sink * BOX + BEHIND + ALONG] + boxes[sink * BOX + AHEAD + ALONG];
      this.stopIn(graph, sink, -Math.sign(tilt) * boxes[sink * BOX + HALF], -1);
    }
    for (let cell = sink; cell > 0; cell = this.stepBack(graph, cell)) stop[layer[cell]] = cell;
    stop[0] = 0;
    search.work.pay(candidate.fill());
    return this.measure(graph);
  }

  /** Stops in the cell from which the stop in b is best reached, and returns that cell. */
  private stepBack(graph: Graph, b: number): number {
    const { boxes, from, firstLeg } = graph;
    const { points, subproblem } = this.candidate;
    const { geometry, gates } = subproblem;
    const next = gates && b === graph.sink ? -1 : 3 * graph.regionOf(graph.layer[b]);
    // The stop is a box of no size, in the graph's spare place.
    const target = graph.cellCount * BOX;
    for (let k = 0; k < BOX; k++) boxes[target + k] = k < 3 && next >= 0 ? points[next + k] : 0;
    let best = 0;
    let foot = 0;
    let least = Infinity;
    for (let leg = firstLeg[b], end = firstLeg[b + 1]; leg < end; leg++) {
      const a = from[leg];
      if (boxes[a * BOX + BEHIND] === Infinity) continue;
      if (next < 0) castLeg(graph, a, b, BEHIND);
      else if (a === 0 && gates) ray[COST] = priceFrom(gates[0], points, next);
      else cast(boxes, a * BOX, target, BEHIND, geometry);
      if (ray[COST] >= least) continue;
      least = ray[COST];
      foot = ray[FOOT];
      best = a;
    }
    if (best > 0) this.stopIn(graph, best, foot, next);
    return best;
  }

  /** Stops at `foot` along a cell. In a cell of several pieces, at the best corner on the way to any `next` point. */
  private stopIn(graph: Graph, cell: number, foot: number, next: number): void {
    const { boxes, piece, span, layer } = graph;
    const { candidate } = this;
    const at = cell * BOX;
    const region = graph.regionOf(layer[cell]);
    if (span[cell] === 1) {
      const share = Math.max(0, Math.min(1, (1 + (foot / boxes[at + HALF] || 0)) / 2));
      candidate.stop(region, piece[cell], boxes[at + FROM] + share * (boxes[at + TO] - boxes[at + FROM]));
      return;
    }
    let best = piece[cell];
    let least = Infinity;
    for (let k = piece[cell]; k < piece[cell] + span[cell]; k += 1 + (span[cell] >> 4)) {
      candidate.stop(region, k, 0);
      const away = next < 0 ? 0 : chordBetween(candidate.points, 3 * region, next);
      const cost = valueAt(boxes, at, BEHIND, candidate.points, 3 * region) + away;
      if (cost >= least) continue;
      least = cost;
      best = k;
    }
    candidate.stop(region, best, 0);
  }

  private boundAt(graph: Graph, layer: number): number {
    const box = this.stop[layer] * BOX;
    if (!graph.layering.outlines[layer]) return graph.boxes[box + BEHIND];
    return valueAt(graph.boxes, box, BEHIND, this.candidate.points, 3 * graph.regionOf(layer));
  }

  private measure(graph: Graph): number {
    const { candidate, stop, excess, strays } = this;
    let length = 0;
    let lead = -this.boundAt(graph, 0);
    let stray = 0;
    for (let layer = 1, hop = 1; layer <= graph.last; layer++) {
      length += candidate.legAfter(graph.regionOf(layer - 1));
      if (stop[layer] < 0) {
        if (candidate.piece[graph.regionOf(layer)] === STEPS_ASIDE) stray = 1;
        continue;
      }
      const now = length - this.boundAt(graph, layer);
      for (; hop <= layer; hop++) {
        excess[hop] = Math.max(0, now - lead);
        strays[hop] = stray;
      }
      lead = now;
      stray = 0;
    }
    return length;
  }
}
