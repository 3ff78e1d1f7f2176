/** What a suite is made of. A suite is a file in suites/ that exports `benchmarks`. */
import type { Problem, Tour } from "../../shared/schema/types.ts";
import { faultsOf, type Reference } from "../support/faults.ts";

/** One figure, with its target if it has one. */
export interface Row {
  name: string;
  value: number;
  unit: string;
  atLeast?: number;
  atMost?: number;
  note?: string;
}

export interface Benchmark {
  name: string;
  /** Skipped unless a corpus folder is given. */
  needsCorpus?: boolean;
  /** Throws if an answer is wrong. */
  run(corpusDir: string): Iterable<Row> | AsyncIterable<Row>;
}

/** Milliseconds a call. */
export interface Timing {
  least: number;
  median: number;
}

export interface Pace {
  /** For each contender, before anything is timed. */
  warmUpMs?: number;
  rounds?: number;
  /** A round repeats a quick call for about this long, so that it pays for its garbage too. */
  roundMs?: number;
}

/**
 * The time that passed, or the processor time if that is less. On a busy machine a call waits for its turn,
 * and a long call more surely than a short one. Windows counts processor time too coarsely for this.
 */
function time(call: () => unknown, times: number): number {
  const used = process.cpuUsage();
  const began = performance.now();
  for (let i = 0; i < times; i++) call();
  const elapsed = performance.now() - began;
  const { user, system } = process.cpuUsage(used);
  return Math.min(elapsed, process.platform === "win32" ? Infinity : (user + system) / 1000) / times;
}

/** Times the contenders in turns, so that a busy spell of the machine falls on all of them alike. */
export function race(contenders: (() => unknown)[], pace: Pace = {}): Timing[] {
  const { warmUpMs = 200, rounds = 9, roundMs = 10 } = pace;
  const repeats = contenders.map((call) => {
    let least = Infinity;
    for (let spent = 0, times = 1; spent <= warmUpMs; times = Math.ceil(1 / least)) {
      const each = Math.max(time(call, times), 1e-4);
      spent += each * times;
      least = Math.min(least, each);
    }
    return Math.ceil(roundMs / least);
  });
  const samples = contenders.map((): number[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const [i, call] of contenders.entries()) samples[i].push(time(call, repeats[i]));
  }
  return samples.map((times) => ({ least: Math.min(...times), median: median(times) }));
}

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function geometricMean(values: number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

export function figure(value: number): string {
  return Number(value.toPrecision(3)).toLocaleString("en", { maximumSignificantDigits: 3 });
}

export function duration(ms: number): string {
  return ms < 1 ? `${figure(ms * 1000)} µs` : `${figure(ms)} ms`;
}

/** The time of a wrong answer means nothing. */
export function requireSolved(problem: Problem, tour: Tour, epsilon: number, reference?: Reference): void {
  const faults = faultsOf(problem, tour, epsilon, reference);
  if (faults.length > 0) throw new Error(`Wrong answer: ${faults.join("; ")}`);
}
