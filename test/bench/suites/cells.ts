/** Method `cells` at epsilon 1e-6 on the default budget, from plain objects to a finished tour. */

import { solve } from "touring-regions/solver";
import type { JsonProblem, JsonRegion, PolygonRegion } from "../../../shared/schema/types.ts";
import { OPTIMUM_ERROR, readInstances } from "../../support/corpus.ts";
import * as families from "../../support/hard-families.ts";
import { type Benchmark, duration, figure, median, type Row, race, requireSolved } from "../harness.ts";
import { importRelease } from "../release.ts";

const EPSILON = 1e-6;
const FEW_RUNS = { warmUpMs: 300, rounds: 5, roundMs: 1 };
/** Until both are compiled, the one that ran first shares its core with the compiler. */
const WARM = { warmUpMs: 1500 };

function loop({ regions }: JsonProblem): JsonProblem {
  return { regions, closed: true };
}

const HARD: Record<string, () => JsonProblem> = {
  "100 disjoint stars": () => families.disjointStars(100),
  "100 disjoint stars, free loop": () => loop(families.disjointStars(100)),
  "100 overlapping stars": () => families.overlappingStars(100),
  "100 overlapping stars, free loop": () => loop(families.overlappingStars(100)),
  "100 stars in a heap": () => families.heapedStars(100),
  "15 overlapping circles": () => families.overlappingSpheres(15),
  "15 overlapping circles, free loop": () => loop(families.overlappingSpheres(15)),
  "10 concentric circles": () => families.concentricCircles(10),
  "10 circles, centres within 1e-5": () => families.concentricCircles(10, 1, 1e-5),
  "200 tied pairs of segments": () => families.tiedSegments(200),
  "200 twin mirrors": () => families.twinMirrors(200),
  "100 unions in space": () => families.unionsInSpace(100),
  "30 unions of scattered boxes": () => families.scatteredBoxes(30),
  "3 overlapping spheres in space": () => families.overlappingSpheres(3, 1, 3),
};

function* corpus(corpusDir: string): Iterable<Row> {
  const instances = readInstances(corpusDir, "polygons").filter(({ convex }) => !convex);
  for (const { problem, optimum } of instances) {
    requireSolved(problem, solve(problem), EPSILON, { optimum, slack: OPTIMUM_ERROR * optimum });
  }
  const times = instances.map(
    ({ problem }) => race([() => solve(problem)], { ...FEW_RUNS, warmUpMs: 10 })[0].median,
  );
  const slowest = Math.max(...times);
  yield { name: `median of ${instances.length}`, value: median(times), unit: "ms" };
  yield {
    name: "slowest",
    value: slowest,
    unit: "ms",
    atMost: 100,
    note: instances[times.indexOf(slowest)].name,
  };
}

async function* hard(): AsyncIterable<Row> {
  const release = await importRelease("solver");
  for (const [name, make] of Object.entries(HARD)) {
    const problem = make();
    const tour = solve(problem);
    requireSolved(problem, tour, EPSILON);
    const [own, old] = race([() => solve(problem), () => release.solve(problem)], WARM);
    const note = `${duration(own.least)} against ${duration(old.least)}; work ${figure(tour.work)}`;
    yield { name: `${name}, over the release`, value: old.least / own.least, unit: "×", atLeast: 0.8, note };
  }
}

function* concentric(): Iterable<Row> {
  for (const [name, withEnds] of [
    ["from the centre", (problem: JsonProblem) => problem],
    ["free loop", loop],
  ] as const) {
    const problems = [1e-6, 1e-5, 1e-4, 1e-3, 1e-2].map((wobble) =>
      withEnds(families.concentricCircles(10, 1, wobble)),
    );
    for (const problem of problems) requireSolved(problem, solve(problem), EPSILON);
    const times = race(
      problems.map((problem) => () => solve(problem)),
      FEW_RUNS,
    );
    yield {
      name: `10 circles, ${name}, slowest`,
      value: Math.max(...times.map(({ least }) => least)),
      unit: "ms",
      atMost: 1000,
    };
  }
}

function asHull({ vertices }: PolygonRegion): JsonRegion {
  return { type: "hull", points: vertices };
}

function* scaling(): Iterable<Row> {
  const sizes = [100, 1000, 10_000].map((count) => families.disjointStars(count));
  for (const problem of sizes) requireSolved(problem, solve(problem), EPSILON);
  const hulls: JsonProblem = {
    ...sizes[1],
    method: "conic",
    regions: (sizes[1].regions as PolygonRegion[]).map(asHull),
  };
  const [small, middle, large, hull] = race([...sizes, hulls].map((problem) => () => solve(problem))).map(
    (timing) => timing.median,
  );
  const ratio = (name: string, own: number, other: number, atMost: number): Row => {
    return {
      name,
      value: own / other,
      unit: "×",
      atMost,
      note: `${duration(own)} against ${duration(other)}`,
    };
  };
  yield ratio("1,000 stars over conic on hull regions", middle, hull, 10);
  yield ratio("1,000 stars over 100", middle, small, 20);
  yield ratio("10,000 stars over 1,000", large, middle, 20);
}

export const benchmarks: Benchmark[] = [
  { name: "corpus", needsCorpus: true, run: corpus },
  { name: "hard", run: hard },
  { name: "nearly concentric", run: concentric },
  { name: "scaling", run: scaling },
];
