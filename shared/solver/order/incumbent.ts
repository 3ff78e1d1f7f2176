/** The best tour so far. It is always a real one, with its points solved for its order. */
import { TouringError } from "../../error.ts";
import type { Point, SolveProgress, Tour } from "../../schema/types.ts";
import type { Model, Visits } from "./model/model.ts";
import type { Pace } from "./pace.ts";
import { type Router, renumbered } from "./router.ts";

export class Incumbent {
  order: readonly number[] = [];
  /** Its points are in the order of the visits. Absent until some order has been allowed. */
  tour: Tour | undefined;
  /** What it takes to solve one order. */
  cost = 0;
  /** Why the last order that was refused was. */
  refusal: unknown;
  /** For each solve: fine enough that a tour and a bound, each that far off, still close. */
  readonly precision: number;
  private readonly epsilon: number;
  private readonly router: Router;
  private readonly pace: Pace;
  private placed: Point[] | undefined;
  private copied: Pick<SolveProgress, "order" | "points"> | undefined;

  constructor(router: Router, epsilon: number, pace: Pace) {
    this.router = router;
    this.epsilon = epsilon;
    this.precision = Math.min(epsilon / 3, 1e-4);
    this.pace = pace;
  }

  get length(): number {
    return this.tour?.length ?? Infinity;
  }

  /** A bound this high proves the tour. */
  get cutoff(): number {
    return this.length / (1 + 0.99 * this.epsilon);
  }

  /** The point of each region, by its index. */
  get points(): Point[] {
    if (!this.placed) {
      const { order, tour } = this;
      this.placed = new Array<Point>(order.length);
      for (let k = 0; k < order.length; k++) this.placed[order[k]] = (tour as Tour).points[k];
    }
    return this.placed;
  }

  /** For a caller, who may change it. It is made once for each tour. */
  copy(): Pick<SolveProgress, "order" | "points"> {
    this.copied ??= { order: [...this.order], points: this.points.map((point) => [...point]) };
    return this.copied;
  }

  visits(model: Model): Visits {
    const { order, length } = this;
    const points = new Float64Array(model.count * model.dimension);
    this.points.forEach((point, region) => {
      model.locate(point, points, region * model.dimension);
    });
    return { order, points, length };
  }

  /** The real tour of a sequence. There is none if it has a leg too long for the earth. */
  route(
    sequence: readonly number[],
    maxWork: number = this.pace.left / 2,
    epsilon: number = this.precision,
  ): Tour | undefined {
    const { work } = this.pace;
    try {
      const tour = this.router.solve(sequence, Math.max(1, Math.floor(maxWork)), epsilon);
      work.spend(Math.min(work.left, tour.work + 100 + 10 * sequence.length));
      return tour;
    } catch (error) {
      this.refusal = renumbered(error, sequence);
      if (!(error instanceof TouringError && error.code === "out_of_range")) throw this.refusal;
      work.spend(Math.min(work.left, 1000 + 100 * sequence.length));
      return undefined;
    }
  }

  /** Solves an order of all the regions, and keeps it if it is shorter. */
  offer(order: readonly number[], maxWork?: number, epsilon?: number): Tour | undefined {
    const began = this.pace.used;
    const tour = this.route(order, maxWork, epsilon);
    this.cost = this.pace.used - began;
    if (tour && (tour.length < this.length || (order === this.order && tour.status === "solved"))) {
      this.order = order;
      this.tour = tour;
      this.placed = this.copied = undefined;
    }
    return tour;
  }
}
