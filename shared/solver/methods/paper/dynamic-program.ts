/**
 * The shortest path through one sampled point of each region.
 *
 * Points are numbered through all the layers. `parents` holds, for each, the number of the point before it on
 * its shortest path; the start is −1.
 */

import type { Work } from "../../budget/work.ts";
import { pathLength, type Solution } from "../../problem/chain.ts";
import { closestTo, type FixedChain } from "./bodies.ts";
import { requireMemory, requireWork } from "./budget.ts";
import { type Batch, type Overlap, Queues } from "./successors.ts";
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

/** The points that fit in this many bytes are kept for the way back. The rest are made again. */
const KEPT_BYTES = 8e6;
/** The work of allocating the arrays of one step. */
const STEP_OVERHEAD = 500;

/** Measures the layers, and refuses them if they will not fit. */
function plan(
  chain: FixedChain,
  layers: LayerSource,
  step: Step,
  overlap: Overlap | undefined,
  work: Work,
): { sizes: number[]; costs: number[]; total: number } {
  const d = chain.dimension;
  const batchBytes = 8 * d + 12;
  const sizes: number[] = [];
  const costs: number[] = [];
  let total = 0;
  let largest = 0;
  let units = 0;
  for (const i of chain.shapes.keys()) {
    const { size, cost } = layers(i).measure();
    sizes.push(size);
    costs.push(cost);
    total += size;
    largest = Math.max(largest, size);
    units +=
      STEP_OVERHEAD + 2 * cost + step.estimate(2 * size, d) + size * (overlap?.learnt.costPerPoint ?? 0);
    requireMemory(KEPT_BYTES + total * (overlap ? 4 + batchBytes : 4) + largest * (2 * batchBytes + 32));
  }
  requireWork(work, units);
  return { sizes, costs, total };
}

/**
 * The best tour of the samples, whose `lowerBound` is their optimum as computed: Infinity if they hold no
 * tour. Nothing if the budget ran out. Without `overlap`, each point goes on to the next region.
 */
export function tourSamples(
  chain: FixedChain,
  layers: LayerSource,
  step: Step,
  work: Work,
  overlap?: Overlap,
): Solution | undefined {
  const { dimension: d, shapes } = chain;
  const n = shapes.length;
  const { sizes, costs, total } = plan(chain, layers, step, overlap, work);
  const parents = new Int32Array(total + 1);
  const firstNumbers = new Int32Array(n + 1);
  const kept = new Float64Array(Math.min(total * d, KEPT_BYTES / 8));
  const isKept = (i: number): boolean => i < n && (firstNumbers[i] + sizes[i]) * d <= kept.length;
  const queues = overlap && new Queues(chain, total + 1);
  let successorWork = 0;
  let batch: Batch = {
    points: new Float64Array(chain.start),
    lengths: Float64Array.of(0),
    numbers: Int32Array.of(-1),
  };

  for (let i = 0, number = 0; i <= n; i++) {
    if (queues) {
      const before = work.used;
      const successors = overlap.successors(i - 1, batch.points);
      if (!successors) return undefined;
      successorWork += work.used - before;
      queues.add(batch, successors);
      batch = queues.take(i);
    }
    firstNumbers[i] = number;
    if (batch.lengths.length === 0) continue;
    if (i < n && !work.spend(STEP_OVERHEAD + (isKept(i) ? 1 : 2) * costs[i])) return undefined;
    const targets = i < n ? layers(i).points(sizes[i]) : new Float64Array(chain.end);
    if (isKept(i)) kept.set(targets, number * d);
    const least = new Float64Array(targets.length / d);
    const own = parents.subarray(number, number + least.length);
    const transition = {
      dimension: d,
      sources: batch.points,
      weights: batch.lengths,
      targets,
      least,
      parents: own,
    };
    if (!step.run(transition, work)) return undefined;
    const numbers = new Int32Array(least.length);
    for (let k = 0; k < least.length; k++) {
      own[k] = batch.numbers[own[k]];
      numbers[k] = number++;
    }
    batch = { points: targets, lengths: least, numbers };
  }

  if (overlap) overlap.learnt.costPerPoint = successorWork / (total + 1);

  const pointOf = (region: number, number: number): Float64Array => {
    const all = isKept(region) ? kept : layers(region).points(sizes[region]);
    const at = (isKept(region) ? number : number - firstNumbers[region]) * d;
    return all.subarray(at, at + d);
  };
  const points = new Float64Array(n * d);
  if (batch.lengths.length === 0) return { points, length: Infinity, lowerBound: Infinity };
  for (let last = n - 1, number = parents[firstNumbers[n]]; last >= 0; number = parents[number]) {
    let owner = last;
    while (owner >= 0 && firstNumbers[owner] > number) owner--;
    const point = owner < 0 ? chain.start : pointOf(owner, number);
    // A point may lie a rounding error outside the regions that it serves.
    for (; last >= Math.max(0, owner); last--) points.set(closestTo(shapes[last], point), last * d);
  }
  return { points, length: pathLength(chain, points), lowerBound: batch.lengths[0] };
}
