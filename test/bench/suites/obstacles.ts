/** Paths and tours among obstacles: real maps, beside Polyanya, @turf/shortest-path and the same tours in the open. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { shortestPath } from "@turf/shortest-path";
import { createPlanner, solve, verify } from "touring-regions/solver";
import type { JsonProblem, JsonRegion, Point, PolygonRegion, Tour } from "../../../shared/schema/types.ts";
import { cityBlocks, onEarth, scatteredAmongObstacles } from "../../support/obstacle-families.ts";
import { Random } from "../../support/random.ts";
import { type Benchmark, duration, geometricMean, type Row, race } from "../harness.ts";

interface RealMap {
  name: string;
  fence: PolygonRegion;
  obstacles: PolygonRegion[];
  queries: { start: Point; end: Point; optimum: number }[];
  polyanyaMicroseconds: number;
}

const ONCE = { warmUpMs: 0, rounds: 1 };
const BRIEFLY = { warmUpMs: 300, rounds: 5 };

function readMaps(corpusDir: string, prefix = ""): RealMap[] {
  const folder = join(corpusDir, "obstacles");
  return readdirSync(folder)
    .filter((file) => file.startsWith(prefix) && file.endsWith(".json"))
    .sort()
    .map((file) => ({ ...JSON.parse(readFileSync(join(folder, file), "utf8")), name: file.slice(0, -5) }));
}

function requireRight(problem: JsonProblem, tour: Tour, optimum = tour.length): void {
  const [violation] = verify(problem, tour).violations;
  if (violation) throw new Error(`Wrong answer: ${violation.path}: ${violation.message}`);
  if (tour.status !== "solved" && tour.reason !== "order") throw new Error(`Stopped: ${tour.detail}`);
  if (Math.abs(tour.length - optimum) > 1e-6 * optimum || tour.lowerBound > optimum * (1 + 1e-9))
    throw new Error(`Wrong answer: ${tour.lowerBound} to ${tour.length}, not ${optimum}`);
}

function* queries(corpusDir: string): Iterable<Row> {
  const ratios: number[] = [];
  for (const { name, fence, obstacles, queries, polyanyaMicroseconds } of readMaps(corpusDir)) {
    const planner = createPlanner({ regions: [], fence, obstacles });
    const ask = ({ start, end }: RealMap["queries"][0]): Tour => {
      planner.setStart(start);
      planner.setEnd(end);
      return planner.solve();
    };
    for (const query of queries) {
      const { start, end, optimum } = query;
      requireRight({ start, end, regions: [], fence, obstacles }, ask(query), optimum);
    }
    const [all] = race([() => queries.forEach(ask)], { warmUpMs: 1000, rounds: 30, roundMs: 2 });
    const each = all.least / queries.length;
    ratios.push((1000 * each) / polyanyaMicroseconds);
    const note = `${duration(each)} against ${polyanyaMicroseconds} µs`;
    yield {
      name: `${name}: of Polyanya's time in C++`,
      value: ratios.at(-1) as number,
      unit: "×",
      atMost: 3,
      note,
    };
  }
  yield { name: "geometric mean", value: geometricMean(ratios), unit: "×", atMost: 3 };
}

/** Turf works in degrees, so the map is laid on the equator for both. */
function* besideTurf(corpusDir: string): Iterable<Row> {
  for (const { name, fence, obstacles, queries } of readMaps(corpusDir, "osm")) {
    const flat = queries.slice(0, 4).map(({ start, end }) => ({ start, end, regions: [], fence, obstacles }));
    const round = flat.map((problem) => onEarth(problem, [0, 0], 1));
    const features = (round[0].obstacles as PolygonRegion[]).map(({ vertices, holes = [] }) => ({
      type: "Feature" as const,
      properties: {},
      geometry: {
        type: "Polygon" as const,
        coordinates: [vertices, ...holes].map((ring) => [...ring, ring[0]]),
      },
    }));
    const options = {
      obstacles: { type: "FeatureCollection" as const, features },
      resolution: 2,
      units: "meters" as const,
    };
    const [turf] = race(
      [() => round.map(({ start, end }) => shortestPath(start as Point, end as Point, options))],
      ONCE,
    );
    const ours = race([() => flat.map((one) => solve(one)), () => round.map((one) => solve(one))], BRIEFLY);
    for (const [k, where] of ["in the plane", "on the earth"].entries()) {
      const note = `${duration(ours[k].median / 4)} against ${duration(turf.median / 4)}`;
      yield {
        name: `${name}, ${where}: as fast`,
        value: turf.median / ours[k].median,
        unit: "×",
        atLeast: 50,
        note,
      };
    }
  }
}

function* scaling(): Iterable<Row> {
  for (const count of [100, 1000]) {
    const problems = [count, 10 * count].map((blocks) => cityBlocks(blocks));
    for (const problem of problems) requireRight(problem, solve(problem));
    const [small, large] = race(
      problems.map((problem) => () => solve(problem)),
      BRIEFLY,
    );
    const note = `${duration(small.median)}, then ${duration(large.median)}`;
    yield {
      name: `from ${count} buildings to ten times as many`,
      value: large.median / small.median,
      unit: "×",
      atMost: 15,
      note,
    };
  }
}

/** Regions at random places of the streets, in the order of a short tour in the open. */
function* amongBuildings(corpusDir: string): Iterable<Row> {
  for (const { name, fence, obstacles, queries } of readMaps(corpusDir, "osm")) {
    const random = new Random(1);
    const places = queries.flatMap(({ start, end }) => [start, end]).slice(0, 30);
    const kinds: Record<string, JsonRegion[]> = {
      disks: places.map((center) => ({ type: "ball", center, radius: random.between(3, 12) })),
      footprints: obstacles.slice(0, 30),
    };
    for (const [kind, drawn] of Object.entries(kinds)) {
      const { start, end } = queries[19];
      const short = (solve({ start, end, regions: drawn, order: "free" }).order as number[]).map(
        (i) => drawn[i],
      );
      for (const [how, regions] of Object.entries({ "a short": short, "a random": drawn })) {
        const open: JsonProblem = { start, end, regions, method: "cells" };
        const problem = { start, end, regions, fence, obstacles };
        requireRight(problem, solve(problem));
        const [among, without] = race([() => solve(problem), () => solve(open)], BRIEFLY);
        const note = `${duration(among.median)} against ${duration(without.median)}`;
        const value = among.median / without.median;
        yield {
          name: `${name}, 30 ${kind} in ${how} order: of the time in the open`,
          value,
          unit: "×",
          atMost: 30,
          note,
        };
      }
    }
  }
}

function* missions(): Iterable<Row> {
  const flat = scatteredAmongObstacles(new Random(1), 200, 50);
  const cases: Record<string, JsonProblem> = {
    "200 regions in free order among 50 obstacles": { ...flat, order: "free" },
    "the same with a clearance": { ...flat, order: "free", clearance: 0.5 },
    "30 regions among 50 obstacles within 10 km, on the earth": onEarth(
      scatteredAmongObstacles(new Random(2), 30, 50),
      [8, 47],
      140,
    ),
  };
  for (const [name, problem] of Object.entries(cases)) {
    let tour!: Tour;
    const [{ least }] = race([() => (tour = solve(problem))], ONCE);
    requireRight(problem, tour);
    const note = `${tour.status}, gap ${tour.gap.toPrecision(2)}, ${((1e6 * least) / tour.work).toFixed(0)} ns a unit`;
    yield { name, value: least, unit: "ms", note };
  }
}

export const benchmarks: Benchmark[] = [
  { name: "a planner's query", needsCorpus: true, run: queries },
  { name: "a cold path, beside @turf/shortest-path on a 2 m grid", needsCorpus: true, run: besideTurf },
  { name: "ten times the map", run: scaling },
  { name: "tours among buildings", needsCorpus: true, run: amongBuildings },
  { name: "missions", run: missions },
];
