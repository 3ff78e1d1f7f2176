/** The dynamic program: a bound on the cost of reaching each cell, and one on the cost of going on from it. */
import {
  COST,
  castAlong,
  castBetween,
  fitBound,
  leastAgainst,
  lowerCorners,
  ray,
  slopeX,
  slopeY,
} from "./affine.ts";
import { AHEAD, BEHIND, BOX, X, Y } from "./box.ts";
import { DROP, type Graph, KEEP } from "./graph.ts";

/** Learns of each leg that survives, and of the shortest path through it. */
export interface Onlooker {
  see(a: number, b: number, through: number): void;
}

/** The ray from cell a to the centre of cell b. A gate at either end fixes its direction. */
export function castLeg(graph: Graph, a: number, b: number, side: number): void {
  const { boxes } = graph;
  if (!graph.isGated(a, b)) {
    castBetween(boxes, a * BOX, b * BOX, side);
    return;
  }
  const gate = a === 0 || b === 0 ? 0 : graph.sink * BOX;
  const zx = slopeX(boxes, gate, side);
  const zy = slopeY(boxes, gate, side);
  castAlong(boxes, a * BOX, side, boxes[b * BOX + X], boxes[b * BOX + Y], zx, zy);
}

/**
 * A loop may leave its anchor from one point and return to another, for the slope times the step between.
 * Any slope gives a bound. The best lies between the last round's ways in and out.
 */
function tiltAnchor(graph: Graph): void {
  const { boxes, sink } = graph;
  const gx = (slopeX(boxes, sink * BOX, BEHIND) - slopeX(boxes, 0, AHEAD)) / 2;
  const gy = (slopeY(boxes, sink * BOX, BEHIND) - slopeY(boxes, 0, AHEAD)) / 2;
  graph.setSlope(0, BEHIND, gx, gy);
  graph.setSlope(sink, AHEAD, -gx, -gy);
  boxes[BEHIND] = boxes[sink * BOX + AHEAD] = 0;
}

function fitLayer({ boxes, corners, firstCell }: Graph, layer: number, side: number): void {
  for (let cell = firstCell[layer]; cell < firstCell[layer + 1]; cell++) {
    fitBound(boxes, cell * BOX, side, corners, 4 * cell);
  }
}

/** Returns the length of the shortest path. */
export function sweepForwards(graph: Graph): number {
  const { boxes, corners, from, to, firstLeg, last, sink, isLoop } = graph;
  graph.frame.search.pay(50 + 5 * graph.legCount + 6 * graph.cellCount);
  if (isLoop) tiltAnchor(graph);
  corners.fill(Infinity, 0, 4 * graph.cellCount);
  for (let layer = 1; layer <= last; layer++) {
    for (let leg = firstLeg[layer], end = firstLeg[layer + 1]; leg < end; leg++) {
      if (boxes[from[leg] * BOX + BEHIND] === Infinity) continue;
      castLeg(graph, from[leg], to[leg], BEHIND);
      lowerCorners(boxes, to[leg] * BOX, corners, 4 * to[leg]);
    }
    if (layer < last || isLoop) fitLayer(graph, layer, BEHIND);
  }
  if (isLoop)
    return leastAgainst(boxes, sink * BOX, BEHIND, slopeX(boxes, 0, BEHIND), slopeY(boxes, 0, BEHIND));
  boxes[sink * BOX + BEHIND] = corners[4 * sink];
  return corners[4 * sink];
}

/**
 * Drops the legs through which no path is shorter than `cutoff`, and the cells left with none.
 * Returns the shortest path dropped.
 */
export function sweepBackwards(graph: Graph, cutoff: number, onlooker: Onlooker): number {
  const { boxes, corners, from, to, fate, firstLeg, last, isLoop } = graph;
  graph.frame.search.pay(50 + 8 * graph.legCount + 6 * graph.cellCount);
  let dropped = Infinity;
  corners.fill(Infinity, 0, 4 * graph.cellCount);
  fate.fill(DROP, 0, graph.cellCount);
  for (let layer = last; layer > 0; layer--) {
    for (let leg = firstLeg[layer], end = firstLeg[layer + 1]; leg < end; leg++) {
      const a = from[leg];
      const b = to[leg];
      let through = boxes[a * BOX + BEHIND] + boxes[b * BOX + AHEAD];
      if (through < Infinity) {
        castLeg(graph, b, a, AHEAD);
        through = ray[COST] + leastAgainst(boxes, a * BOX, BEHIND, -ray[0], -ray[1]);
      }
      if (through >= cutoff) {
        if (through < dropped) dropped = through;
        from[leg] = -1;
        continue;
      }
      lowerCorners(boxes, a * BOX, corners, 4 * a);
      if (fate[a] === DROP) fate[a] = KEEP;
      if (fate[b] === DROP) fate[b] = KEEP;
      onlooker.see(a, b, through);
    }
    if (layer > 1 || isLoop) fitLayer(graph, layer - 1, AHEAD);
  }
  return dropped;
}
