import { describe, expect, it } from "vitest";
import { createPlanner, solve, verify } from "../../../shared/solver/index.ts";
import { cityBlocks, onEarth, scatteredAmongObstacles } from "../../support/obstacle-families.ts";
import { Random } from "../../support/random.ts";

const wall = { type: "box", min: [-1, -3], max: [1, 3] };
const open = { start: [-5, 0], end: [5, 0], regions: [] };

describe("a planner among obstacles", () => {
  it("builds its map once, so a moving start costs one query", () => {
    const problem = cityBlocks(400);
    const planner = createPlanner(problem);
    const cold = planner.solve();
    planner.setStart([95, 105]);
    const warm = planner.solve();
    expect(warm.work).toBeLessThan(cold.work / 20);
    expect(warm.path).toEqual(solve({ ...problem, start: [95, 105] }).path);
  });

  it("gains and loses obstacles and a fence, and keeps its own copy", () => {
    const planner = createPlanner(open);
    const obstacles = [structuredClone(wall)];
    planner.setObstacles(obstacles);
    obstacles[0].max[1] = 0;
    expect(planner.solve().length).toBe(12);
    planner.setFence({ type: "box", min: [-6, -2], max: [6, 2] });
    expect(() => planner.solve()).toThrow(/cut off/);
    planner.setObstacles([]);
    expect(planner.solve().path).toEqual([open.start, open.end]);
    planner.setFence(undefined);
    expect(planner.solve()).toEqual(solve(open));
  });

  it("is not changed by an edit that throws", () => {
    const planner = createPlanner({ ...open, obstacles: [wall] });
    expect(() => planner.setObstacles([wall, { type: "point", at: [0, 0] }])).toThrow("obstacles[1].type");
    expect(() => planner.setFence({ ...wall, max: [-2, 0] })).toThrow("fence");
    expect(() => planner.insert(0, { type: "oracle", closest: () => [0, 0] })).toThrow("regions[0]");
    expect(planner.solve().length).toBe(12);
  });

  it.each([
    ["in the plane", (problem) => problem],
    ["on the earth", (problem) => onEarth(problem, [8, 47], 5)],
    ["in a free order", (problem) => ({ ...problem, order: "free" })],
  ])("agrees with a cold solve after each edit, however far: %s", (_, pose) => {
    const drawn = { ...scatteredAmongObstacles(new Random(4), 5, 9), epsilon: 1e-4 };
    const { regions, ...rest } = pose(drawn);
    const problem = { ...rest, regions: regions.slice(0, 3) };
    const planner = createPlanner(problem);
    const far = pose({ start: [900, -700], regions: [] }).start;
    const edits = [
      () => {},
      () => planner.setRegion(1, problem.regions.splice(1, 1, regions[3]) && regions[3]),
      () => planner.insert(0, problem.regions.unshift(regions[4]) && regions[4]),
      () => planner.setStart(Object.assign(problem, { start: far }).start),
      () => planner.remove(problem.regions.splice(2, 1) && 2),
    ];
    for (const edit of edits) {
      edit();
      const tour = planner.solve();
      expect(tour.status).toBe("solved");
      expect(verify(problem, tour).violations).toEqual([]);
      expect(Math.abs(tour.length / solve(problem).length - 1)).toBeLessThan(1e-4);
    }
  });

  it("gives the path when asked, and passes on progress", () => {
    const regions = [3, 1, 2].map((x) => ({ type: "point", at: [x, 4] }));
    expect(createPlanner({ ...open, regions, path: true }).solve().path).toHaveLength(5);
    const heard = [];
    createPlanner({ ...open, regions, order: "free", obstacles: [wall] }).solve({
      onProgress: (one) => heard.push(one),
    });
    expect(heard[0].path[0]).toEqual(open.start);
  });
});
