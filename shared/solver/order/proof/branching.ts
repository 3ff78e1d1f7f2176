/** Which region to put into a sequence next. */
import type { Shares } from "./pruning.ts";
import type { Spans } from "./spans.ts";

/**
 * The row whose children promise the least work, or −1 if the real problem must say. The work below a node grows
 * steeply with what its bound still lacks, which is `enough` for the parent. A region that is missed by far also
 * does more for the bounds further down.
 */
export function branchingRow(spans: Spans, shares: Shares, enough: number): number {
  const { count: width, places, detours } = spans;
  let best = -1;
  let least = Infinity;
  for (let row = 0; row < shares.regions.length; row++) {
    let work = 0;
    for (let span = 0; span < width; span++) {
      const gain = shares.gains[row * width + span];
      if (gain === Infinity) continue;
      // The tour may cross its hull, and then no child would have a better bound.
      if (gain <= 1e-6 * enough && !detours.model.isExact) work = Infinity;
      const lack = 1 - (shares.total + shares.room(row, span)) / enough;
      if (lack > 0) work += (places[span + 1] - places[span]) * lack * (1 - gain / enough) ** 3;
    }
    work /= shares.misses[row];
    if (work < least) [best, least] = [row, work];
  }
  detours.work += (shares.regions.length * width) / 2;
  return best;
}
