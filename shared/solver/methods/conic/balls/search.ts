/**
 * Most balls are passed straight through, and leaving one out is a relaxation. So this balances the active
 * set, threads the other balls on the legs between them, activates those that are missed, and repeats.
 */
import type { StopReason } from "../../../../schema/types.ts";
import { zeros } from "../../../math/slab.ts";
import { type Chain, closes, legCount, type Proof, type Settings } from "../../../problem/chain.ts";
import { prove } from "../../../proof/bound.ts";
import type { ActiveList } from "./active-list.ts";

/** The geometry of a search. `tolerance` is the share of the gap that each node may have. */
export interface BallGeometry extends ActiveList {
  isBalanced(p: number, tolerance: number): boolean;
  /** Improves the tour at ball p, and wakes the active balls that this disturbs. */
  balance(p: number, tolerance: number): void;
  /** Places the balls that leg p passes. The one missed by most, if by more than `tolerance`, becomes active. */
  thread(p: number, tolerance: number): void;
  writePoint(node: number, points: Float64Array, at: number): void;
  writeDirection(leg: number, directions: Float64Array, at: number): void;
}

/** For each coordinate of an active ball that is balanced. */
const WORK = 3;

/** Some ten times the balancings that a ball usually takes. */
const PATIENCE = 30;

/** A long chain is settled this many nodes at a time, which stay in the processor's cache meanwhile. */
const WINDOW = 2048;

/**
 * Goes on until the queue is empty and the legs from `from` up to `to` are threaded. Returns the work, or Infinity
 * once it passes `limit`.
 */
function converge(
  active: BallGeometry,
  d: number,
  tolerance: number,
  limit: number,
  from: number,
  to: number,
): number {
  const { next, threaded, count } = active;
  let used = 0;
  for (let settled = false; !settled; ) {
    for (let p = active.take(); p >= 0; p = active.take()) {
      if (active.isBalanced(p, tolerance) || next[p] === p || !active.mayTry(p)) continue;
      used += WORK * d;
      if (used > limit) return Infinity;
      active.balance(p, tolerance);
    }
    settled = true;
    for (let p = from; p < to; p++) {
      if (threaded[p] === 1 || next[p] < 0) continue;
      threaded[p] = 1;
      if (next[p] === active.after(p)) continue;
      used += (next[p] - p + (next[p] > p ? 0 : count)) * (d >> 1);
      active.thread(p, tolerance / 4);
      settled = false;
    }
    used += (to - from - 1) >> 3;
    if (used > limit) return Infinity;
  }
  return used;
}

/** Balances every ball once, and settles a long chain by windows. Returns the work, as `converge` does. */
function begin(active: BallGeometry, d: number, tolerance: number, limit: number): number {
  const { count, next } = active;
  let used = 0;
  for (let from = 0; from <= count && used <= limit; from += WINDOW) {
    const to = Math.min(count + 1, from + WINDOW);
    active.release(from, to);
    for (let p = from; p < to; p++) if (next[p] >= 0 && next[p] !== p) active.balance(p, tolerance);
    if (count >= WINDOW) used += converge(active, d, tolerance, limit - used, from, to);
  }
  return used;
}

function collect(active: BallGeometry, chain: Chain): Proof {
  const { count, next } = active;
  const d = chain.dimension;
  const points = zeros(d * count);
  const directions = zeros(d * legCount(chain));
  for (let i = 0; i < count; i++) active.writePoint(i + 1, points, i * d);
  let leg = chain.loop ? count : 0;
  while (next[leg] < 0) leg--;
  for (let at = 0, p = chain.start ? 0 : 1; at < directions.length; at += d, p++) {
    if (next[p] >= 0) leg = p;
    active.writeDirection(leg, directions, at);
  }
  return prove(chain, points, directions);
}

/** The tour as it stands, with a detour to each ball that it misses. */
function interrupt(active: BallGeometry, chain: Chain, reason?: StopReason): Proof {
  for (let p = 0; p <= active.count; p++) if (active.next[p] >= 0) active.thread(p, Infinity);
  return { ...collect(active, chain), reason };
}

/** A feasible tour and a true bound, which nearly always closes. `length` is that through the centres. */
export function searchActiveSet(
  active: BallGeometry,
  length: number,
  chain: Chain,
  { epsilon, work }: Settings,
): Proof {
  const { count } = active;
  const d = chain.dimension;
  // A few balls cost next to nothing, and their points are the ones that people read.
  let tolerance = (Math.min(1, (count / 8) ** 6) * epsilon * length) / (count + 1);
  if (!work.spend(WORK * d * count)) return interrupt(active, chain, "budget");
  const patience = PATIENCE * WORK * d * (count + 10);
  for (let attempt = 1; ; attempt++) {
    const limit = Math.min(patience, work.left);
    let used = attempt === 1 ? begin(active, d, tolerance, limit) : 0;
    if (used <= limit) used += converge(active, d, tolerance, limit - used, 0, count + 1);
    work.spend(Math.min(used, limit));
    if (used > limit) return interrupt(active, chain, limit < patience ? "budget" : undefined);
    const proof = collect(active, chain);
    if (closes(proof.length, proof.lowerBound, epsilon) || active.gaveUp || attempt === 3) return proof;
    tolerance = Math.min(tolerance, (epsilon * proof.length) / (count + 1)) / 8;
    for (let p = 0; p <= count; p++) active.wake(p);
  }
}
