import { describe, expect, it } from "vitest";
import type { JsonProblem, JsonRegion, Problem, SolveProgress } from "../../../shared/schema/types.ts";
import { Work } from "../../../shared/solver/budget/work.ts";
import { solve, verify } from "../../../shared/solver/index.ts";
import { defaultOrderWork } from "../../../shared/solver/order/budget.ts";
import { searchOrder } from "../../../shared/solver/order/cities/search.ts";
import { OrderSession } from "../../../shared/solver/planner/order-session.ts";
import { readOptions } from "../../../shared/solver/problem/options.ts";
import { flat } from "../../hunt/spaces.ts";
import { Random } from "../../support/random.ts";
import {
  everyKindOfEnd,
  forSeeds,
  inOrder,
  mixedProblems,
  scatteredBalls,
  shortestThrough,
} from "./problems.ts";

const point = (...at: number[]): JsonRegion => ({ type: "point", at });
const hard: JsonProblem = {
  regions: scatteredBalls(new Random(1), 200, 2),
  closed: true,
  order: "free",
  maxWork: 3e6,
};

describe("a free order", () => {
  it("is unproven for the reason order, with the best points for its order", () => {
    const tour = solve(hard);
    expect(tour).toMatchObject({ status: "stopped", reason: "order" });
    expect(verify(hard, tour).violations).toEqual([]);
    expect(tour.length).toBeLessThanOrEqual((1 + 1e-6) * solve(inOrder(hard, tour.order ?? [])).length);
    expect(tour.lowerBound).toBeGreaterThan(0.4 * tour.length);
  });

  it("gives the same tour for the same seed, watched or not, and another for another", () => {
    expect(solve(hard, { onProgress: () => {} })).toEqual(solve(hard));
    expect(solve({ ...hard, seed: 1 }).order).not.toEqual(solve(hard).order);
  });

  it("is never longer than the order given", () => {
    const good = inOrder(hard, solve(hard).order ?? []);
    for (const maxWork of [2e4, 1e5, 1e6]) {
      expect(solve({ ...good, order: "free", maxWork, seed: 2 }).length).toBeLessThanOrEqual(
        solve(good).length,
      );
    }
  });

  it("keeps within any budget, and its bound within the optimum", () => {
    forSeeds(1, (random) => {
      for (const problem of mixedProblems(random, flat(2), 12, ["ball", "box", "polygon"])) {
        const { length } = solve(problem);
        for (const maxWork of [1, 300, 1e4, 1e5]) {
          const tour = solve({ ...problem, maxWork });
          expect(verify(problem, tour).violations).toEqual([]);
          expect(tour.work).toBeLessThanOrEqual(maxWork);
          expect(tour.lowerBound).toBeLessThanOrEqual(length);
        }
      }
    });
  });

  it("ends when the proof closes, however much work it may use", () => {
    const problem: JsonProblem = {
      regions: scatteredBalls(new Random(2), 30, 5),
      order: "free",
      maxWork: 1e15,
    };
    const tour = solve(problem);
    expect(tour.status).toBe("solved");
    expect(tour.work).toBeLessThan(defaultOrderWork(problem));
  });

  it("finds the shortest tour of a shuffled grid of points", () => {
    const regions = Array.from({ length: 144 }, (_, i) =>
      point((i * 35) % 12, Math.floor(((i * 35) % 144) / 12)),
    );
    expect(solve({ regions, closed: true, order: "free", maxWork: 5e6 }).length).toBeCloseTo(144, 9);
  });

  it("takes no region, one, and many in one place", () => {
    for (const count of [0, 1, 2, 500]) {
      for (const ends of everyKindOfEnd([0, 0], [6, 0])) {
        const problem: JsonProblem = { regions: new Array(count).fill(point(3, 4)), order: "free", ...ends };
        const tour = solve(problem);
        expect(tour.status).toBe("solved");
        expect(tour.order).toHaveLength(count);
        expect(tour.length).toBeCloseTo(solve({ ...problem, order: "given" }).length, 9);
      }
    }
  });

  it("orders points along a sixth of the equator", () => {
    const regions = [0, 60, 15, 45, 30].map((longitude) => point(longitude, 0));
    const tour = solve({ space: "fai-sphere", start: [-1, 0], regions, order: "free" });
    expect(tour.order).toEqual([0, 2, 4, 3, 1]);
    expect(tour.length).toBeCloseTo((6371000 * 61 * Math.PI) / 180, 3);
  });
});

describe("onProgress", () => {
  it("hears of real tours that only get better, at short steps of work", () => {
    const reports: SolveProgress[] = [];
    const tour = solve({ ...hard, maxWork: 1.5e7 }, { onProgress: (progress) => reports.push(progress) });
    expect(reports.length).toBeGreaterThan(4);
    reports.forEach(({ work, length, lowerBound, order, points }, k) => {
      expect(verify(hard, { length, order, points }).violations).toEqual([]);
      expect(lowerBound).toBeLessThanOrEqual(tour.lowerBound);
      expect(length).toBeLessThanOrEqual(reports[k - 1]?.length ?? Infinity);
      expect(work - (reports[k - 1]?.work ?? 0)).toBeLessThan(3e6);
    });
  });

  it.each([1, 2])("ends the search with the tour of report %i", (last) => {
    const reports: SolveProgress[] = [];
    const tour = solve(
      { ...hard, maxWork: 1e12 },
      { onProgress: (progress) => reports.push(progress) < last },
    );
    expect(reports).toHaveLength(last);
    expect(tour).toMatchObject({ ...reports[last - 1], reason: "order" });
  });
});

describe("a free order refuses", () => {
  const regions = [point(0, 0), point(5, 5), point(1, 1)];
  it.each<[string, Partial<Problem>, string, string]>([
    ["a method of the paper", { method: "disks" }, "method_not_applicable", "method"],
    [
      "an oracle",
      { regions: [...regions, { type: "oracle", closest: () => [0, 0] }] },
      "not_supported",
      "regions[3]",
    ],
    [
      "a circle for method conic",
      { method: "conic", regions: [...regions, { type: "sphere", center: [0, 0], radius: 1 }] },
      "method_not_applicable",
      "regions[3]",
    ],
  ])("%s", (_, change, code, path) => {
    expect(() => solve({ regions, order: "free", ...change })).toThrow(
      expect.objectContaining({ code, path }),
    );
  });
});

describe("the search under any cost", () => {
  it("finds the shortest tour of 10 cities, with each kind of end", () => {
    forSeeds(3, (random) => {
      const points = Array.from({ length: 10 }, () => random.point(2, 0, 100));
      for (const ends of everyKindOfEnd([10, 20], [70, 30])) {
        const stops = [...points, ends.start, ends.closed ? ends.start : ends.end];
        const cost = (i: number, j: number) =>
          stops[i] && stops[j] ? Math.hypot(stops[i][0] - stops[j][0], stops[i][1] - stops[j][1]) : 0;
        const nearest = (among, width) =>
          Int32Array.from(
            [...among].flatMap((i) =>
              [...among]
                .filter((j) => j !== i)
                .sort((j, k) => cost(i, j) - cost(i, k))
                .slice(0, width),
            ),
          );
        const order = searchOrder(
          { count: 10, isLoop: !!ends.closed && !ends.start, cost, nearest },
          0,
          new Work(1e6),
        );
        const { length } = solve({ ...ends, regions: order.map((i) => point(...points[i])) });
        expect(length).toBeCloseTo(shortestThrough(points, ends), 9);
      }
    });
  });
});

describe("a session", () => {
  it("follows its edits, and keeps the caller's indices", () => {
    const random = new Random(3);
    const problem: JsonProblem = { start: [0, 0], regions: scatteredBalls(random, 12, 4), order: "free" };
    const session = new OrderSession(structuredClone(problem), readOptions(problem));
    for (let edit = 0; edit < 9; edit++) {
      const index = random.integer(0, 9);
      const added = edit % 3 === 2 ? [] : scatteredBalls(random, 1, 4);
      if (edit % 3 === 2) session.remove(index);
      else session.put(index, edit % 3 === 0 ? 0 : 1, added[0]);
      problem.regions.splice(index, edit % 3 === 0 ? 0 : 1, ...added);
      const tour = session.solve(({ order, points, length }) => {
        expect(verify(problem, { order, points, length }).violations).toEqual([]);
      });
      expect(verify(problem, tour).violations).toEqual([]);
      expect(tour.length / solve(problem).length).toBeCloseTo(1, 5);
    }
  });

  it("starts from its last order", () => {
    const session = new OrderSession(structuredClone(hard), readOptions(hard));
    const { length } = session.solve();
    expect(session.solve(() => false).length / length).toBeCloseTo(1, 5);
  });
});
