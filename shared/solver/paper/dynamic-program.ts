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

/** The samples of one region. Their number is known before they are made. */
export interface Layer {
  /** No fewer than `points` gives. */
  readonly size: number;
  /** The work of `points`. */
  readonly cost: number;
  /** The same points at each call, side by side. */
  points(): Float64Array;
}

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

function requireRoom(layers: readonly Layer[], d: number, step: Step, overlap: boolean, work: Work): number {
  let total = 0;
  let largest = 0;
  let units = 0;
  for (const { size, cost } of layers) {
    total += size;
    largest = Math.max(largest, size);
    units += 2 * cost + step.estimate(2 * size, d) + (overlap ? cost : 0);
  }
  const batchBytes = 8 * d + 12;
  requireMemory(KEPT_BYTES + total * (overlap ? 4 + batchBytes : 4) + largest * (2 * batchBytes + 32));
  requireWork(work, units);
  return total;
}

/**
 * The best tour of the samples, whose `lowerBound` is their optimum as computed: Infinity if they hold no
 * tour. Nothing if the budget ran out. Without `successors`, each point goes on to the next region.
 */
export function tourSamples(
  chain: FixedChain,
  layers: readonly Layer[],
  step: Step,
  work: Work,
  successors?: Successors,
): Solution | undefined {
  const { dimension: d, shapes } = chain;
  const n = shapes.length;
  const parents = new Int32Array(requireRoom(layers, d, step, successors !== undefined, work) + 1);
  const firstNumbers = new Int32Array(n + 1);
  const kept: Float64Array[] = [];
  const waiting: Batch[][] = Array.from({ length: n + 1 }, () => []);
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
    const keep = i < n && 8 * d * (number + layers[i].size) <= KEPT_BYTES;
    if (i < n && !work.spend(STEP_OVERHEAD + (keep ? 1 : 2) * layers[i].cost)) return undefined;
    const targets = i < n ? layers[i].points() : new Float64Array(chain.end);
    if (keep) kept[i] = targets;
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

  const points = new Float64Array(n * d);
  if (batch.lengths.length === 0) return { points, length: Infinity, lowerBound: Infinity };
  for (let last = n - 1, number = parents[firstNumbers[n]]; last >= 0; number = parents[number]) {
    let owner = last;
    while (owner >= 0 && firstNumbers[owner] > number) owner--;
    const at = (number - firstNumbers[owner]) * d;
    const point = owner < 0 ? chain.start : (kept[owner] ?? layers[owner].points()).subarray(at, at + d);
    // A point may lie a rounding error outside the regions that it serves.
    for (; last >= Math.max(0, owner); last--) points.set(closestTo(shapes[last], point), last * d);
  }
  return { points, length: pathLength(chain, points), lowerBound: batch.lengths[0] };
}
