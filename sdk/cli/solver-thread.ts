/** Runs one job off the main thread. It posts each stage as text, and then the outcome. */
import { parentPort, workerData } from "node:worker_threads";
import { runJob } from "./job.ts";
import type { ThreadData } from "./thread.ts";

const { job, interrupted } = workerData as ThreadData;
let shown = "";

const outcome = await runJob(job, (stage) => {
  if (stage !== shown) parentPort?.postMessage(stage);
  shown = stage;
  return Atomics.load(interrupted, 0) === 0;
});
parentPort?.postMessage(outcome);
