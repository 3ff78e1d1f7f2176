/**
 * Additively weighted nearest neighbours in any dimension. It halves the box of the targets again and
 * again, and keeps for each box the sources whose Voronoi cells may meet it.
 *
 * Let fⱼ(b) = wⱼ + ‖b − aⱼ‖, let the box have centre c and radius ρ, let uⱼ be the unit vector from aⱼ to c,
 * and let * be the best source at c. Then
 *
 *     fⱼ(b) ≥ fⱼ(c) + uⱼ·(b − c)        f∗(b) ≤ f∗(c) + u∗·(b − c) + ρ² / (2‖c − a∗‖)
 *
 * and a source goes when the first exceeds the second all over the box. Sources along one ray tie all the way,
 * so of those only the first is kept.
 */

import type { Work } from "../../budget/work.ts";
import { upTo } from "../../math/indices.ts";
import { distanceAt, norm, ULP } from "../../math/vector.ts";
import { type Step, type Transition, tryEach } from "./transition.ts";

/** Values this close, as a share of their size, may tie. The lighter source is then the best. */
const TIE = 1e-9;

function swap(list: Int32Array, a: number, b: number): void {
  const held = list[a];
  list[a] = list[b];
  list[b] = held;
}

function nearestWeighted(transition: Transition, work: Work): void {
  const { dimension: d, sources, weights, targets } = transition;
  const order = upTo(transition.least.length);
  const candidates = upTo(weights.length);
  const distances = new Float64Array(weights.length);
  const centre = new Float64Array(d);
  const half = new Float64Array(d);
  const heading = new Float64Array(d);

  /** Sets `centre` and `half` to the box of the targets `order[from..to)`, and returns its longest axis. */
  const enclose = (from: number, to: number): number => {
    let longest = 0;
    for (let k = 0; k < d; k++) {
      let low = Infinity;
      let high = -Infinity;
      for (let at = from; at < to; at++) {
        const value = targets[order[at] * d + k];
        if (value < low) low = value;
        if (value > high) high = value;
      }
      half[k] = (high - low) / 2;
      centre[k] = low + half[k];
      if (half[k] > half[longest]) longest = k;
    }
    return longest;
  };

  /** Moves the candidates that may win in the box to the front, and counts them. */
  const filter = (count: number): number => {
    let best = 0;
    let least = Infinity;
    for (let at = 0; at < count; at++) {
      const j = candidates[at];
      distances[j] = distanceAt(sources, j * d, centre, 0, d);
      const score = (1 + TIE) * weights[j] + distances[j];
      if (score < least) {
        least = score;
        best = j;
      }
    }
    least = weights[best] + distances[best];
    const radius = norm(half, d);
    const bulge = (radius * radius) / (2 * distances[best]);
    for (let k = 0; k < d; k++) heading[k] = (centre[k] - sources[best * d + k]) / distances[best];
    let kept = 0;
    for (let at = 0; at < count; at++) {
      const j = candidates[at];
      const behind = weights[j] + distances[j] - least;
      if (behind > 2 * radius) continue;
      if (behind < TIE * least && j !== best) {
        const viaBest = weights[best] + distanceAt(sources, j * d, sources, best * d, d);
        if (viaBest <= (1 + 2 * ULP) * weights[j]) continue;
      }
      const inverse = 1 / distances[j];
      let gain = bulge;
      for (let k = 0; k < d; k++) {
        gain += half[k] * Math.abs((centre[k] - sources[j * d + k]) * inverse - heading[k]);
      }
      // A source at the centre has no heading. That gives NaN, and keeps the candidate.
      if (!(behind > gain)) swap(candidates, at, kept++);
    }
    return kept;
  };

  const search = (from: number, to: number, count: number): void => {
    if (to - from > 6 && count > 6) {
      work.pay(d * (to - from + 1.5 * count));
      const axis = enclose(from, to);
      count = filter(count);
      let middle = from;
      for (let at = from; at < to; at++) {
        if (targets[order[at] * d + axis] < centre[axis]) swap(order, at, middle++);
      }
      if (from < middle && middle < to) {
        search(from, middle, count);
        search(middle, to, count);
        return;
      }
    }
    work.pay((d * (to - from) * count) / 2);
    for (let at = from; at < to; at++) tryEach(transition, order[at], candidates, 0, count);
  };

  search(0, order.length, candidates.length);
}

export const weightedStep: Step = {
  run: nearestWeighted,
  estimate: (points, d) => 7 * d * points * Math.log2(2 + points),
};
