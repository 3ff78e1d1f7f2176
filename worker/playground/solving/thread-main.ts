/** The entry of the Web Worker. */
import { toFault } from "../model/faults.ts";
import { jobs } from "./jobs.ts";
import type { Reply, Request } from "./thread.ts";

addEventListener("message", async ({ data: { id, name, parameters } }: MessageEvent<Request>) => {
  try {
    const value = await (jobs[name] as (...parameters: unknown[]) => unknown)(...parameters);
    postMessage({ id, value } satisfies Reply);
  } catch (error) {
    postMessage({ id, fault: toFault(error) } satisfies Reply);
  }
});
