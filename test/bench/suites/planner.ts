/** A planner's answer after a small edit, beside a cold solve of the same problem. */

import { createPlanner, type Planner, solve } from "touring-regions/solver";
import type { BallRegion, JsonProblem, PolygonRegion } from "../../../shared/schema/types.ts";
import { mission, travel } from "../../solver/methods/cells/earth/generate.ts";
import { disjointDisks, disjointPolygons, overlappingDisks } from "../../support/families.ts";
import { disjointStars, type HardFamily } from "../../support/hard-families.ts";
import { Random } from "../../support/random.ts";
import { type Benchmark, duration, type Row, race, requireSolved } from "../harness.ts";

type Edit = (planner: Planner, problem: JsonProblem, random: Random) => void;

/** About a tenth of a radius. */
const nudged = (point: number[], random: Random): number[] =>
  point.map((x) => x + random.between(-0.05, 0.05));

function moveStart(home: number[]): Edit {
  return (planner, problem, random) => {
    problem.start = nudged(home, random);
    planner.setStart(problem.start);
  };
}

function moveRegion(homes: (BallRegion | PolygonRegion)[]): Edit {
  return (planner, problem, random) => {
    const i = random.integer(0, homes.length - 1);
    const home = homes[i];
    const [dx, dy] = nudged([0, 0], random);
    const move = ([x, y]: number[]): number[] => [x + dx, y + dy];
    problem.regions[i] =
      home.type === "ball"
        ? { ...home, center: move(home.center) }
        : { ...home, vertices: home.vertices.map(move) };
    planner.setRegion(i, problem.regions[i]);
  };
}

function compare(name: string, given: JsonProblem, edit: Edit, atLeast?: number): Row {
  const problem = { ...given, regions: given.regions.slice() };
  const planner = createPlanner(problem);
  const random = new Random(1);
  // A hundred edits a call, so that the odd one that falls back to a cold solve counts.
  const warm = (): void => {
    for (let k = 0; k < 100; k++) {
      edit(planner, problem, random);
      if (planner.solve().status !== "solved") throw new Error("the planner stopped");
    }
  };
  const [hundred, cold] = race([warm, () => solve(problem)]);
  const { length } = solve({ ...problem, epsilon: 1e-8 });
  requireSolved(problem, planner.solve(), problem.space ? 1e-5 : 1e-6, {
    optimum: length,
    slack: 1e-8 * length,
  });
  const note = `${duration(hundred.median / 100)} against ${duration(cold.median)}`;
  return { name, value: (100 * cold.median) / hundred.median, unit: "×", atLeast, note };
}

function among(name: string, family: HardFamily, atLeast?: number): Benchmark {
  return {
    name,
    *run() {
      const problem = family(1000);
      yield compare("the start moves: as fast as a cold solve", problem, moveStart(problem.start), atLeast);
      yield compare("a region moves: as fast as a cold solve", problem, moveRegion(problem.regions), atLeast);
    },
  };
}

function onEarth(name: string, options: Parameters<typeof mission>[1]): Benchmark {
  const moved = (point: number[], random: Random): number[] =>
    travel(point, random.between(0, 360), random.between(0, 1));
  return {
    name,
    *run() {
      const given = mission(1000, options);
      const start: Edit = (planner, problem, random) => {
        problem.start = moved(given.start, random);
        planner.setStart(problem.start);
      };
      const waypoint: Edit = (planner, problem, random) => {
        const i = random.integer(0, 999);
        problem.regions[i] = { ...given.regions[i], center: moved(given.regions[i].center, random) };
        planner.setRegion(i, problem.regions[i]);
      };
      yield compare("the start moves: as fast as a cold solve", given, start, 10);
      yield compare("a waypoint moves: as fast as a cold solve", given, waypoint, 10);
    },
  };
}

export const benchmarks: Benchmark[] = [
  among("1,000 disjoint disks", disjointDisks, 10),
  among("1,000 overlapping disks", overlappingDisks, 10),
  among("1,000 disjoint 16-gons", disjointPolygons),
  among("1,000 disjoint stars", disjointStars),
  onEarth("1,000 waypoints on the earth", {}),
  onEarth("1,000 overlapping waypoints on the earth", { radius: 100 }),
];
