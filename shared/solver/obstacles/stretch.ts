/** How much of a bound in the earth's chart holds on the earth. */
import type { Chart } from "./chart.ts";
import { type Bounds, gapBetween, hypot } from "./plane.ts";
import type { ChartedRegion } from "./tour/target.ts";
import type { MapSolution, TourMap } from "./tour/tour-map.ts";

/** The distance from the chart's origin to the furthest point of a box. */
function reachOf(bounds: Bounds): number {
  return hypot(Math.max(-bounds[0], bounds[2]), Math.max(-bounds[1], bounds[3]));
}

/** The most by which the chart stretches a shortest tour of the relaxed map. Each leg lies in an ellipse. */
export function stretchOf(
  { limits, walk }: MapSolution,
  targets: readonly ChartedRegion[],
  relaxed: TourMap,
  chart: Chart,
): number {
  if (!chart.earth) return 1;
  const boxes = targets.map(({ bounds }) => bounds);
  let radius = boxes.reduce((most, box) => Math.max(most, reachOf(box)), relaxed.cornerReach);
  for (let pass = 0; pass < 3 && walk; pass++) {
    const stretch = chart.stretchAt(radius);
    const reach = walk.routes.reduce((most, _, leg) => {
      const [from, to] = [boxes[leg], boxes[(leg + 1) % boxes.length]];
      const limit = stretch * Math.min(walk.length, limits[leg] ?? Infinity);
      const width = Math.sqrt(Math.max(0, limit ** 2 - gapBetween(from, to) ** 2)) / 2;
      return Math.max(most, Math.max(reachOf(from), reachOf(to)) + width);
    }, 0);
    radius = Math.min(radius, reach);
  }
  return chart.stretchAt(radius);
}
