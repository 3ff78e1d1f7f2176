/** The fast path for disks in the plane: balance the legs, thread the other disks on them, and repeat. */
import { prove } from "../bound.ts";
import { type Chain, closes, legCount, type Settings, type Solution } from "../chain.ts";
import type { Ball } from "../regions/ball.ts";
import { reusable } from "../reuse.ts";
import { balance, isBalanced } from "./balance.ts";
import { Knots, OPEN } from "./knots.ts";
import { thread } from "./thread.ts";

const WORK_PER_BALANCE = 6;

/** Some ten times what a disk usually takes. Past it the search is going round in circles. */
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
      if (isBalanced(knots, p, tolerance)) continue;
      used += WORK_PER_BALANCE;
      if (used > limit || next[p] === p) return Infinity;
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

function collect(knots: Knots, chain: Chain): Solution {
  const { count, next, x, y, zx, zy } = knots;
  const points = new Float64Array(2 * count);
  const directions = new Float64Array(2 * legCount(chain));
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
function interrupt(knots: Knots, chain: Chain): Solution {
  for (let p = 0; p <= knots.count; p++) if (knots.next[p] >= 0) thread(knots, p, Infinity);
  return { ...collect(knots, chain), reason: "budget" };
}

/** A proven tour, or the tour so far if the budget ends. Nothing if the search does not settle. */
export function tourDisks(chain: Chain<Ball>, { epsilon, work }: Settings): Solution | undefined {
  const count = chain.shapes.length;
  const knots = knotsFor(count);
  // Each leg's share of the gap, judged at first by the path through the centres.
  let tolerance = (epsilon * knots.load(chain)) / (count + 1);
  if (!work.spend(WORK_PER_BALANCE * count)) return interrupt(knots, chain);
  balanceAll(knots, tolerance);
  const patience = PATIENCE_PER_DISK * (count + 10);
  for (let attempt = 0; attempt < 3; attempt++) {
    const limit = Math.min(patience, work.left);
    const used = converge(knots, tolerance, limit);
    work.spend(Math.min(used, limit));
    if (used > limit) return limit < patience ? interrupt(knots, chain) : undefined;
    const solution = collect(knots, chain);
    if (closes(solution.length, solution.lowerBound, epsilon)) return solution;
    tolerance = Math.min(tolerance, (epsilon * solution.length) / (count + 1)) / 8;
    for (let p = 0; p <= count; p++) knots.wake(p);
  }
  return undefined;
}
