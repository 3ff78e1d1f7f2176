/**
 * Keeps the store's outcome up with its sketch. One solve runs at a time, and the edits made meanwhile
 * come to one more, of the newest sketch.
 */
import { TouringError } from "../../../shared/error.ts";
import { toFault } from "../model/faults.ts";
import { currentOutcome, type Outcome, type Solution, type State, type Store } from "../model/store.ts";
import { changesBetween } from "./changes.ts";
import type { Thread } from "./thread.ts";

/** After this many milliseconds a solve is shown as busy, and gives way to a newer sketch. */
const PATIENCE = 400;

/** The least time between two requests to the edge. */
const EDGE_INTERVAL = 100;

export class LiveSolver {
  readonly #store: Store;
  readonly #thread: Pick<Thread, "run" | "stop">;
  /** The state that the solve under way began from. */
  #running: State | undefined;
  #overdue = false;
  /** The state whose problem the thread's planner holds. */
  #planned: State | undefined;
  #resting = false;

  constructor(store: Store, thread: Pick<Thread, "run" | "stop">) {
    this.#store = store;
    this.#thread = thread;
    store.subscribe(() => this.#catchUp());
    this.#catchUp();
  }

  cancel(): void {
    const { sketch, edge } = this.#store.state;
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

  #catchUp(): void {
    const { state } = this.#store;
    const running = this.#running;
    if (running && this.#overdue) {
      const elsewhere = running.source !== state.source || running.edge !== state.edge;
      // The edge goes on working for a caller who has hung up, so an edit waits for its answer.
      if (elsewhere || (running.sketch !== state.sketch && !running.edge)) this.#abandon();
    }
    if (this.#running || (state.edge && this.#resting)) return;
    if (!currentOutcome(state)) void this.#run(state);
    else if (state.slow) this.#store.set({ slow: false });
  }

  async #run(state: State): Promise<void> {
    const { source, sketch, edge } = state;
    this.#running = state;
    this.#overdue = false;
    const timer = setTimeout(() => {
      this.#overdue = true;
      this.#store.set({ slow: true });
    }, PATIENCE);
    const outcome: Outcome = await this.#solve(state).then(
      (solution) => ({ sketch, edge, solution }),
      (error) => ({ sketch, edge, fault: toFault(error) }),
    );
    clearTimeout(timer);
    if (this.#running !== state) return;
    this.#running = undefined;
    this.#planned = outcome.solution && !edge ? state : undefined;
    const now = this.#store.state;
    const isWanted = now.source === source && now.edge === edge && !currentOutcome(now);
    this.#store.set(isWanted ? { outcome, slow: false } : { slow: false });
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
