export { type ErrorCode, TouringError } from "../error.ts";
export type * from "../schema/types.ts";
export { solveEarth } from "./entries/earth.ts";
export { solveCells, solveConic } from "./entries/euclidean.ts";
export { createPlanner, type Planner } from "./planner/planner.ts";
export { solve } from "./solve.ts";
export { verify } from "./verify/verify.ts";
