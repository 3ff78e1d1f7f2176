import { allot, type Numbers } from "./arena.ts";

/** A product that a step takes below 0 comes back as this share of its size, so that it can soon move again. */
const REBOUND = 0.05;

/**
 * Complementary pairs of positive numbers, a multiplier and a slack, whose products are steered to μ. A step says
 * where one of the two goes, the leader. The other follows by Newton's equation for leader·follower = μ.
 */
export class Pairs {
  readonly leader: Numbers;
  readonly follower: Numbers;
  /** Over the steps taken since they were last set to 0: the sum of the products, and of the violations. */
  gap = Number.NaN;
  violation = Number.NaN;

  constructor(count: number) {
    this.leader = allot(count);
    this.follower = allot(count);
  }

  /**
   * Takes a pair's step, and returns its follower. If their product falls short of μ, the one that has shrunk more is
   * raised. Newton's equation leaves the other at least half of what it was, so both stay positive.
   */
  move(k: number, leader: number, mu: number): number {
    const before = this.follower[k];
    const over = 1 / this.leader[k];
    const fall = before * leader * over;
    const follower = before + mu * over - fall;
    // Written without branches, since they would be guessed wrongly half of the time.
    const reached = leader * follower;
    const deficit = (Math.abs(reached) - reached) / 2;
    const wanted = reached + (1 + REBOUND) * deficit;
    const product = (wanted + mu + Math.abs(wanted - mu)) / 2;
    const side = +(follower < fall);
    const kept = side * leader + (1 - side) * follower;
    const raised = product / kept;
    const result = side * raised + (1 - side) * kept;
    this.leader[k] = side * kept + (1 - side) * raised;
    this.follower[k] = result;
    this.gap += product;
    this.violation += deficit;
    return result;
  }
}
