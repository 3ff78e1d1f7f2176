/**
 * `npm run bench:limits [-- --free] [text]`: the memory and CPU time of the heaviest requests within the limits,
 * each as the first request to a fresh workerd. Memory is how far the process's peak rises above its size at rest.
 * The free plan's requests are short, so each is also sent until it is warm.
 */
import { median } from "../harness.ts";
import { collectEarly, printRow, startGaugedWorker } from "./gauge.ts";
import { HEAVY_REQUESTS } from "./heavy-requests.ts";
import { isFree, pattern, vars } from "./plan.ts";

const WORKER_MB = 128;
const ALLOWED_MS = 20_000;
const WIDTHS = [46, 9, 9, 9, 9, 10, 28];

async function warmMs(worker, path, body) {
  const times = [];
  for (let i = 0; i < 12; i++) times.push((await worker.timed(path, body)).cpuMs);
  return median(times.slice(7)).toFixed(1);
}

if (!isFree) collectEarly();
printRow(WIDTHS, ["request", "body MB", "peak MB", "CPU ms", isFree ? "warm ms" : "", "work", "answer"]);
for (const [name, make] of Object.entries(HEAVY_REQUESTS)) {
  if (!name.match(pattern)) continue;
  const [path, body] = make();
  const worker = await startGaugedWorker({ vars, rateLimit: false });
  try {
    const rest = worker.residentMb();
    const { status, text, cpuMs } = await worker.timed(path, body);
    const peak = worker.peakMb() - rest;
    const outcome = /"(?:code|reason)":"(\w+)"/.exec(text)?.[1] ?? "";
    const warm = isFree ? await warmMs(worker, path, body) : "";
    const work = JSON.parse(worker.logs.at(-1) ?? "{}").work?.toExponential(1) ?? "";
    const megabytes = (body.length / 1e6).toFixed(isFree ? 3 : 1);
    printRow(WIDTHS, [
      name,
      megabytes,
      peak.toFixed(0),
      cpuMs.toFixed(0),
      warm,
      work,
      `${status} ${outcome}`,
    ]);
    if (status >= 500 || peak > WORKER_MB || cpuMs > ALLOWED_MS) process.exitCode = 1;
  } catch (error) {
    console.log(`${name}: ${error.cause ?? error}`);
    process.exitCode = 1;
  } finally {
    await worker.stop();
  }
}
