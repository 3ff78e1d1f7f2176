/**
 * When to begin again with a new diagram. The incumbent and the bound are kept, and the regions that the incumbent
 * only crosses are left out.
 *
 * Patches of a sphere can be split as soon as a tour misses them, or only once their slopes are good. The first is
 * far quicker between long legs, and the second beside short ones. So a search that stalls tries the other way.
 */
import type { Search } from "../search.ts";

/** Most searches end within these rounds and one for each region, and gain nothing from leaving regions out. */
const PATIENCE = 20;
/** The work between the first two looks at the gap. It doubles with each look. */
const FIRST_INTERVAL = 6e6;

export class Restarts {
  /** Whether a patch is split as soon as it is missed. */
  isEager = false;
  private readonly search: Search;
  /** The length of the incumbent at the last restart, and the rounds since then. */
  private length = Infinity;
  private rounds = 0;
  /** The work and the gap at the last look. */
  private work: number;
  private gap = Infinity;
  private interval = FIRST_INTERVAL;

  constructor(search: Search) {
    this.search = search;
    this.work = search.work.used;
  }

  /** Whether a search of so many regions has dragged on since the incumbent became much shorter. */
  hasNews(regions: number): boolean {
    if (this.rounds++ < PATIENCE + regions || this.search.length > 0.999 * this.length) return false;
    this.length = this.search.length;
    this.rounds = 0;
    return true;
  }

  /** Whether the gap has failed to halve since the last look. If so, the way of splitting changes. */
  hasStalled(gap: number): boolean {
    const { used } = this.search.work;
    if (used < this.work + this.interval) return false;
    const hasStalled = gap > this.gap / 2;
    if (hasStalled) this.isEager = !this.isEager;
    else this.interval *= 2;
    this.work = used;
    this.gap = hasStalled ? Infinity : gap;
    return hasStalled;
  }
}
