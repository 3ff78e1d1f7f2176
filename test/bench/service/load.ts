/** `npm run bench:load`: 10,000 good, bad and oversized requests, 32 at a time, at a Worker on loopback. */
import { readFileSync } from "node:fs";
import { readProblem } from "../../../shared/formats/index.ts";
import { solve } from "../../../shared/solver/index.ts";
import { readLimits } from "../../../worker/limits.ts";
import { clarabelOptimum } from "../../support/clarabel.ts";
import { disjointDisks, disjointPolygons, overlappingDisks } from "../../support/families.ts";
import { Random } from "../../support/random.ts";
import { AROUND_A_DISK, AROUND_A_DISK_LENGTH } from "../../support/spoilt.ts";
import { ROOT } from "../../support/worker.ts";
import { printRow, startGaugedWorker } from "./gauge.ts";

const REQUESTS = 10_000;
const AT_ONCE = 32;
const DEADLINE_MS = 300_000;
const ROUNDS = 5;
const ALLOWED_GROWTH_MB = 1;

const limits = readLimits({});
const agrees = (tour, optimum) =>
  tour?.status === "solved" && Math.abs(tour.length - optimum) <= 2e-6 * optimum;
const refused = (status, code) => (answer) => answer.status === status && answer.code === code;

function solvable(family, count) {
  return Array.from({ length: 10 }, (_, seed) => {
    const problem = family(count, seed + 1);
    const optimum = clarabelOptimum(problem);
    return request("/v1/solve", problem, (tour) => agrees(tour, optimum));
  });
}

function request(path, body, isRight) {
  return { path, body: Buffer.from(typeof body === "string" ? body : JSON.stringify(body)), isRight };
}

const race = readFileSync(`${ROOT}examples/race.xctsk`, "utf8");
const raceLength = solve((await readProblem(race)).problem).length;
const misspelt = { regions: [{ type: "ball", centre: [0, 0], radius: 1 }] };
const batchIsRight = ({ results }) =>
  agrees(results[0].tour, AROUND_A_DISK_LENGTH) && results[1].error.code === "unknown_field";

/** Each kind with its share in a hundred. */
const KINDS = [
  ["10 disks", 35, solvable(overlappingDisks, 10)],
  ["100 disks", 15, solvable(disjointDisks, 100)],
  ["10 polygons", 10, solvable(disjointPolygons, 10)],
  ["race file", 5, [request("/v1/solve/file", race, ({ tour }) => agrees(tour, raceLength))]],
  ["batch", 5, [request("/v1/solve/batch", { problems: [AROUND_A_DISK, misspelt] }, batchIsRight)]],
  [
    "verify",
    5,
    [
      request(
        "/v1/verify",
        { problem: AROUND_A_DISK, tour: { points: [[4, 0]] } },
        ({ valid }) => valid === false,
      ),
    ],
  ],
  [
    "bad",
    20,
    [
      request("/v1/solve", misspelt, refused(422, "unknown_field")),
      request("/v1/solve", '{"regions":[', refused(400, "invalid_json")),
      request("/v1/solve/file", "Dear pilot", refused(422, "unknown_format")),
      request("/v1/nothing", "", refused(404, "not_found")),
    ],
  ],
  [
    "oversized",
    5,
    [
      request("/v1/solve", " ".repeat(limits.bodyBytes + 1), refused(413, "limit_exceeded")),
      request("/v1/solve", Array(limits.values).fill(0), refused(413, "limit_exceeded")),
      request("/v1/solve", { regions: Array(limits.regions + 1).fill(0) }, refused(422, "limit_exceeded")),
      request(
        "/v1/solve/batch",
        { problems: Array(limits.batchSize + 1).fill(0) },
        refused(422, "limit_exceeded"),
      ),
    ],
  ],
];

const random = new Random(1);
const urn = KINDS.flatMap((kind) => Array(kind[1]).fill(kind));
const samples = [];
const faults = [];
let left = 0;

async function sendUntilDone(worker, deadline) {
  while (left-- > 0) {
    const [kind, , requests] = random.pick(urn);
    const { path, body, isRight } = random.pick(requests);
    const began = performance.now();
    try {
      const response = await fetch(worker.url + path, {
        method: "POST",
        body,
        signal: AbortSignal.any([deadline]),
      });
      const text = await response.text();
      if (response.status >= 500 || !isRight(JSON.parse(text))) faults.push(`${kind}: ${text.slice(0, 200)}`);
    } catch (error) {
      faults.push(`${kind}: ${error.cause ?? error}`);
    }
    samples.push({ kind, ms: performance.now() - began });
  }
}

function printLatencies(name, some) {
  const times = some.map(({ ms }) => ms).sort((a, b) => a - b);
  const percentiles = [0.5, 0.9, 0.99].map((share) => times[Math.floor(share * times.length)].toFixed(1));
  printRow([14, 9, 9, 9, 9], [name, times.length, ...percentiles]);
}

// The limiter stays in the path, at a rate that the run cannot reach.
const worker = await startGaugedWorker({ rateLimit: 2 * REQUESTS, inspect: true });
const deadline = AbortSignal.timeout(DEADLINE_MS);
const memory = [];
let [elapsed, cpu] = [0, 0];
for (let round = 0; round < ROUNDS; round++) {
  const [began, cpuBefore] = [performance.now(), worker.cpuMs()];
  left = REQUESTS / ROUNDS;
  await Promise.all(Array.from({ length: AT_ONCE }, () => sendUntilDone(worker, deadline)));
  elapsed += performance.now() - began;
  cpu += worker.cpuMs() - cpuBefore;
  memory.push(await worker.liveMb());
}
await worker.stop();

printRow([14, 9, 9, 9, 9], ["request", "count", "p50 ms", "p90 ms", "p99 ms"]);
for (const [name] of KINDS)
  printLatencies(
    name,
    samples.filter(({ kind }) => kind === name),
  );
printLatencies("all", samples);

const rate = ((1000 * REQUESTS) / elapsed).toFixed(0);
console.log(`\n${rate} requests a second; ${(cpu / REQUESTS).toFixed(2)} ms of CPU each`);
console.log(
  `Live memory after each ${REQUESTS / ROUNDS} requests: ${memory.map((mb) => mb.toFixed(1)).join(", ")} MB`,
);
console.log(`${faults.length} failed or wrong`, [...new Set(faults)].slice(0, 20));
// The first rounds also fill the heap with compiled code.
if (faults.length > 0 || memory.at(-1) - memory[1] > ALLOWED_GROWTH_MB) process.exitCode = 1;
