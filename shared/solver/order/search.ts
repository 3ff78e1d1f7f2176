/** Shares a budget between looking for shorter orders and proving that there are none. */
import type { StopReason } from "../../schema/types.ts";
import { closes } from "../problem/chain.ts";
import { defaultWorkFor } from "./budget.ts";
import { Improver } from "./improve.ts";
import type { Incumbent } from "./incumbent.ts";
import type { Model } from "./model/model.ts";
import { BranchAndBound } from "./proof/branch-and-bound.ts";
import { heldKarp } from "./proof/held-karp.ts";
import type { ReportingBudget } from "./reporting-budget.ts";

/** Each round has this many times the work of the one before. */
const GROWTH = 6;
/** The shares of a round's work that the proof gets: always, and at most while it is on course to close. */
const LEAST_PROOF = 0.04;
const MOST_PROOF = 4;
/** The share of its work that the search keeps meanwhile. */
const LEAST_SEARCH = 0.15;
/** Its share of the budget. */
const HELD_KARP = 0.05;

/** Within this share of the length the bound rises more slowly, as the near ties are settled, but the end is in sight. */
const LAST_STRETCH = 0.025;

export class OrderSearch {
  private readonly model: Model;
  private readonly incumbent: Incumbent;
  private readonly budget: ReportingBudget;
  private readonly proof: BranchAndBound;
  private treeBound: number | undefined;
  /** The work that the proof has had, and its bound each time that doubled. */
  private proofWork = 0;
  private readonly history: { work: number; bound: number }[] = [];

  constructor(model: Model, incumbent: Incumbent, budget: ReportingBudget) {
    this.model = model;
    this.incumbent = incumbent;
    this.budget = budget;
    this.proof = new BranchAndBound(model, incumbent, budget);
  }

  /** For every order. It holds at any moment. */
  get lowerBound(): number {
    const { count, error } = this.model;
    if (count < 2) return this.incumbent.tour.lowerBound;
    return Math.max(0, this.proof.bound, (this.treeBound ?? 0) - 2 * (count + 1) * error);
  }

  /** Why the tour is not proven, if it is not. */
  get reason(): StopReason {
    return this.proof.isDone ? (this.proof.reason ?? "precision") : "order";
  }

  private get isOver(): boolean {
    return this.proof.isDone || closes(this.incumbent.length, this.lowerBound, this.incumbent.epsilon);
  }

  /** What may be spent, and still leave enough to solve the last order that is found. */
  private get spare(): number {
    return 0.995 * this.budget.left - 1.5 * this.incumbent.cost - 60 * this.model.count;
  }

  run(seed: number, starts: readonly (readonly number[])[]): void {
    const { model, budget, incumbent } = this;
    if (model.count < 2) return;
    for (const start of starts) incumbent.offer(start);
    const improver = new Improver(model, incumbent, budget, seed);
    const usual = Math.min(budget.left, defaultWorkFor(model.count));
    const first = Math.max(usual / 60, 3 * incumbent.cost);
    const treeWork = HELD_KARP * Math.min(this.spare, 10 * usual);
    for (let work = first; !this.isOver && this.spare > usual / 200; work *= GROWTH) {
      const isLast = this.spare < 2.5 * work;
      if (isLast) this.boundByTree(treeWork);
      const share = this.isOnCourse() ? LEAST_SEARCH : 1;
      improver.run(share * (isLast ? (1 - LEAST_PROOF) * this.spare : work));
      const most = budget.used + (isLast ? this.spare : Math.min(MOST_PROOF * work, this.spare / 2));
      this.prove(Math.min(most, budget.used + (work === first ? 1 : LEAST_PROOF) * work));
      while (!this.isOver && budget.used < most && this.isOnCourse()) {
        this.prove(Math.min(most, budget.used + this.proofWork));
      }
      if (!this.isOnCourse()) this.boundByTree(treeWork);
    }
    this.boundByTree(budget.left / 2);
    this.prove(budget.limit);
  }

  /** Only the first call does anything. */
  private boundByTree(work: number): void {
    if (this.treeBound !== undefined || this.isOver) return;
    this.treeBound = 0;
    heldKarp(this.model, work, this.lowerBound, this.budget, (bound) => {
      this.treeBound = Math.max(this.treeBound ?? 0, bound);
    });
  }

  private prove(until: number): void {
    const { budget, proof, history } = this;
    while (!this.isOver && budget.used < until) {
      const began = budget.used;
      const next = 2 * (history.at(-1)?.work ?? 1000);
      proof.run(Math.min(until, began + next - this.proofWork));
      this.proofWork += budget.used - began;
      if (this.proofWork >= next) history.push({ work: this.proofWork, bound: proof.bound });
    }
  }

  /** The bound rises about evenly with the logarithm of the work. At that rate, would the budget do? */
  private isOnCourse(): boolean {
    const { history, incumbent, budget } = this;
    if (history.length < 2) return false;
    const then = history[Math.max(0, history.length - 4)];
    const now = history[history.length - 1];
    const rate = (now.bound - then.bound) / Math.log(now.work / then.work);
    const lack = incumbent.cutoff - now.bound;
    return (
      lack < LAST_STRETCH * incumbent.length || lack <= rate * Math.log(1 + (4 * budget.left) / now.work)
    );
  }
}
