/**
 * `npm run bench:cold [-- --free] [text]`: the CPU time of the first request to a fresh workerd, and of later ones.
 * Each figure is the median of several fresh processes. The rate limiter is left out: locally it is a second Worker to start.
 */
import { readFileSync } from "node:fs";
import { disjointDisks } from "../../support/families.ts";
import { Random } from "../../support/random.ts";
import { ROOT } from "../../support/worker.ts";
import { median } from "../harness.ts";
import { printRow, startGaugedWorker } from "./gauge.ts";
import { limits, pattern, vars } from "./plan.ts";

const RUNS = Number(process.env.RUNS ?? 7);
const EMPTY_WORKER = "export default { fetch: async (request) => new Response(await request.text()) }";

const example = (name) => readFileSync(`${ROOT}examples/${name}`, "utf8");

function waypoints(count) {
  const random = new Random(1);
  const features = Array.from({ length: count }, (_, i) => ({
    type: "Feature",
    properties: { name: `Mast ${i}`, radius: 30 },
    geometry: { type: "Point", coordinates: [8 + 0.05 * random.next(), 47 + 0.05 * random.next()] },
  }));
  return JSON.stringify({ type: "FeatureCollection", features });
}

const CASES = [
  ...[10, 100, 1000]
    .filter((count) => count <= limits.regions)
    .map((count) => [`${count} disks`, "/v1/solve", JSON.stringify(disjointDisks(count))]),
  ["a race, to JSON", "/v1/solve/file", example("race.xctsk")],
  ["a race, to SVG", "/v1/solve/file?output=svg", example("race.xctsk")],
  ["a mission, to a plan", "/v1/solve/file?output=plan", example("inspection.plan")],
  ["20 waypoints, GeoJSON in and out", "/v1/solve/file?output=geojson", waypoints(20)],
  ["8 disks in free order", "/v1/solve", JSON.stringify({ ...disjointDisks(8), order: "free" })],
  ["mixed shapes", "/v1/solve", example("shapes.json")],
];

async function cpuOf(worker, path, body = "") {
  const { status, text, cpuMs } = await worker.timed(path, body);
  if (status !== 200 || text.includes('"stopped"')) throw new Error(`Wrong answer: ${text.slice(0, 200)}`);
  return cpuMs;
}

/** The median of each figure that `measure` returns. */
async function inFreshWorkers(script, measure) {
  const runs = [];
  for (let run = 0; run < RUNS; run++) {
    const worker = await startGaugedWorker({ script, vars, rateLimit: false });
    runs.push(await measure(worker).finally(worker.stop));
  }
  return runs[0].map((_, k) => median(runs.map((figures) => figures[k])).toFixed(1));
}

async function requests(worker, path, body) {
  const startUp = worker.cpuMs();
  const times = [];
  for (let i = 0; i < 20; i++) times.push(await cpuOf(worker, path, body));
  return [startUp, times[0], times[1], median(times.slice(10))];
}

const WIDTHS = [34, 10, 10, 10, 10];
const measure = async (name, script, path, body) =>
  printRow(WIDTHS, [name, ...(await inFreshWorkers(script, (worker) => requests(worker, path, body)))]);

printRow(WIDTHS, ["CPU, ms", "start-up", "first", "second", "warm"]);
await measure("an empty Worker", EMPTY_WORKER, "/", "{}");
for (const [name, path, body] of CASES) if (name.match(pattern)) await measure(name, undefined, path, body);
