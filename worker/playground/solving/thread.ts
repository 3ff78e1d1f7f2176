/** The page's end of a Web Worker that runs jobs. */
import { type ErrorCode, TouringError } from "../../../shared/error.ts";
import type { SolveProgress } from "../../../shared/schema/types.ts";
import type { Fault } from "../model/store.ts";
import type { Jobs } from "./jobs.ts";

export interface Request {
  id: number;
  name: keyof Jobs;
  parameters: unknown[];
  /** Holds the id of the job whose search is to end. A busy thread reads no messages, but it can read this. */
  interrupted?: Int32Array;
}

export interface Reply {
  id: number;
  value?: unknown;
  fault?: Fault;
  /** The job goes on. */
  progress?: SolveProgress;
}

export class Thread {
  onProgress: ((progress: SolveProgress) => void) | undefined;
  /** Browsers share memory only with a page that came over HTTPS or from localhost. */
  readonly #interrupted = crossOriginIsolated ? new Int32Array(new SharedArrayBuffer(4)) : undefined;
  #worker: Worker | undefined;
  #lastId = 0;
  readonly #waiting = new Map<number, (reply: Reply) => void>();

  get isBusy(): boolean {
    return this.#waiting.size > 0;
  }

  run<Name extends keyof Jobs>(
    name: Name,
    ...parameters: Parameters<Jobs[Name]>
  ): Promise<Awaited<ReturnType<Jobs[Name]>>> {
    this.#worker ??= this.#start();
    const id = ++this.#lastId;
    this.#worker.postMessage({ id, name, parameters, interrupted: this.#interrupted } satisfies Request);
    return new Promise((resolve, reject) => {
      this.#waiting.set(id, ({ value, fault, progress }) => {
        if (progress) return this.onProgress?.(progress);
        this.#waiting.delete(id);
        if (fault) reject(new TouringError(fault.code as ErrorCode, fault.message, fault));
        else resolve(value as never);
      });
    });
  }

  /** Asks the last job to end its search with the best tour so far. False if it cannot be asked. */
  interrupt(): boolean {
    if (this.#interrupted) Atomics.store(this.#interrupted, 0, this.#lastId);
    return this.#interrupted !== undefined;
  }

  /** Ends the jobs under way, however busy they are. The next job gets a new Web Worker. */
  stop(fault: Fault = new TouringError("aborted", "Stopped.")): void {
    this.#worker?.terminate();
    this.#worker = undefined;
    for (const [id, settle] of this.#waiting) settle({ id, fault });
  }

  #start(): Worker {
    const worker = new Worker(new URL("thread.js", import.meta.url), { type: "module" });
    worker.onmessage = ({ data }: MessageEvent<Reply>): void => this.#waiting.get(data.id)?.(data);
    worker.onerror = (): void =>
      this.stop(new TouringError("internal", "The solver could not be loaded. Check the connection."));
    return worker;
  }
}
