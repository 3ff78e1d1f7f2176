/** The ray along one leg of a graph. */
import { ALONG, COST, FOOT, land, leastTilted, ray } from "./affine.ts";
import { BEHIND, BOX, C, dotAt, HALF, U } from "./box.ts";
import type { Graph } from "./graph.ts";
import { areConcentric, castRadially } from "./radial.ts";
import { type Gates, writeSlope } from "./subproblem.ts";

const slope = new Float64Array(3);

/** A gate's box is its point, and its slope fixes the ray's direction. */
function castThroughGate({ boxes, layering }: Graph, a: number, b: number, side: number): void {
  const gate = (layering.subproblem.gates as Gates)[a === 0 || b === 0 ? 0 : 1];
  writeSlope(gate, side === BEHIND ? 1 : -1, slope, 0);
  ray[FOOT] = dotAt(slope, 0, boxes, a + U) < boxes[a + side + ALONG] ? -boxes[a + HALF] : boxes[a + HALF];
  ray[COST] = leastTilted(boxes, a, side, slope);
  land(boxes, b, slope, 0, boxes, a + C);
}

/** Casts the ray from cell a, and lands it in cell b. */
export function castLeg(graph: Graph, a: number, b: number, side: number): void {
  if (graph.isGated(a, b)) castThroughGate(graph, a * BOX, b * BOX, side);
  else {
    const { boxes, layer } = graph;
    const { subproblem, circles } = graph.layering;
    subproblem.geometry.cast(boxes, a * BOX, b * BOX, side);
    const from = circles?.[layer[a]];
    const to = from && circles[layer[b]];
    if (to && areConcentric(from, to))
      castRadially(boxes, a * BOX, b * BOX, side, from, to, subproblem.outlines[0].curvature);
  }
  // A ray that is not a number would lose every comparison, and its leg be forgotten.
  if (Number.isNaN(ray[COST] + ray[0] + ray[1])) ray.fill(0)[COST] = -1e200;
}
