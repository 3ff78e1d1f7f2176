import { describe, expect, test } from "vitest";
import { createPlanner, solve } from "../../../shared/solver/index.ts";
import { faultsOf } from "../../support/faults.ts";
import { Random } from "../../support/random.ts";
import { circle, flight, mission, raceTask, randomProblem, travel } from "../methods/cells/earth/generate.ts";

function expectAsCold(problem, tour, note) {
  const cold = solve(problem);
  const reference = { optimum: cold.length, slack: cold.length - cold.lowerBound + 1e-6 };
  expect(faultsOf(problem, tour, 1e-5, reference), note).toEqual([]);
  expect(tour.lowerBound, note).toBeLessThan(cold.length + 1e-6);
  return cold;
}

describe("a planner on the earth", () => {
  test("follows a pilot through a task with a fraction of the work", () => {
    const task = raceTask(2);
    const planner = createPlanner(task);
    let left = task.regions.length;
    let [warm, cold] = [0, 0];
    for (const problem of flight(task, (each) => solve(each).points[0], 120, 500)) {
      if (problem.regions.length < left) planner.remove(0);
      left = problem.regions.length;
      planner.setStart(problem.start);
      const tour = planner.solve();
      warm += tour.work;
      cold += expectAsCold(problem, tour).work;
    }
    expect(left).toBeLessThan(task.regions.length);
    expect(2 * warm).toBeLessThan(cold);
  }, 60_000);

  test.each([
    ["discs", {}, 3],
    ["overlapping discs", { radius: 100 }, 1.5],
    ["circles", { type: "sphere" }, 3],
  ])(
    "mends a long mission of %s with a fraction of the work",
    (_, options, saving) => {
      const random = new Random(3);
      const problem = mission(400, options);
      const planner = createPlanner(problem);
      planner.solve();
      let [warm, cold] = [0, 0];
      for (let step = 0; step < 16; step++) {
        const i = random.integer(0, problem.regions.length - 1);
        const moved = { ...problem.regions[i], center: travel(problem.regions[i].center, 90 * step, 12) };
        problem.start = travel(problem.start, 10, 3);
        if (step % 4 === 0) planner.setRegion(i, moved);
        else if (step % 4 === 1) planner.insert(i, moved);
        else if (step % 4 === 2) planner.remove(i);
        if (step % 4 < 3)
          problem.regions.splice(i, step % 4 === 1 ? 0 : 1, ...(step % 4 === 2 ? [] : [moved]));
        planner.setStart(problem.start);
        const tour = planner.solve();
        warm += tour.work;
        cold += expectAsCold(problem, tour, `step ${step}`).work;
      }
      expect(saving * warm).toBeLessThan(cold);
    },
    60_000,
  );

  test("gives a free path a start after solving it twice", () => {
    const regions = [circle([8, 46], 5e3)];
    const planner = createPlanner({ space: "wgs84", regions });
    planner.solve();
    planner.solve();
    planner.setStart(travel([8, 46], 200, 9e3));
    expect(planner.solve().length).toBeCloseTo(4e3, 4);
  });

  test("agrees with a cold solve after any edits", () => {
    for (let seed = 0; seed < 25; seed++) {
      const random = new Random(seed);
      const setting = { space: "wgs84", origin: [180, 60], unit: 3e3 };
      const problem = randomProblem(seed, setting);
      const planner = createPlanner(problem);
      const anyPoint = () => travel(setting.origin, random.between(0, 360), random.between(0, 9e3));
      const anyRegion = () => randomProblem(random.integer(0, 1e6), setting).regions[0];
      const setStart = (start) => {
        problem.start = start;
        planner.setStart(start);
      };
      const edits = [
        () => setStart(anyPoint()),
        () => setStart(travel(problem.start ?? anyPoint(), random.between(0, 360), 20)),
        () => setStart(undefined),
        () => {
          if (problem.closed) return;
          problem.end = random.pick([anyPoint(), undefined]);
          planner.setEnd(problem.end);
        },
        (i) => {
          problem.regions[i] = anyRegion();
          planner.setRegion(i, problem.regions[i]);
        },
        (i) => {
          problem.regions.splice(i, 0, anyRegion());
          planner.insert(i, problem.regions[i]);
        },
        (i) => {
          if (problem.regions.length === 1) return;
          problem.regions.splice(i, 1);
          planner.remove(i);
        },
      ];
      for (let step = 0; step < 10; step++) {
        expectAsCold(problem, planner.solve(), `seed ${seed}, step ${step}`);
        random.pick(edits)(random.integer(0, problem.regions.length - 1));
      }
    }
  }, 60_000);
});
