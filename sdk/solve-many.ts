/** Any number of problems, in batches that fit the service's limits, over concurrent requests. */
import { errorAt, TouringError } from "../shared/error.ts";
import { check } from "../shared/schema/check.ts";
import { problemSchema } from "../shared/schema/problem.ts";
import { toProblemDetails } from "../shared/schema/problem-details.ts";
import { problemSize } from "../shared/schema/problem-size.ts";
import type { BatchResult, Limits } from "../shared/schema/service-types.ts";
import { measureJson, UNASKED_BYTES } from "../shared/schema/size.ts";
import type { Input, Problem } from "../shared/schema/types.ts";
import type { RouteMethods } from "./generated.ts";
import { throwIfAborted, together } from "./retry.ts";
import { type CallOptions, toJson } from "./transport.ts";

export interface Progress {
  done: number;
  total: number;
}

export interface SolveManyOptions extends CallOptions {
  /** How many requests may be under way at once. Default 4. */
  concurrency?: number;
  /** Called whenever more problems have their results. */
  onProgress?: (progress: Progress) => void;
}

/** What a batch as a whole must keep within the limits. */
const MEASURES = ["bodyBytes", "values", "regions", "vertices"] as const;

type BatchSize = Record<(typeof MEASURES)[number], number>;

const EMPTY_BATCH: BatchSize = { bodyBytes: '{"problems":[]}'.length, values: 3, regions: 0, vertices: 0 };

function sizeOf(problem: Input<Problem>): BatchSize {
  const json = new TextEncoder().encode(toJson(check(problemSchema, problem)));
  return { ...problemSize(problem), bodyBytes: json.length + 1, values: measureJson(json).values };
}

function refusal(error: unknown): BatchResult {
  if (error instanceof TouringError) return { error: toProblemDetails(error) };
  throw error;
}

/** Whether the problem might have done better with a request's work to itself. */
function ranShort({ tour, error }: BatchResult): boolean {
  return tour ? tour.reason === "budget" : error.code === "budget_too_small" && error.path === "maxWork";
}

class Run {
  readonly results: BatchResult[];
  private readonly problems: readonly Input<Problem>[];
  private readonly limits: Limits;
  private readonly mostPerBatch: number;
  private readonly onProgress: SolveManyOptions["onProgress"];
  /** The problems to send again, each in a request of its own. */
  private readonly singles: number[] = [];
  private next = 0;
  private done = 0;

  constructor(
    problems: readonly Input<Problem>[],
    limits: Limits,
    lanes: number,
    onProgress: Run["onProgress"],
  ) {
    this.results = new Array(problems.length);
    this.problems = problems;
    // Concurrent requests may share one isolate's memory, so batches stay well under the body limit.
    this.limits = { ...limits, bodyBytes: Math.min(limits.bodyBytes, UNASKED_BYTES) };
    this.mostPerBatch = Math.min(limits.batchSize, Math.ceil(problems.length / lanes));
    this.onProgress = onProgress;
  }

  private settle(index: number, result: BatchResult): void {
    this.results[index] = result;
    this.done++;
  }

  /** The indices of the next batch. Problems that break the schema get their errors here. */
  private cut(): number[] {
    if (this.singles.length > 0) return this.singles.splice(-1);
    const batch: number[] = [];
    const total = { ...EMPTY_BATCH };
    for (; this.next < this.problems.length && batch.length < this.mostPerBatch; this.next++) {
      try {
        const size = sizeOf(this.problems[this.next]);
        for (const measure of MEASURES) total[measure] += size[measure];
        const fits = MEASURES.every((measure) => total[measure] <= this.limits[measure]);
        if (!fits && batch.length > 0) break;
        batch.push(this.next);
      } catch (error) {
        this.settle(this.next, refusal(error));
      }
    }
    return batch;
  }

  private async send(client: RouteMethods, batch: number[], options: CallOptions): Promise<BatchResult[]> {
    try {
      const { results } = await client.solveBatch({ problems: batch.map((i) => this.problems[i]) }, options);
      if (results.length === batch.length) return results;
      throw new TouringError("bad_response", `Got ${results.length} results for ${batch.length} problems.`);
    } catch (error) {
      // A problem too large for any request fails alone.
      if (batch.length === 1 && (error as TouringError).code === "limit_exceeded") return [refusal(error)];
      throw error;
    }
  }

  /** Sends one batch after another until none is left. */
  async lane(client: RouteMethods, options: CallOptions): Promise<void> {
    while (this.next < this.problems.length || this.singles.length > 0) {
      const batch = this.cut();
      const results = batch.length > 0 ? await this.send(client, batch, options) : [];
      throwIfAborted(options.signal);
      results.forEach((result, k) => {
        if (batch.length > 1 && ranShort(result)) this.singles.push(batch[k]);
        else this.settle(batch[k], result);
      });
      this.onProgress?.({ done: this.done, total: this.problems.length });
    }
  }
}

export async function solveMany(
  client: RouteMethods,
  problems: Iterable<Input<Problem>>,
  { concurrency = 4, onProgress, signal, timeout }: SolveManyOptions = {},
): Promise<BatchResult[]> {
  if (!(concurrency >= 1)) throw errorAt("invalid_input", "concurrency", "give a count of 1 or more");
  if (typeof problems?.[Symbol.iterator] !== "function")
    throw errorAt("invalid_input", "problems", "give an array");
  throwIfAborted(signal);
  const all = [...problems];
  if (all.length === 0) return [];
  const { limits } = await client.methods({ signal, timeout });
  const lanes = Math.min(Math.floor(concurrency), all.length);
  const run = new Run(all, limits, lanes, onProgress);
  await together(signal, (shared) =>
    Promise.all(Array.from({ length: lanes }, () => run.lane(client, { signal: shared, timeout }))),
  );
  return run.results;
}
