/** The best tour so far. It is always a real one, with its points solved for its order. */
import { TouringError } from "../../error.ts";
import type { Point, SolveProgress, Tour } from "../../schema/types.ts";
import type { Model, Visits } from "./model/model.ts";
import type { ReportingBudget } from "./reporting-budget.ts";
import { type Router, renumbered } from "./router.ts";

/** The order that was given may take this much work, or an eighth of the budget, before any other is tried. */
const WORK_FOR_GIVEN = 2e7;

export class Incumbent {
  order: readonly number[];
  /** Its points are in the order of the visits. */
  tour: Tour;
  /** The work of the last order that was solved. */
  cost = 0;
  /** For each solve: fine enough that a tour and a bound, each that far off, still close. */
  readonly precision: number;
  readonly epsilon: number;
  private readonly router: Router;
  private readonly budget: ReportingBudget;
  private readonly given: { readonly order: readonly number[]; readonly tour: Tour | undefined };
  private copied: Pick<SolveProgress, "order" | "points"> | undefined;

  /** Begins with the order that was given, and the router's own. */
  constructor(count: number, router: Router, epsilon: number, budget: ReportingBudget) {
    this.router = router;
    this.epsilon = epsilon;
    this.precision = Math.min(epsilon / 3, 1e-4);
    this.budget = budget;
    const given = Array.from({ length: count }, (_, i) => i);
    const share = count < 2 ? Infinity : Math.max(budget.left / 8, WORK_FOR_GIVEN);
    const start = router.starts?.[0];
    this.order = start ?? given;
    this.tour = this.solve(this.order, Math.min(start ? budget.left / 2 : share, budget.work.left), epsilon);
    this.given = {
      order: given,
      tour: start ? this.offer(given, Math.min(share, budget.left), epsilon) : this.tour,
    };
  }

  get length(): number {
    return this.tour.length;
  }

  /** A bound this high proves the tour. */
  get cutoff(): number {
    return this.length / (1 + 0.99 * this.epsilon);
  }

  /** The point of each region, by its index, side by side. `locate` may put them into a model. */
  points(dimension: number, locate: Model["locate"] = (point, out, at) => out.set(point, at)): Float64Array {
    const { order, tour } = this;
    const points = new Float64Array(order.length * dimension);
    for (let k = 0; k < order.length; k++) locate(tour.points[k], points, order[k] * dimension);
    return points;
  }

  visits({ dimension, locate }: Model): Visits {
    return { order: this.order, points: this.points(dimension, locate), length: this.length };
  }

  /** For a caller, who may change it. It is made once for each tour. */
  copy(): Pick<SolveProgress, "order" | "points"> {
    if (!this.copied) {
      const { order, tour } = this;
      this.copied = { order: [...order], points: new Array<Point>(order.length) };
      for (let k = 0; k < order.length; k++) this.copied.points[order[k]] = [...tour.points[k]];
    }
    return this.copied;
  }

  /** The real tour of some of the regions. Among obstacles the work may not do for any. */
  route(
    sequence: readonly number[],
    maxWork: number = this.share,
    epsilon: number = this.precision,
  ): Tour | undefined {
    const { work } = this.budget;
    try {
      return this.solve(sequence, maxWork, epsilon);
    } catch (error) {
      if (!(error instanceof TouringError && error.code === "budget_too_small")) throw error;
      work.absorb(Math.max(0, maxWork));
      return undefined;
    }
  }

  /** Solves an order of all the regions, and keeps it if it is shorter. */
  offer(order: readonly number[], maxWork?: number, epsilon?: number): Tour | undefined {
    const tour = this.route(order, maxWork, epsilon);
    if (tour && (tour.length < this.length || (order === this.order && tour.status === "solved"))) {
      this.order = order;
      this.tour = tour;
      this.copied = undefined;
    }
    return tour;
  }

  /** Gives all the work that is left to the orders that were cut short, and may be better than they looked. */
  finish(): void {
    const { given, epsilon } = this;
    const { work } = this.budget;
    if (this.tour.reason === "budget" && work.left > this.tour.work)
      this.offer(this.order, work.left, epsilon);
    if (given.order === this.order || given.tour?.reason !== "budget") return;
    if (given.tour.lowerBound < this.length && work.left > given.tour.work)
      this.offer(given.order, work.left, epsilon);
  }

  /** What one solve may take. */
  private get share(): number {
    const { left } = this.budget;
    return Math.max(left / 2, Math.min(left, 2 * this.cost));
  }

  private solve(sequence: readonly number[], maxWork: number, epsilon: number): Tour {
    const { work } = this.budget;
    const began = work.used;
    try {
      const tour = this.router.solve(sequence, Math.max(1, Math.floor(maxWork)), epsilon);
      work.absorb(tour.work + 200 + 20 * sequence.length);
      if (sequence.length === this.order.length) this.cost = work.used - began;
      return tour;
    } catch (error) {
      throw renumbered(error, sequence);
    }
  }
}
