/**
 * Work must bound time. For each family, this divides the processor time of `solve` by the work that it reports.
 * A budget of 1 shows what is done whatever the budget: reading, and a first tour.
 */
import { solve, TouringError } from "touring-regions/solver";
import type { JsonProblem, Problem } from "../../../shared/schema/types.ts";
import { mission } from "../../solver/methods/cells/earth/generate.ts";
import * as costly from "../../support/costly-families.ts";
import * as convex from "../../support/families.ts";
import * as hard from "../../support/hard-families.ts";
import * as mixed from "../../support/mixed-families.ts";
import { type Benchmark, duration, figure, type Row, race } from "../harness.ts";

const BUDGET = 1e7;

const { inUnions, manyConstraints, onEarth } = costly;
const loop = ({ regions, space }: JsonProblem): JsonProblem => ({ regions, space, closed: true });
const inAnyOrder = (problem: JsonProblem): JsonProblem => ({ ...problem, order: "free" });
const by = (method: Problem["method"], problem: JsonProblem): JsonProblem => ({ ...problem, method });
const among = (walls: JsonProblem, problem: JsonProblem) =>
  ({ ...problem, obstacles: walls.regions }) as JsonProblem;
const points = (space?: "wgs84"): JsonProblem => ({ space, start: [-6, 6], end: [6, -6], regions: [] });

const FAMILIES: Record<string, () => JsonProblem> = {
  disks: () => convex.overlappingDisks(20_000),
  "convex polygons": () => convex.overlappingPolygons(2000),
  "mixed shapes in 3 dimensions": () => mixed.mixedInSpace(2000),
  "mixed shapes in 6 dimensions": () => mixed.mixedInSix(500),
  "intersections in 3 dimensions": () => mixed.intersectionsInSpace(2000),
  "intersections in 6 dimensions": () => mixed.intersectionsInSix(500),
  "1,000 balls each, in 16 dimensions": () => manyConstraints(3, 16, 1000, "balls"),
  "1,000 halfspaces each, in 16 dimensions": () => manyConstraints(3, 16, 1000, "halfspaces"),
  "flat intersections in 16 dimensions": () => costly.flatIntersections(30, 16),
  "hulls of 1,000 points in 16 dimensions": () => costly.roundHulls(4, 16, 1000),
  "ellipsoids in 16 dimensions": () => costly.skewEllipsoids(100, 16),
  "unions of 1,000 circles' lenses": () => inUnions(manyConstraints(3, 2, 1000, "balls")),
  "unions of intersections in 16 dimensions": () => inUnions(manyConstraints(5, 16, 200, "halfspaces")),
  "unions of hulls in 16 dimensions": () => inUnions(costly.roundHulls(6, 16, 100)),
  "unions of ellipsoids in 16 dimensions": () => inUnions(costly.skewEllipsoids(20, 16)),
  "unions in 3 dimensions": () => loop(hard.unionsInSpace(100)),
  "spheres in 3 dimensions": () => hard.overlappingSpheres(20, 1, 3),
  "spheres in 16 dimensions": () => hard.overlappingSpheres(20, 1, 16),
  stars: () => hard.overlappingStars(1000),
  "a loop of heaped stars": () => loop(hard.heapedStars(100)),
  "scattered boxes": () => hard.scatteredBoxes(100),
  "nearly concentric circles": () => loop(hard.concentricCircles(10, 1, 1e-3)),
  combs: () => costly.combs(2, 20_000),
  fans: () => costly.fans(2, 5000),
  "combs on the earth": () => onEarth(costly.combs(2, 5000)),
  "fans on the earth": () => onEarth(costly.fans(2, 1000)),
  "stars on the earth": () => onEarth(hard.heapedStars(100)),
  "waypoints on the earth": () => mission(10_000) as JsonProblem,
  "disks in any order": () => inAnyOrder(convex.overlappingDisks(300)),
  "stars in any order": () => inAnyOrder(hard.disjointStars(100)),
  "intersections in any order": () => inAnyOrder(manyConstraints(20, 16, 100, "balls")),
  "hulls in any order": () => inAnyOrder(costly.roundHulls(20, 16, 100)),
  "combs in any order, on the earth": () => inAnyOrder(onEarth(costly.combs(8, 300))),
  "a way round combs": () => among(costly.combs(6, 500), points()),
  "a way round combs on the earth": () => among(costly.combs(6, 100), points("wgs84")),
  "the paper's method for disks": () => by("disks", convex.disjointDisks(300)),
  "the paper's method for unions": () => by("unions", convex.overlappingPolygons(10)),
};

/** The milliseconds and the work of one solve. One that is refused for its budget is taken to have spent it. */
function measure(problem: JsonProblem, maxWork: number): { ms: number; work: number } {
  let work = maxWork;
  const call = (): void => {
    try {
      work = solve({ ...problem, maxWork }).work;
    } catch (error) {
      if (!(error instanceof TouringError && error.code === "budget_too_small")) throw error;
    }
  };
  return { ms: race([call], { warmUpMs: 300, rounds: 3 })[0].least, work };
}

function* withGreatest(
  unit: string,
  atMost: number,
  rowOf: (problem: JsonProblem) => [number, string],
): Iterable<Row> {
  let worst = { name: "", value: 0 };
  for (const [name, make] of Object.entries(FAMILIES)) {
    const [value, note] = rowOf(make());
    if (value > worst.value) worst = { name, value };
    yield { name, value, unit, note };
  }
  yield { name: "the greatest", value: worst.value, unit, atMost, note: worst.name };
}

export const benchmarks: Benchmark[] = [
  {
    name: "time for a unit of work",
    run: () =>
      withGreatest("ns", 60, (problem) => {
        const { ms, work } = measure(problem, BUDGET);
        return [(1e6 * ms) / work, `${duration(ms)} for ${figure(work)}`];
      }),
  },
  {
    name: "time for a budget of 1, per MB of JSON",
    run: () =>
      withGreatest("ms", 1000, (problem) => {
        const { ms } = measure(problem, 1);
        const megabytes = JSON.stringify(problem).length / 1e6;
        return [ms / Math.max(0.1, megabytes), `${duration(ms)} for ${figure(megabytes)} MB`];
      }),
  },
];
