import geographiclib from "geographiclib-geodesic";
import { createPlanner, solve } from "touring-regions/solver";
import { flight, mission, raceTask } from "../../solver/methods/cells/earth/generate.ts";
import { type Benchmark, duration, median, race, requireSolved } from "../harness.ts";

const TASKS = Array.from({ length: 21 }, (_, seed) => raceTask(seed));
const BRIEF = { warmUpMs: 30, rounds: 5, roundMs: 3 };

/** Flies a planner through the fixes. A turnpoint that is reached is removed. */
function replay(fixes, onTour = (_problem, _tour) => {}) {
  const planner = createPlanner(fixes[0]);
  let left = fixes[0].regions.length;
  for (const problem of fixes) {
    for (; left > problem.regions.length; left--) planner.remove(0);
    planner.setStart(problem.start);
    onTour(problem, planner.solve());
  }
}

export const benchmarks: Benchmark[] = [
  {
    name: "ten turnpoints",
    *run() {
      for (const [epsilon, atMost] of [
        [1e-5, 2],
        [1e-9, undefined],
      ]) {
        const problems = TASKS.map((task) => ({ ...task, epsilon }));
        for (const problem of problems) requireSolved(problem, solve(problem), epsilon);
        const [geodesic, ...tasks] = race(
          [
            () => geographiclib.Geodesic.WGS84.Inverse(46.5, 8, 46.6, 8.2),
            ...problems.map((p) => () => solve(p)),
          ],
          BRIEF,
        );
        const value = median(tasks.map((timing) => timing.median));
        const geodesics = Math.round(value / geodesic.median);
        yield {
          name: `median at ${epsilon}`,
          value,
          unit: "ms",
          atMost,
          note: `the time of ${geodesics} geodesics`,
        };
      }
    },
  },
  {
    name: "pilot",
    *run() {
      // One fix a second at 12 m/s, for the first 25 minutes.
      const flights = TASKS.slice(0, 3).map((task) => flight(task, (p) => solve(p).points[0], 1500, 12));
      for (const fixes of flights) replay(fixes, (problem, tour) => requireSolved(problem, tour, 1e-5));
      const fixes = flights.flat();
      const sample = fixes.filter((_, k) => k % 25 === 0);
      const [cold, warm] = race(
        [() => sample.map((p) => solve(p)), () => flights.map((each) => replay(each))],
        {
          rounds: 5,
        },
      );
      const [coldEach, warmEach] = [cold.least / sample.length, warm.least / fixes.length];
      const note = `${duration(warmEach)} against ${duration(coldEach)}`;
      yield { name: "re-solve over cold", value: coldEach / warmEach, unit: "×", atLeast: 5, note };
    },
  },
  {
    name: "drone mission",
    *run() {
      for (const [name, radius] of [
        ["apart", 5],
        ["overlapping", 100],
      ]) {
        const problem = mission(5000, { radius });
        requireSolved(problem, solve(problem), 1e-5);
        const [timing] = race([() => solve(problem)], { rounds: 5 });
        yield { name: `5,000 waypoints, ${name}`, value: timing.least, unit: "ms" };
      }
    },
  },
];
