/** The dynamic program: a bound on the cost of reaching each cell, and one on the cost of going on from it. */
import { ACROSS, ALONG, fitBound, leastAgainst, leastWithRay, lowerCorners, setSlope } from "./affine.ts";
import { AHEAD, BEHIND, BOX } from "./box.ts";
import type { Focus } from "./focus.ts";
import { DROP, type Graph, KEEP } from "./graph.ts";
import { castLeg } from "./legs.ts";

/**
 * A loop may leave its anchor from one point and return to another, for the slope times the step between.
 * Any slope gives a bound. The best lies between the last round's ways in and out.
 */
function tiltAnchor({ boxes, sink }: Graph): void {
  const end = sink * BOX;
  const along = (boxes[end + BEHIND + ALONG] - boxes[AHEAD + ALONG]) / 2;
  const across = (boxes[end + BEHIND + ACROSS] - boxes[AHEAD + ACROSS]) / 2;
  setSlope(boxes, BEHIND, along, across);
  setSlope(boxes, end + AHEAD, -along, -across);
  boxes[BEHIND] = boxes[end + AHEAD] = 0;
}

function fitLayer({ boxes, corners, firstCell }: Graph, layer: number, side: number): void {
  for (let cell = firstCell[layer]; cell < firstCell[layer + 1]; cell++) {
    fitBound(boxes, cell * BOX, side, corners, 4 * cell);
  }
}

/** Returns the length of the shortest path. */
export function sweepForwards(graph: Graph): number {
  const { boxes, corners, from, to, firstLeg, last, sink, isLoop } = graph;
  graph.layering.search.pay(50 + 5 * graph.legCount + 6 * graph.cellCount);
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
  if (isLoop) return leastAgainst(boxes, sink * BOX, BEHIND, boxes[BEHIND + ALONG], boxes[BEHIND + ACROSS]);
  boxes[sink * BOX + BEHIND] = corners[4 * sink];
  return corners[4 * sink];
}

/**
 * Drops the legs through which no path is shorter than `cutoff`, and the cells left with none. The others are
 * shown to `focus`. Returns the shortest path dropped.
 */
export function sweepBackwards(graph: Graph, cutoff: number, focus: Focus): number {
  const { boxes, corners, from, to, fate, firstLeg, last, isLoop } = graph;
  graph.layering.search.pay(50 + 8 * graph.legCount + 6 * graph.cellCount);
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
        through = leastWithRay(boxes, a * BOX, BEHIND);
      }
      if (through >= cutoff) {
        if (through < dropped) dropped = through;
        from[leg] = -1;
        continue;
      }
      lowerCorners(boxes, a * BOX, corners, 4 * a);
      if (fate[a] === DROP) fate[a] = KEEP;
      if (fate[b] === DROP) fate[b] = KEEP;
      focus.see(a, b, through);
    }
    if (layer > 1 || isLoop) fitLayer(graph, layer - 1, AHEAD);
  }
  return dropped;
}
