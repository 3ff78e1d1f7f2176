/** The corpus's maps, orders and outlines. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { readProblem } from "touring-regions/formats";
import { createPlanner, solve } from "touring-regions/solver";
import { faultsOf } from "../support/faults.ts";

function filesIn(corpusDir: string, folder: string): { name: string; text: string }[] {
  const names = readdirSync(join(corpusDir, folder)).filter((name) => name.endsWith("json"));
  return names.sort().map((name) => ({ name, text: readFileSync(join(corpusDir, folder, name), "utf8") }));
}

function resultOf(name: string, check: () => string[]) {
  try {
    const faults = check();
    return { name, ok: faults.length === 0, detail: faults.slice(0, 3).join("; ") };
  } catch (error) {
    return { name, ok: false, detail: String(error) };
  }
}

/** Every query's length and bound, and for the first few of each map `verify` too, which reads the map again. */
export function checkObstacles(corpusDir: string) {
  return filesIn(corpusDir, "obstacles").map(({ name, text }) =>
    resultOf(name, () => {
      const { fence, obstacles, queries } = JSON.parse(text);
      const map = { regions: [], fence, obstacles };
      const planner = createPlanner(map);
      return queries.flatMap(({ start, end, optimum }, k) => {
        planner.setStart(start);
        planner.setEnd(end);
        const tour = planner.solve();
        const faults = k < 5 ? faultsOf({ ...map, start, end }, tour, 1e-6) : [];
        const isRight =
          Math.abs(tour.length / optimum - 1) <= 1e-6 && tour.lowerBound <= optimum * (1 + 1e-8);
        if (tour.status !== "solved" || !isRight)
          faults.push(`query ${k} gives ${tour.length}, not ${optimum}`);
        return faults;
      });
    }),
  );
}

/** The published optima are good to about 1e-5. Taking every other region first undoes the order that they come in. */
export function checkOrders(corpusDir: string) {
  return filesIn(corpusDir, "order")
    .map(({ name, text }) => ({ name, ...JSON.parse(text) }))
    .filter(({ proven, problem }) => proven && problem.regions.length <= 20)
    .map(({ name, best, problem: { regions, ...rest } }) =>
      resultOf(name, () => {
        const mixed = [...regions.filter((_, i) => i % 2 === 0), ...regions.filter((_, i) => i % 2 === 1)];
        const problem = { ...rest, regions: mixed, order: "free", maxWork: 2e9 };
        return faultsOf(problem, solve(problem), 1e-6, { optimum: best, slack: 1e-4 * best });
      }),
    );
}

export async function checkOutlines(corpusDir: string) {
  const results = [];
  for (const { name, text } of filesIn(corpusDir, "outlines")) {
    const { problem } = await readProblem(text);
    results.push(resultOf(name, () => faultsOf(problem, solve(problem), 1e-5)));
  }
  return results;
}
