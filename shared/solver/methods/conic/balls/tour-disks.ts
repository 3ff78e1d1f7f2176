/** The fast path for disks in the plane, however they overlap. */

import { reusable } from "../../../math/reuse.ts";
import type { Chain, Proof, Settings } from "../../../problem/chain.ts";
import type { Ball } from "../../../regions/ball.ts";
import { balance, isBalanced } from "./disk-balance.ts";
import { DiskKnots, OPEN } from "./disk-knots.ts";
import { thread } from "./disk-thread.ts";
import { type Knots, searchKnots } from "./search.ts";

class DiskSearch extends DiskKnots implements Knots {
  isBalanced(p: number, tolerance: number): boolean {
    return isBalanced(this, p, tolerance);
  }

  balance(p: number, tolerance: number): void {
    if (this.kind[p] !== OPEN) balance(this, p, tolerance);
  }

  thread(p: number, tolerance: number): void {
    thread(this, p, tolerance);
  }
}

const knotsFor = reusable((count) => new DiskSearch(count + 2));

export function tourDisks(chain: Chain<Ball>, settings: Settings): Proof {
  const knots = knotsFor(chain.shapes.length);
  return searchKnots(knots, knots.load(chain), chain, settings);
}
