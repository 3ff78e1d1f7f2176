/**
 * Each query of the maps goes back to the last bend, so a long straight run costs them quadratic time.
 * Leaving shapes out can only shorten the path: solve for a few, thread the rest on its legs, and put back the
 * worst miss of each leg until there is none.
 */

import type { Work } from "../../../budget/work.ts";
import { copyPoint, type Vector } from "../../../math/vector.ts";
import { type Chain, legCount, legInto } from "../../../problem/chain.ts";
import { PASS } from "./maps.ts";
import { type PolygonPath, shortestPath } from "./path.ts";
import { before } from "./ring.ts";

/** Places the stops between two others as early as they can be on the leg. Returns the worst miss, or -1. */
function thread(rings: readonly Vector[], points: Float64Array, first: number, last: number): number {
  const x = points[2 * first];
  const y = points[2 * first + 1];
  const length = Math.hypot(points[2 * last] - x, points[2 * last + 1] - y);
  if (length === 0) return last - first > 1 ? (first + last) >> 1 : -1;
  const zX = (points[2 * last] - x) / length;
  const zY = (points[2 * last + 1] - y) / length;
  let reached = 0;
  let worst = -1;
  let worstMiss = 0;
  for (let i = first + 1; i < last; i++) {
    const ring = rings[i];
    let enter = Infinity;
    let exit = -Infinity;
    let nearest = Infinity;
    for (let to = 0, from = before(ring, 0); to < ring.length; from = to, to += 2) {
      const fromSide = zX * (ring[from + 1] - y) - zY * (ring[from] - x);
      const toSide = zX * (ring[to + 1] - y) - zY * (ring[to] - x);
      nearest = Math.min(nearest, Math.abs(toSide));
      if (toSide !== 0 && fromSide < 0 === toSide < 0) continue;
      const share = toSide && toSide / (toSide - fromSide);
      const along =
        zX * (ring[to] - x + share * (ring[from] - ring[to])) +
        zY * (ring[to + 1] - y + share * (ring[from + 1] - ring[to + 1]));
      enter = Math.min(enter, along);
      exit = Math.max(exit, along);
    }
    const miss = enter > exit ? nearest : Math.max(reached - exit, enter - length);
    if (miss > worstMiss) {
      worstMiss = miss;
      worst = i;
    }
    if (miss <= 0) reached = Math.max(reached, enter);
    points[2 * i] = x + reached * zX;
    points[2 * i + 1] = y + reached * zY;
  }
  return worst;
}

/** As `shortestPath`, and quicker where the path seldom bends. */
export function corridorPath(
  chain: Chain,
  rings: readonly Vector[],
  work: Work,
  allowance: number,
): PolygonPath | undefined {
  const count = rings.length;
  const limit = work.used + allowance;
  const threadCost = rings.reduce((sum, ring) => sum + ring.length / 4, count);
  const points = new Float64Array(2 * count);
  for (let kept = [0, count - 1]; count > 2 && work.used < limit && work.spend(threadCost); ) {
    const few = { ...chain, shapes: kept.map((i) => chain.shapes[i]) };
    const path = shortestPath(
      few,
      kept.map((i) => rings[i]),
      work,
      limit - work.used,
    );
    if (!path) break;
    const wanted: number[] = [];
    for (const [k, i] of kept.entries()) {
      copyPoint(path.points, 2 * k, points, 2 * i, 2);
      const worst = k > 0 ? thread(rings, points, kept[k - 1], i) : -1;
      // The middle shape comes back too, so that the rounds are few even if the worst lies near an end.
      const middle = (kept[k - 1] + i) >> 1;
      if (worst >= 0) wanted.push(Math.min(worst, middle));
      if (worst >= 0 && worst !== middle) wanted.push(Math.max(worst, middle));
      wanted.push(i);
    }
    if (wanted.length === kept.length) {
      const directions = new Float64Array(2 * legCount(chain));
      const steps = new Int32Array(count).fill(PASS);
      for (let i = 0, k = 0; i <= count; i++) {
        const leg = legInto(chain, i);
        if (leg >= 0 && 2 * leg < directions.length)
          copyPoint(path.directions, 2 * legInto(few, k), directions, 2 * leg, 2);
        if (i === kept[k]) steps[i] = path.steps[k++];
      }
      return { points, directions, steps };
    }
    kept = wanted;
  }
  return undefined;
}
