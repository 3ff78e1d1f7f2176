/** Runs one job off the main thread. It posts each stage as text, and then the outcome. */
import { parentPort, workerData } from "node:worker_threads";
import { runJob } from "./job.ts";

parentPort?.postMessage(await runJob(workerData, (stage) => parentPort?.postMessage(stage)));
