/** A real tour that follows the best bounds from the sink back to the source, and where it costs more than they say. */
import { ALONG, COST, cast, FOOT, ray, valueAt } from "./affine.ts";
import { AHEAD, BEHIND, BOX, FROM, HALF, TO } from "./box.ts";
import type { Graph } from "./graph.ts";
import type { Outline } from "./outline.ts";
import { type Course, Route, STAYS, STEPS_ASIDE } from "./route.ts";
import { castLeg } from "./sweeps.ts";

/** Its arrays are by layer. A hop leads from one stop to the next. */
export class Walk {
  readonly route: Route;
  /** The cell where it stops, or −1 where it passes the layer by. */
  readonly stop: Int32Array;
  /** How much more the hop that reaches or passes the layer costs than the bounds allowed for. */
  readonly excess: Float64Array;
  /** 1 if that hop passes by a region that turns out not to hold its start. */
  readonly strays: Int32Array;

  constructor(course: Course) {
    const layers = course.outlines.length + 3;
    this.route = new Route(course);
    this.stop = new Int32Array(layers);
    this.excess = new Float64Array(layers);
    this.strays = new Int32Array(layers);
  }

  /** After a forward sweep that reached the sink. Returns the tour's length. */
  through(graph: Graph): number {
    const { boxes, layer, last, sink, frame } = graph;
    const { route, stop } = this;
    frame.search.pay(30 * last + graph.legCount / 4);
    stop.fill(-1);
    route.piece.fill(STAYS);
    if (graph.isLoop) {
      const tilt = boxes[sink * BOX + BEHIND + ALONG] + boxes[sink * BOX + AHEAD + ALONG];
      this.stopIn(graph, sink, -Math.sign(tilt) * boxes[sink * BOX + HALF], 0, 0, 0);
    }
    for (let cell = sink; cell > 0; cell = this.stepBack(graph, cell)) stop[layer[cell]] = cell;
    stop[0] = 0;
    frame.search.pay(route.fill());
    return this.measure(graph);
  }

  /** Stops in the cell from which the stop in b is best reached, and returns that cell. */
  private stepBack(graph: Graph, b: number): number {
    const { boxes, from, to, firstLeg, isLoop } = graph;
    const layer = graph.layer[b];
    const isGate = !isLoop && b === graph.sink;
    const x = isGate ? 0 : this.route.points[2 * graph.regionOf(layer)];
    const y = isGate ? 0 : this.route.points[2 * graph.regionOf(layer) + 1];
    let best = 0;
    let foot = 0;
    let least = Infinity;
    for (let leg = firstLeg[layer], end = firstLeg[layer + 1]; leg < end; leg++) {
      const a = from[leg];
      if (to[leg] !== b || boxes[a * BOX + BEHIND] === Infinity) continue;
      if (isGate) castLeg(graph, a, b, BEHIND);
      else if (a === 0 && !isLoop) ray[COST] = valueAt(boxes, 0, BEHIND, x, y);
      else cast(boxes, a * BOX, BEHIND, x, y);
      if (ray[COST] >= least) continue;
      least = ray[COST];
      foot = ray[FOOT];
      best = a;
    }
    if (best > 0) this.stopIn(graph, best, foot, x, y, isGate ? 0 : 1);
    return best;
  }

  /** Stops at `foot` along a cell. In a cell of several pieces, at the best corner, if (x, y) pulls so hard. */
  private stopIn(graph: Graph, cell: number, foot: number, x: number, y: number, pull: number): void {
    const { boxes, piece, span, layer, frame } = graph;
    const at = cell * BOX;
    const region = graph.regionOf(layer[cell]);
    if (span[cell] === 1) {
      const share = Math.max(0, Math.min(1, (1 + (foot / boxes[at + HALF] || 0)) / 2));
      this.route.stop(region, piece[cell], boxes[at + FROM] + share * (boxes[at + TO] - boxes[at + FROM]));
      return;
    }
    const { ends } = frame.outlines[layer[cell]] as Outline;
    let best = piece[cell];
    let least = Infinity;
    for (let k = piece[cell]; k < piece[cell] + span[cell]; k += 1 + (span[cell] >> 4)) {
      const away = Math.sqrt((ends[4 * k] - x) ** 2 + (ends[4 * k + 1] - y) ** 2);
      const cost = valueAt(boxes, at, BEHIND, ends[4 * k], ends[4 * k + 1]) + pull * away;
      if (cost >= least) continue;
      least = cost;
      best = k;
    }
    this.route.stop(region, best, 0);
  }

  private boundAt(graph: Graph, layer: number): number {
    const box = this.stop[layer] * BOX;
    if (!graph.frame.outlines[layer]) return graph.boxes[box + BEHIND];
    const { points } = this.route;
    const at = 2 * graph.regionOf(layer);
    return valueAt(graph.boxes, box, BEHIND, points[at], points[at + 1]);
  }

  private measure(graph: Graph): number {
    const { route, stop, excess, strays } = this;
    let length = 0;
    let lead = -this.boundAt(graph, 0);
    let stray = 0;
    for (let layer = 1, hop = 1; layer <= graph.last; layer++) {
      length += route.legAfter(graph.regionOf(layer - 1));
      if (stop[layer] < 0) {
        if (route.piece[graph.regionOf(layer)] === STEPS_ASIDE) stray = 1;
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
