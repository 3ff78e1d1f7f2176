/** From the best tour of some convex pieces to a tour of the regions that they cover. The chain has no fixed ends. */

import type { Work } from "../../../budget/work.ts";
import { distance, dot, ULP, type Vector } from "../../../math/vector.ts";
import { type Chain, type Proof, pathLength } from "../../../problem/chain.ts";
import { type ConvexShape, isConic, type Shape } from "../../../regions/shape.ts";
import { Sphere } from "../../../regions/sphere.ts";
import { solveConvex } from "../../conic/method.ts";
import { type ConvexPiece, pieceAt, tangentDisk } from "./piece.ts";

export function pointsOf(flat: Float64Array, d: number): Float64Array[] {
  const points: Float64Array[] = [];
  for (let at = 0; at < flat.length; at += d) points.push(flat.subarray(at, at + d));
  return points;
}

const MAX_STEPS = 40;

/**
 * Moves a point towards `to` until it meets a shape, or else to where it came nearest. A step as long as the shape
 * is far cannot pass it, and Newton's steps go to the plane that touches it.
 */
function advance(shape: Shape, point: Float64Array, to: Vector, work: Work): void {
  const d = point.length;
  const [from, at, nearest] = [point.slice(), point.slice(), point.slice()];
  const reach = distance(from, to, d);
  let [gone, least, isNewton] = [0, Infinity, false];
  for (let step = 0; step < MAX_STEPS && work.spend(6 + shape.cost); step++) {
    shape.closest(at, nearest);
    const away = distance(at, nearest, d);
    if (away < least) point.set(at);
    least = Math.min(least, away);
    if (away <= 1e-12 * reach || reach === 0) return;
    let ahead = 0;
    for (let k = 0; k < d; k++) ahead += ((nearest[k] - at[k]) * (to[k] - from[k])) / reach;
    isNewton = ahead > away / 4 || (isNewton && ahead < -away / 4);
    const next = Math.max(0, Math.min(reach, gone + (isNewton ? (away * away) / ahead : away)));
    if (next === gone) return;
    gone = next;
    for (let k = 0; k < d; k++) at[k] = from[k] + (gone / reach) * (to[k] - from[k]);
  }
}

/** A tour of the regions, and for each how far its point had to leave the path to be in it. */
export interface Landing {
  readonly points: Float64Array;
  readonly length: number;
  readonly misses: readonly number[];
  readonly pieces: readonly ConvexPiece[];
}

/** Along a straight run each visit moves, at no cost, to where the run meets its region. Any other moves to the nearest point. */
export function land(
  chain: Chain,
  pieces: readonly ConvexPiece[],
  relaxed: Pick<Proof, "points" | "directions">,
  work: Work,
): Landing {
  const { dimension: d, loop } = chain;
  const flat = relaxed.points.slice();
  const points = pointsOf(flat, d);
  const legs = pointsOf(relaxed.directions, d);
  const count = points.length;
  const posts = points
    .map((_, i) => i)
    .filter((i) => {
      const [into, out] = [legs[(i || count) - 1], legs[i]];
      return !into || !out || pieces[i].middle || distance(into, out, d) > 1e-6;
    });
  posts.forEach((post, k) => {
    const next = posts[k + 1] ?? (loop ? posts[0] + count : post);
    const run: number[] = [];
    for (let i = post + 1; i < next; i++) run.push(i % count);
    if (run.every((i) => pieces[i].part.conic)) return;
    const limits: Float64Array[] = [];
    for (let j = run.length - 1, limit = points[next % count]; j >= 0; limits[j--] = limit) {
      if (!pieces[run[j]].part.conic) continue;
      limit = limit.slice();
      advance(pieces[run[j]].part, limit, points[run[j]], work);
    }
    const at = points[post].slice();
    run.forEach((i, j) => {
      advance(pieces[i].part, at, limits[j], work);
      points[i].set(at);
      if (pieces[i].part.conic) pieces[i].part.closest(at, points[i]);
    });
  });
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

function tangentAt(sphere: Sphere, point: Float64Array, length: number): ConvexShape {
  const { center, radius } = sphere;
  return tangentDisk(
    sphere,
    [...point].map((value, k) => (value - center[k]) / radius),
    Math.min(radius, 4 * length),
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
  const { misses } = tour;
  const d = chain.dimension;
  const pieces = pointsOf(tour.points, d).map((point, i) => pieceAt(tour.pieces[i], point));
  const cost = pieces.reduce((sum, { part }) => sum + 300 * d + part.cost, 0);
  const isCurved = pieces.map(
    ({ part, middle }, i) =>
      part instanceof Sphere &&
      (middle !== undefined || misses[i] > 1e-6 * Math.min(part.radius, tour.length)),
  );
  let best = tour;
  let history = [tour.points];
  for (let round = 0, idle = 0; round < rounds && idle < 4 && work.spend(cost); round++) {
    const current = history[history.length - 1];
    const points = pointsOf(current, d);
    const shapes = pieces.map(({ part, shape }, i) =>
      isCurved[i] ? tangentAt(part as Sphere, points[i], best.length) : isConic(part) ? part : shape(),
    );
    const next = land(chain, pieces, solveConvex({ ...chain, shapes }, { epsilon: 1e-13, work }), work);
    idle = next.length < best.length ? 0 : idle + 1;
    if (next.length <= best.length * (1 + 16 * ULP)) best = { ...next, misses };
    if (!isCurved.includes(true) || distance(next.points, current, current.length) <= 1e-10 * next.length)
      break;
    history.push(next.points);
    if (history.length === 4)
      history = [
        land(
          chain,
          pieces,
          { points: extrapolate(history[1], history[2], history[3]), directions: new Float64Array(0) },
          work,
        ).points,
      ];
  }
  return best;
}
