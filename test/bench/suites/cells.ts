/** Method `cells` at epsilon 1e-6 on the default budget, from plain objects to a finished tour. */

import { solve } from "touring-regions/solver";
import type { JsonProblem, JsonRegion, Point, PolygonRegion } from "../../../shared/schema/types.ts";
import { planeHull } from "../../../shared/solver/math/plane-hull.ts";
import { OPTIMUM_ERROR, readInstances } from "../../support/corpus.ts";
import * as families from "../../support/hard-families.ts";
import { type Benchmark, duration, figure, median, type Row, race, requireSolved } from "../harness.ts";

const EPSILON = 1e-6;
const FEW_RUNS = { warmUpMs: 100, rounds: 3, roundMs: 1 };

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

function* hard(): Iterable<Row> {
  for (const [name, make] of Object.entries(HARD)) {
    const problem = make();
    const tour = solve(problem);
    requireSolved(problem, tour, EPSILON);
    const [{ least }] = race([() => solve(problem)], FEW_RUNS);
    yield { name, value: least, unit: "ms", note: `work ${figure(tour.work)}` };
  }
}

function asHull({ vertices }: PolygonRegion): JsonRegion {
  return { type: "hull", points: vertices };
}

function asCorners({ vertices }: PolygonRegion): JsonRegion {
  const flat = planeHull(vertices.flat());
  return {
    type: "polygon",
    vertices: Array.from({ length: flat.length / 2 }, (_, k): Point => flat.slice(2 * k, 2 * k + 2)),
  };
}

function* scaling(): Iterable<Row> {
  const sizes = [100, 1000, 10_000].map((count) => families.disjointStars(count));
  for (const problem of sizes) requireSolved(problem, solve(problem), EPSILON);
  const hulls = [asHull, asCorners].map(
    (convert): JsonProblem => ({
      ...sizes[1],
      method: "conic",
      regions: (sizes[1].regions as PolygonRegion[]).map(convert),
    }),
  );
  const contenders = [...sizes, ...hulls].map((problem) => () => solve(problem));
  const [small, middle, large, hull, corners] = race(contenders).map((timing) => timing.median);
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
  yield ratio("1,000 stars over conic on ready-made hulls", middle, corners, 10);
  yield ratio("1,000 stars over 100", middle, small, 20);
  yield ratio("10,000 stars over 1,000", large, middle, 20);
}

export const benchmarks: Benchmark[] = [
  { name: "corpus", needsCorpus: true, run: corpus },
  { name: "hard", run: hard },
  { name: "scaling", run: scaling },
];
