export { type ErrorCode, TouringError } from "../error.ts";
export type * from "../schema/types.ts";
export { solve } from "./solve.ts";
export { verify } from "./verify.ts";
