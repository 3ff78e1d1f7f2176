/** From the best tour of some convex pieces to a tour of the regions that they cover. The chain has no fixed ends. */

import type { Work } from "../../../budget/work.ts";
import { distance, dot, ULP, type Vector } from "../../../math/vector.ts";
import { type Chain, pathLength } from "../../../problem/chain.ts";
import { Ellipsoid } from "../../../regions/ellipsoid.ts";
import { isConic } from "../../../regions/shape.ts";
import { Sphere } from "../../../regions/sphere.ts";
import { solveConvex } from "../../conic/method.ts";
import type { ConvexPiece } from "./piece.ts";

export function pointsOf(flat: Float64Array, d: number): Float64Array[] {
  return Array.from({ length: flat.length / d }, (_, i) => flat.subarray(i * d, (i + 1) * d));
}

/** Moves a point inside a sphere along the line to a point outside, until it is on the sphere. */
function moveOut({ center, radius, dimension: d }: Sphere, point: Float64Array, outside: Vector): void {
  const step = point.map((value, k) => outside[k] - value);
  const offset = point.map((value, k) => value - center[k]);
  const squared = dot(step, step, d);
  const along = dot(step, offset, d);
  const share =
    (Math.sqrt(along * along + squared * (radius * radius - dot(offset, offset, d))) - along) / squared;
  for (let k = 0; k < d && share > 0; k++) point[k] += share * step[k];
}

/** A tour of the regions, and for each how far its point had to leave the path to be in it. */
export interface Landing {
  readonly points: Float64Array;
  readonly length: number;
  readonly misses: readonly number[];
  readonly pieces: readonly ConvexPiece[];
}

/** Where a leg leaves a sphere's ball, the visit moves there at no cost. Any other moves to the nearest point. */
export function land(chain: Chain, pieces: readonly ConvexPiece[], relaxed: Float64Array): Landing {
  const { dimension: d, loop } = chain;
  const flat = relaxed.slice();
  const points = pointsOf(flat, d);
  const last = points.length - 1;
  const tryLeg = (i: number): void => {
    const { part } = pieces[i];
    if (!(part instanceof Sphere) || distance(points[i], part.center, d) >= part.radius) return;
    const neighbours = loop
      ? [points.at(i - 1), points[(i + 1) % points.length]]
      : [points[i - 1], points[i + 1]];
    const outside = neighbours.find((point) => point && distance(point, part.center, d) > part.radius);
    if (outside) moveOut(part, points[i], outside);
  };
  for (let i = 0; i <= last; i++) tryLeg(i);
  for (let i = last; i >= 0; i--) tryLeg(i);
  const nearest = new Float64Array(d);
  const misses = pieces.map(({ part }, i) => {
    if (part.conic) return 0;
    part.closest(points[i], nearest);
    const miss = distance(points[i], nearest, d);
    points[i].set(nearest);
    return miss;
  });
  return { points: flat, length: pathLength(chain, flat), misses, pieces };
}

function tangentDisk({ center, radius, dimension: d }: Sphere, point: Float64Array): Ellipsoid {
  const normal = point.map((value, k) => (value - center[k]) / radius);
  // A reflection that takes the first axis to the normal takes the others into the tangent plane.
  const mirror = normal.map((value, k) => value + (k === 0 ? Math.sign(value) || 1 : 0));
  const scale = 2 / dot(mirror, mirror, d);
  const axis = (j: number): Vector =>
    mirror.map((value, k) => radius * (Number(j === k) - scale * value * mirror[j]));
  return new Ellipsoid(
    point.slice(),
    Array.from({ length: d - 1 }, (_, j) => axis(j + 1)),
  );
}

/** The limit of a sequence whose steps shrink by a steady ratio, from its last three terms (Aitken). */
function extrapolate(first: Float64Array, second: Float64Array, third: Float64Array): Float64Array {
  const step = third.map((value, k) => value - second[k]);
  const change = step.map((value, k) => value - (second[k] - first[k]));
  const factor = -dot(step, change, step.length) / dot(change, change, step.length);
  return Number.isFinite(factor) ? third.map((value, k) => value + factor * step[k]) : third;
}

/**
 * Solves again with all the digits there are. A sphere that its ball does not stand for is replaced by its
 * tangent plane, again and again until nothing moves, or for so many rounds.
 */
export function polish(chain: Chain, tour: Landing, rounds: number, work: Work): Landing {
  const { pieces, misses } = tour;
  const d = chain.dimension;
  const cost = pieces.reduce((sum, { part }) => sum + 300 * d + part.cost, 0);
  const isCurved = pieces.map(
    ({ part, shape }, i) => part instanceof Sphere && (shape !== part.ball || misses[i] > 1e-9 * part.radius),
  );
  let best = tour;
  let history = [tour.points];
  for (let round = 0; round < rounds && work.spend(cost); round++) {
    const current = history[history.length - 1];
    const points = pointsOf(current, d);
    const shapes = pieces.map(({ part, shape }, i) =>
      isCurved[i] ? tangentDisk(part as Sphere, points[i]) : isConic(part) ? part : shape,
    );
    const next = land(chain, pieces, solveConvex({ ...chain, shapes }, { epsilon: 1e-13, work }).points);
    if (next.length <= best.length * (1 + 16 * ULP)) best = { ...next, misses };
    if (!isCurved.includes(true) || distance(next.points, current, current.length) <= 1e-10 * next.length)
      break;
    history.push(next.points);
    if (history.length === 4)
      history = [land(chain, pieces, extrapolate(history[1], history[2], history[3])).points];
  }
  return best;
}
