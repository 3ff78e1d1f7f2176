/** A free order on the public instances, with their regions shuffled, and on large random ones. */

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import Flatbush from "flatbush";
import { solve, verify } from "touring-regions/solver";
import type { BallRegion, JsonProblem, Tour } from "../../../shared/schema/types.ts";
import { defaultOrderWork } from "../../../shared/solver/geometry.ts";
import { Random } from "../../support/random.ts";
import { type Benchmark, duration, figure, type Row } from "../harness.ts";

/** About a minute. */
const PROOF_WORK = 2e9;

interface Known {
  name: string;
  best: number;
  proven: boolean;
  problem: JsonProblem;
}

interface Outcome extends Known {
  tour: Tour;
  ms: number;
  /** Over the best known length, in percent. */
  excess: number;
}

function readKnown(corpusDir: string, names: RegExp): Known[] {
  const files = readdirSync(join(corpusDir, "order")).map((file) => file.replace(/\.json$/, ""));
  return files
    .filter((name) => names.test(name))
    .map((name) => {
      const known: Known = JSON.parse(readFileSync(join(corpusDir, "order", `${name}.json`), "utf8"));
      const random = new Random(1);
      const keyed = known.problem.regions.map((region) => ({ region, key: random.next() }));
      const regions = keyed.sort((a, b) => a.key - b.key).map(({ region }) => region);
      return { ...known, name, problem: { ...known.problem, regions, order: "free" } };
    });
}

function timedSolve(problem: JsonProblem): { tour: Tour; ms: number } {
  const before = process.cpuUsage();
  const tour = solve(problem);
  const { user, system } = process.cpuUsage(before);
  const { violations } = verify(problem, {
    ...tour,
    lowerBound: undefined,
    gap: undefined,
    status: undefined,
  });
  if (violations.length > 0) throw new Error(`Wrong answer: ${violations[0].path}: ${violations[0].message}`);
  return { tour, ms: (user + system) / 1000 };
}

function run(known: Known, maxWork?: number): Outcome {
  const { tour, ms } = timedSolve({ ...known.problem, maxWork });
  // Some lengths were published to two decimals, and the proven ones hold to about 1e-5.
  const slack = Math.max(0.005, 2e-5 * known.best);
  if (tour.lowerBound > known.best + slack) throw new Error(`${known.name}: a bound above a known tour`);
  if (known.proven && tour.length < known.best - slack)
    throw new Error(`${known.name}: a tour below the optimum`);
  return { ...known, tour, ms, excess: 100 * (tour.length / known.best - 1) };
}

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

function* quality(name: string, knowns: Known[], times: number, mean: number, worst?: number): Iterable<Row> {
  const outcomes = knowns.map((known) =>
    run(known, times === 1 ? undefined : times * defaultOrderWork(known.problem)),
  );
  const ms = sum(outcomes.map((outcome) => outcome.ms));
  const perUnit = (1e6 * ms) / sum(outcomes.map(({ tour }) => tour.work));
  const proven = outcomes.filter(({ tour }) => tour.status === "solved").length;
  const note = `${outcomes.length} instances, ${proven} proven, ${duration(ms / outcomes.length)} each, ${figure(perUnit)} ns a unit`;
  const value = sum(outcomes.map(({ excess }) => excess)) / outcomes.length;
  yield { name: `${name}, mean over the best known`, value, unit: "%", atMost: mean, note };
  const last = outcomes.reduce((a, b) => (a.excess > b.excess ? a : b));
  yield { name: `${name}, worst`, value: last.excess, unit: "%", atMost: worst, note: last.name };
  const shorter = outcomes.filter(({ tour, best }) => tour.length < best - 0.01);
  yield { name: `${name}, shorter than the best known`, value: shorter.length, unit: "" };
}

function proofs(name: string, knowns: Known[], share: number): Row {
  const outcomes = knowns.map((known) => run(known, PROOF_WORK));
  const solved = outcomes.filter(({ tour, ms }) => tour.status === "solved" && ms <= 60_000);
  const slowest = solved.reduce((a, b) => (a.ms > b.ms ? a : b));
  const open = outcomes
    .filter((outcome) => !solved.includes(outcome))
    .map((outcome) => `; not ${outcome.name}`);
  const note = `of ${knowns.length}, ${duration(sum(solved.map(({ ms }) => ms)))} in all, ${slowest.name} ${duration(slowest.ms)}`;
  return {
    name,
    value: solved.length,
    unit: "",
    atLeast: Math.ceil(share * knowns.length),
    note: note + open.join(""),
  };
}

/** From the first centre always to the nearest one left. The index is built anew as it empties. */
function nearestNeighbourOrder(balls: BallRegion[]): BallRegion[] {
  const visited = new Set([balls[0]]);
  let [x, y] = balls[0].center;
  while (visited.size < balls.length) {
    const left = balls.filter((ball) => !visited.has(ball));
    const index = new Flatbush(left.length);
    for (const { center } of left) index.add(center[0], center[1]);
    index.finish();
    for (let step = 0; step < left.length / 2; step++) {
      const next = left[index.neighbors(x, y, 1, Infinity, (i) => !visited.has(left[i]))[0]];
      visited.add(next);
      [x, y] = next.center;
    }
  }
  return [...visited];
}

/** One region to a unit of area. */
function scattered(count: number, radius: number): BallRegion[] {
  const random = new Random(count);
  return Array.from({ length: count }, () => ({
    type: "ball",
    center: random.point(2, 0, Math.sqrt(count)),
    radius,
  }));
}

function* scale(): Iterable<Row> {
  for (const [name, radius] of [
    ["points", 0],
    ["disks", 0.3],
  ] as const) {
    for (const count of [20, 100, 1e3, 1e4, 1e5]) {
      const regions = scattered(count, radius);
      const { tour, ms } = timedSolve({ regions, closed: true, order: "free" });
      const peer = solve({ regions: nearestNeighbourOrder(regions), closed: true });
      yield {
        name: `${figure(count)} ${name}, under nearest-neighbour`,
        value: 100 * (1 - tour.length / peer.length),
        unit: "%",
        atLeast: count >= 1e3 ? 15 : undefined,
        note: `${duration(ms)}, ${tour.status === "solved" ? "proven" : `gap ${figure(100 * tour.gap)}%`}`,
      };
    }
  }
  yield {
    name: "peak memory of the process",
    value: process.resourceUsage().maxRSS / 1024,
    unit: "MB",
    atMost: 1000,
  };
}

const PLANE_MENNELL = /^mennell-(?!.*-3d$)/;

const onCorpus = (name: string, rows: (read: (names: RegExp) => Known[]) => Iterable<Row>): Benchmark => ({
  name,
  needsCorpus: true,
  run: (corpusDir) => rows((names) => readKnown(corpusDir, names)),
});

export const benchmarks: Benchmark[] = [
  { name: "scale", run: scale },
  onCorpus("mennell", (read) => quality("default budget", read(PLANE_MENNELL), 1, 0.2, 2)),
  onCorpus("tenfold", (read) => quality("ten times", read(PLANE_MENNELL), 10, 0.05)),
  onCorpus("car-doors", (read) => quality("car doors", read(/^car_door/), 1, 0.5, 0.5)),
  onCorpus("tsplib", (read) => quality("TSPLIB", read(/^tsplib/), 1, 1, 1)),
  onCorpus("space", (read) => quality("Mennell in 3D", read(/-3d$/), 1, 0)),
  onCorpus("polygon-proofs", (read) => [proofs("polygons proven in a minute", read(/^tspn/), 1)]),
  onCorpus("disk-proofs", (read) => [
    proofs(
      "disks proven in a minute",
      read(/^(?!tspn)/).filter(({ proven }) => proven),
      0.9,
    ),
  ]),
];
