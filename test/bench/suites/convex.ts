/**
 * `solve`, from plain objects to a finished tour, beside Clarabel at the same tolerance. Clarabel's model is
 * built beforehand, centred and scaled, and only its solver is timed. Each time is the median of several rounds.
 */
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { solve, verify } from "touring-regions/solver";
import type { JsonProblem } from "../../../shared/schema/types.ts";
import { clarabelModel, runClarabel } from "../../support/clarabel.ts";
import { readInstances } from "../../support/corpus.ts";
import {
  ballsInSpace,
  disjointDisks,
  disjointPolygons,
  type Family,
  overlappingBallsInSpace,
  overlappingDisks,
  overlappingPolygons,
} from "../../support/families.ts";
import {
  ballsInSix,
  intersectionsInSix,
  intersectionsInSpace,
  mixedInPlane,
  mixedInSix,
  mixedInSpace,
} from "../../support/mixed-families.ts";
import {
  type Benchmark,
  duration,
  figure,
  geometricMean,
  type Pace,
  type Row,
  race,
  requireSolved,
} from "../harness.ts";

export const EPSILON = 1e-6;

/** Milliseconds a problem. */
interface Times {
  ours: number;
  clarabel: number;
  verify: number;
}

function compare(problems: JsonProblem[], pace?: Pace): Times {
  const models = problems.map((problem) => clarabelModel(problem));
  const tours = problems.map((problem, i) => {
    const { status, length } = runClarabel(models[i], EPSILON);
    if (status !== "optimal") throw new Error(`Clarabel ended as ${status}`);
    const reference = { optimum: length, slack: 10 * EPSILON * length };
    const certified = solve({ ...problem, certificate: true });
    requireSolved(problem, solve(problem), EPSILON, reference);
    requireSolved(problem, certified, EPSILON, reference);
    return certified;
  });
  const contenders = [
    () => problems.map((problem) => solve(problem)),
    () => models.map((model) => runClarabel(model, EPSILON)),
    () => problems.map((problem, i) => verify(problem, tours[i])),
  ];
  const [ours, clarabel, floor] = race(contenders, pace).map(({ median }) => median / problems.length);
  return { ours, clarabel, verify: floor };
}

const speedUp = ({ ours, clarabel }: Times): number => clarabel / ours;

function timesRow(name: string, times: Times): Row {
  const note = `${duration(times.ours)} against ${duration(times.clarabel)}`;
  return { name, value: speedUp(times), unit: "×", note };
}

function* summary(all: Times[], atLeast?: number): Iterable<Row> {
  yield {
    name: "as fast as Clarabel, geometric mean",
    value: geometricMean(all.map(speedUp)),
    unit: "×",
    atLeast,
  };
  const overFloor = geometricMean(all.map((times) => times.ours / times.verify));
  yield { name: "our time over one verify pass", value: overFloor, unit: "×" };
}

function corpus(
  name: string,
  folder: "disks" | "polygons",
  atLeast?: number,
  neverUnder?: number,
): Benchmark {
  return {
    name,
    needsCorpus: true,
    *run(corpusDir) {
      const instances = readInstances(corpusDir, folder).filter(({ convex }) => convex);
      race([() => instances.map(({ problem }) => solve(problem))], { warmUpMs: 1000, rounds: 0 });
      const all = instances.map(({ problem }) => compare([problem], { warmUpMs: 10, rounds: 5, roundMs: 4 }));
      yield* summary(all, atLeast);
      const ratios = all.map(speedUp);
      const worst = ratios.indexOf(Math.min(...ratios));
      const { note, ...least } = timesRow(`the least of ${all.length} instances`, all[worst]);
      yield { ...least, atLeast: neverUnder, note: `${instances[worst].name}: ${note}` };
    },
  };
}

function generated(name: string, family: Family, atLeast?: number): Benchmark {
  return {
    name,
    *run() {
      // The JIT works in the background, and would otherwise still be at it while the first size is timed.
      compare([family(10), family(100)], { warmUpMs: 1000, rounds: 0 });
      const all: Times[] = [];
      // Several problems a size, so that neither a lucky seed nor the branch predictor decides the figure.
      for (const [count, seeds] of [
        [10, 50],
        [100, 10],
        [1000, 3],
      ]) {
        const times = compare(
          Array.from({ length: seeds }, (_, seed) => family(count, seed + 1)),
          { warmUpMs: 500, rounds: 11 },
        );
        all.push(times);
        yield timesRow(`n = ${figure(count)}`, times);
      }
      yield* summary(all, atLeast);
    },
  };
}

function scaling(name: string, family: Family): Row {
  // Ten small problems against one large: the same amount of data, so neither side runs from the cache alone.
  const small = Array.from({ length: 10 }, (_, seed) => family(10_000, seed + 1));
  const large = family(100_000);
  for (const problem of [...small, large]) requireSolved(problem, solve(problem), EPSILON);
  const [ten, one] = race([() => small.map((problem) => solve(problem)), () => solve(large)], { rounds: 21 });
  const note = `${duration(ten.median / 10)}, then ${duration(one.median)}`;
  return { name, value: (10 * one.median) / ten.median, unit: "×", atMost: 12, note };
}

function million(kind: "disjoint" | "overlapping"): Row {
  const script = fileURLToPath(new URL("../million.ts", import.meta.url));
  const { ms, megabytes } = JSON.parse(execFileSync(process.execPath, [script, kind], { encoding: "utf8" }));
  const name = `${kind}: peak memory, with the input`;
  return { name, value: megabytes, unit: "MB", atMost: 1000, note: `solved in ${duration(ms)}` };
}

/** Name, family, and how many times as fast as Clarabel it should be. The first four are also scaled up. */
export const FAMILIES: [name: string, family: Family, atLeast?: number][] = [
  ["disjoint disks", disjointDisks, 40],
  ["overlapping disks", overlappingDisks, 40],
  ["balls in space", ballsInSpace, 20],
  ["disjoint 16-gons", disjointPolygons, 100],
  ["overlapping 16-gons", overlappingPolygons],
  ["overlapping balls in space", overlappingBallsInSpace],
  ["balls in 6 dimensions", ballsInSix],
  ["mixed shapes in the plane", mixedInPlane, 20],
  ["mixed shapes in space", mixedInSpace, 20],
  ["intersections in space", intersectionsInSpace, 6],
  ["mixed shapes in 6 dimensions", mixedInSix, 6],
  ["intersections in 6 dimensions", intersectionsInSix, 6],
];

export const benchmarks: Benchmark[] = [
  corpus("corpus disks", "disks", 50, 6),
  corpus("corpus polygons", "polygons"),
  ...FAMILIES.map((entry) => generated(...entry)),
  {
    name: "scaling from 10,000 to 100,000 regions",
    *run() {
      for (const [name, family] of FAMILIES.slice(0, 4)) yield scaling(name, family);
      const ballast = Array.from({ length: 3e6 }, (_, k) => ({ at: [k, 0.5] }));
      yield scaling("disjoint disks, beside 3 million objects", disjointDisks);
      // Keeps them alive until now.
      ballast.length = 0;
    },
  },
  {
    name: "a million disks",
    *run() {
      yield million("disjoint");
      yield million("overlapping");
    },
  },
];
