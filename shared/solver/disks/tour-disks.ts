/** The fast path for disks in the plane: balance the legs, thread the other disks on them, and repeat. */
import type { StopReason } from "../../schema/types.ts";
import { prove } from "../bound.ts";
import { type Chain, closes, legCount, type Proof, type Settings } from "../chain.ts";
import { zeros } from "../math/slab.ts";
import type { Ball } from "../regions/ball.ts";
import { reusable } from "../reuse.ts";
import { balance, isBalanced } from "./balance.ts";
import { Knots, OPEN } from "./knots.ts";
import { thread } from "./thread.ts";

const WORK_PER_BALANCE = 6;

/** Some ten times what a disk usually takes.  */
const PATIENCE_PER_DISK = 120;

const knotsFor = reusable((count) => new Knots(count + 2));

/** Balances every leg once, which moves the points off the centres.  */
function balanceAll(knots: Knots, tolerance: number): void {
  const { next, kind, count } = knots;
  for (let p = 0; p <= count; p++) {
    if (next[p] >= 0 && next[p] !== p && kind[p] !== OPEN) balance(knots, p, tolerance);
  }
}

/** Goes on until every leg is balanced and threaded. Returns the work, or Infinity once it passes `limit`. */
function converge(knots: Knots, tolerance: number, limit: number): number {
  const { next, threaded, count } = knots;
  let used = 0;
  for (let settled = false; !settled; ) {
    for (let p = knots.take(); p >= 0; p = knots.take()) {
      if (isBalanced(knots, p, tolerance) || next[p] === p || !knots.mayTry(p)) continue;
      used += WORK_PER_BALANCE;
      if (used > limit) return Infinity;
      balance(knots, p, tolerance);
    }
    settled = true;
    for (let p = 0; p <= count; p++) {
      if (threaded[p] === 1 || next[p] < 0) continue;
      used += thread(knots, p, tolerance / 4);
      settled = false;
    }
    used += count >> 3;
    if (used > limit) return Infinity;
  }
  return used;
}

function collect(knots: Knots, chain: Chain): Proof {
  const { count, next, x, y, zx, zy } = knots;
  const points = zeros(2 * count);
  const directions = zeros(2 * legCount(chain));
  for (let i = 0; i < count; i++) {
    points[2 * i] = x[i + 1];
    points[2 * i + 1] = y[i + 1];
  }
  let leg = chain.loop ? count : 0;
  while (next[leg] < 0) leg--;
  for (let at = 0, p = chain.start ? 0 : 1; at < directions.length; at += 2, p++) {
    if (next[p] >= 0) leg = p;
    directions[at] = zx[leg];
    directions[at + 1] = zy[leg];
  }
  return prove(chain, points, directions);
}

/** The tour as it stands, with a detour to each disk that it misses. */
function interrupt(knots: Knots, chain: Chain, reason?: StopReason): Proof {
  for (let p = 0; p <= knots.count; p++) if (knots.next[p] >= 0) thread(knots, p, Infinity);
  return { ...collect(knots, chain), reason };
}

/** A feasible tour and a true bound, which nearly always closes. */
export function tourDisks(chain: Chain<Ball>, { epsilon, work }: Settings): Proof {
  const count = chain.shapes.length;
  const knots = knotsFor(count);
  // Each leg's share of the gap, judged at first by the path through the centres.
  let tolerance = (epsilon * knots.load(chain)) / (count + 1);
  if (!work.spend(WORK_PER_BALANCE * count)) return interrupt(knots, chain, "budget");
  balanceAll(knots, tolerance);
  const patience = PATIENCE_PER_DISK * (count + 10);
  for (let attempt = 1; ; attempt++) {
    const limit = Math.min(patience, work.left);
    const used = converge(knots, tolerance, limit);
    work.spend(Math.min(used, limit));
    if (used > limit) return interrupt(knots, chain, limit < patience ? "budget" : undefined);
    const proof = collect(knots, chain);
    if (closes(proof.length, proof.lowerBound, epsilon) || knots.gaveUp || attempt === 3) return proof;
    tolerance = Math.min(tolerance, (epsilon * proof.length) / (count + 1)) / 8;
    for (let p = 0; p <= count; p++) knots.wake(p);
  }
}
