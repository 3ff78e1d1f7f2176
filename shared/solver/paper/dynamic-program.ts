/**
 * The shortest path through one sampled point of each region. A point that lies in the regions after its own
 * serves them too, and goes on to its successor: the first later region that does not hold it.
 *
 * Points are numbered through all the layers. `parents` holds, for each, the number of the point before it on
 * its shortest path; the start is −1.
 */
import { pathLength, type Solution } from "../chain.ts";
import { copyPoint } from "../math/vector.ts";
import type { Work } from "../work.ts";
import { closestTo, type FixedChain } from "./bodies.ts";
import { requireMemory, requireWork } from "./budget.ts";
import type { Step } from "./transition.ts";

/** The samples of one region. They are counted before any is made. */
export interface Layer {
  /** No fewer points than there are, and the work of making them. */
  measure(): { size: number; cost: number };
  /** The same points at each call, side by side. `size` is the measured one. */
  points(size: number): Float64Array;
}

/** Layers are asked for as they are needed, since even their descriptions would fill the memory. */
export type Layers = (region: number) => Layer;

/** The successor of each of a region's points, or nothing if the budget ran out. The start is region −1. */
export type Successors = (region: number, points: Float64Array) => Int32Array | undefined;

/** Points on their way to one region, with the lengths of their paths and their numbers. */
interface Batch {
  readonly points: Float64Array;
  readonly lengths: Float64Array;
  readonly numbers: Int32Array;
}

/** The points that fit in this many bytes are kept for the way back. The rest are made again. */
const KEPT_BYTES = 8e6;
/** The work of allocating the arrays of one step. */
const STEP_OVERHEAD = 500;

function emptyBatch(count: number, d: number): Batch {
  return {
    points: new Float64Array(count * d),
    lengths: new Float64Array(count),
    numbers: new Int32Array(count),
  };
}

function merge(batches: Batch[], d: number): Batch {
  if (batches.length === 1) return batches[0];
  const merged = emptyBatch(
    batches.reduce((sum, batch) => sum + batch.lengths.length, 0),
    d,
  );
  let at = 0;
  for (const { points, lengths, numbers } of batches) {
    merged.points.set(points, at * d);
    merged.lengths.set(lengths, at);
    merged.numbers.set(numbers, at);
    at += lengths.length;
  }
  return merged;
}

/** Queues each point of a batch for its successor. */
function dispatch(batch: Batch, successors: Int32Array, waiting: Batch[][], d: number): void {
  const counts = new Map<number, number>();
  for (const region of successors) counts.set(region, (counts.get(region) ?? 0) + 1);
  for (const [region, count] of counts) waiting[region].push(emptyBatch(count, d));
  for (let from = successors.length - 1; from >= 0; from--) {
    const region = successors[from];
    const part = waiting[region][waiting[region].length - 1];
    const to = (counts.get(region) as number) - 1;
    counts.set(region, to);
    copyPoint(batch.points, from * d, part.points, to * d, d);
    part.lengths[to] = batch.lengths[from];
    part.numbers[to] = batch.numbers[from];
  }
}

/** Measures the layers, and refuses them if they will not fit. */
function plan(
  chain: FixedChain,
  layers: Layers,
  step: Step,
  overlap: boolean,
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
    units += STEP_OVERHEAD + (overlap ? 4 : 2) * cost + step.estimate(2 * size, d);
    requireMemory(KEPT_BYTES + total * (overlap ? 4 + batchBytes : 4) + largest * (2 * batchBytes + 32));
  }
  requireWork(work, units);
  return { sizes, costs, total };
}

/**
 * The best tour of the samples, whose `lowerBound` is their optimum as computed: Infinity if they hold no
 * tour. Nothing if the budget ran out. Without `successors`, each point goes on to the next region.
 */
export function tourSamples(
  chain: FixedChain,
  layers: Layers,
  step: Step,
  work: Work,
  successors?: Successors,
): Solution | undefined {
  const { dimension: d, shapes } = chain;
  const n = shapes.length;
  const { sizes, costs, total } = plan(chain, layers, step, successors !== undefined, work);
  const parents = new Int32Array(total + 1);
  const firstNumbers = new Int32Array(n + 1);
  const kept = new Float64Array(Math.min(total * d, KEPT_BYTES / 8));
  const isKept = (i: number): boolean => i < n && (firstNumbers[i] + sizes[i]) * d <= kept.length;
  const waiting: Batch[][] = Array.from({ length: successors ? n + 1 : 0 }, () => []);
  let batch: Batch = {
    points: new Float64Array(chain.start),
    lengths: Float64Array.of(0),
    numbers: Int32Array.of(-1),
  };

  for (let i = 0, number = 0; i <= n; i++) {
    if (successors) {
      const next = successors(i - 1, batch.points);
      if (!next) return undefined;
      dispatch(batch, next, waiting, d);
      batch = merge(waiting[i].splice(0), d);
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
