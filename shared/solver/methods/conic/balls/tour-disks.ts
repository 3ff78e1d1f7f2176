/** The fast path for disks in the plane, however they overlap. */

import { reusable } from "../../../math/reuse.ts";
import type { Proof, Settings } from "../../../problem/chain.ts";
import { ActiveDisks, OPEN } from "./active-disks.ts";
import type { BallChain } from "./active-list.ts";
import { balance, isBalanced } from "./disk-balance.ts";
import { thread } from "./disk-thread.ts";
import { type BallGeometry, searchActiveSet } from "./search.ts";

class DiskSearch extends ActiveDisks implements BallGeometry {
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

const searchFor = reusable((count) => new DiskSearch(count + 2));

export function tourDisks(chain: BallChain, settings: Settings): Proof {
  const active = searchFor(chain.shapes.length);
  return searchActiveSet(active, active.load(chain), chain, settings);
}
