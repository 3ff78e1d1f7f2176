/** Tours of convex polygons by last-step maps. The maps only propose; `dualBound` proves. */
import { dualBound } from "../bound.ts";
import { type Chain, closes, pathLength, type Settings, type Solution } from "../chain.ts";
import type { Vector } from "../math/vector.ts";
import type { ConvexShape } from "../regions/shape.ts";
import type { Work } from "../work.ts";
import { corridorPath } from "./corridor.ts";
import { BEND } from "./maps.ts";
import { mend } from "./mend.ts";
import { type PolygonPath, shortestPath } from "./path.ts";
import { ringOf } from "./ring.ts";

/** The maps may do this much work for each coordinate, and for each shape: about five times what is usual. */
const ALLOWANCE = { coordinate: 2, shape: 80 };

/** How often the faults that overlaps cause are mended before the chain is given up. */
const MENDS = 4;

/** How many vertices a free loop is cut open at before it is given up. */
const CUTS = 4;

type Proof = Solution & { directions: Float64Array };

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

function prove(chain: Chain, { points, directions }: Omit<PolygonPath, "steps">): Proof {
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

/** A proven tour of a chain that is not a free loop, with the steps of its path. */
function tourOpen(
  chain: Chain<ConvexShape>,
  rings: Vector[],
  settings: Settings,
): [Proof, Int32Array] | undefined {
  const { epsilon, work } = settings;
  const { coordinate, shape } = ALLOWANCE;
  const allowance = rings.reduce((sum, ring) => sum + coordinate * ring.length + shape, 0);
  const path = shortestPath(chain, rings, work, allowance) ?? corridorPath(chain, rings, work, 5 * allowance);
  // Past half of the shapes, it is better to solve the whole chain once.
  for (let round = 0, left = rings.length / 2; path && left >= 0; round++) {
    const solution = prove(chain, path);
    if (closes(solution.length, solution.lowerBound, epsilon)) return [solution, path.steps];
    if (round === MENDS) break;
    left -= mend(chain, path, (epsilon * solution.length) / (2 * rings.length), left, settings);
  }
  return undefined;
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
function tourLoop(chain: Chain<ConvexShape>, rings: Vector[], settings: Settings): Solution | undefined {
  const count = rings.length;
  let cut = 0;
  let vertex = [rings[0][0], rings[0][1]];
  for (let attempt = 0; attempt < CUTS; attempt++) {
    const fromCut = <T>(items: readonly T[]): T[] => items.slice(cut + 1).concat(items.slice(0, cut));
    const open = { dimension: 2, start: vertex, end: vertex, loop: false, shapes: fromCut(chain.shapes) };
    const found = count > 1 && tourOpen(open, fromCut(rings), settings);
    if (!found) break;
    const [{ points, directions }, steps] = found;
    const stops = new Float64Array(2 * count);
    stops.set(vertex);
    stops.set(points, 2);
    const solution = prove(chain, {
      points: rotated(stops, 2 * cut),
      directions: rotated(directions, 2 * cut),
    });
    if (closes(solution.length, solution.lowerBound, settings.epsilon)) return solution;
    const middle = (count - 1) >> 1;
    const bend = Math.max(steps.indexOf(BEND, middle), steps.lastIndexOf(BEND, middle));
    if (bend < 0) break;
    vertex = [points[2 * bend], points[2 * bend + 1]];
    cut = (cut + 1 + bend) % count;
  }
  return undefined;
}

/** A proven tour of plane polygons, boxes, segments and points, or else undefined after linear work. */
export function tourPolygons(chain: Chain<ConvexShape>, settings: Settings): Solution | undefined {
  const rings = ringsOf(chain);
  return rings && (chain.loop ? tourLoop(chain, rings, settings) : tourOpen(chain, rings, settings)?.[0]);
}
