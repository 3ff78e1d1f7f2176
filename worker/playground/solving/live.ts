/**
 * Keeps the store's outcome up with its sketch. One solve runs at a time, and the edits made meanwhile
 * come to one more, of the newest sketch. An edit ends a search for an order at once.
 */
import { TouringError } from "../../../shared/error.ts";
import type { SolveProgress, Tour } from "../../../shared/schema/types.ts";
import { toFault } from "../model/faults.ts";
import { currentOutcome, type Outcome, type Solution, type State, type Store } from "../model/store.ts";
import { changesBetween } from "./changes.ts";
import type { Thread } from "./thread.ts";

/** After this many milliseconds a solve is shown as busy, and gives way to a newer sketch. */
const PATIENCE = 400;

/** The milliseconds that a search gets to end in, once it is asked to. */
const GRACE = 2000;

/** The least time between two requests to the edge. */
const EDGE_INTERVAL = 100;

type Jobs = Pick<Thread, "run" | "stop" | "interrupt" | "onProgress">;

/** A solve under way. */
interface Run {
  /** The state that it began from. */
  readonly state: State;
  readonly began: number;
  isOverdue?: boolean;
  /** Why its search was asked to end with the best tour so far. */
  endedFor?: "edit" | "stop";
  /** It was asked, and has not ended in time. */
  isDeaf?: boolean;
}

function tourSoFar(progress: SolveProgress): Tour {
  const gap = progress.length > 0 ? 1 - progress.lowerBound / progress.length : 0;
  return { ...progress, gap, status: "stopped", reason: "order", method: "" };
}

export class LiveSolver {
  readonly #store: Store;
  readonly #thread: Jobs;
  #running: Run | undefined;
  /** The state whose problem the thread's planner holds. */
  #planned: State | undefined;
  #resting = false;

  constructor(store: Store, thread: Jobs) {
    this.#store = store;
    this.#thread = thread;
    thread.onProgress = (progress) => this.#show(progress);
    store.subscribe(() => this.#catchUp());
    this.#catchUp();
  }

  /** A search for an order keeps its best tour. */
  cancel(): void {
    const { sketch, edge } = this.#store.state;
    if (this.#running?.state.sketch === sketch && this.#end(this.#running, "stop")) return;
    const fault = toFault(new TouringError("aborted", "You stopped this solve."));
    this.#abandon();
    this.#store.set({ outcome: { sketch, edge, fault }, slow: false });
  }

  retry(): void {
    this.#store.set({ outcome: undefined });
  }

  #abandon(): void {
    this.#running = undefined;
    this.#planned = undefined;
    this.#thread.stop();
  }

  /** Asks a search for an order to end, which spares the thread and its planner. False if it will not. */
  #end(run: Run, reason: Run["endedFor"]): boolean {
    const { sketch, edge } = run.state;
    if (edge || sketch.problem.order !== "free" || run.isDeaf || !this.#thread.interrupt()) return false;
    if (!run.endedFor) {
      // Its last step finds the best points for the order, which takes longer the more there are.
      const grace = GRACE + (reason === "stop" ? sketch.problem.regions.length / 5 : 0);
      setTimeout(() => {
        if (this.#running !== run) return;
        run.isDeaf = true;
        if (run.endedFor === "stop") this.cancel();
        else this.#catchUp();
      }, grace);
    }
    run.endedFor = reason;
    return true;
  }

  #catchUp(): void {
    const { state } = this.#store;
    const run = this.#running;
    if (run) {
      const elsewhere = run.state.source !== state.source || run.state.edge !== state.edge;
      // The edge goes on working for a caller who has hung up, so an edit waits for its answer.
      const isStale = elsewhere || (run.state.sketch !== state.sketch && !run.state.edge);
      const isEnding = isStale && this.#end(run, "edit") && !elsewhere;
      if (isStale && !isEnding && run.isOverdue) this.#abandon();
    }
    if (this.#running || (state.edge && this.#resting)) return;
    if (!currentOutcome(state)) void this.#run({ state, began: performance.now() });
    else if (state.slow) this.#store.set({ slow: false });
  }

  #isWanted({ state: { source, edge } }: Run): boolean {
    const now = this.#store.state;
    return now.source === source && now.edge === edge && !currentOutcome(now);
  }

  #show(progress: SolveProgress): void {
    const run = this.#running;
    if (!run || !this.#isWanted(run)) return;
    const solution = { tour: tourSoFar(progress), milliseconds: performance.now() - run.began };
    this.#store.set({ outcome: { sketch: run.state.sketch, solution, isProvisional: true } });
  }

  async #run(run: Run): Promise<void> {
    const { sketch, edge } = run.state;
    this.#running = run;
    const timer = setTimeout(() => {
      run.isOverdue = true;
      this.#store.set({ slow: true });
    }, PATIENCE);
    const outcome: Outcome = await this.#solve(run.state).then(
      (solution) => ({ sketch, edge, solution, isProvisional: run.endedFor === "edit" }),
      (error) => ({ sketch, edge, fault: toFault(error) }),
    );
    clearTimeout(timer);
    if (this.#running !== run) return;
    this.#running = undefined;
    this.#planned = outcome.solution && !edge ? run.state : undefined;
    this.#store.set(this.#isWanted(run) ? { outcome, slow: false } : { slow: false });
  }

  #solve({ source, sketch: { problem }, edge }: State): Promise<Solution> {
    if (edge) {
      this.#rest();
      return this.#thread.run("solveAtEdge", problem, edge);
    }
    const changes = this.#planned?.source === source && changesBetween(this.#planned.sketch.problem, problem);
    return changes ? this.#thread.run("replan", changes) : this.#thread.run("solve", problem);
  }

  #rest(): void {
    this.#resting = true;
    setTimeout(() => {
      this.#resting = false;
      this.#catchUp();
    }, EDGE_INTERVAL);
  }
}
