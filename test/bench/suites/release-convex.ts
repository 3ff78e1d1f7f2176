/**
 * The convex families beside the last release. It is a suite of its own, and so has a fresh thread: V8 runs code more
 * slowly for each kind of input that it has met, and in the convex suite ours would have met far more than the release.
 */
import { solve } from "touring-regions/solver";
import { type Benchmark, duration, type Row, race, requireSolved } from "../harness.ts";
import { importRelease } from "../release.ts";
import { EPSILON, FAMILIES } from "./convex.ts";

async function* againstRelease(): AsyncIterable<Row> {
  const release = await importRelease("solver");
  const sets = FAMILIES.map(([name, family]) => ({
    name,
    problems: [10, 10, 10, 10, 10, 30, 30, 100, 100, 300].map((count, seed) => family(count, seed + 1)),
  }));
  // Both meet every shape before any is timed, so that the order of the rows does not matter.
  for (const problem of sets.flatMap(({ problems }) => problems)) {
    const { length, lowerBound } = release.solve(problem);
    requireSolved(problem, solve(problem), EPSILON, { optimum: length, slack: length - lowerBound });
  }
  for (const { name, problems } of sets) {
    const contenders = [solve, release.solve].map((call) => () => problems.map((problem) => call(problem)));
    const [ours, theirs] = race(contenders, { warmUpMs: 700, rounds: 31 }).map(({ median }) => median);
    yield {
      name,
      value: theirs / ours,
      unit: "×",
      atLeast: 1 / 1.2,
      note: `${duration(ours)} against ${duration(theirs)}`,
    };
  }
}

export const benchmarks: Benchmark[] = [{ name: "as fast as the last release", run: againstRelease }];
