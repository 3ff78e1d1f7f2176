/**
 * The shortest path through one sampled point of each region.
 *
 * Points are numbered through all the layers, from the start, which is 0. `parents` holds, for each, the number of
 * the point before it on its shortest path.
 */

import type { Work } from "../../budget/work.ts";
import { copyPoint } from "../../math/vector.ts";
import { pathLength, type Solution } from "../../problem/chain.ts";
import { closestTo, type FixedChain } from "./bodies.ts";
import { requireMemory, requireWork } from "./budget.ts";
import type { Overlap } from "./successors.ts";
import type { Step } from "./transition.ts";

/** The samples of one region. They are counted before any is made. */
export interface Layer {
  /** No fewer points than there are, and the work of making them. */
  measure(): { size: number; cost: number };
  /** The same points at each call, side by side. `size` is the measured one. */
  points(size: number): Float64Array;
}

/** Layers are asked for as they are needed, since even their descriptions would fill the memory. */
export type LayerSource = (region: number) => Layer;

/** The points that fit in this many bytes are kept for the way back. The rest are made again, unless regions overlap. */
const KEPT_BYTES = 8e6;
/** The work of allocating the arrays of one step. */
const STEP_OVERHEAD = 500;

/** Points on their way to one region, with the lengths of their paths and their numbers. */
interface Batch {
  readonly sources: Float64Array;
  readonly weights: Float64Array;
  readonly numbers: ArrayLike<number>;
}

/**
 * The best tour of the samples, whose `lowerBound` is their optimum as computed: Infinity if they hold no
 * tour. Without `overlap`, each point goes on to the next region. Layers that will not fit are refused first.
 */
export function tourSamples(
  chain: FixedChain,
  layers: LayerSource,
  step: Step,
  work: Work,
  overlap?: Overlap,
): Solution {
  const { dimension: d, shapes } = chain;
  const n = shapes.length;
  const batchBytes = 8 * d + 16;
  let [total, largest, units] = [1, 0, 0];
  const plans = shapes.map((_, i) => {
    const { size, cost } = layers(i).measure();
    total += size;
    largest = Math.max(largest, size);
    units +=
      STEP_OVERHEAD + 2 * cost + step.estimate(2 * size, d) + size * (overlap?.learnt.costPerPoint ?? 0);
    requireMemory(total * 4 + (overlap ? total * batchBytes : KEPT_BYTES) + largest * (2 * batchBytes + 24));
    return { size, cost };
  });
  requireWork(work, units);

  const parents = new Int32Array(total + 1);
  const firstNumbers = new Int32Array(n + 1);
  const kept = new Float64Array(overlap ? total * d : Math.min(total * d, KEPT_BYTES / 8));
  const isKept = (i: number): boolean => i < n && (firstNumbers[i] + plans[i].size) * d <= kept.length;
  kept.set(chain.start);
  let batch: Batch = { sources: kept.subarray(0, d), weights: Float64Array.of(0), numbers: [0] };
  // With overlap: the length of the path to each point, and for each region the points whose successor it is.
  const lengths = new Float64Array(overlap ? total : 0);
  const waiting: number[][] = [];
  let successorWork = 0;

  for (let i = 0, number = 1; i <= n; i++) {
    if (overlap) {
      const before = work.used;
      const successors = batch.numbers.length > 0 ? overlap.successors(i - 1, batch.sources) : [];
      successorWork += work.used - before;
      successors.forEach((next, k) => {
        lengths[batch.numbers[k]] = batch.weights[k];
        waiting[next] ??= [];
        waiting[next].push(batch.numbers[k]);
      });
      const numbers = waiting[i] ?? [];
      batch = {
        sources: new Float64Array(numbers.length * d),
        weights: new Float64Array(numbers.length),
        numbers,
      };
      numbers.forEach((source, k) => {
        copyPoint(kept, source * d, batch.sources, k * d, d);
        batch.weights[k] = lengths[source];
      });
    }
    firstNumbers[i] = number;
    if (batch.numbers.length === 0) continue;
    if (i < n) work.pay(STEP_OVERHEAD + (isKept(i) ? 1 : 2) * plans[i].cost);
    const targets = i < n ? layers(i).points(plans[i].size) : new Float64Array(chain.end);
    if (isKept(i)) kept.set(targets, number * d);
    const least = new Float64Array(targets.length / d);
    const own = parents.subarray(number, number + least.length);
    step.run(
      { dimension: d, sources: batch.sources, weights: batch.weights, targets, least, parents: own },
      work,
    );
    for (let k = 0; k < own.length; k++) own[k] = batch.numbers[own[k]];
    batch = { sources: targets, weights: least, numbers: own.map(() => number++) };
  }
  if (overlap) overlap.learnt.costPerPoint = successorWork / total;

  const pointOf = (region: number, number: number): Float64Array => {
    const all = isKept(region) ? kept : layers(region).points(plans[region].size);
    const at = (isKept(region) ? number : number - firstNumbers[region]) * d;
    return all.subarray(at, at + d);
  };
  const points = new Float64Array(n * d);
  if (batch.numbers.length === 0) return { points, length: Infinity, lowerBound: Infinity };
  for (let last = n - 1, number = parents[firstNumbers[n]]; last >= 0; number = parents[number]) {
    let owner = last;
    while (owner >= 0 && firstNumbers[owner] > number) owner--;
    const point = owner < 0 ? chain.start : pointOf(owner, number);
    // A point may lie a rounding error outside the regions that it serves.
    for (; last >= Math.max(0, owner); last--) points.set(closestTo(shapes[last], point), last * d);
  }
  return { points, length: pathLength(chain, points), lowerBound: batch.weights[0] };
}
