/** `solve` never yields, so a job that shows its progress or heeds Ctrl-C runs on another thread. */
import { extname } from "node:path";
import { Worker } from "node:worker_threads";
import type { Job } from "./job.ts";
import type { Outcome } from "./outcome.ts";

const FRAMES = "|/-\\";
const FRAME_MS = 100;
const QUIET_MS = 500;
const CLEAR_LINE = "\r\x1b[K";

export interface ThreadData {
  job: Job;
  /** Shared between the threads: 1 once the search is to end. */
  interrupted: Int32Array;
}

/** Keeps a line on a terminal up to date, from half a second on. What it returns takes the line away. */
function showStage(terminal: NodeJS.WriteStream, stage: () => string): () => void {
  const began = performance.now();
  let frames = 0;
  const timer = setInterval(() => {
    const elapsed = performance.now() - began;
    if (elapsed < QUIET_MS) return;
    const line = `${FRAMES[frames++ % FRAMES.length]} ${stage()}, ${(elapsed / 1000).toFixed(1)} s`;
    terminal.write(CLEAR_LINE + line.slice(0, (terminal.columns || 80) - 1));
  }, FRAME_MS);
  return () => {
    clearInterval(timer);
    if (frames > 0) terminal.write(CLEAR_LINE);
  };
}

/** With `heedsInterrupt`, the first Ctrl-C ends the search with its best tour, and only a second ends the process. */
export async function runOnThread(
  job: Job,
  terminal: NodeJS.WriteStream | undefined,
  heedsInterrupt: boolean,
): Promise<Outcome> {
  const interrupted = new Int32Array(new SharedArrayBuffer(4));
  const interrupt = (): unknown => Atomics.store(interrupted, 0, 1);
  if (heedsInterrupt) process.once("SIGINT", interrupt);
  const thread = new Worker(new URL(`solver-thread${extname(import.meta.url)}`, import.meta.url), {
    workerData: { job, interrupted } satisfies ThreadData,
  });
  let stage = "Starting";
  const hide =
    terminal && showStage(terminal, () => (interrupted[0] ? "Finishing; Ctrl-C again quits" : stage));
  try {
    return await new Promise((resolve, reject) => {
      thread.on("error", reject);
      thread.on("message", (posted: string | Outcome) => {
        if (typeof posted === "string") stage = posted;
        else resolve(posted);
      });
    });
  } finally {
    process.off("SIGINT", interrupt);
    hide?.();
  }
}
