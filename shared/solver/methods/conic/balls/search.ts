/**
 * Most balls are passed straight through, and leaving one out is a relaxation. So this balances the knots,
 * threads the other balls on the legs between them, makes knots of those that are missed, and repeats.
 */
import type { StopReason } from "../../../../schema/types.ts";
import { zeros } from "../../../math/slab.ts";
import { type Chain, closes, legCount, type Proof, type Settings } from "../../../problem/chain.ts";
import { prove } from "../../../proof/bound.ts";
import type { KnotList } from "./list.ts";

/** The geometry of a search. `tolerance` is the share of the gap that each node may have. */
export interface Knots extends KnotList {
  isBalanced(p: number, tolerance: number): boolean;
  /** Improves the tour at knot p, and wakes the knots that this disturbs. */
  balance(p: number, tolerance: number): void;
  /** Places the balls that leg p passes. The one missed by most, if by more than `tolerance`, becomes a knot. */
  thread(p: number, tolerance: number): void;
  writePoint(node: number, points: Float64Array, at: number): void;
  writeDirection(leg: number, directions: Float64Array, at: number): void;
}

/** For each coordinate of a knot that is balanced. */
const WORK = 3;

/** Some ten times the balancings that a ball usually takes. */
const PATIENCE = 30;

/** Goes on until every leg is balanced and threaded. Returns the work, or Infinity once it passes `limit`. */
function converge(knots: Knots, d: number, tolerance: number, limit: number): number {
  const { next, threaded, count } = knots;
  let used = 0;
  for (let settled = false; !settled; ) {
    for (let p = knots.take(); p >= 0; p = knots.take()) {
      if (knots.isBalanced(p, tolerance) || next[p] === p || !knots.mayTry(p)) continue;
      used += WORK * d;
      if (used > limit) return Infinity;
      knots.balance(p, tolerance);
    }
    settled = true;
    for (let p = 0; p <= count; p++) {
      if (threaded[p] === 1 || next[p] < 0) continue;
      threaded[p] = 1;
      if (next[p] === knots.after(p)) continue;
      used += (next[p] - p + (next[p] > p ? 0 : count)) * (d >> 1);
      knots.thread(p, tolerance / 4);
      settled = false;
    }
    used += count >> 3;
    if (used > limit) return Infinity;
  }
  return used;
}

function collect(knots: Knots, chain: Chain): Proof {
  const { count, next } = knots;
  const d = chain.dimension;
  const points = zeros(d * count);
  const directions = zeros(d * legCount(chain));
  for (let i = 0; i < count; i++) knots.writePoint(i + 1, points, i * d);
  let leg = chain.loop ? count : 0;
  while (next[leg] < 0) leg--;
  for (let at = 0, p = chain.start ? 0 : 1; at < directions.length; at += d, p++) {
    if (next[p] >= 0) leg = p;
    knots.writeDirection(leg, directions, at);
  }
  return prove(chain, points, directions);
}

/** The tour as it stands, with a detour to each ball that it misses. */
function interrupt(knots: Knots, chain: Chain, reason?: StopReason): Proof {
  for (let p = 0; p <= knots.count; p++) if (knots.next[p] >= 0) knots.thread(p, Infinity);
  return { ...collect(knots, chain), reason };
}

/** A feasible tour and a true bound, which nearly always closes. `length` is that through the centres. */
export function searchKnots(knots: Knots, length: number, chain: Chain, { epsilon, work }: Settings): Proof {
  const { count, next } = knots;
  const d = chain.dimension;
  // A few balls cost next to nothing, and their points are the ones that people read.
  let tolerance = (Math.min(1, (count / 8) ** 6) * epsilon * length) / (count + 1);
  if (!work.spend(WORK * d * count)) return interrupt(knots, chain, "budget");
  for (let p = 0; p <= count; p++) if (next[p] >= 0 && next[p] !== p) knots.balance(p, tolerance);
  const patience = PATIENCE * WORK * d * (count + 10);
  for (let attempt = 1; ; attempt++) {
    const limit = Math.min(patience, work.left);
    const used = converge(knots, d, tolerance, limit);
    work.spend(Math.min(used, limit));
    if (used > limit) return interrupt(knots, chain, limit < patience ? "budget" : undefined);
    const proof = collect(knots, chain);
    if (closes(proof.length, proof.lowerBound, epsilon) || knots.gaveUp || attempt === 3) return proof;
    tolerance = Math.min(tolerance, (epsilon * proof.length) / (count + 1)) / 8;
    for (let p = 0; p <= count; p++) knots.wake(p);
  }
}
