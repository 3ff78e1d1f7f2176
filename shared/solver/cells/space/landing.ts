/** From the best tour of some convex pieces to a tour of the regions that they cover. */
import { type Chain, pathLength, type Solution } from "../../chain.ts";
import { solveConvex } from "../../convex/method.ts";
import { distance, dot, ULP, type Vector } from "../../math/vector.ts";
import { Ellipsoid } from "../../regions/ellipsoid.ts";
import type { ConvexShape } from "../../regions/shape.ts";
import { Sphere } from "../../regions/sphere.ts";
import type { Work } from "../../work.ts";
import { Patch, type Piece } from "./piece.ts";

const MAX_POLISHES = 60;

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

/** Where a leg leaves a sphere's ball, the visit moves there at no cost. Any other moves to the nearest point. */
export function land(chain: Chain, pieces: readonly Piece[], relaxed: Float64Array): Float64Array {
  const { dimension: d, start, end, loop } = chain;
  const flat = relaxed.slice();
  const points = pointsOf(flat, d);
  const last = points.length - 1;
  const tryLeg = (i: number): void => {
    const { part } = pieces[i];
    if (!(part instanceof Sphere) || distance(points[i], part.center, d) >= part.radius) return;
    const neighbours = [
      points[i - 1] ?? (loop ? points[last] : start),
      points[i + 1] ?? (loop ? points[0] : end),
    ];
    const outside = neighbours.find((point) => point && distance(point, part.center, d) > part.radius);
    if (outside) moveOut(part, points[i], outside);
  };
  for (let i = 0; i <= last; i++) tryLeg(i);
  for (let i = last; i >= 0; i--) tryLeg(i);
  pieces.forEach(({ part }, i) => {
    if (!part.conic) part.closest(points[i], points[i]);
  });
  return flat;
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

/** Solves again with all the digits there are, and with each patch replaced by its tangent plane, until nothing moves. */
export function polish(
  chain: Chain,
  pieces: readonly Piece[],
  tour: Pick<Solution, "points" | "length">,
  rounds: number,
  work: Work,
): void {
  const d = chain.dimension;
  const cost = pieces.reduce((sum, { part }) => sum + 100 * d + part.cost, 0);
  let history = [tour.points];
  for (let round = 0; round < Math.min(rounds, MAX_POLISHES) && work.spend(cost); round++) {
    const current = history[history.length - 1];
    const points = pointsOf(current, d);
    const shapes = pieces.map(
      (piece, i): ConvexShape => (piece instanceof Patch ? tangentDisk(piece.part, points[i]) : piece.shape),
    );
    const next = land(chain, pieces, solveConvex({ ...chain, shapes }, { epsilon: 1e-13, work }).points);
    const length = pathLength(chain, next);
    if (length <= tour.length * (1 + 16 * ULP)) Object.assign(tour, { points: next, length });
    if (
      !pieces.some((piece) => piece instanceof Patch) ||
      distance(next, current, next.length) <= 1e-10 * length
    )
      return;
    history.push(next);
    if (history.length === 4)
      history = [land(chain, pieces, extrapolate(history[1], history[2], history[3]))];
  }
}
