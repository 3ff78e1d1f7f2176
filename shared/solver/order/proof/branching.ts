/** Which region to put into a sequence next. */
import { P } from "../knots/repair.ts";
import type { Shares } from "./pruning.ts";
import type { Spans } from "./spans.ts";

/**
 * The row whose children promise the least work, or −1 if no region is sure to add anything. The work below a node
 * grows steeply with what its bound still lacks, which is `enough` for the parent.
 */
export function branchingRow(spans: Spans, shares: Shares, enough: number): number {
  const { count: width, places } = spans;
  let best = -1;
  let least = Infinity;
  for (let row = 0; row < shares.regions.length; row++) {
    let work = 0;
    for (let span = 0; span < width; span++) {
      const gain = shares.gains[row * width + span];
      if (gain === Infinity) continue;
      if (gain <= 1e-6 * enough && !spans.detours.model.isExact) work = Infinity;
      const lack = 1 - (shares.total + shares.room(row, span)) / enough;
      if (lack > 0)
        work += (places[span + 1] - places[span]) * lack ** (P.A ?? 1) * (1 - gain / enough) ** (P.B ?? 4);
    }
    work *= (shares.misses[row] / shares.misses[0]) ** -(P.M ?? 0.5);
    if (work < least) [best, least] = [row, work];
  }
  spans.detours.work += (shares.regions.length * width) / 2;
  return best;
}
