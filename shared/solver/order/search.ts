/** Shares a budget between looking for shorter orders and proving that there are none. */
import type { StopReason } from "../../schema/types.ts";
import { closes } from "../problem/chain.ts";
import { defaultWorkFor } from "./budget.ts";
import { Improver } from "./improve.ts";
import type { Incumbent } from "./incumbent.ts";
import type { Model } from "./model/model.ts";
import type { Pace } from "./pace.ts";
import { BranchAndBound } from "./proof/branch-and-bound.ts";
import { heldKarp } from "./proof/held-karp.ts";

/** Each round has this many times the work of the one before. */
const GROWTH = 6;
/** The shares of a round's work that the proof gets: always, and at most while it is on course to close. */
const LEAST_PROOF = 0.04;
const MOST_PROOF = 4;
const HELD_KARP = 0.05;

export class OrderSearch {
  private readonly model: Model;
  private readonly incumbent: Incumbent;
  private readonly pace: Pace;
  private readonly proof: BranchAndBound;
  private treeBound = 0;
  /** The work that the proof has had, and its bound each time that doubled. */
  private proofWork = 0;
  private readonly history: { work: number; bound: number }[] = [];

  constructor(model: Model, incumbent: Incumbent, pace: Pace) {
    this.model = model;
    this.incumbent = incumbent;
    this.pace = pace;
    this.proof = new BranchAndBound(model, incumbent, pace);
  }

  /** For every order. It holds at any moment. */
  get lowerBound(): number {
    const { count, error } = this.model;
    if (count < 2) return this.incumbent.tour.lowerBound;
    return Math.max(0, this.proof.bound, this.treeBound - 2 * (count + 1) * error);
  }

  /** Why the tour is not proven, if it is not. */
  get reason(): StopReason {
    return this.proof.isDone ? (this.proof.reason ?? "precision") : "order";
  }

  private get isOver(): boolean {
    return this.proof.isDone || closes(this.incumbent.length, this.lowerBound, this.incumbent.epsilon);
  }

  run(seed: number, starts: readonly (readonly number[])[]): void {
    const { model, pace, incumbent } = this;
    if (model.count < 2) return;
    for (const start of starts) incumbent.offer(start);
    const improver = new Improver(model, incumbent, pace, seed);
    const usual = Math.min(pace.left, defaultWorkFor(model.count));
    const first = Math.max(usual / 60, 3 * incumbent.cost);
    /** What is left, after solving the last order that is found. */
    const spare = (): number => 0.995 * pace.left - 1.5 * incumbent.cost - 60 * model.count;
    for (let round = 0, work = first; !this.isOver && spare() > usual / 200; round++, work *= GROWTH) {
      const isLast = spare() < 2.5 * work;
      const share = this.isOnCourse() ? 0.3 : 1 - LEAST_PROOF;
      improver.run(isLast ? share * spare() : work);
      const most = pace.used + (isLast ? spare() : Math.min(MOST_PROOF * work, spare() / 2));
      this.prove(Math.min(most, pace.used + (round === 0 ? 1 : LEAST_PROOF) * work));
      while (!this.isOver && pace.used < most && this.isOnCourse())
        this.prove(Math.min(most, pace.used + this.proofWork));
      if (round === 0 && !this.isOver && !this.isOnCourse()) this.boundByTree(HELD_KARP * spare());
    }
    this.prove(pace.limit);
  }

  private boundByTree(work: number): void {
    heldKarp(this.model, work, this.lowerBound, this.pace, (bound) => {
      if (bound > this.treeBound) this.treeBound = bound;
    });
  }

  private prove(until: number): void {
    const { pace, proof, history } = this;
    while (!this.isOver && pace.used < until) {
      const began = pace.used;
      const next = 2 * (history.at(-1)?.work ?? 1000);
      proof.run(Math.min(until, began + next - this.proofWork));
      this.proofWork += pace.used - began;
      if (this.proofWork >= next) history.push({ work: this.proofWork, bound: proof.bound });
    }
  }

  /** The bound rises about evenly with the logarithm of the work. At that rate, would the budget do? */
  private isOnCourse(): boolean {
    const { history, incumbent, pace } = this;
    if (history.length < 4) return history.length > 0 && this.model.count < 100;
    const then = history[history.length - 4];
    const now = history[history.length - 1];
    const rate = (now.bound - then.bound) / Math.log(now.work / then.work);
    return rate * Math.log(1 + (2 * pace.left) / now.work) >= incumbent.cutoff - now.bound;
  }
}
