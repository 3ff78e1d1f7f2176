/**
 * A cheap search for a shorter tour, which is all that can be said against a bound with no certificate.
 *
 * Each round asks every region for its closest points to a few probes near the present tour, and takes the best
 * path through those by dynamic programming. It uses no outline and none of the solver's searches.
 */

import type { Point } from "../../schema/types.ts";
import { charge } from "../budget/meter.ts";
import { cheapestPath } from "../math/layered-path.ts";
import { euclidean as apart } from "../spaces/metric.ts";
import type { Survey } from "./survey.ts";

/** A point of a path. With no `region` it is held where it is. */
export interface Waypoint {
  readonly point: Point;
  readonly region: number | undefined;
}

interface Sample extends Waypoint {
  readonly embedded: Point;
}

/** After the first round, no more is begun past this work. */
const EFFORT = 2e6;
const ROUNDS = 4;
const PROBES = 6;

const toward = (a: Point, b: Point, share: number): Point =>
  a.map((value, k) => value + share * (b[k] - value));

/** The neighbours, the line between them, the far side of it, and two steps down the length's gradient. */
function probes(before: Point, here: Point, after: Point, round: number): Point[] {
  const [into, out] = [apart(before, here), apart(here, after)];
  const onBisector = toward(before, after, into > 0 ? into / (into + out) : 0);
  const between = toward(before, after, (round + 0.5) / ROUNDS);
  return [
    before,
    after,
    between,
    toward(here, between, 3),
    onBisector,
    toward(here, onBisector, 0.3 / (round + 1)),
  ];
}

/** Reverses each stretch whose reversal is shorter (2-opt), as far as the effort goes. The ends stay. */
function uncross(path: Sample[]): void {
  const gap = (i: number, j: number): number => apart(path[i].embedded, path[j].embedded);
  for (let i = 1, spent = 0; i < path.length - 2 && spent < EFFORT; i++) {
    let units = 4 * (path.length - i);
    for (let j = i + 1; j < path.length - 1 && spent + units < EFFORT; j++) {
      if (gap(i - 1, j) + gap(i, j + 1) >= gap(i - 1, i) + gap(j, j + 1)) continue;
      for (let a = i, b = j; a < b; a++, b--) [path[a], path[b]] = [path[b], path[a]];
      units += j - i;
    }
    charge(units);
    spent += units;
  }
}

/** A path that visits the same regions and is no longer. A loop repeats its first waypoint, here and there. */
export function shorten(
  survey: Survey,
  waypoints: readonly Waypoint[],
  isLoop: boolean,
  isFree: boolean,
): Point[] {
  const sample = (point: Point, region?: number): Sample => ({
    point,
    region,
    embedded: survey.embed(point),
  });
  let path = waypoints.map(({ point, region }) => sample(point, region));
  const last = path.length - 1;
  if (isLoop && last > 0) path[last] = path[0];
  let units = 0;
  for (const { region } of path)
    units += PROBES * (2 * PROBES + (region === undefined ? 0 : survey.cost(region)));
  if (isFree) uncross(path);
  for (let round = 0; round < ROUNDS && last > 0 && round * units < EFFORT; round++) {
    charge(units);
    // A loop is held at one stop, and at another in the next round.
    if (isLoop) path = [...path.slice(1), path[1]];
    const layers = path.map((here, i) => {
      const { region } = here;
      if (region === undefined || (isLoop && (i === 0 || i === last))) return [here];
      const [before, after] = [path[i - 1] ?? path[i + 1], path[i + 1] ?? path[i - 1]];
      const found = probes(before.embedded, here.embedded, after.embedded, round).map((probe) =>
        sample(survey.closest(region, survey.project(probe)), region),
      );
      return [here, ...found];
    });
    path = cheapestPath(layers, (a, b) => apart(a.embedded, b.embedded)).path;
  }
  return path.map(({ point }) => point);
}
