/** The fast path for an open chain of balls in up to three dimensions. */
import { prove } from "../bound.ts";
import { type Chain, closes, legCount, type Proof, type Settings } from "../chain.ts";
import { zeros } from "../math/slab.ts";
import { distance, type Vector } from "../math/vector.ts";
import type { Ball } from "../regions/ball.ts";
import { reusable } from "../reuse.ts";
import {
  advance,
  backward,
  CENTER,
  factor,
  forward,
  LAMBDA,
  RADIUS,
  S,
  SIGMA,
  STRIDE,
  T,
  U,
  Z,
} from "./kernel.ts";

const MAX_ITERATIONS = 40;
const MAX_CHECKS = 4;
const WORK_PER_NODE = 10;

const records = reusable((nodes) => new Float64Array(nodes * STRIDE));

/** Starts at the centres, with every complementary product a fifth of the mean leg. Returns that path's length. */
function load(v: Float64Array, chain: Chain<Ball>, last: number): number {
  const { dimension: d, start, end, shapes } = chain;
  v.fill(0, 0, last + STRIDE);
  let at = 0;
  let total = 0;
  let previous = start ?? shapes[0].center;
  const add = (center: Vector, radius: number): void => {
    for (let k = 0; k < d; k++) v[at + CENTER + k] = center[k];
    v[at + RADIUS] = radius;
    if (at > 0) {
      v[at - STRIDE + T] = distance(previous, center, d);
      total += v[at - STRIDE + T];
    }
    previous = center;
    at += STRIDE;
  };
  if (start) add(start, 0);
  for (const { center, radius } of shapes) add(center, radius);
  if (end) add(end, 0);

  const mu = (0.2 * total * STRIDE) / last;
  for (at = 0; at <= last; at += STRIDE) {
    // A point is a ball too small to move in.
    v[at + RADIUS] = Math.max(v[at + RADIUS], 1e-20 * mu);
    v[at + SIGMA] = 0.5;
    v[at + LAMBDA] = (2 * mu) / v[at + RADIUS];
    const t = mu + Math.sqrt(mu * mu + v[at + T] * v[at + T]);
    v[at + T] = t;
    v[at + S] = mu / t;
    if (at < last)
      for (let k = 0; k < d; k++) v[at + Z + k] = (v[at + STRIDE + CENTER + k] - v[at + CENTER + k]) / t;
  }
  return total;
}

/** What brings the vector at `at` back into the unit ball, which an iterate may have left. */
function clamping(v: Float64Array, at: number): number {
  const squared = v[at] * v[at] + v[at + 1] * v[at + 1] + v[at + 2] * v[at + 2];
  return squared > 1 ? 1 / Math.sqrt(squared) : 1;
}

function collect(v: Float64Array, chain: Chain<Ball>): Proof {
  const { dimension: d, shapes } = chain;
  const points = zeros(d * shapes.length);
  const directions = zeros(d * legCount(chain));
  for (let i = 0, at = chain.start ? STRIDE : 0; i < shapes.length; i++, at += STRIDE) {
    const reach = shapes[i].radius * clamping(v, at + U);
    for (let k = 0; k < d; k++) points[i * d + k] = v[at + CENTER + k] + reach * v[at + U + k];
  }
  for (let to = 0, at = 0; to < directions.length; to += d, at += STRIDE) {
    const share = clamping(v, at + Z);
    for (let k = 0; k < d; k++) directions[to + k] = share * v[at + Z + k];
  }
  return prove(chain, points, directions);
}

/** A proven tour, or the tour so far if the budget ends. Nothing if the method does not converge. */
export function tourBalls(chain: Chain<Ball>, { epsilon, work }: Settings): Proof | undefined {
  const legs = legCount(chain);
  const last = legs * STRIDE;
  const v = records(legs + 1);
  const initialLength = load(v, chain, last);
  if (!(initialLength > 0)) return undefined;
  for (let iteration = 0, checks = 0; iteration < MAX_ITERATIONS && checks < MAX_CHECKS; iteration++) {
    if (!work.spend(WORK_PER_NODE * (legs + 1))) return { ...collect(v, chain), reason: "budget" };
    const gap = factor(v, last);
    forward(v, last, 0, 0);
    const reach = Math.min(1, 1 / backward(v, last));
    const centring = (1 - reach) ** 3;
    forward(v, last, (centring * gap) / (2 * legs + 1), Math.min(1, 2 * reach) ** 2);
    const alpha = Math.min(1, 0.99 / backward(v, last));
    const length = advance(v, last, alpha);
    if (!(alpha > 1e-4 && length > 1e-9 * initialLength && length < Infinity)) return undefined;
    if (gap * (1 - alpha * (1 - centring)) > 1.5 * epsilon * length) continue;
    checks++;
    const solution = collect(v, chain);
    if (closes(solution.length, solution.lowerBound, epsilon)) return solution;
  }
  return undefined;
}
