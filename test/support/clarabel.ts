/** An independent optimum for convex problems, from the Clarabel solver in WebAssembly. */
import { createRequire } from "node:module";
import type { JsonProblem } from "../../shared/schema/types.ts";
import { type ClarabelModel, clarabelModel } from "./clarabel-model.ts";

export { type ClarabelModel, clarabelModel };

const require = createRequire(import.meta.url);
// The package exports only its modelling layer, which is slow and asynchronous.
const wasm = createRequire(require.resolve("cvxjs"))("../wasm/pkg/nodejs/clarabel_wasm.js");

export interface ClarabelAnswer {
  /** "optimal" if it met the tolerance. */
  status: string;
  length: number;
  iterations: number;
}

/** Only Clarabel's own work, for timing. `tolerance` is the duality gap, relative or in the model's unit. */
export function runClarabel(model: ClarabelModel, tolerance: number): ClarabelAnswer {
  const { cost, b } = model;
  const settings = {
    verbose: false,
    max_iter: 200,
    time_limit: 1e10,
    tol_gap_abs: tolerance,
    tol_gap_rel: tolerance,
  };
  const noQuadraticPart = [new Uint32Array(cost.length + 1), new Uint32Array(0), new Float64Array(0)];
  const answer = wasm.solve(
    ...noQuadraticPart,
    cost,
    model.columnStarts,
    model.rows,
    model.values,
    b,
    cost.length,
    b.length,
    model.cones,
    JSON.stringify(settings),
  );
  return { status: answer.status, length: answer.obj_val * model.unit, iterations: answer.iterations };
}

/** The optimum, with a bound on its error to use as the slack of a comparison. Throws if Clarabel fails. */
export function clarabelReference(problem: JsonProblem): { optimum: number; slack: number } {
  for (const tolerance of [1e-11, 1e-9, 1e-8, 1e-7, 1e-6]) {
    // Where it stalls on a degenerate problem, another unit mostly gets it through.
    for (const stretch of [1, 0.3, 3]) {
      const model = clarabelModel(problem, stretch);
      if (!model.cost.includes(1)) return { optimum: 0, slack: 0 };
      const { status, length } = runClarabel(model, tolerance);
      // Its feasibility tolerance is fixed at 1e-8.
      const slack = 10 * Math.max(tolerance, 1e-8) * (Math.abs(length) + model.unit);
      if (status === "optimal") return { optimum: Math.max(0, length), slack };
    }
  }
  throw new Error(`Clarabel did not solve ${JSON.stringify(problem).slice(0, 2000)}`);
}

/** Good to 1e-7 of itself plus the mean distance between neighbouring regions, and mostly to 1e-10. */
export function clarabelOptimum(problem: JsonProblem): number {
  return clarabelReference(problem).optimum;
}
