/**
 * npm run hunt -- [--seconds 60] [--solves N] [--from CASE] [--only given|earth|order|obstacles] [--work 1e7] [--stops]
 *
 * Searches for false proofs until either limit is reached. A case's number fixes it, so `--from CASE --solves 1`
 * repeats a finding. Each solve gets at most `--work`, so that a rare hard case does not take all the time.
 * `--stops` also prints the problems that end as `stopped`.
 */
import { parseArgs } from "node:util";
import { solve, verify } from "touring-regions/solver";
import { Random } from "../support/random.ts";
import { drawCase, FEATURES, type Feature } from "./cases.ts";
import { judge } from "./judge.ts";

const text = { type: "string" } as const;
const { values } = parseArgs({
  options: { seconds: text, solves: text, from: text, only: text, work: text, stops: { type: "boolean" } },
});
const mostSolves = Number(values.solves ?? Infinity);
const seconds = Number(values.seconds ?? (values.solves ? Infinity : 60));
const first = Number(values.from ?? 1);
const maxWork = Number(values.work ?? 1e7);
const only = values.only as Feature | undefined;
if (
  !(mostSolves > 0 && seconds > 0 && maxWork > 0 && Number.isInteger(first)) ||
  (only && !FEATURES.includes(only))
) {
  console.error(
    `Give numbers for --seconds, --solves, --work and --from, and for --only one of ${FEATURES.join(", ")}.`,
  );
  process.exit(2);
}

const solver = { solve: (problem) => solve({ maxWork, ...problem }), verify };
const totals = new Map<string, { cases: number; stopped: number; ms: number }>();
let [next, solves, findings] = [first, 0, 0];
for (; solves < mostSolves && performance.now() < 1000 * seconds; next++) {
  const began = performance.now();
  const random = new Random(next);
  const drawn = drawCase(random, only);
  const judgement = judge(drawn, solver, random);
  solves += judgement.solves;
  findings += judgement.findings.length;
  for (const { what, problem } of judgement.findings.slice(0, 1)) {
    console.log(`case ${next} (${drawn.style}), ${what}\n  ${JSON.stringify(problem)}`);
  }
  const group = drawn.geometry.dimension > 3 ? `${drawn.feature}, above 3 dimensions` : drawn.feature;
  const total = totals.get(group) ?? { cases: 0, stopped: 0, ms: 0 };
  totals.set(group, total);
  total.cases++;
  total.ms += performance.now() - began;
  if (judgement.tour?.status !== "stopped") continue;
  total.stopped++;
  const { reason, gap, length, method } = judgement.tour;
  const how = `stopped (${reason}) in ${method} at a gap of ${gap} and a length of ${length}`;
  if (values.stops)
    console.log(`case ${next} (${drawn.style}, ${group}), ${how}\n  ${JSON.stringify(drawn.problem)}`);
}

for (const [group, { cases, stopped, ms }] of totals) {
  console.log(`${group}: ${cases} cases, ${stopped} stopped, ${(ms / 1000).toFixed(1)} s`);
}
console.log(`Cases ${first} to ${next - 1}: ${solves} solves, ${findings} findings`);
if (findings > 0) process.exitCode = 1;
