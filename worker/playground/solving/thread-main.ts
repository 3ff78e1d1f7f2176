/** The entry of the Web Worker. */
import type { SolveOptions } from "../../../shared/schema/types.ts";
import { toFault } from "../model/faults.ts";
import { jobs } from "./jobs.ts";
import type { Reply, Request } from "./thread.ts";

/** The least milliseconds between two reports, and what each region adds for the page to copy and draw it. */
const INTERVAL = 80;
const INTERVAL_PER_REGION = 0.02;

/** Reports each better tour that the page has time to show, and ends the search when the page asks. */
function listenerFor({ id, interrupted }: Request): SolveOptions["onProgress"] {
  let last = performance.now();
  let shown = "";
  return (progress) => {
    const figures = `${progress.length} ${progress.lowerBound}`;
    if (
      figures !== shown &&
      performance.now() - last > INTERVAL + INTERVAL_PER_REGION * progress.order.length
    ) {
      postMessage({ id, progress } satisfies Reply);
      [last, shown] = [performance.now(), figures];
    }
    return !interrupted || Atomics.load(interrupted, 0) !== id;
  };
}

addEventListener("message", async ({ data: request }: MessageEvent<Request>) => {
  const { id, name, parameters } = request;
  try {
    const job = jobs[name] as (...parameters: unknown[]) => unknown;
    postMessage({
      id,
      value: await job(...parameters, { onProgress: listenerFor(request) }),
    } satisfies Reply);
  } catch (error) {
    postMessage({ id, fault: toFault(error) } satisfies Reply);
  }
});
