/** Shows on a terminal that a long job is alive. `solve` never yields, so the job runs on another thread. */
import { extname } from "node:path";
import { Worker } from "node:worker_threads";
import type { Job } from "./job.ts";
import type { Outcome } from "./outcome.ts";

const FRAMES = "|/-\\";
const FRAME_MS = 100;
const QUIET_MS = 500;
const CLEAR_LINE = "\r\x1b[K";

export async function runWithProgress(job: Job, terminal: NodeJS.WriteStream): Promise<Outcome> {
  const thread = new Worker(new URL(`solver-thread${extname(import.meta.url)}`, import.meta.url), {
    workerData: job,
  });
  const began = performance.now();
  let stage = "Starting";
  let frames = 0;
  const timer = setInterval(() => {
    const elapsed = performance.now() - began;
    if (elapsed < QUIET_MS) return;
    const line = `${FRAMES[frames++ % FRAMES.length]} ${stage}, ${(elapsed / 1000).toFixed(1)} s`;
    terminal.write(CLEAR_LINE + line.slice(0, (terminal.columns || 80) - 1));
  }, FRAME_MS);
  try {
    return await new Promise((resolve, reject) => {
      thread.on("error", reject);
      thread.on("message", (posted: string | Outcome) => {
        if (typeof posted === "string") stage = posted;
        else resolve(posted);
      });
    });
  } finally {
    clearInterval(timer);
    if (frames > 0) terminal.write(CLEAR_LINE);
  }
}
