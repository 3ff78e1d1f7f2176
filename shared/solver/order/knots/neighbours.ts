/** Through its neighbours a region finds the legs that pass near it. */
import { upTo } from "../cities/cities.ts";
import { nearestAmong } from "../model/tree.ts";
import type { Pace } from "../pace.ts";
import type { KnotTour } from "./knot-tour.ts";

/** Where regions crowd, the nearest all lie on one leg. So a region also takes these of the knots nearest to its own. */
const NEAREST = 5;
const KNOT_RANKS = [0, 2, 4, 5, 6, 8, 11];

export const WIDTH: number = NEAREST + KNOT_RANKS.length;

/** Fills the tour's `near`. It has two regions or more. */
export function findNeighbours(tour: KnotTour, pace: Pace): void {
  const { count, near, link } = tour;
  const { centers, points, dimension } = tour.detours;
  const known = Math.min(NEAREST, count - 1);
  const regions = upTo(count);
  const nearest = nearestAmong(centers, dimension, regions, known, pace);
  const knots = regions.filter((region) => tour.isKnot(region));
  const ranks = Math.min(KNOT_RANKS[KNOT_RANKS.length - 1] + 1, knots.length - 1);
  const nearestKnots = ranks > 0 ? nearestAmong(points, dimension, knots, ranks, pace) : undefined;
  const rows = new Int32Array(count + 2);
  for (let row = 0; row < knots.length; row++) rows[knots[row]] = row;
  for (let region = 0; region < count; region++) {
    const port = tour.portNear(region);
    const row = rows[(port < 2 * count ? port : link[port]) >> 1];
    for (let k = 0; k < WIDTH; k++) {
      near[region * WIDTH + k] =
        k >= NEAREST && nearestKnots
          ? nearestKnots[row * ranks + (KNOT_RANKS[k - NEAREST] % ranks)]
          : nearest[region * known + (k % known)];
    }
  }
  pace.spend((count * WIDTH) / 2);
}
