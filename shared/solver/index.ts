export { type ErrorCode, TouringError } from "../error.ts";
export type * from "../schema/types.ts";
export { createPlanner, type Planner } from "./planner/planner.ts";
export { solve } from "./solve.ts";
export { solveCells } from "./solve-cells.ts";
export { solveConic } from "./solve-conic.ts";
export { solveEarth } from "./solve-earth.ts";
export { verify } from "./verify.ts";
