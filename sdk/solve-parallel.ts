/**
 * One search for an order in each of several concurrent requests, round after round. Every bound holds for all
 * orders, so the best bound of one search stands for the best tour of another.
 */
import { type ErrorCode, errorAt, TouringError } from "../shared/error.ts";
import { check } from "../shared/schema/check.ts";
import { problemSchema } from "../shared/schema/problem.ts";
import type { Input, Point, Problem, Tour, TourResult } from "../shared/schema/types.ts";
import { defaultEpsilon } from "../shared/schema/vocabulary.ts";
import type { RouteMethods } from "./generated.ts";
import { throwIfAborted, together } from "./retry.ts";
import type { CallOptions } from "./transport.ts";

export interface ParallelProgress {
  /** The searches that have ended, the failed ones among them. */
  done: number;
  failed: number;
  /** `searches · rounds`. A proof ends the call sooner. */
  total: number;
  /** What the call would return now. */
  tour: TourResult;
}

export interface SolveParallelOptions extends CallOptions {
  /** The concurrent requests of a round. Default 4. */
  searches?: number;
  /** Each round starts from the best order so far. Default 3. */
  rounds?: number;
  /** Called as each search ends, once there is a tour. Returning `false` ends the call with that tour. */
  onProgress?: (progress: ParallelProgress) => unknown;
}

/** Any other failure is the problem's or the caller's, and the next round would meet it again. */
const PASSING: readonly ErrorCode[] = [
  "network",
  "timeout",
  "bad_response",
  "internal",
  "overloaded",
  "rate_limited",
];

/** How far rounding may lift a true bound above a tour. */
const ROUNDING = 1e-9;

/** The tour of regions that were sent in the order `sent`, as a tour of the regions in their own order. */
function mapBack(tour: TourResult, sent: readonly number[]): TourResult {
  if (tour.points.length !== sent.length || tour.order?.length !== sent.length) {
    throw new TouringError("bad_response", `Got a tour that is no order of the ${sent.length} regions.`);
  }
  const points = new Array<Point>(sent.length);
  for (const [k, region] of sent.entries()) points[region] = tour.points[k];
  return { ...tour, points, order: tour.order.map((k) => sent[k]) };
}

/** The best of the searches so far. It does not depend on which of them answered first. */
class Incumbent {
  private best: { tour: TourResult; search: number } | undefined;
  private readonly bounds: number[] = [];
  private work = 0;
  private readonly epsilon: number;

  constructor(epsilon: number) {
    this.epsilon = epsilon;
  }

  add(tour: TourResult, search: number): void {
    const { best } = this;
    if (!best || (tour.length - best.tour.length || search - best.search) < 0) this.best = { tour, search };
    this.bounds.push(tour.lowerBound);
    this.work += tour.work;
  }

  get tour(): TourResult | undefined {
    if (!this.best) return undefined;
    const { length, status } = this.best.tour;
    // A bound that another search's tour refutes is a fault, and must not pass for a proof.
    const sound = this.bounds.filter((bound) => bound <= length * (1 + ROUNDING));
    const lowerBound = Math.min(
      length,
      sound.reduce((a, b) => Math.max(a, b), 0),
    );
    const gap = length > 0 ? (length - lowerBound) / length : 0;
    const merged = { ...this.best.tour, lowerBound, gap, work: this.work };
    if (status === "stopped" && length > (1 + this.epsilon) * lowerBound) return merged;
    const { reason, detail, ...proven }: Tour = merged;
    return { ...proven, status: "solved" };
  }
}

export async function solveParallel(
  client: RouteMethods,
  problem: Input<Problem>,
  { searches = 4, rounds = 3, onProgress, signal, timeout }: SolveParallelOptions = {},
): Promise<TourResult> {
  for (const [name, count] of Object.entries({ searches, rounds })) {
    if (!Number.isInteger(count) || count < 1)
      throw errorAt("invalid_input", name, "give a count of 1 or more");
  }
  const { order, seed = 0, epsilon, space = "euclidean", method = "auto" } = check(problemSchema, problem);
  const total = order === "free" ? searches * rounds : 1;
  const incumbent = new Incumbent(epsilon ?? defaultEpsilon(space, method));
  const failures: TouringError[] = [];
  let done = 0;
  let isOver = false;

  async function search(index: number, sent: readonly number[], shared: AbortSignal): Promise<void> {
    const request = { ...problem, regions: sent.map((i) => problem.regions[i]), seed: seed + index };
    try {
      const tour = await client.solve(request, { signal: shared, timeout });
      if (shared.aborted) return;
      incumbent.add(order === "free" ? mapBack(tour, sent) : tour, index);
    } catch (error) {
      if (shared.aborted) return;
      failures.push(error as TouringError);
    }
    done++;
    const { tour } = incumbent;
    if (!tour || isOver) return;
    isOver =
      onProgress?.({ done, failed: failures.length, total, tour }) === false || tour.status === "solved";
  }

  for (let first = 0; first < total && !isOver; first += searches) {
    const sent = incumbent.tour?.order ?? problem.regions.map((_, i) => i);
    await together(signal, (shared, abortTheRest) =>
      Promise.all(
        Array.from({ length: Math.min(searches, total) }, async (_, k) => {
          await search(first + k, sent, shared);
          if (isOver) abortTheRest();
        }),
      ),
    );
    throwIfAborted(signal);
    const lasting = failures.find(({ code }) => !PASSING.includes(code));
    if (lasting && !incumbent.tour) throw lasting;
  }
  const { tour } = incumbent;
  if (!tour) throw failures[0];
  return tour;
}
