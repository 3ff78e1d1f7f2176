/** A first route, with no claim to be the best: each stop in turn moves to suit its neighbours. */
import { type Course, Route } from "./route.ts";

export const SKETCH_SWEEPS = 3;

function place(route: Route, region: number, before: number, after: number): void {
  const { points } = route;
  const outline = route.course.outlines[region];
  const { ends } = outline;
  const x = points[2 * before];
  const y = points[2 * before + 1];
  const toX = points[2 * after];
  const toY = points[2 * after + 1];
  route.stay(region, toX, toY);
  if (route.stopAtEntry(region, x, y)) return;
  let best = 0;
  let least = Infinity;
  for (let at = 0; at < ends.length; at += 4) {
    const length =
      Math.sqrt((ends[at] - x) ** 2 + (ends[at + 1] - y) ** 2) +
      Math.sqrt((ends[at] - toX) ** 2 + (ends[at + 1] - toY) ** 2);
    if (length >= least) continue;
    least = length;
    best = at >> 2;
  }
  route.stop(region, best, 0);
}

export function sketch(course: Course): Route {
  const { outlines, gates } = course;
  const route = new Route(course);
  const { points } = route;
  const last = outlines.length - 1;
  outlines.forEach(({ minX, minY, maxX, maxY }, region) => {
    route.stay(region, (minX + maxX) / 2, (minY + maxY) / 2);
  });
  for (let sweep = 0; sweep < SKETCH_SWEEPS; sweep++) {
    for (let region = 0; region <= last; region++) {
      const before = region > 0 ? region - 1 : gates ? Math.min(1, last) : last;
      const after = region < last ? region + 1 : gates ? Math.max(0, last - 1) : 0;
      const x = points[2 * before];
      const y = points[2 * before + 1];
      if (region > 0 && outlines[region].contains(x, y)) route.stay(region, x, y);
      else place(route, region, before, after);
    }
  }
  return route;
}
