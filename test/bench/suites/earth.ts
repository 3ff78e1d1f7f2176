/** The earth at its default epsilon, beside the last release in the same run. */
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { readProblem } from "touring-regions/formats";
import { createPlanner, solve } from "touring-regions/solver";
import { districts, flight, mission, raceTask } from "../../solver/methods/cells/earth/generate.ts";
import { Random } from "../../support/random.ts";
import { type Benchmark, duration, type Pace, type Row, race, requireSolved } from "../harness.ts";
import { importRelease } from "../release.ts";

const TASKS = Array.from({ length: 21 }, (_, seed) => raceTask(seed));
const STEADY = { warmUpMs: 600, rounds: 7 };
/** Where problems differ much, the compiler takes seconds to reach the last of the code. */
const COMPILED = { warmUpMs: 3000, rounds: 15 };
/** For what takes the release many seconds. */
const ONCE = { warmUpMs: 0, rounds: 1 };

const problemIn = async (file: string) => (await readProblem(readFileSync(file))).problem;

async function overRelease(name: string, problems, atLeast = 0.8, pace: Pace = STEADY): Promise<Row> {
  const release = await importRelease("solver");
  for (const problem of problems) requireSolved(problem, solve(problem), problem.epsilon ?? 1e-5);
  const [own, old] = race(
    [solve, release.solve].map((run) => () => problems.map((problem) => run(problem))),
    pace,
  );
  const note = `${duration(own.least / problems.length)} against ${duration(old.least / problems.length)}`;
  return { name: `${name}, over the release`, value: old.least / own.least, unit: "×", atLeast, note };
}

/** Flies a planner through the fixes. A turnpoint that is reached is removed. */
function replay(create, fixes, onTour = (_problem, _tour) => {}) {
  const planner = create(fixes[0]);
  let left = fixes[0].regions.length;
  for (const problem of fixes) {
    for (; left > problem.regions.length; left--) planner.remove(0);
    planner.setStart(problem.start);
    onTour(problem, planner.solve());
  }
}

export const benchmarks: Benchmark[] = [
  {
    name: "races",
    needsCorpus: true,
    async *run(corpusDir) {
      const index = JSON.parse(readFileSync(join(corpusDir, "tasks/index.json"), "utf8"));
      const files = index.filter(({ file }) => !/^(plan|waypoints)\//.test(file));
      const problems = await Promise.all(files.map(({ file }) => problemIn(join(corpusDir, "tasks", file))));
      yield overRelease(`${problems.length} real tasks`, problems, 3, COMPILED);
    },
  },
  {
    name: "districts",
    needsCorpus: true,
    async *run(corpusDir) {
      const folder = join(corpusDir, "outlines");
      const cities = readdirSync(folder).filter((file) => !file.startsWith("france"));
      yield overRelease(
        `${cities.length} cities`,
        await Promise.all(cities.map((file) => problemIn(join(folder, file)))),
        5,
        COMPILED,
      );
      for (const [name, file] of [
        ["the regions of France", join(folder, "france-regions.geojson")],
        ["a detailed shared border", join(corpusDir, "../faults/files/shared-border.geojson")],
      ])
        if (existsSync(file)) yield overRelease(name, [await problemIn(file)], 10, ONCE);
    },
  },
  {
    name: "towns",
    async *run() {
      const sizes = [100, 300, 600];
      const shuffled = sizes.map((count, seed) => districts(count, seed + 1));
      yield overRelease("100 to 600 districts", shuffled, 5, { warmUpMs: 2000, rounds: 3 });
      yield overRelease("100 districts, row by row", [districts(100, 1, { shuffled: false })], 5, {
        rounds: 3,
      });
    },
  },
  {
    name: "ten turnpoints",
    async *run() {
      for (const epsilon of [1e-5, 1e-9])
        yield overRelease(
          `at ${epsilon}`,
          TASKS.map((task) => ({ ...task, epsilon })),
        );
    },
  },
  {
    name: "pilot",
    async *run() {
      const release = await importRelease("solver");
      // One fix a second at 12 m/s, for the first 25 minutes.
      const flights = TASKS.slice(0, 3).map((task) => flight(task, (p) => solve(p).points[0], 1500, 12));
      for (const fixes of flights)
        replay(createPlanner, fixes, (problem, tour) => requireSolved(problem, tour, 1e-5));
      const fixes = flights.flat();
      const sample = fixes.filter((_, k) => k % 25 === 0);
      const replays = [createPlanner, release.createPlanner].map(
        (create) => () => flights.map((each) => replay(create, each)),
      );
      const [own, old, cold] = race([...replays, () => sample.map((p) => solve(p))], {
        warmUpMs: 1000,
        rounds: 15,
      }).map(({ least }, k) => least / (k < 2 ? fixes : sample).length);
      const note = (other: number): string => `${duration(own)} against ${duration(other)}`;
      yield { name: "re-solve over cold", value: cold / own, unit: "×", atLeast: 5, note: note(cold) };
      yield { name: "re-solve over the release", value: old / own, unit: "×", atLeast: 0.8, note: note(old) };
    },
  },
  {
    name: "drone mission",
    async *run() {
      yield overRelease("5,000 waypoints, apart", [mission(5000, { radius: 5 })]);
      yield overRelease("5,000 waypoints, overlapping", [mission(5000, { radius: 100 })]);
    },
  },
  {
    name: "round the world",
    *run() {
      const random = new Random(1);
      const place = () => [random.between(-180, 180), (Math.asin(random.between(-1, 1)) * 180) / Math.PI];
      const regions = Array.from({ length: 1000 }, () => ({ type: "ball", center: place(), radius: 20e3 }));
      const problem = { space: "wgs84", closed: true, regions };
      requireSolved(problem, solve(problem), 1e-5);
      yield {
        name: "1,000 discs anywhere",
        value: race([() => solve(problem)], { rounds: 3 })[0].least,
        unit: "ms",
      };
    },
  },
];
