/** What the search for an order asks of the methods: the tour of some of the regions in one order. */
import { errorAt, TouringError } from "../../error.ts";
import type { Problem, Tour } from "../../schema/types.ts";
import type { Work } from "../budget/work.ts";
import { solveGivenOrder } from "../methods/given-order.ts";
import type { Options } from "../problem/options.ts";

export interface Router {
  /**
   * The tour of these regions between the problem's ends, with `points` in the same order. If its legs are not
   * straight, it has `path` and `legs`. Its `work` is charged by the caller.
   */
  solve(sequence: readonly number[], maxWork: number, epsilon: number): Tour;
  /** Orders that are worth a try. The first is solved even before the given one. */
  readonly starts?: readonly (readonly number[])[];
  /** The budget of the whole solve, if it has been opened already. */
  readonly work?: Work;
}

export function straightRouter(problem: Problem, options: Options): Router {
  return {
    solve: (sequence, maxWork, epsilon) =>
      solveGivenOrder(
        { ...problem, regions: sequence.map((i) => problem.regions[i]) },
        { ...options, maxWork, epsilon, certificate: false },
      ),
  };
}

/** An error about the regions of a sequence, with the indices that they have in the problem. */
export function renumbered(error: unknown, sequence: readonly number[]): unknown {
  if (!(error instanceof TouringError)) return error;
  const renumber = (text: string): string =>
    text.replace(/regions\[(\d+)\]/g, (_, k) => `regions[${sequence[Number(k)]}]`);
  const { path, message } = error.issues[0];
  return errorAt(error.code, renumber(path), renumber(message), error.cause);
}
