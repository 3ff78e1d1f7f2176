/** Takes a route to the bottom of its basin, so that its points owe nothing to the cells that found it. */

import type { Work } from "../../../budget/work.ts";
import { ULP } from "../../../math/vector.ts";
import { Route, STEPS_ASIDE } from "./route.ts";
import { Slide } from "./slide.ts";

const MAX_ATTEMPTS = 6;

/** How far the stops of a new route, and of one that is nearly right, are from their places, in legs. */
export const ROUGH = 1e-2;
export const FINE = 1e-4;

/**
 * Moves each stop back to where its leg first enters its region, which never lengthens a tour. Of all the
 * places where a straight stretch meets a region, that makes it the first. Returns whether a stop came or went.
 */
function enterEarly(route: Route): boolean {
  const { piece, points, course } = route;
  const count = piece.length;
  const first = piece.findIndex((value) => value >= 0);
  let stops = piece.reduce((sum, value) => sum + Number(value >= 0), 0);
  let changed = false;
  // In a loop the second lap mends what the first did to the regions that it began with.
  for (let k = first + 1; k < (course.gates ? count : first + 2 * count); k++) {
    const region = k % count;
    const outline = course.outlines[region];
    const x = points[2 * ((k - 1) % count)];
    const y = points[2 * ((k - 1) % count) + 1];
    const toX = points[2 * region];
    const toY = points[2 * region + 1];
    const wasStop = piece[region] >= 0;
    const stays = Math.abs(toX - x) + Math.abs(toY - y) <= course.margin / 4 || outline.contains(x, y);
    if (stays && wasStop && stops === 1) continue;
    if (stays) route.stay(region, x, y);
    else if (!route.stopAtEntry(region, x, y) && !wasStop) route.stopNear(region, toX, toY);
    if (stays !== wasStop) continue;
    stops += stays ? -1 : 1;
    // Dropping a stop that lay on the one before leaves the tour as it was.
    changed ||= Math.abs(toX - x) + Math.abs(toY - y) > course.margin / 4;
  }
  return changed;
}

/** Improves `best` in place. `blur` is ROUGH or FINE. */
export function polish(best: Route, blur: number, work: Work): void {
  const { outlines, margin } = best.course;
  const passCost = 100 + 4 * best.cost;
  const route = new Route(best.course);
  route.copy(best);
  let shortest = best.length();
  for (let attempt = 0, again = true; again && attempt < MAX_ATTEMPTS && work.spend(passCost); attempt++) {
    new Slide(route).run(blur, work);
    route.fill();
    again = false;
    for (let region = 0; region < outlines.length; region++) {
      if (route.piece[region] !== STEPS_ASIDE) continue;
      route.stopNear(region, route.points[2 * region], route.points[2 * region + 1]);
      again = true;
    }
    again = enterEarly(route) || again;
    const length = route.length();
    if (!(length <= shortest + Math.min(margin, 1e-3 * shortest) + 16 * ULP * shortest)) continue;
    shortest = length;
    best.copy(route);
  }
}
