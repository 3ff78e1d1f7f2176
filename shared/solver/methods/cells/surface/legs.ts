/**
 * The ray along one leg. Let f bound the cost of reaching box a. Given a minorant of the distance,
 * d(p, q) ≥ k + w·q − v·p, for all p in a
 *
 *     f(p) + d(p, q)  ≥  value + k + w·q − v·c − half·|v·u − g₁| − thick·|v·n − g₂| − slack·‖v‖
 *
 * which is affine in q. No leg is shorter than G(c), the arc over its chord c; in the plane G(c) = c. G is convex
 * and increasing, so for any unit z it gives the minorant G(c₀) + G′(c₀)·(z·(q − p) − c₀). Snell's law gives the z
 * that is exact at a chosen q.
 */
import { stretch, stretchRate } from "../../../math/arc.ts";
import { ACROSS, ALONG, COST, FOOT, leastTilted, ray, strike, TANGENT } from "./affine.ts";
import { BEHIND, BOX, C, dotAt, HALF, N, SLACK, THICK, U } from "./box.ts";
import type { Geometry } from "./geometry.ts";
import type { Graph } from "./graph.ts";
import { type Gates, writeSlope } from "./subproblem.ts";

const slope = new Float64Array(3);

/** Sets `ray` to the one from box a to box b. This is the search's inmost step, so it calls little and seldom branches. */
export function cast(boxes: Float64Array, a: number, b: number, side: number, geometry: Geometry): void {
  const ux = boxes[a + U];
  const uy = boxes[a + U + 1];
  const uz = boxes[a + U + 2];
  const nx = boxes[a + N];
  const ny = boxes[a + N + 1];
  const nz = boxes[a + N + 2];
  const half = boxes[a + HALF];
  const along = boxes[a + side + ALONG];
  const tx = boxes[b + U];
  const ty = boxes[b + U + 1];
  const tz = boxes[b + U + 2];
  const reach = boxes[b + HALF];
  const dx = boxes[b + C] - boxes[a + C];
  const dy = boxes[b + C + 1] - boxes[a + C + 1];
  const dz = boxes[b + C + 2] - boxes[a + C + 2];
  // (x, y, z) leads from a's centre to the chosen q, and then from the foot to it.
  let x = dx;
  let y = dy;
  let z = dz;
  let squared = 0;
  for (let isAimed = false; ; isAimed = true) {
    const free = x * ux + y * uy + z * uz - Math.abs(x * nx + y * ny + z * nz) * boxes[a + side + TANGENT];
    const foot = (Math.abs(free + half) - Math.abs(free - half)) / 2;
    ray[FOOT] = foot;
    x -= foot * ux;
    y -= foot * uy;
    z -= foot * uz;
    squared = x * x + y * y + z * z;
    if (isAimed || squared >= 9 * reach * reach) break;
    // No ray is good for all of a box so near. Aim where it is likeliest to be the cheapest, by the round before.
    const aside = Math.abs(x * boxes[b + N] + y * boxes[b + N + 1] + z * boxes[b + N + 2]);
    const best = aside * boxes[b + side + TANGENT] - (x * tx + y * ty + z * tz);
    const s = (Math.abs(best + reach) - Math.abs(best - reach)) / 2;
    x = dx + s * tx;
    y = dy + s * ty;
    z = dz + s * tz;
  }
  const chord = Math.sqrt(squared);
  let scale = 1 / chord;
  if (squared <= 1e-8 * half * half + 1e-300) {
    // From so near its foot, a direction is all rounding. That of the bound's own slope is as good.
    const across = Math.sqrt(1 - along * along) * (x * nx + y * ny + z * nz < 0 ? -1 : 1);
    x = along * ux + across * nx;
    y = along * uy + across * ny;
    z = along * uz + across * nz;
    scale = 1;
  }
  let cost = boxes[a + side];
  if (geometry.leastCurvature > 0) {
    const xx = squared * geometry.leastCurvature * geometry.leastCurvature;
    const rate = stretchRate(xx);
    cost += chord * (stretch(xx) - rate) - rate * (boxes[a + SLACK] + boxes[b + SLACK]);
    scale *= rate;
  }
  ray[0] = scale * (x * tx + y * ty + z * tz);
  ray[1] = scale * (x * boxes[b + N] + y * boxes[b + N + 1] + z * boxes[b + N + 2]);
  ray[COST] =
    cost +
    scale * (x * dx + y * dy + z * dz) -
    half * Math.abs(scale * (x * ux + y * uy + z * uz) - along) -
    boxes[a + THICK] * Math.abs(scale * (x * nx + y * ny + z * nz) - boxes[a + side + ACROSS]);
  if (chord >= geometry.long) geometry.recast?.(boxes, a, b, side);
}

/** A gate's box is its point, and its slope fixes the ray's direction. */
function castThroughGate({ boxes, layering }: Graph, a: number, b: number, side: number): void {
  const gate = (layering.subproblem.gates as Gates)[a === 0 || b === 0 ? 0 : 1];
  writeSlope(gate, side === BEHIND ? 1 : -1, slope, 0);
  ray[FOOT] = dotAt(slope, 0, boxes, a + U) < boxes[a + side + ALONG] ? -boxes[a + HALF] : boxes[a + HALF];
  ray[COST] = leastTilted(boxes, a, side, slope);
  strike(boxes, b, slope, 0, boxes, a + C);
}

/** Casts the ray from cell a, and lands it in cell b. */
export function castLeg(graph: Graph, a: number, b: number, side: number): void {
  if (graph.isGated(a, b)) castThroughGate(graph, a * BOX, b * BOX, side);
  else {
    const { boxes, layer } = graph;
    const { subproblem, radials } = graph.layering;
    cast(boxes, a * BOX, b * BOX, side, subproblem.geometry);
    if (radials && Math.abs(layer[a] - layer[b]) === 1)
      radials[layer[a] * 2 + (side === BEHIND ? 1 : 0)]?.cast(boxes, a * BOX, b * BOX, side);
  }
  // A ray that is not a number would lose every comparison, and its leg be forgotten.
  if (Number.isNaN(ray[COST] + ray[0] + ray[1])) ray.fill(0)[COST] = -1e200;
}
