/**
 * `npm run bench:limits [-- text]`: the memory and CPU time of the heaviest requests within the limits, each in
 * a fresh workerd. Memory is how far the process's peak rises above its size at rest.
 */
import { collectEarly, printRow, startGaugedWorker } from "./gauge.ts";
import { HEAVY_REQUESTS } from "./heavy-requests.ts";

const WORKER_MB = 128;
const WIDTHS = [42, 9, 9, 9, 10, 28];

collectEarly();
printRow(WIDTHS, ["request", "body MB", "peak MB", "CPU ms", "work", "answer"]);
for (const [name, make] of Object.entries(HEAVY_REQUESTS)) {
  if (!name.match(process.argv[2] ?? "")) continue;
  const [path, body] = make();
  const worker = await startGaugedWorker({ rateLimit: false });
  try {
    const [rest, began] = [worker.residentMb(), worker.cpuMs()];
    const response = await fetch(worker.url + path, {
      method: "POST",
      body,
      signal: AbortSignal.timeout(120_000),
    });
    const text = await response.text();
    const [peak, cpu] = [worker.peakMb() - rest, worker.cpuMs() - began];
    const outcome = /"(?:code|reason)":"(\w+)"/.exec(text)?.[1] ?? "";
    const work = JSON.parse(worker.logs.at(-1) ?? "{}").work?.toExponential(1) ?? "";
    printRow(WIDTHS, [
      name,
      (body.length / 1e6).toFixed(1),
      peak.toFixed(0),
      cpu.toFixed(0),
      work,
      `${response.status} ${outcome}`,
    ]);
    if (response.status >= 500 || peak > WORKER_MB) process.exitCode = 1;
  } finally {
    await worker.stop();
  }
}
