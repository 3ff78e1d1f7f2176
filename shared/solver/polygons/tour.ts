/** Tours of convex polygons by last-step maps. The maps only propose; `dualBound` proves. */
import { dualBound } from "../bound.ts";
import { type Chain, closes, pathLength, type Settings, type Solution } from "../chain.ts";
import type { Vector } from "../math/vector.ts";
import type { Work } from "../work.ts";
import { BEND } from "./maps.ts";
import { type PolygonPath, shortestPath } from "./path.ts";
import { ringOf } from "./ring.ts";

/** The maps take quadratic time on a long straight run. Past this much work a vertex they no longer pay. */
const ALLOWANCE = 40;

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

function prove(chain: Chain, { points, directions }: PolygonPath): Solution {
  return {
    points,
    directions,
    length: pathLength(chain, points),
    lowerBound: dualBound(chain, points, directions),
  };
}

/**
 * The shortest path of a plane chain that is not a free loop, and in which no shape meets the next. On any
 * other chain of polygons the path is still feasible and its bound true. Undefined if the work runs out, or
 * if a shape has no `ringOf`.
 */
export function exactTour(chain: Chain, work: Work): Solution | undefined {
  const rings = ringsOf(chain);
  const path = rings && shortestPath(chain, rings, work, Infinity);
  return path && prove(chain, path);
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
function tourLoop(
  chain: Chain,
  rings: Vector[],
  { epsilon, work }: Settings,
  allowance: number,
): Solution | undefined {
  const count = rings.length;
  let cut = 0;
  let vertex = [rings[0][0], rings[0][1]];
  for (let attempt = 0; attempt < CUTS; attempt++) {
    const fromCut = <T>(items: readonly T[]): T[] => items.slice(cut + 1).concat(items.slice(0, cut));
    const open = { dimension: 2, start: vertex, end: vertex, loop: false, shapes: fromCut(chain.shapes) };
    const path = shortestPath(open, fromCut(rings), work, allowance);
    if (!path) return undefined;
    const stops = new Float64Array(2 * count);
    stops.set(vertex);
    stops.set(path.points, 2);
    const solution = prove(chain, {
      ...path,
      points: rotated(stops, 2 * cut),
      directions: rotated(path.directions, 2 * cut),
    });
    if (closes(solution.length, solution.lowerBound, epsilon)) return solution;
    const middle = (count - 1) >> 1;
    const bend = Math.max(path.steps.indexOf(BEND, middle), path.steps.lastIndexOf(BEND, middle));
    if (bend < 0) return undefined;
    vertex = [path.points[2 * bend], path.points[2 * bend + 1]];
    cut = (cut + 1 + bend) % count;
  }
  return undefined;
}

/** A proven tour of plane polygons, boxes, segments and points, or else undefined after linear work. */
export function tourPolygons(chain: Chain, settings: Settings): Solution | undefined {
  const rings = ringsOf(chain);
  if (!rings) return undefined;
  const allowance = ALLOWANCE * rings.reduce((sum, ring) => sum + ring.length / 2, 0);
  if (chain.loop) return tourLoop(chain, rings, settings, allowance);
  const path = shortestPath(chain, rings, settings.work, allowance);
  const solution = path && prove(chain, path);
  return solution && closes(solution.length, solution.lowerBound, settings.epsilon) ? solution : undefined;
}
