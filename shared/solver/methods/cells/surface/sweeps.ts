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

/** Returns the length of the shortest path. */
export function sweepForwards(graph: Graph): number {
  const { boxes, corners, from, firstLeg, sink, isLoop } = graph;
  graph.layering.search.work.pay(50 + 4 * graph.legCount + 6 * graph.cellCount);
  if (isLoop) tiltAnchor(graph);
  for (let b = 1; b <= sink; b++) {
    corners[0] = corners[1] = corners[2] = corners[3] = Infinity;
    for (let leg = firstLeg[b], end = firstLeg[b + 1]; leg < end; leg++) {
      if (boxes[from[leg] * BOX + BEHIND] === Infinity) continue;
      castLeg(graph, from[leg], b, BEHIND);
      lowerCorners(boxes, b * BOX, corners, 0);
    }
    fitBound(boxes, b * BOX, BEHIND, corners, 0);
  }
  return leastAgainst(boxes, sink * BOX, BEHIND, boxes[BEHIND + ALONG], boxes[BEHIND + ACROSS]);
}

/**
 * Drops the legs through which no path is shorter than `cutoff`, and the cells left with none. The others are
 * shown to `focus`. Returns the shortest path dropped.
 */
export function sweepBackwards(graph: Graph, cutoff: number, focus: Focus): number {
  const { boxes, corners, from, fate, firstLeg, sink } = graph;
  let dropped = Infinity;
  let legs = 0;
  corners.fill(Infinity, 0, 4 * graph.cellCount);
  fate.fill(DROP, 0, sink);
  for (let b = sink; b > 0; b--) {
    if (b < sink) fitBound(boxes, b * BOX, AHEAD, corners, 4 * b);
    if (fate[b] === DROP) continue;
    legs += firstLeg[b + 1] - firstLeg[b];
    for (let leg = firstLeg[b], end = firstLeg[b + 1]; leg < end; leg++) {
      const a = from[leg];
      let through = boxes[a * BOX + BEHIND];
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
      focus.see(a, b, through);
    }
  }
  if (graph.isLoop) fitBound(boxes, 0, AHEAD, corners, 0);
  graph.layering.search.work.pay(50 + 7 * legs + 6 * graph.cellCount);
  return dropped;
}
