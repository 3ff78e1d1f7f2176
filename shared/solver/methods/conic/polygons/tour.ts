/** Tours of convex polygons by last-step maps. The maps only propose; the dual bound proves. */

import type { Work } from "../../../budget/work.ts";
import type { Vector } from "../../../math/vector.ts";
import { type Chain, closes, type Proof, type Settings } from "../../../problem/chain.ts";
import { prove } from "../../../proof/bound.ts";
import { corridorPath } from "./corridor.ts";
import { BEND } from "./maps.ts";
import { type PolygonPath, shortestPath } from "./path.ts";
import { ringOf } from "./ring.ts";

/** The maps may do this much work for each coordinate, and for each shape: about five times what is usual. */
const ALLOWANCE = { coordinate: 2, shape: 80 };

/** How many vertices a free loop is cut open at before it is given up. */
const CUTS = 4;

function ringsOf({ dimension, shapes }: Chain): Vector[] | undefined {
  if (dimension !== 2) return undefined;
  const rings: Vector[] = [];
  for (const shape of shapes) {
    const ring = ringOf(shape);
    if (!ring) return undefined;
    rings.push(ring);
  }
  return rings;
}

/**
 * The shortest path of a plane chain that is not a free loop, and in which no shape meets the next. On any
 * other chain of polygons the path is still feasible and its bound true. Undefined if the work runs out, or
 * if a shape has no `ringOf`.
 */
export function exactTour(chain: Chain, work: Work): Proof | undefined {
  const rings = ringsOf(chain);
  const path = rings && shortestPath(chain, rings, work, Infinity);
  return path && prove(chain, path.points, path.directions);
}

function pathInLinearWork(chain: Chain, rings: Vector[], work: Work): PolygonPath | undefined {
  const allowance = rings.reduce(
    (sum, ring) => sum + ALLOWANCE.coordinate * ring.length + ALLOWANCE.shape,
    0,
  );
  return shortestPath(chain, rings, work, allowance) ?? corridorPath(chain, rings, work, 5 * allowance);
}

function rotated(values: Float64Array, by: number): Float64Array {
  const result = new Float64Array(values.length);
  result.set(values.subarray(0, values.length - by), by);
  result.set(values.subarray(values.length - by));
  return result;
}

/**
 * A loop that bends at a vertex is a path from that vertex back to it. A wrong vertex mostly disturbs only
 * the stops near it, so a bend on the far side of that path is a better one to try.
 */
function tourLoop(chain: Chain, rings: Vector[], { epsilon, work }: Settings): Proof | undefined {
  const count = rings.length;
  let proof: Proof | undefined;
  let cut = 0;
  let vertex = [rings[0][0], rings[0][1]];
  for (let attempt = 0; attempt < CUTS && count > 1; attempt++) {
    const fromCut = <T>(items: readonly T[]): T[] => items.slice(cut + 1).concat(items.slice(0, cut));
    const open = { dimension: 2, start: vertex, end: vertex, loop: false, shapes: fromCut(chain.shapes) };
    const path = pathInLinearWork(open, fromCut(rings), work);
    if (!path) break;
    const { points, directions, steps } = path;
    const stops = new Float64Array(2 * count);
    stops.set(vertex);
    stops.set(points, 2);
    proof = prove(chain, rotated(stops, 2 * cut), rotated(directions, 2 * cut));
    const middle = (count - 1) >> 1;
    const bend = Math.max(steps.indexOf(BEND, middle), steps.lastIndexOf(BEND, middle));
    if (bend < 0 || closes(proof.length, proof.lowerBound, epsilon)) break;
    vertex = [points[2 * bend], points[2 * bend + 1]];
    cut = (cut + 1 + bend) % count;
  }
  return proof;
}

/**
 * A feasible tour of plane polygons, boxes, segments and points, in linear work. Where neighbours overlap, its
 * bound may not close. Undefined for any other chain, or if that work is not enough.
 */
export function tourPolygons(chain: Chain, settings: Settings): Proof | undefined {
  const rings = ringsOf(chain);
  if (!rings) return undefined;
  if (chain.loop) return tourLoop(chain, rings, settings);
  const path = pathInLinearWork(chain, rings, settings.work);
  return path && prove(chain, path.points, path.directions);
}
