/** A tour in a map, as points of the chart and of the problem. */
import type { Point } from "../../schema/types.ts";
import type { Chart } from "./chart.ts";
import type { FreeSpace } from "./map/free-space.ts";
import { apart, side, type Xy } from "./plane.ts";
import type { Walk } from "./tour/search.ts";
import type { ChartedRegion } from "./tour/target.ts";

/** A leg from stop to stop, without the vertices that it only passes. */
function lineOf({ stops, routes }: Walk, leg: number, space: FreeSpace): Xy[] {
  const { turns } = routes[leg];
  const line: Xy[] = [stops[leg]];
  for (let k = 0; k < turns.length; k++) {
    const before = line[line.length - 1];
    const here = space.placeOf(turns[k]);
    const after = k + 1 < turns.length ? space.placeOf(turns[k + 1]) : stops[leg + 1];
    if (side(before.x, before.y, here.x, here.y, after.x, after.y) !== 0) line.push(here);
  }
  line.push(stops[leg + 1]);
  return line;
}

export function trailOf(walk: Walk, space: FreeSpace): Xy[] {
  return walk.routes.length === 0
    ? [...walk.stops]
    : walk.routes.flatMap((_, leg) => lineOf(walk, leg, space));
}

/** One for each target. Those at a point that the problem gives have its very coordinates. */
export function pointsOfStops({ stops }: Walk, targets: readonly ChartedRegion[], chart: Chart): Point[] {
  const points = targets.map(({ point }) => point);
  const isStill = (i: number, j: number): boolean => stops[i].x === stops[j].x && stops[i].y === stops[j].y;
  for (let i = points.length - 2; i >= 0; i--) if (isStill(i, i + 1)) points[i] ??= points[i + 1];
  for (let i = 0; i < points.length; i++)
    points[i] ??= i > 0 && isStill(i, i - 1) ? points[i - 1] : chart.pointAt(stops[i]);
  return points as Point[];
}

/** For each leg the points between its stops. An edge that is too long to be straight on the earth gets some more. */
export function turnsOf(walk: Walk, space: FreeSpace, chart: Chart): Point[][] {
  return walk.routes.map((_, leg) => {
    const line = lineOf(walk, leg, space);
    const turns: Point[] = [];
    for (let k = 1; k < line.length; k++) {
      const [p, q] = [line[k - 1], line[k]];
      const steps = Math.ceil(apart(p, q) / chart.longestEdge);
      for (let step = 1; step < steps; step++)
        turns.push(
          chart.pointAt({ x: p.x + ((q.x - p.x) * step) / steps, y: p.y + ((q.y - p.y) * step) / steps }),
        );
      if (k < line.length - 1) turns.push(chart.pointAt(q));
    }
    return turns;
  });
}
