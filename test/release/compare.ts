/**
 * npm run compare -- [count] [first]
 *
 * Solves the hunt's problems in a given order with this code and with the last release. It fails where the release
 * proved a tour and this code does not, or finds a longer one. A shorter tour shows a false proof of the release.
 */

import { solve, type Tour } from "touring-regions/solver";
import { defaultEpsilon } from "../../shared/schema/vocabulary.ts";
import { importRelease } from "../bench/release.ts";
import { drawCase } from "../hunt/cases.ts";
import { Random } from "../support/random.ts";

const [count = 20_000, first = 1] = process.argv.slice(2).map(Number);
const release = await importRelease("solver");

function outcomeOf({ problem, slack }): string {
  let tour: Tour;
  try {
    tour = solve(problem);
  } catch (error) {
    return `WORSE: throws ${error.code}`;
  }
  let old: Tour;
  try {
    old = release.solve(problem);
  } catch {
    return "the release refused it";
  }
  if (old.status !== "solved") return tour.status === "solved" ? "the release stopped" : "both stopped";
  if (tour.status !== "solved") return `WORSE: stopped (${tour.reason})`;
  const most = 1 + defaultEpsilon(problem.space, "auto");
  if (tour.length > most * old.length + slack) return "WORSE: longer";
  return old.length > most * tour.length + slack ? "the release was too long" : "the same length";
}

const counts = new Map<string, number>();
for (let number = first; number < first + count; number++) {
  const drawn = drawCase(new Random(number), number % 5 === 0 ? "earth" : "given");
  const outcome = outcomeOf(drawn);
  counts.set(outcome, (counts.get(outcome) ?? 0) + 1);
  if (!outcome.startsWith("WORSE")) continue;
  console.log(`case ${number} (${drawn.style}), ${outcome}\n  ${JSON.stringify(drawn.problem)}`);
  process.exitCode = 1;
}
for (const [outcome, times] of counts) console.log(`${outcome}: ${times}`);
