/**
 * npm run conformance -- corpusDir
 *
 * Solves each instance of a corpus with known answers, and verifies each tour. CONTRIBUTING.md lists
 * its folders.
 */

import { solve } from "touring-regions/solver";
import type { JsonProblem } from "../../shared/schema/types.ts";
import { type Instance, OPTIMUM_ERROR, readInstances } from "../support/corpus.ts";
import { faultsOf } from "../support/faults.ts";
import { moved, reversed, scaled, turned } from "../support/transform.ts";
import { checkMissions } from "./missions.ts";
import { checkObstacles, checkOrders, checkOutlines } from "./routes.ts";
import { checkTasks } from "./tasks.ts";

interface Result {
  name: string;
  ok: boolean;
  detail: string;
}

/** A variant of an instance, and its optimum. */
type Variant = (instance: Instance) => [problem: JsonProblem, optimum: number];

const asGiven: Variant = ({ problem, optimum }) => [problem, optimum];

const CONVEX_VARIANTS: Record<string, Variant> = {
  "as given": asGiven,
  turned: ({ problem, optimum }) => [turned(problem, 1), optimum],
  reversed: ({ problem, optimum }) => [reversed(problem), optimum],
  // Much farther, and rounding the moved coordinates would itself change the optimum by more than its error.
  "moved 100,000 lengths away": ({ problem, optimum }) => [
    moved(problem, [6e4 * optimum, -8e4 * optimum]),
    optimum,
  ],
  "scaled by 1e-6": ({ problem, optimum }) => [scaled(problem, 1e-6), 1e-6 * optimum],
  "scaled by 1e6": ({ problem, optimum }) => [scaled(problem, 1e6), 1e6 * optimum],
};

function check(instance: Instance, variant: Variant, epsilon: number): Result {
  const { name, convex } = instance;
  try {
    const [geometry, optimum] = variant(instance);
    const problem = { ...geometry, epsilon, certificate: convex };
    const tour = solve(problem);
    const faults = faultsOf(problem, tour, epsilon, { optimum, slack: OPTIMUM_ERROR * optimum });
    if (convex && !tour.certificate) faults.push("it has no certificate");
    return { name, ok: faults.length === 0, detail: faults.join("; ") };
  } catch (error) {
    return { name, ok: false, detail: String(error) };
  }
}

const corpusDir = process.argv[2];
if (!corpusDir) {
  console.error("Give the corpus folder: npm run conformance -- ../shared/corpus");
  process.exit(2);
}

let passed = 0;
let failed = 0;
function report(group: string, results: Result[]): void {
  const failures = results.filter(({ ok }) => !ok);
  console.log(`${group}: ${results.length - failures.length} of ${results.length}`);
  for (const { name, detail } of failures) console.log(`  FAILED ${name}: ${detail}`);
  passed += results.length - failures.length;
  // A group with nothing in it has shown nothing.
  failed += results.length === 0 ? 1 : failures.length;
}

const instances = [...readInstances(corpusDir, "disks"), ...readInstances(corpusDir, "polygons")];
const convex = instances.filter((instance) => instance.convex);
const others = instances.filter((instance) => !instance.convex);
for (const [name, variant] of Object.entries(CONVEX_VARIANTS)) {
  report(
    `convex at 1e-8, ${name}`,
    convex.map((instance) => check(instance, variant, 1e-8)),
  );
}
report(
  "not convex at 1e-6",
  others.map((instance) => check(instance, asGiven, 1e-6)),
);
report("tasks", await checkTasks(corpusDir));
report("missions", await checkMissions(corpusDir));
report("outlines", await checkOutlines(corpusDir));
report("obstacles", checkObstacles(corpusDir));
report("free order, small and proven", checkOrders(corpusDir));

console.log(`${passed} passed, ${failed} failed`);
if (failed > 0) process.exitCode = 1;
