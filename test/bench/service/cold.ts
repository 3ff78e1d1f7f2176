/**
 * `npm run bench:cold`: the CPU time of the first request to a fresh workerd, and where it goes. Each figure is
 * the median of several fresh processes. The rate limiter is left out: locally it is a second Worker to start.
 */
import { readFileSync } from "node:fs";
import { disjointDisks } from "../../support/families.ts";
import { bundleWorker, ROOT } from "../../support/worker.ts";
import { median } from "../harness.ts";
import { printRow, startGaugedWorker } from "./gauge.ts";

const RUNS = Number(process.argv[2] ?? 7);
const STAGES = ["parsing", "validating", "solving", "serialising"];
const EMPTY_WORKER = "export default { fetch: async (request) => new Response(await request.text()) }";

const CASES = [
  ...[10, 100, 1000].map((count) => [`${count} disks`, "/v1/solve", JSON.stringify(disjointDisks(count))]),
  ["flight task", "/v1/solve/file", readFileSync(`${ROOT}examples/race.xctsk`, "utf8")],
];

async function cpuOf(worker, path, body = "") {
  const began = worker.cpuMs();
  const response = await worker.post(path, body);
  const text = await response.text();
  if (!response.ok || text.includes('"stopped"')) throw new Error(`Wrong answer: ${text.slice(0, 200)}`);
  // The kernel adds to a thread's time when the thread leaves its core.
  await new Promise((resolve) => setTimeout(resolve, 5));
  return worker.cpuMs() - began;
}

/** The median of each figure that `measure` returns. */
async function inFreshWorkers(script, measure) {
  const runs = [];
  for (let run = 0; run < RUNS; run++) {
    const worker = await startGaugedWorker({ script, rateLimit: false });
    runs.push(await measure(worker).finally(worker.stop));
  }
  return runs[0].map((_, k) => median(runs.map((figures) => figures[k])).toFixed(2));
}

async function requests(worker, path, body) {
  const startUp = worker.cpuMs();
  const times = [];
  for (let i = 0; i < 40; i++) times.push(await cpuOf(worker, path, body));
  return [startUp, times[0], times[1], median(times.slice(20))];
}

async function stages(worker, times) {
  await cpuOf(worker, "/nothing/1");
  const overhead = await cpuOf(worker, "/nothing/1");
  const spent = [];
  for (const stage of STAGES)
    spent.push(Math.max(0, (await cpuOf(worker, `/${stage}/${times}`)) - overhead) / times);
  // `solve` validates too.
  return spent.with(2, Math.max(0, spent[2] - spent[1]));
}

let widths = [16, 10, 10, 10, 10];
printRow(widths, ["CPU, ms", "start-up", "first", "second", "warm"]);
printRow(widths, [
  "an empty Worker",
  ...(await inFreshWorkers(EMPTY_WORKER, (worker) => requests(worker, "/", "{}"))),
]);
for (const [name, path, body] of CASES) {
  printRow(widths, [name, ...(await inFreshWorkers(undefined, (worker) => requests(worker, path, body)))]);
}

const staged = await bundleWorker("test/bench/service/stages-worker.ts");
widths = [22, 12, 12, 12, 12];
console.log();
printRow(widths, ["CPU, ms", ...STAGES]);
for (const [name, , body] of CASES) {
  const figures = await inFreshWorkers(staged, async (worker) => {
    await cpuOf(worker, "/load", body);
    const first = await stages(worker, 1);
    await stages(worker, 50);
    return [...first, ...(await stages(worker, 50))];
  });
  printRow(widths, [`${name}, first`, ...figures.slice(0, 4)]);
  printRow(widths, [`${name}, warm`, ...figures.slice(4)]);
}
