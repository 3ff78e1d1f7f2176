/**
 * Where regions overlap heavily, a tour bends at few of them and meets the rest on its way. Leaving regions out
 * can only shorten a tour, so a bound for the few holds for all, and their tour is the answer if it meets the
 * rest in order. If it does not, some that it missed are put back.
 */
import type { StopReason } from "../../../../schema/types.ts";
import { closes, type Settings } from "../../../problem/chain.ts";
import { type Block, Blocks } from "./blocks.ts";
import type { Outline } from "./outline.ts";
import { polish, ROUGH } from "./polish.ts";
import { Prices } from "./prices.ts";
import { Route } from "./route.ts";
import type { Store } from "./store.ts";

/** Thinning pays from so many regions on, if this share of neighbours overlap, and while no more than that is kept. */
const FEWEST = 24;
const OVERLAPPING = 0.75;
const KEPT = 0.5;

/** A first route bends far more often than the best, so the search begins with at most this share. */
const KEPT_AT_FIRST = 1 / 8;

function overlap(a: Outline, b: Outline): boolean {
  return a.minX <= b.maxX && b.minX <= a.maxX && a.minY <= b.maxY && b.minY <= a.maxY;
}

/** The regions at which a route turns, and its first and last if it has ends. */
function bendsOf(route: Route): number[] {
  const { directions } = new Prices(route);
  const last = route.piece.length - 1;
  return [...route.piece.keys()].filter((k) => {
    const turn =
      Math.abs(directions[2 * k] - directions[2 * k + 2]) +
      Math.abs(directions[2 * k + 1] - directions[2 * k + 3]);
    return turn > 1e-7 || (k === 0 && !route.course.gates) || (route.course.gates && (k === 0 || k === last));
  });
}

/** Visits the regions between two stops on the leg between them, or else off it. Marks those to put back. */
function thread(route: Route, from: number, to: number, isKept: Uint8Array): void {
  const { points, course } = route;
  const count = isKept.length;
  const toX = points[2 * to];
  const toY = points[2 * to + 1];
  let [x, y] = [points[2 * from], points[2 * from + 1]];
  let [leader, worst, furthest] = [from, -1, course.margin];
  for (let region = (from + 1) % count; region !== to; region = (region + 1) % count) {
    const isInside = course.outlines[region].contains(x, y);
    route.stay(region, isInside ? x : toX, isInside ? y : toY);
    if (isInside) continue;
    if (!route.stopAtEntry(region, x, y)) {
      route.stopNear(region, toX, toY);
      const miss = Math.hypot(points[2 * region] - toX, points[2 * region + 1] - toY);
      // The fault may be that of the region before, which is not met until too late.
      if (miss > course.margin && worst < 0) isKept[leader] = 1;
      if (miss > furthest && !isKept[region]) [worst, furthest] = [region, miss];
      if (miss > course.margin) continue;
    }
    [leader, x, y] = [region, points[2 * region], points[2 * region + 1]];
  }
  if (worst >= 0) isKept[worst] = 1;
}

/** Improves a polished route until it is proven or the search stops. `blocks` are of the whole course. */
export function proveRoute(
  best: Route,
  settings: Settings,
  store: Store,
): { lowerBound: number; reason?: StopReason; blocks?: Block[] } {
  const { course } = best;
  const { outlines } = course;
  const { work, epsilon } = settings;
  const count = outlines.length;
  const isKept = new Uint8Array(count);
  const overlaps = outlines.filter((outline, k) => k > 0 && overlap(outline, outlines[k - 1])).length;
  if (count < FEWEST || overlaps < OVERLAPPING * count) isKept.fill(1);
  else {
    const bends = bendsOf(best);
    const stride = Math.ceil(bends.length / (KEPT_AT_FIRST * count));
    for (let k = 0; k < bends.length; k += stride) isKept[bends[k]] = 1;
    isKept[bends[bends.length - 1]] = 1;
  }
  let lowerBound = -Infinity;
  for (let before = 0; ; ) {
    const kept = [...isKept.keys()].filter((region) => isKept[region]);
    if (kept.length > KEPT * count || kept.length === before || !work.spend(8 * best.cost)) break;
    before = kept.length;
    const few = new Route({ ...course, outlines: kept.map((region) => outlines[region]) });
    for (let k = 0; k < kept.length; k++) few.copyStop(k, best, kept[k]);
    few.ensureStop();
    polish(few, ROUGH, work);
    const blocks = new Blocks(few, settings, store);
    lowerBound = Math.max(lowerBound, blocks.prove());

    const all = new Route(course);
    const bends = bendsOf(few);
    for (const k of bends) all.copyStop(kept[k], few, k);
    for (let k = course.gates ? 1 : 0; k < bends.length; k++)
      thread(all, kept[bends.at(k - 1) as number], kept[bends[k]], isKept);
    all.ensureStop();
    polish(all, ROUGH, work);
    if (all.length() < best.length()) best.copy(all);
    if (blocks.reason) return { lowerBound, reason: blocks.reason };
    if (closes(best.length(), lowerBound, 0.95 * epsilon) || best.length() <= course.margin)
      return { lowerBound };
  }
  // A search that runs out of memory may still have found a better route, which rules out more cells.
  for (;;) {
    const before = best.length();
    const blocks = new Blocks(best, settings, store);
    lowerBound = Math.max(lowerBound, blocks.prove());
    const { reason } = blocks;
    if (reason !== "memory" || !(best.length() < (1 - epsilon) * before))
      return { lowerBound, reason, blocks: blocks.agreed };
  }
}
