export { type ErrorCode, TouringError } from "../error.ts";
export type * from "../schema/types.ts";
export { solveCells } from "./entries/cells.ts";
export { solveConic } from "./entries/conic.ts";
export { solveEarth } from "./entries/earth.ts";
export { createPlanner, type Planner } from "./planner/planner.ts";
export { solve } from "./solve.ts";
export { verify } from "./verify/verify.ts";
