import type { Chart } from "./chart.ts";
import type { Roadmap } from "./map/roadmap.ts";
import { FINEST_STEP, type Sliver, withinTurn } from "./outlines.ts";
import { apart, boundsOf, boxSearch, distanceBetween, distanceToSegment, padded, type Xy } from "./plane.ts";

/** A sliver is cut in at most this many at once, since the path may yet go elsewhere. */
const MOST_PARTS = 16;

export interface Trails {
  /** Lines through the chart. */
  readonly paths: readonly (readonly Xy[])[];
  /** Points that must be allowed in the strict map if they truly are. */
  readonly stops: readonly Xy[];
  /** How much length may be lost to polygons. */
  readonly allowance: number;
  /** Whether the strict map may have closed a gap that is open, or the relaxed one opened one that is closed. */
  readonly isStuck: boolean;
}

/** Whether something else reaches into a sliver of the strict map. */
function isContested({ from, to, sweep, reach }: Sliver, strict: Roadmap): boolean {
  const first = strict.space.locate(from.x, from.y);
  const last = first && strict.space.locate(to.x, to.y);
  const route = first && last && strict.route(first, last);
  return !route || route.length > apart(from, to) / Math.cos(sweep / 2) + sweep * reach;
}

/** Marks new angles on the slivers' circles. Returns whether there were any. */
export function refineSlivers(
  slivers: readonly Sliver[],
  trails: Trails,
  chart: Chart,
  strict: Roadmap,
): boolean {
  if (slivers.length === 0) return false;
  const { budget } = strict.space;
  budget.spend(100 + 10 * slivers.length);
  const search = boxSearch(slivers.length, (k) => {
    const { from, to, reach } = slivers[k];
    return padded(boundsOf([from.x, from.y, to.x, to.y]), reach);
  });
  const near = (p: Xy, q: Xy): Sliver[] => {
    const found = search(boundsOf([p.x, p.y, q.x, q.y]));
    budget.spend(12 + 5 * found.length);
    return found.map((k) => slivers[k]);
  };

  const touched = new Set<Sliver>();
  for (const path of trails.paths) {
    path.forEach((q, k) => {
      const p = path[Math.max(0, k - 1)];
      for (const sliver of near(p, q))
        if (distanceBetween(p, q, sliver.from, sliver.to) <= sliver.reach) touched.add(sliver);
    });
  }
  let wrapped = 0;
  for (const { from, to } of touched) wrapped += apart(from, to);
  const step = Math.sqrt((8 * trails.allowance) / wrapped);

  let isFiner = false;
  const mark = ({ marks, angle, sweep }: Sliver, past: number): void => {
    if (past <= 2 * FINEST_STEP || past >= sweep - 2 * FINEST_STEP) return;
    marks.push(withinTurn(angle + past));
    isFiner = true;
  };
  const held = new Set<Sliver>();
  for (const stop of trails.stops) {
    if (strict.space.locate(stop.x, stop.y)) continue;
    const [x, y] = chart.pointAt(stop);
    for (const sliver of near(stop, stop)) {
      const { from, to, center } = sliver;
      if (distanceToSegment(from.x, from.y, to.x, to.y, stop.x, stop.y) > sliver.reach) continue;
      held.add(sliver);
      mark(sliver, withinTurn(chart.bearings(center[0], center[1], x, y).leaving - sliver.angle));
    }
  }
  for (const sliver of touched) {
    const isDoubtful =
      held.has(sliver) || (trails.isStuck && (!sliver.isWall || isContested(sliver, strict)));
    const parts = Math.min(MOST_PARTS, isDoubtful ? Infinity : Math.ceil(sliver.sweep / step));
    for (let k = 1; k < parts; k++) mark(sliver, (k * sliver.sweep) / parts);
  }
  return isFiner;
}
